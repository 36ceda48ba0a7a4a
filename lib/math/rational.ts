/** Exact fractions. */
import { type Check, reject, whole } from "../base/check.ts";
import { UsageError } from "../base/errors.ts";
import { bigGcd, ceilDiv, floorDiv } from "./integer.ts";

/** A fraction as plain data, which is what is left of a {@link Rational} after a trip to a worker. */
export interface Fraction {
  /** The numerator, which carries the sign. */
  readonly num: bigint;
  /** The denominator, positive. */
  readonly den: bigint;
}

/** Anything that is read as an exact number: `3`, `3n`, `0.1` (one tenth), `"21/2"`, `"1.5e3"` or a fraction. */
export type Numeric = number | bigint | string | Fraction;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

function parseDecimal(text: string): Rational | undefined {
  const match = DECIMAL.exec(text.trim());
  if (!match) return undefined;
  const [, sign, digits, decimals = "", exponent = "0"] = match;
  const shift = BigInt(Number(exponent) - decimals.length);
  const value = BigInt(`${sign}0${digits}${decimals}`);
  return shift >= 0n ? Rational.of(value * 10n ** shift) : Rational.of(value, 10n ** -shift);
}

function bitLength(value: bigint): number {
  return (value < 0n ? -value : value).toString(2).length;
}

/**
 * An immutable fraction in lowest terms. Periods, latencies and times are of this type.
 *
 * `String(x)` is exact. `Number(x)`, and so `x < 600`, use the nearest double; `x.le(600)` compares exactly.
 *
 * @example
 * ```ts
 * import { Rational } from "@sluice/sluice";
 * console.assert(String(Rational.from(0.1).add("2/5")) === "1/2");
 * ```
 */
export class Rational implements Fraction {
  /** The number 0. */
  static readonly ZERO: Rational = new Rational(0n, 1n);
  /** The number 1. */
  static readonly ONE: Rational = new Rational(1n, 1n);

  /** The numerator, which carries the sign. */
  readonly num: bigint;
  /** The denominator, positive. */
  readonly den: bigint;

  private constructor(num: bigint, den: bigint) {
    this.num = num;
    this.den = den;
  }

  /** The fraction `num / den` of two whole numbers. */
  static of(num: bigint | number, den: bigint | number = 1n): Rational {
    if (typeof num !== "bigint" && !Number.isInteger(num)) reject(num, "Rational.of: the numerator", "whole");
    if (typeof den !== "bigint" && !Number.isInteger(den)) reject(den, "Rational.of: the denominator", "whole");
    const [n, d] = [BigInt(num), BigInt(den)];
    if (d === 1n) return new Rational(n, d);
    if (d === 0n) throw new UsageError(`Cannot divide ${n} by zero. Check the divisor first.`);
    const divisor = d < 0n ? -bigGcd(n, d) : bigGcd(n, d);
    return new Rational(n / divisor, d / divisor);
  }

  /** Reads `value` exactly. A double is read as the decimal that it prints as. */
  static from(value: Numeric): Rational {
    return value instanceof Rational ? value : rational(value, "The value");
  }

  /** Like {@link Rational.from}, but gives `undefined` for what is not a number. */
  static parse(value: unknown): Rational | undefined {
    if (value instanceof Rational) return value;
    if (typeof value === "bigint" || Number.isSafeInteger(value)) return new Rational(BigInt(value as bigint), 1n);
    // Whole doubles beyond 2^53 print rounded, so up to 10^21 their bits are the better reading.
    if (typeof value === "number") {
      return Number.isInteger(value) && Math.abs(value) < 1e21 ? Rational.of(value) : parseDecimal(String(value));
    }
    if (typeof value === "string") {
      const parts = value.split("/").map(parseDecimal);
      if (parts.length === 1) return parts[0];
      return parts.length === 2 && parts[0] && parts[1]?.num ? parts[0].div(parts[1]) : undefined;
    }
    const { num, den } = (value ?? {}) as Partial<Fraction>;
    return typeof num === "bigint" && typeof den === "bigint" && den !== 0n ? Rational.of(num, den) : undefined;
  }

