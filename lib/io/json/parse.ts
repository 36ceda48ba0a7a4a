/**
 * JSON with places. `JSON.parse` cannot say on which line a value stood, keeps only the last of two equal keys, and
 * rounds long numbers; each of these would hide a mistake in a model.
 */
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { FILE_LIMITS } from "../limits.ts";
import type { Located, Source } from "../source.ts";

/** A parsed JSON text. A number that a double would change is kept as its text. */
export interface JsonDocument {
  /** The value. */
  readonly value: unknown;
  /** Where an object in the value starts. For anything else, where the whole starts. */
  locate(part: unknown): Located;
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const LITERALS = [["true", true], ["false", false], ["null", null]] as const;
const HINTS: Readonly<Record<string, string>> = {
  "/": "JSON has no comments.",
  "I": "JSON has no Infinity. Write null for no limit.",
  "N": "JSON has no NaN.",
  "'": "JSON needs double quotes.",
  "\u201c": "JSON needs straight quotes.",
  "]": "Check for a comma too many.",
  "}": "Check for a comma too many.",
};

function exactNumber(text: string): number | string {
  const value = Number(text);
  if (text.length <= 15 && !/e/i.test(text)) return value;
  return text.length <= 400 && Number.isFinite(value) && Rational.parse(text)?.eq(value) ? value : text;
}

/** Recursion is safe here, as it stops at the limit of depth. */
class Parser {
  readonly offsets = new Map<unknown, number>();
  #nodes = 0;
  #entries = 0;

  constructor(readonly source: Source, public at: number, readonly end: number) {}

  /** The next character that is not white space, or "" at the end. */
  peek(): string {
    const { text } = this.source;
    while (this.at < this.end && (text[this.at] <= " " || text[this.at] === "\u00a0")) this.at++;
    return this.at < this.end ? text[this.at] : "";
  }

  expected(what: string): never {
    const found = this.peek();
    if (found === "") this.#fail(`The JSON ends where ${what} should follow. Check that it is complete.`);
    return this.#fail(`Malformed JSON: expected ${what}, but found ${show(found)}. ${HINTS[found] ?? ""}`.trim());
  }

  value(depth: number): unknown {
    const first = this.peek();
    if (++this.#entries > FILE_LIMITS.entries) {
      this.#fail(`The file passes the limit of ${FILE_LIMITS.entries} values.`);
    }
    if (first === '"') return this.#string();
    if (first !== "{" && first !== "[") return this.#word();
    if (depth >= FILE_LIMITS.depth) this.#fail(`Values nest deeper than the limit of ${FILE_LIMITS.depth} levels.`);
    if (++this.#nodes > FILE_LIMITS.nodes) this.#fail(`The file passes the limit of ${FILE_LIMITS.nodes} objects.`);
    return first === "{" ? this.#object(depth + 1) : this.#array(depth + 1);
  }

  #fail(message: string, offset = this.at): never {
    return this.source.fail(message, offset);
  }

  #take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  #word(): unknown {
    NUMBER.lastIndex = this.at;
    const number = NUMBER.exec(this.source.text)?.[0];
    const [word, value] = number === undefined
      ? LITERALS.find(([literal]) => this.source.text.startsWith(literal, this.at)) ?? this.expected("a value")
      : [number, exactNumber(number)];
    this.at += word.length;
    return value;
  }

  #string(): string {
    const { text } = this.source;
    const start = this.at++;
    while (this.at < this.end && text[this.at] !== '"' && text[this.at] !== "\n") {
      this.at += text[this.at] === "\\" ? 2 : 1;
    }
    if (text[this.at++] !== '"') this.#fail("This text has no closing quote on its line. Add it.", start);
    try {
      return JSON.parse(text.slice(start, this.at));
    } catch {
      return this.#fail("This text has a control character or a lone backslash. Write them as \\t and \\\\.", start);
    }
  }

  #array(depth: number): unknown[] {
    const items: unknown[] = [];
    this.at++;
    if (this.#take("]")) return items;
    do {
      const item = this.value(depth);
      if (typeof item !== "object" && !Number.isSafeInteger(item)) this.#entries += FILE_LIMITS.fractionWeight;
      items.push(item);
    } while (this.#take(","));
    return this.#take("]") ? items : this.expected('"," or "]"');
  }

  #object(depth: number): object {
    // Without a prototype, "__proto__" is a key like any other.
    const object: Record<string, unknown> = Object.create(null);
    this.offsets.set(object, this.at++);
    if (this.#take("}")) return object;
    do {
      if (this.peek() !== '"') this.expected("a key in double quotes");
      const start = this.at;
      const key = this.#string();
      if (key in object) this.#fail(`The key ${show(key)} is given twice. Keep one.`, start);
      if (!this.#take(":")) this.expected('":"');
      object[key] = this.value(depth);
    } while (this.#take(","));
    return this.#take("}") ? object : this.expected('"," or "}"');
  }
}

/** Parses the text of `source` from `start` to `end`. Malformed JSON gives a `FileError` with line and column. */
export function parseJson(source: Source, start = 0, end: number = source.text.length): JsonDocument {
  const parser = new Parser(source, start, end);
  const value = parser.value(0);
  if (parser.peek() !== "") parser.expected("nothing more");
  return { value, locate: (part) => ({ source, offset: parser.offsets.get(part) ?? start }) };
}
