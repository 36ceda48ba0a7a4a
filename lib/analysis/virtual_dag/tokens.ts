/** Between firings and token numbers on one channel, in closed form. Both count from 0. */
import { sum } from "../../math/integer.ts";
import type { Channel } from "../../model/graph.ts";

const runningTotals = new WeakMap<readonly number[], number[]>();

/** The tokens before each phase, and then those of a whole cycle. */
function totalsOf(rates: readonly number[]): number[] {
  let [totals, total] = [runningTotals.get(rates), 0];
  if (!totals) runningTotals.set(rates, totals = [0, ...rates.map((rate) => total += rate)]);
  return totals;
}

/** Rounds down, also below 0. Dividing first could round a quotient near 2^53 up. */
function floorDivide(dividend: number, divisor: number): number {
  const rest = dividend % divisor;
  return (dividend - rest) / divisor - Number(rest < 0);
}

/** The tokens that the firings before `firing` move. */
export function tokensBefore(rates: readonly number[], firing: number): number {
  if (rates.length === 1) return firing * rates[0];
  const [totals, cycles] = [totalsOf(rates), floorDivide(firing, rates.length)];
  return cycles * totals[rates.length] + totals[firing - cycles * rates.length];
}

/** The firing that moves `token`. Tokens below 0 belong to firings below 0. */
export function firingOf(rates: readonly number[], token: number): number {
  if (rates.length === 1) return floorDivide(token, rates[0]);
  const totals = totalsOf(rates);
  const cycles = floorDivide(token, totals[rates.length]);
  let [low, high] = [0, rates.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (totals[middle] <= token - cycles * totals[rates.length]) low = middle;
    else high = middle - 1;
  }
  return cycles * rates.length + low;
}

/** The tokens from `from` up to, and without, `to`, numbered as the producer writes them: initial ones are below 0. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** What one firing of the consumer reads. Its ends give equations 3a and 3b of Arrestier et al. (2019). */
export function readBy({ consume, tokens }: Channel, firing: number): Stretch {
  return { from: tokensBefore(consume, firing) - tokens, to: tokensBefore(consume, firing + 1) - tokens };
}

/** The choices of {@link OutputDelays}. */
export const OUTPUT_DELAYS = ["fifo", "ignored"] as const;

/**
 * What initial tokens before an output interface do. With `"fifo"` they come first, so the newest tokens stay behind,
 * as in all other analyses. With `"ignored"` the newest tokens leave (Arrestier et al. 2019, section 4.2).
 */
export type OutputDelays = typeof OUTPUT_DELAYS[number];

/** The first token that an output interface keeps of its channel. It keeps the last `rate`. */
export function firstKept({ consume, tokens }: Channel, rate: number, delays: OutputDelays): number {
  return sum(consume) - rate - (delays === "fifo" ? tokens : 0);
}