  /** The larger of two numbers. */
  static max(a: Numeric, b: Numeric): Rational {
    return Rational.from(Rational.from(a).ge(b) ? a : b);
  }

  /** The smaller of two numbers. */
  static min(a: Numeric, b: Numeric): Rational {
    return Rational.from(Rational.from(a).le(b) ? a : b);
  }

  /** The sum of any number of terms. */
  static sum(terms: Iterable<Numeric>): Rational {
    let total = Rational.ZERO;
    for (const term of terms) total = total.add(term);
    return total;
  }

  /** This plus `other`. */
  add(other: Numeric): Rational {
    const { num, den } = Rational.from(other);
    if (den === this.den) return Rational.of(this.num + num, den);
    return Rational.of(this.num * den + num * this.den, this.den * den);
  }

  /** This minus `other`. */
  sub(other: Numeric): Rational {
    return this.add(Rational.from(other).neg());
  }

  /** This times `other`. */
  mul(other: Numeric): Rational {
    const { num, den } = Rational.from(other);
    return Rational.of(this.num * num, this.den * den);
  }

  /** This divided by `other`, which may not be zero. */
  div(other: Numeric): Rational {
    const { num, den } = Rational.from(other);
    return Rational.of(this.num * den, this.den * num);
  }

  /** This number with the opposite sign. */
  neg(): Rational {
    return new Rational(-this.num, this.den);
  }

  /** -1, 0 or 1, as this is less than, equal to or greater than `other`. */
  compare(other: Numeric): number {
    const { num, den } = Rational.from(other);
    const difference = this.num * den - num * this.den;
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  /** Whether this equals `other`. */
  eq(other: Numeric): boolean {
    return this.compare(other) === 0;
  }

  /** Whether this is less than `other`. */
  lt(other: Numeric): boolean {
    return this.compare(other) < 0;
  }

  /** Whether this is at most `other`. */
  le(other: Numeric): boolean {
    return this.compare(other) <= 0;
  }

  /** Whether this is greater than `other`. */
  gt(other: Numeric): boolean {
    return this.compare(other) > 0;
  }

  /** Whether this is at least `other`. */
  ge(other: Numeric): boolean {
    return this.compare(other) >= 0;
  }

  /** The largest whole number that is at most this. */
  floor(): bigint {
    return floorDiv(this.num, this.den);
  }

  /** The smallest whole number that is at least this. */
  ceil(): bigint {
    return ceilDiv(this.num, this.den);
  }

  /** This as a decimal text with so many digits after the point, rounded as a number's `toFixed()` does. */
  toFixed(digits = 0): string {
    return this.valueOf().toFixed(whole(0, 100)(digits, "toFixed(): the digits"));
  }

  /** This as a double, rounded. */
  valueOf(): number {
    const [num, den] = [Number(this.num), Number(this.den)];
    if (Number.isFinite(num) && Number.isFinite(den)) return num / den;
    const [a, b] = [this.num, this.den].map((part) => Math.max(0, bitLength(part) - 64));
    return Number(this.num >> BigInt(a)) / Number(this.den >> BigInt(b)) * 2 ** (a - b);
  }

  /** `"600"` or `"21/2"`. */
  toString(): string {
    return this.den === 1n ? String(this.num) : `${this.num}/${this.den}`;
  }

  /** The exact text, which {@link Rational.from} reads back. */
  toJSON(): string {
    return this.toString();
  }

  /** Prints as the exact text. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }
}

/** Accepts any {@link Numeric}. */
export const rational: Check<Rational> = (value, where) =>
  Rational.parse(value) ?? reject(value, where, 'a number, or a fraction such as "21/2"');

/** Accepts a {@link Numeric} of 0 or more. */
export const nonNegativeRational: Check<Rational> = (value, where) => {
  const parsed = rational(value, where);
  return parsed.num >= 0n ? parsed : reject(value instanceof Rational ? String(value) : value, where, "0 or more");
};

/** Accepts a {@link Numeric} above 0. */
export const positiveRational: Check<Rational> = (value, where) => {
  const parsed = rational(value, where);
  return parsed.num > 0n ? parsed : reject(value instanceof Rational ? String(value) : value, where, "above 0");
};
