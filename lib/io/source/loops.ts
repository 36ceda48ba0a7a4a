/** Folding a list of statements into nested loops, for TypeScript and C alike. */
import { LimitError } from "../../base/errors.ts";
import { sum } from "../../math/integer.ts";
import type { OrderTerm } from "../../model/mapping.ts";
import { foldNames } from "../../model/order.ts";
import type { Identifiers } from "./identifiers.ts";

/** One statement, apart from the positions that it works on. */
export interface Statement {
  /** Statements with the same key differ in their positions only. */
  readonly key: string;
  readonly positions: readonly number[];
  /** Per position, the size of the ring that it lies in, if any. */
  readonly rings?: readonly number[];
  /** The code, given an expression for each position. It starts at column `indent.length`. */
  readonly code: (positions: readonly string[], indent: string) => string;
}

/** How a language writes the head of a loop, and a constant array. */
export interface Dialect {
  loop(counter: string, count: number): string;
  table(name: string, values: readonly number[], indent: string): string;
}

/** A loop whose body is `stride` statements long. */
interface Loop {
  readonly counter: string;
  readonly count: number;
  readonly stride: number;
}

const MOST_STATEMENTS = 1_000_000;

/** Adds to the statements of one function, of which there may not be too many. */
export function append(statements: Statement[], statement: Statement, where: string): void {
  if (statements.push(statement) <= MOST_STATEMENTS) return;
  throw new LimitError(`${where}: an iteration has over ${MOST_STATEMENTS} firings and copies. Use larger tokens.`);
}

/** The expression for `position` plus a constant. */
export function plus(position: string, constant: number): string {
  return /^\d+$/.test(position) ? String(Number(position) + constant) : `${position} + ${constant}`;
}

function lengthOf({ body, count }: OrderTerm): number {
  return count * (typeof body === "string" ? 1 : sum(body.map(lengthOf)));
}

/** The value of `first` plus a multiple of each counter, in every pass through the loops. */
function sweep(first: number, loops: readonly Loop[], factors: readonly number[]): number[] {
  return loops.reduce(
    (values, { count }, k) =>
      values.flatMap((value) => Array.from({ length: count }, (_, i) => value + i * factors[k])),
    [first],
  );
}

function linear(first: number, loops: readonly Loop[], factors: readonly number[]): string {
  const terms = loops.flatMap(({ counter }, k) => {
    const size = Math.abs(factors[k]);
    return size === 0 ? [] : `${factors[k] < 0 ? "-" : "+"} ${size === 1 ? "" : `${size} * `}${counter}`;
  });
  return [first, ...terms].join(" ").replace(/^0 \+ /, "");
}

class Folder {
  readonly lines: string[] = [];
  /** The name of each table, by its values. */
  readonly tables = new Map<string, { name: string; values: number[] }>();
  readonly #statements: readonly Statement[];
  readonly #dialect: Dialect;
  readonly #names: Identifiers;
  readonly #counters: string[] = [];

  constructor(statements: readonly Statement[], dialect: Dialect, names: Identifiers) {
    this.#statements = statements;
    this.#dialect = dialect;
    this.#names = names;
  }

  /** Writes `terms`, whose first pass starts at statement `at`, inside `loops`. */
  write(terms: readonly OrderTerm[], at: number, loops: readonly Loop[]): void {
    const indent = "  ".repeat(loops.length + 1);
    for (const term of terms) {
      const [{ body, count }, length] = [term, lengthOf(term)];
      if (count > 1) {
        const counter = this.#counters[loops.length] ??= this.#names.exactly("ijklmn"[loops.length] ?? "i");
        this.lines.push(`${indent}${this.#dialect.loop(counter, count)} {`);
        this.write([{ body, count: 1 }], at, [...loops, { counter, count, stride: length / count }]);
        this.lines.push(`${indent}}`);
      } else if (typeof body !== "string") this.write(body, at, loops);
      else {
        const { positions, code } = this.#statements[at];
        const passes = sweep(at, loops, loops.map(({ stride }) => stride));
        this.lines.push(indent + code(positions.map((_, p) => this.#expression(passes, loops, p)), indent));
      }
      at += length;
    }
  }

  /** Position `p` in all `passes`: linear in the counters if it can be, else linear round a ring, else from a table. */
  #expression(passes: readonly number[], loops: readonly Loop[], p: number): string {
    const values = passes.map((at) => this.#statements[at].positions[p]);
    const [first, ring] = [values[0], this.#statements[passes[0]].rings?.[p]];
    const factors = loops.map(({ stride }) => this.#statements[passes[0] + stride].positions[p] - first);
    if (sweep(first, loops, factors).every((value, i) => value === values[i])) return linear(first, loops, factors);
    const forwards = ring ? factors.map((factor) => (factor + ring) % ring) : factors;
    if (ring && sweep(first, loops, forwards).every((value, i) => value % ring === values[i])) {
      return `(${linear(first, loops, forwards)}) % ${ring}`;
    }
    const key = values.join();
    if (!this.tables.has(key)) this.tables.set(key, { name: this.#names.exactly(`at${this.tables.size + 1}`), values });
    let weight = values.length;
    return `${this.tables.get(key)!.name}[${linear(0, loops, loops.map(({ count }) => weight /= count))}]`;
  }
}

/** The lines of a function's body that make the statements in order. `names` is the function's scope. */
export function foldStatements(statements: readonly Statement[], dialect: Dialect, names: Identifiers): string[] {
  const folder = new Folder(statements, dialect, names);
  folder.write(foldNames(statements.map(({ key }) => key)), 0, []);
  return [...folder.tables.values()].map(({ name, values }) => `  ${dialect.table(name, values, "  ")}`)
    .concat(folder.lines);
}
