/** Reads scenario expressions, such as `(ri^(2W) (cm + ro)*)^omega`. */
import { UsageError } from "../base/errors.ts";
import { lookUp } from "../base/names.ts";
import { show } from "../base/text.ts";
import type { Rational } from "../math/rational.ts";
import { amount, evaluateCount } from "./expression_value.ts";
import { choiceOf, EMPTY, MOST_NESTING, omegaOf, powerOf, sequenceOf, starOf } from "./pattern.ts";
import type { Pattern } from "./scenarios.ts";

const SPACE = /\s*/y;
const NAME = /"(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"|'[^']*'|[^\s()^*+|"']+/uy;
const WORD = /[^\s()^*+|"']+/y;
/** A number and then a name or a bracket, as in `2W`. */
const IMPLIED_PRODUCT = /(?<![\p{L}\p{M}\p{N}_.])(\d+)\s*(?=[\p{L}_(])(?![eE][+-]?\d)/gu;

class Reader {
  #at = 0;

  constructor(readonly text: string, readonly parameters: ReadonlyMap<string, Rational>, readonly where: string) {}

  whole(): Pattern {
    const pattern = this.#choice(0);
    return this.#next() === undefined ? pattern : this.#fail("a ) has no (");
  }

  get #place(): string {
    return `${this.where}, at column ${this.#at + 1} of ${show(this.text)}`;
  }

  #fail(problem: string): never {
    throw new UsageError(`${this.#place}: ${problem}. Write it as in "(a^2 (b + c)*)^omega".`);
  }

  #match(token: RegExp): string | undefined {
    token.lastIndex = this.#at;
    const text = token.exec(this.text)?.[0];
    this.#at += text?.length ?? 0;
    return text;
  }

  #next(): string | undefined {
    this.#match(SPACE);
    return this.text[this.#at];
  }

  #skip(signs: string): boolean {
    const found = signs.includes(this.#next() ?? " ");
    if (found) this.#at++;
    return found;
  }

  #choice(depth: number): Pattern {
    if (depth > MOST_NESTING) this.#fail(`brackets nest deeper than ${MOST_NESTING}`);
    const sides: Pattern[] = [];
    do {
      const parts: Pattern[] = [];
      do parts.push(this.#repeated(this.#atom(depth))); while (!")+|".includes(this.#next() ?? ")"));
      sides.push(sequenceOf(parts, this.#place));
    } while (this.#skip("+|"));
    return choiceOf(sides, this.#place);
  }

  #atom(depth: number): Pattern {
    if (this.#skip("(")) {
      const inner = this.#next() === ")" ? EMPTY : this.#choice(depth + 1);
      return this.#skip(")") ? inner : this.#fail("a ) is missing");
    }
    const word = this.#match(NAME) ??
      this.#fail(`"'`.includes(this.#next() ?? " ") ? "a quote is never closed" : "a scenario is missing");
    if (word === "ε") return EMPTY;
    if (word === "ω") this.#fail("ω needs a ^ before it");
    return { kind: "scenario", name: word[0] === '"' ? JSON.parse(word) : word[0] === "'" ? word.slice(1, -1) : word };
  }

  #repeated(body: Pattern): Pattern {
    while (true) {
      if (this.#skip("*")) body = starOf(body, this.#place);
      else if (!this.#skip("^")) return body;
      else {
        const [bracketed, place] = [this.#next() === "(", this.#place];
        const exponent = bracketed ? this.#bracketed() : this.#match(WORD) ?? this.#fail("^ needs a count or omega");
        const endless = exponent === "omega" || exponent === "ω";
        body = endless ? omegaOf(body, place) : powerOf(body, this.#count(exponent, place), place);
      }
    }
  }

  #bracketed(): string {
    const start = this.#at;
    let open = 0;
    do {
      const sign = this.text[this.#at] ?? this.#fail("a ) is missing");
      open += Number(sign === "(") - Number(sign === ")");
      this.#at++;
    } while (open > 0);
    return this.text.slice(start + 1, this.#at - 1);
  }

  #count(exponent: string, place: string): number {
    const quantity = amount(exponent.replace(IMPLIED_PRODUCT, "$1*"), `${place}: the count`);
    const value = (name: string) => lookUp(this.parameters, name, "parameter", place, "Give values as in { W: 8 }.");
    return evaluateCount(quantity, value, () => `${place}: the count`);
  }
}

/** Reads an expression whose counts may use `parameters`. An error starts with `where`, and names the column. */
export function parsePattern(text: string, parameters: ReadonlyMap<string, Rational>, where: string): Pattern {
  return new Reader(text, parameters, where).whole();
}
