/** Max-plus matrices as users meet them. */
import type { NamedMatrix } from "../../analysis/scenarios/timed.ts";
import * as check from "../../base/check.ts";
import { ModelError, UsageError } from "../../base/errors.ts";
import { lookUp } from "../../base/names.ts";
import { listOf, show } from "../../base/text.ts";
import { type Json, toPlainJson } from "../../io/plain_json.ts";
import * as algebra from "../../math/max_plus.ts";
import { eigenvalue, eigenvector } from "../../math/max_plus_eigen.ts";
import { type Numeric, Rational, rational } from "../../math/rational.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable } from "../display/displayable.ts";
import { Drawing } from "../display/drawing.ts";
import { maxplusEngine as engine } from "../engines.ts";

/** The options of {@link maxPlus}. */
export interface MaxPlusOptions {
  /** What findings call the matrix. Default "A". */
  readonly name?: string;
  /** The names of the rows. Default 0, 1 and so on. */
  readonly rows?: readonly string[];
  /** The names of the columns. By default those of the rows, if there are as many. */
  readonly columns?: readonly string[];
}

const anEntry: check.Check<Rational | null> = (value, where) =>
  value === null || value === -Infinity
    ? null
    : Rational.parse(value) ?? check.reject(value, where, "a number, or -Infinity or null for no dependency");

const aMatrix: check.Check<MaxPlusMatrix> = (value, where) =>
  value instanceof MaxPlusMatrix ? value : check.reject(value, where, "a matrix", "Make one with maxPlus().");

const grouped = (name: string): string => name.length > 60 ? "(…)" : /[\s^*]/.test(name) ? `(${name})` : name;

/**
 * An immutable, exact matrix in the algebra whose sum is the maximum and whose product is the ordinary sum. Entry
 * (i, j) is the delay from column j to row i, and `null` stands for minus infinity. Operations go by position.
 */
export class MaxPlusMatrix extends Displayable {
  readonly #named: NamedMatrix;

  /** Use {@link maxPlus}, or ask a model for its `matrix()`. */
  constructor(named: NamedMatrix) {
    super();
    this.#named = named;
  }

