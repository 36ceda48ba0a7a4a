/** The capacities that dimensioning tries for each pool. */
import { gcd, largest } from "../../math/integer.ts";
import type { Pool, ResourceModel } from "../../model/resources.ts";

/** Capacities from `from` to `to`, in steps of `step`. */
export interface CapacityRange {
  /** By default the least at which an order without deadlock is found. */
  readonly from?: number;
  /** By default the pool's capacity, or room for all claims of two iterations if it has none. */
  readonly to?: number;
  /** By default every useful capacity while there are up to 12, and otherwise 12 that lie closest at the low end. */
  readonly step?: number;
}

/** One capacity, a list of them, or a range. */
export type Capacities = number | readonly number[] | CapacityRange;

const LEVELS = 12;

/** The most capacities that a range may have. */
export const MOST_LEVELS = 100_000;

/** Only multiples of this many free units make a difference. */
export function grainOf({ claim, release }: Pool): number {
  return [...claim.values(), ...release.values()].reduce(gcd, 0) || 1;
}

/** The largest capacity to try. */
export function topOf(
  model: ResourceModel,
  repetitions: readonly bigint[],
  pool: Pool,
  given: Capacities = {},
): number {
  if (typeof given === "number") return given;
  if ("length" in given) return largest(given);
  const claimed = model.graph.actors.reduce(
    (sum, { name }, a) => sum + Number(repetitions[a]) * (pool.claim.get(name) ?? 0),
    0,
  );
  return given.to ?? Math.max(given.from ?? 0, pool.capacity ?? pool.occupied + 2 * claimed);
}

/** The capacities to try, rising. `least` finds where a range without `from` starts. */
export function levelsOf(pool: Pool, given: Capacities = {}, top: number, least: () => number): number[] {
  if (typeof given === "number") return [given];
  if ("length" in given) return [...new Set(given)].sort((a, b) => a - b);
  const { from = least(), step = grainOf(pool) } = given;
  const steps = Math.floor((top - from) / step);
  if (given.step !== undefined || steps < LEVELS) return Array.from({ length: steps + 1 }, (_, i) => from + i * step);
  // The period falls fastest just above the least capacity, so the steps grow by a constant factor.
  const offsets = [0];
  for (let left = LEVELS - 2; left >= 0; left--) {
    const last = offsets.at(-1)!;
    offsets.push(Math.max(last + 1, last && Math.round(last * (steps / last) ** (1 / (left + 1)))));
  }
  return offsets.map((offset) => from + offset * step);
}
