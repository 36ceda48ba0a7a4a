/** Whole-number arithmetic, on safe doubles and on `bigint`. */

/** A whole number of any size: a `number` up to 2^53 - 1, and a `bigint` only beyond. */
export type Count = number | bigint;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** `value` as a {@link Count}. */
export function toCount(value: bigint): Count {
  return value <= MAX_SAFE && value >= -MAX_SAFE ? Number(value) : value;
}

/** The greatest common divisor of two safe integers; `gcd(0, 0)` is 0. */
export function gcd(a: number, b: number): number {
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return Math.abs(a);
}

/** The greatest common divisor, never negative. */
export function bigGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0n ? -a : a;
}

/** The least common multiple of two positive numbers. */
export function bigLcm(a: bigint, b: bigint): bigint {
  return a / bigGcd(a, b) * b;
}

/** `a / b` rounded towards minus infinity, for positive `b`. */
export function floorDiv(a: bigint, b: bigint): bigint {
  return a >= 0n ? a / b : -((-a + b - 1n) / b);
}

/** `a / b` rounded towards plus infinity, for positive `b`. */
export function ceilDiv(a: bigint, b: bigint): bigint {
  return -floorDiv(-a, b);
}

/** The sum of doubles. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The sum of `bigint`s. */
export function bigSum(values: Iterable<bigint>): bigint {
  let total = 0n;
  for (const value of values) total += value;
  return total;
}

/** The largest of `values` and `least`. Unlike `Math.max(...values)`, it takes arrays of any length. */
export function largest(values: ArrayLike<number>, least = -Infinity): number {
  for (let i = 0; i < values.length; i++) if (values[i] > least) least = values[i];
  return least;
}