  /** The names of the rows. */
  get rowNames(): string[] {
    return [...this.#named.rowNames];
  }

  /** The names of the columns. */
  get columnNames(): string[] {
    return [...this.#named.columnNames];
  }

  /** The entries, row by row. */
  get entries(): (Rational | null)[][] {
    const { matrix, rowNames, columnNames } = this.#named;
    return rowNames.map((_, i) => columnNames.map((_, j) => algebra.entryOf(matrix, i, j)));
  }

  /** One entry, by names or by positions from 0. */
  at(row: string | number, column: string | number): Rational | null {
    const find = (key: unknown, names: readonly string[], kind: string): number =>
      typeof key === "string"
        ? lookUp(new Map(names.map((name, i) => [name, i])), key, kind, "at()")
        : check.whole(0, names.length - 1)(key, `at(): the ${kind}`);
    const { matrix, rowNames, columnNames } = this.#named;
    if (matrix.rows === 0 || matrix.columns === 0) {
      throw new UsageError("at(): the matrix has no entries. A graph gets a row and a column per initial token.");
    }
    return algebra.entryOf(matrix, find(row, rowNames, "row"), find(column, columnNames, "column"));
  }

  /** The sum A ⊕ B: the larger of each two entries. */
  plus(other: MaxPlusMatrix): MaxPlusMatrix {
    const [a, b] = [this.#named, aMatrix(other, "plus(): the argument").#named];
    if (a.matrix.rows !== b.matrix.rows || a.matrix.columns !== b.matrix.columns) {
      throw new UsageError(`plus(): ${this.#shape} and ${other.#shape}. Give two matrices of one shape.`);
    }
    return this.#derived(`${grouped(a.name)} ⊕ ${grouped(b.name)}`, algebra.maximum(a.matrix, b.matrix));
  }

  /** The product A ⊗ B, in which B acts first; or, for a number, A with that number added to every entry. */
  times(other: MaxPlusMatrix | Numeric): MaxPlusMatrix {
    const a = this.#named;
    if (!(other instanceof MaxPlusMatrix)) {
      if (Array.isArray(other)) check.reject(other, "times(): the argument", "a matrix or a number", "Use apply().");
      const amount = rational(other, "times(): an argument that is no matrix");
      return this.#derived(`${grouped(a.name)} ⊗ ${amount}`, algebra.shifted(a.matrix, amount));
    }
    const b = other.#named;
    if (a.matrix.columns !== b.matrix.rows) {
      throw new UsageError(
        `times(): ${this.#shape} and ${other.#shape}. Give the second a row per column of the first.`,
      );
    }
    const [name, matrix] = [`${grouped(a.name)} ⊗ ${grouped(b.name)}`, algebra.product(a.matrix, b.matrix)];
    return new MaxPlusMatrix({ name, matrix, rowNames: a.rowNames, columnNames: b.columnNames });
  }

  /** The product with a vector: when each row is ready, given when each column is. By default all are at 0. */
  apply(vector?: readonly (Numeric | null)[]): (Rational | null)[] {
    const { matrix, rowNames, columnNames } = this.#named;
    const stamps = check.list(anEntry)(vector ?? columnNames.map(() => 0), "apply(): the vector");
    if (stamps.length !== matrix.columns) {
      throw new UsageError(`apply(): ${this.#shape}, but the vector has ${stamps.length}. Give one entry per column.`);
    }
    const result = algebra.product(matrix, algebra.matrixOf(stamps.map((stamp) => [stamp]), 1));
    return rowNames.map((_, i) => algebra.entryOf(result, i, 0));
  }

  /** The product of `exponent` copies, by repeated squaring. The 0th power is the identity. */
  power(exponent: number | bigint): MaxPlusMatrix {
    const count = typeof exponent === "bigint" && exponent >= 0n
      ? exponent
      : check.natural(exponent, "power(): the exponent");
    return this.#derived(`${grouped(this.#named.name)}^${count}`, algebra.power(this.#square("power()"), count));
  }

  /** The sum of all powers from the 0th, which holds the longest paths. No cycle may be positive. */
  star(): MaxPlusMatrix {
    const { name, matrix, rowNames } = this.#named;
    const closed = algebra.star(this.#square("star()"));
    if (closed) return this.#derived(`${grouped(name)}*`, closed);
    const { value, cycle } = eigenvalue(matrix)!;
    throw new ModelError(
      `star(): the cycle through ${
        listOf(cycle.map((i) => show(rowNames[i])))
      } has the positive mean ${value}, so the ` +
        `powers of ${name} grow without bound. Take that off first, with times("${value.neg()}").`,
    );
  }

  /** The largest λ with A ⊗ v = λ ⊗ v, which is the largest cycle mean; `null` if there is no cycle. */
  eigenvalue(): Rational | null {
    return eigenvalue(this.#square("eigenvalue()"))?.value ?? null;
  }

  /** A vector v for {@link MaxPlusMatrix.eigenvalue}, whose largest entry is 0; `null` if there is no cycle. */
  eigenvector(): (Rational | null)[] | null {
    const matrix = this.#square("eigenvector()");
    const eigen = eigenvalue(matrix);
    return eigen && eigenvector(matrix, eigen);
  }

  /** The precedence graph, with its critical cycle. */
  draw(): Displayable {
    this.#square("draw()");
    return new Drawing(() => engine.presentPrecedences(this.#named));
  }

  /** The names and the entries, as exact texts. */
  toJSON(): Json {
    return toPlainJson({
      name: this.#named.name,
      rows: this.rowNames,
      columns: this.columnNames,
      entries: this.entries,
    });
  }

  /** The matrix as a table. */
  protected present(): Presentation {
    return engine.presentMatrix(this.#named);
  }

  get #shape(): string {
    const { name, matrix } = this.#named;
    return `${name} is ${matrix.rows} × ${matrix.columns}`;
  }

  #square(where: string): algebra.Matrix {
    const { matrix } = this.#named;
    if (matrix.rows === matrix.columns) return matrix;
    throw new UsageError(`${where} needs a square matrix, but ${this.#shape}. Multiply it into one first.`);
  }

  #derived(name: string, matrix: algebra.Matrix): MaxPlusMatrix {
    return new MaxPlusMatrix({ ...this.#named, name, matrix });
  }
}

function namesFor(given: string[] | undefined, count: number, where: string): string[] {
  if (!given) return Array.from({ length: count }, (_, i) => String(i));
  if (given.length !== count || new Set(given).size < count) check.reject(given, where, `${count} different names`);
  return given;
}

/**
 * A max-plus matrix from its rows (Baccelli, Cohen, Olsder and Quadrat 1992). `-Infinity` or `null` is no dependency.
 *
 * @example
 * ```ts
 * import { maxPlus } from "@sluice/sluice";
 * const a = maxPlus([[2, 5], [3, -Infinity]]);
 * console.assert(String(a.eigenvalue()) === "4" && String(a.power(2).at(0, 0)) === "8");
 * ```
 */
export function maxPlus(entries: readonly (readonly (Numeric | null)[])[], options?: MaxPlusOptions): MaxPlusMatrix {
  const values = check.list(check.list(anEntry))(entries, "maxPlus(): entries");
  const names = check.list(check.name);
  const given = check.options(options, "maxPlus()", { name: check.name, rows: names, columns: names });
  const width = values[0]?.length ?? 0;
  const odd = values.findIndex((row) => row.length !== width);
  if (odd >= 0) {
    check.reject(entries[odd], `maxPlus(): entries[${odd}]`, `as long as the first row, which has ${width}`);
  }
  const square = width === values.length;
  return new MaxPlusMatrix({
    name: given.name ?? "A",
    matrix: algebra.matrixOf(values, width),
    rowNames: namesFor(given.rows ?? (square ? given.columns : undefined), values.length, "maxPlus(): rows"),
    columnNames: namesFor(given.columns ?? (square ? given.rows : undefined), width, "maxPlus(): columns"),
  });
}
