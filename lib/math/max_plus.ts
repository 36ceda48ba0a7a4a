/**
 * The one max-plus algebra: the sum of two numbers is their maximum, and their product is their ordinary sum
 * (Baccelli, Cohen, Olsder and Quadrat 1992). It is exact: on doubles while they are, and on `bigint` beyond.
 */
import { LimitError } from "../base/errors.ts";
import type { Budget } from "./budget.ts";
import { bigLcm, type Count, toCount } from "./integer.ts";
import { type Fraction, Rational } from "./rational.ts";

/** A whole number of ticks, or {@link NEVER}. JavaScript compares the two kinds of number exactly. */
export type Stamp = Count;

/** The zero of the algebra: no dependency. */
export const NEVER = -Infinity;

/** The most entries that a matrix may have. */
export const MOST_ENTRIES = 4_000_000;

/** A matrix, row after row. Entry (i, j) is the delay from input j to output i. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  /** Ticks per time unit. */
  readonly scale: bigint;
  readonly entries: readonly Stamp[];
}

/** The max-plus product of two stamps, which is their ordinary sum. */
export function delayed(a: Stamp, b: Stamp): Stamp {
  if (typeof a === "number" && typeof b === "number") {
    const total = a + b;
    if (Math.abs(total) <= Number.MAX_SAFE_INTEGER || total === NEVER) return total;
  }
  return a === NEVER || b === NEVER ? NEVER : toCount(BigInt(a) + BigInt(b));
}

/** The max-plus power of a finite stamp, which is an ordinary product. */
export function repeated(stamp: Stamp, count: Count): Stamp {
  const quick = Number(stamp) * Number(count);
  return Number.isSafeInteger(quick) ? quick + 0 : toCount(BigInt(stamp) * BigInt(count));
}

/** `value` in ticks, for a scale that its denominator divides. `null` is {@link NEVER}. */
export function toStamp(value: Fraction | null, scale: bigint): Stamp {
  return value === null ? NEVER : toCount(value.num * (scale / value.den));
}

/** The exact value of a stamp, or `null` for {@link NEVER}. */
export function fromStamp(stamp: Stamp, scale: bigint): Rational | null {
  return stamp === NEVER ? null : Rational.of(stamp, scale);
}

/** The entries of a matrix without any dependency. */
export function emptyEntries(rows: number, columns: number): Stamp[] {
  if (rows * columns > MOST_ENTRIES) {
    throw new LimitError(
      `A max-plus matrix of ${rows} by ${columns} passes the limit of ${MOST_ENTRIES} entries. Use fewer tokens.`,
    );
  }
  return new Array<Stamp>(rows * columns).fill(NEVER);
}

/** The matrix with these rows, which have `columns` entries each. */
export function matrixOf(rows: readonly (readonly (Fraction | null)[])[], columns: number): Matrix {
  const values = rows.flat();
  const scale = values.reduce((common, value) => value ? bigLcm(common, value.den) : common, 1n);
  return { rows: rows.length, columns, scale, entries: values.map((value) => toStamp(value, scale)) };
}

/** The exact value of one entry. */
export function entryOf({ entries, columns, scale }: Matrix, row: number, column: number): Rational | null {
  return fromStamp(entries[row * columns + column], scale);
}

/** Zeros on the diagonal, and no other dependency. */
export function identity(size: number): Matrix {
  const entries = emptyEntries(size, size);
  for (let i = 0; i < size; i++) entries[i * size + i] = 0;
  return { rows: size, columns: size, scale: 1n, entries };
}

/** The same matrix in finer ticks. `scale` is a multiple of its own. */
export function rescaled(matrix: Matrix, scale: bigint): Matrix {
  if (scale === matrix.scale) return matrix;
  const factor = scale / matrix.scale;
  const entries = matrix.entries.map((entry) => entry === NEVER ? NEVER : toCount(BigInt(entry) * factor));
  return { ...matrix, scale, entries };
}

function aligned(a: Matrix, b: Matrix): [Matrix, Matrix] {
  const scale = a.scale === b.scale ? a.scale : bigLcm(a.scale, b.scale);
  return [rescaled(a, scale), rescaled(b, scale)];
}

/** The rows and columns at these positions. Position -1 gives one without any dependency. */
export function selected(matrix: Matrix, rows: readonly number[], columns: readonly number[]): Matrix {
  const entries = emptyEntries(rows.length, columns.length);
  rows.forEach((row, i) => {
    columns.forEach((column, j) => {
      if (row >= 0 && column >= 0) entries[i * columns.length + j] = matrix.entries[row * matrix.columns + column];
    });
  });
  return { rows: rows.length, columns: columns.length, scale: matrix.scale, entries };
}

/** The max-plus sum of two matrices of one shape: the larger of each two entries. */
export function maximum(first: Matrix, second: Matrix): Matrix {
  const [a, b] = aligned(first, second);
  return { ...a, entries: a.entries.map((entry, i) => entry >= b.entries[i] ? entry : b.entries[i]) };
}

/** The max-plus product, in which `right` acts first. O(n^3). Discard it if `budget` has ended. */
export function product(left: Matrix, right: Matrix, budget?: Budget): Matrix {
  const [a, b] = aligned(left, right);
  const { columns } = b;
  const entries = emptyEntries(a.rows, columns);
  for (let i = 0; i < a.rows && !budget?.tick(columns); i++) {
    for (let k = 0; k < a.columns; k++) {
      const delay = a.entries[i * a.columns + k];
      if (delay !== NEVER) raiseRow(entries, i * columns, b.entries, k * columns, columns, delay);
    }
  }
  return { rows: a.rows, columns, scale: a.scale, entries };
}

function raiseRow(target: Stamp[], at: number, source: readonly Stamp[], from: number, length: number, delay: Stamp) {
  for (let j = 0; j < length; j++) {
    const reach = delayed(source[from + j], delay);
    if (reach > target[at + j]) target[at + j] = reach;
  }
}

/** The matrix with `amount` added to every entry. */
export function shifted(matrix: Matrix, amount: Fraction): Matrix {
  const fine = rescaled(matrix, bigLcm(matrix.scale, amount.den));
  const ticks = toStamp(amount, fine.scale);
  return { ...fine, entries: fine.entries.map((entry) => delayed(entry, ticks)) };
}

/** A power of a square matrix, by repeated squaring. O(n^3 log exponent). Discard it if `budget` has ended. */
export function power(matrix: Matrix, exponent: Count, budget?: Budget): Matrix {
  let result: Matrix | undefined;
  for (let [rest, square] = [BigInt(exponent), matrix]; rest > 0n && !budget?.reason; rest >>= 1n) {
    if (rest & 1n) result = result ? product(result, square, budget) : square;
    if (rest > 1n) square = product(square, square, budget);
  }
  return result ?? identity(matrix.rows);
}

/**
 * The maximum of all powers from the 0th, or `null` if a cycle is positive. Floyd and Warshall's method; O(n^3).
 * Discard it if `budget` has ended.
 */
export function star(matrix: Matrix, budget?: Budget): Matrix | null {
  const size = matrix.rows;
  const closed = maximum(matrix, identity(size));
  const entries = [...closed.entries];
  for (let k = 0; k < size && !budget?.tick(size); k++) {
    if (entries[k * size + k] > 0) return null;
    for (let i = 0; i < size; i++) {
      const delay = entries[i * size + k];
      if (delay !== NEVER) raiseRow(entries, i * size, entries, k * size, size, delay);
    }
  }
  return { ...closed, entries };
}
