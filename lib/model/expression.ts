/**
 * The syntax of parameter expressions. They are parsed and never run as code.
 *
 * JavaScript parsers read `^` as exclusive or and `-2^2` as 4, and round their literals, so this grammar is its own.
 */
import { UsageError } from "../base/errors.ts";
import { show, suggest } from "../base/text.ts";
import { Rational } from "../math/rational.ts";
import { FUNCTIONS } from "./expression_functions.ts";

/** A parsed expression. Operators are calls too: `a - b` calls "-", and `-a` calls "neg". */
export type Syntax =
  | { readonly number: Rational }
  | { readonly name: string }
  | { readonly call: string; readonly operands: readonly Syntax[] };

/** An expression with the names that it reads. */
export interface Parsed {
  readonly syntax: Syntax;
  readonly names: readonly string[];
}

/** What a parameter may be called. */
export const IDENTIFIER = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\p{M}\p{N}_]*|[<>=!]=|&&|\|\||\*\*|\S/giu;
const LEVELS = [["||"], ["&&"], ["==", "!="], ["<", "<=", ">", ">="], ["+", "-"], ["*", "/", "%"], [], ["^"]];
const PRECEDENCE = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])));
const UNARY = 6;
// Together these keep every walk of a syntax tree within the call stack.
const MOST_TOKENS = 2000;
const DEEPEST = 200;

class Parser {
  readonly names = new Set<string>();
  readonly #tokens: { text: string; at: number }[];
  readonly #fail: (problem: string) => never;
  #next = 0;

  constructor(text: string, where: string) {
    this.#tokens = Array.from(text.matchAll(TOKEN), (m) => ({ text: m[0] === "**" ? "^" : m[0], at: m.index + 1 }));
    this.#fail = (problem) => {
      throw new UsageError(`${where}: cannot read the expression ${show(text)}: ${problem}`);
    };
    if (this.#tokens.length > MOST_TOKENS) this.#fail("it is too long. Name its parts as parameters.");
  }

  whole(): Syntax {
    const syntax = this.#binary(0, 0);
    return this.#next < this.#tokens.length ? this.#expected("an operator") : syntax;
  }

  #expected(what: string): never {
    const token = this.#tokens[this.#next];
    return this.#fail(
      token ? `${what} is needed at character ${token.at}, not ${show(token.text)}.` : `${what} is missing at its end.`,
    );
  }

  #take(text: string): boolean {
    if (this.#tokens[this.#next]?.text !== text) return false;
    this.#next++;
    return true;
  }

  #binary(least: number, depth: number): Syntax {
    if (depth > DEEPEST) this.#fail("it is nested too deeply. Name its parts as parameters.");
    let left = this.#operand(depth + 1);
    for (;;) {
      const call = this.#tokens[this.#next]?.text;
      const level = PRECEDENCE.get(call) ?? -1;
      if (level < least) return left;
      this.#next++;
      left = { call, operands: [left, this.#binary(call === "^" ? level : level + 1, depth + 1)] };
    }
  }

  #operand(depth: number): Syntax {
    if (this.#take("-")) return { call: "neg", operands: [this.#binary(UNARY, depth)] };
    if (this.#take("!")) return { call: "not", operands: [this.#binary(UNARY, depth)] };
    if (this.#take("+")) return this.#binary(UNARY, depth);
    if (this.#take("(")) {
      const inner = this.#binary(0, depth);
      return this.#take(")") ? inner : this.#expected('")"');
    }
    const text = this.#tokens[this.#next]?.text ?? "";
    const number = Rational.parse(text);
    if (!number && !IDENTIFIER.test(text)) this.#expected("a number or a name");
    this.#next++;
    if (number) return { number };
    if (this.#take("(")) return this.#call(text, depth);
    this.names.add(text);
    return { name: text };
  }

  #call(call: string, depth: number): Syntax {
    const { arity: [least, most] } = FUNCTIONS.get(call) ??
      this.#fail(`there is no function ${show(call)}. ${suggest(call, FUNCTIONS.keys(), "functions")}`);
    const operands: Syntax[] = [];
    do operands.push(this.#binary(0, depth)); while (this.#take(","));
    if (!this.#take(")")) this.#expected('")"');
    if (operands.length < least || operands.length > most) {
      this.#fail(`${call}() takes ${least}${most > least ? " or more" : ""} values, not ${operands.length}.`);
    }
    return { call, operands };
  }
}

const cache = new Map<string, Parsed>();

/** Parses `text`, or throws a `UsageError` that starts with `where`. */
export function parseExpression(text: string, where = "An expression"): Parsed {
  let parsed = cache.get(text);
  if (!parsed) {
    const parser = new Parser(text, where);
    parsed = { syntax: parser.whole(), names: [...parser.names] };
    if (cache.size >= 10_000) cache.clear();
    cache.set(text, parsed);
  }
  return parsed;
}

/** The text of `syntax`, in brackets if it binds less tightly than the level `within`. */
export function printExpression(syntax: Syntax, within = 0): string {
  if ("name" in syntax) return syntax.name;
  if ("number" in syntax) return syntax.number.den === 1n ? String(syntax.number) : `(${syntax.number})`;
  const { call, operands } = syntax;
  const level = PRECEDENCE.get(call);
  if (call === "neg") return `(-${printExpression(operands[0], UNARY)})`;
  if (level === undefined) return `${call}(${operands.map((operand) => printExpression(operand)).join(", ")})`;
  const [left, right] = call === "^" ? [level + 1, level] : [level, level + 1];
  const text = `${printExpression(operands[0], left)}${call}${printExpression(operands[1], right)}`;
  return level < within ? `(${text})` : text;
}
