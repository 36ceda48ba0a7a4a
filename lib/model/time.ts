/** Durations as models store them. */
import type { Check } from "../base/check.ts";
import { bigLcm } from "../math/integer.ts";
import { type Fraction, nonNegativeRational, type Numeric, Rational } from "../math/rational.ts";

/** An exact duration: a `number` if it is a safe integer, and a fraction only otherwise. */
export type Time = number | Fraction;

/** `value` in the form that models store. */
export function toTime(value: Numeric): Time {
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  const exact = Rational.from(value);
  return exact.den === 1n && Number.isSafeInteger(Number(exact.num)) ? Number(exact.num) : exact;
}

/** Accepts a duration of 0 or more. */
export const duration: Check<Time> = (value, where) =>
  toTime(Number.isSafeInteger(value) && (value as number) >= 0 ? value as number : nonNegativeRational(value, where));

/** The number of ticks per time unit that makes every one of `times` whole. */
export function tickScale(times: Iterable<Time>, scale = 1n): bigint {
  for (const time of times) if (typeof time !== "number") scale = bigLcm(scale, time.den);
  return scale;
}

/** `time` in ticks, for a scale from {@link tickScale}. */
export function toTicks(time: Time, scale: bigint): bigint {
  return typeof time === "number" ? BigInt(time) * scale : time.num * (scale / time.den);
}
