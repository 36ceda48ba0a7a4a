/**
 * The cheapest levels at which some cycles fit their period: a multiple-choice knapsack with a row per cycle. Branch
 * and bound gives the answer of the paper's enumeration without visiting most of its points.
 */
import type { Budget } from "../../../math/budget.ts";
import { delayed, type Stamp } from "../../../math/max_plus.ts";
import type { Point } from "./parametric.ts";

/** Energies that differ by less than this share count as equal. */
const TOLERANCE = 1e-11;

/** A cycle in whole ticks. */
export interface Cut {
  /** By parameter, what each level takes more than the fastest. */
  readonly extra: ReadonlyMap<number, readonly Stamp[]>;
  /** What the cycle has to spare at the fastest levels; 0 or more. */
  readonly slack: Stamp;
}

/** What to minimise. */
export interface Knapsack {
  readonly cuts: readonly Cut[];
  /** By parameter and level. */
  readonly costs: readonly (readonly number[])[];
  /** The slowest level of each parameter. Those in no cut stay there. */
  readonly ceiling: Point;
  /** Of equally cheap points, the one wins that keeps the first parameters slow, or the last. */
  readonly ties: "first" | "last";
}

/** The price per tick at which the cheapest levels just fit a cut, which gives its best Lagrangian bound. */
function priceOf({ extra, slack }: Cut, { costs, ceiling }: Knapsack): number {
  const used = (price: number): number => {
    let total = 0;
    extra.forEach((ticks, parameter) => {
      const value = (level: number): number => costs[parameter][level] + price * Number(ticks[level]);
      let best = 0;
      for (let level = 1; level <= ceiling[parameter]; level++) if (value(level) < value(best)) best = level;
      total += Number(ticks[best]);
    });
    return total;
  };
  if (used(0) <= slack) return 0;
  let [low, high] = [-300, 300];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (used(2 ** middle) > slack) low = middle;
    else high = middle;
  }
  return 2 ** high;
}

/** Per depth, the sum of `least` over the parameters from there on. */
function suffixSums(free: readonly number[], least: (parameter: number) => number): Float64Array {
  const sums = new Float64Array(free.length + 1);
  for (let depth = free.length - 1; depth >= 0; depth--) sums[depth] = sums[depth + 1] + least(free[depth]);
  return sums;
}

/** The cheapest point that costs less than `below`: `null` if there is none, and `undefined` if the budget ends. */
export function cheapestPoint(problem: Knapsack, budget: Budget, below = Infinity): Point | null | undefined {
  const { cuts, costs, ceiling, ties } = problem;
  const involved = new Set(cuts.flatMap(({ extra }) => [...extra.keys()]));
  const free = [...involved].sort((a, b) => ties === "first" ? a - b : b - a);
  const cheapest = (parameter: number, surcharge: (level: number) => number = () => 0): number =>
    costs[parameter].reduce(
      (least, cost, level) => level > ceiling[parameter] ? least : Math.min(least, cost + surcharge(level)),
      Infinity,
    );
  const rest = suffixSums(free, (parameter) => cheapest(parameter));
  const rows = cuts.map((cut) => {
    const price = priceOf(cut, problem);
    const priced = suffixSums(free, (p) => cheapest(p, (level) => price * Number(cut.extra.get(p)?.[level] ?? 0)));
    return { extra: free.map((parameter) => cut.extra.get(parameter)), price, priced };
  });
  const point = [...ceiling];
  let [best, limit]: [Point | null, number] = [null, below * (1 - TOLERANCE)];
  const descend = (depth: number, cost: number, slacks: readonly Stamp[]): void => {
    if (budget.tick(rows.length) || cost + rest[depth] >= limit) return;
    if (rows.some(({ price, priced }, r) => cost + priced[depth] - price * Number(slacks[r]) >= limit)) return;
    if (depth === free.length) return void ([best, limit] = [[...point], cost * (1 - TOLERANCE)]);
    const parameter = free[depth];
    for (let level = ceiling[parameter]; level >= 0; level--) {
      const left = rows.map(({ extra }, r) => delayed(slacks[r], -(extra[depth]?.[level] ?? 0)));
      point[parameter] = level;
      if (left.every((slack) => slack >= 0)) descend(depth + 1, cost + costs[parameter][level], left);
    }
  };
  const settled = ceiling.reduce((total, level, p) => involved.has(p) ? total : total + costs[p][level], 0);
  descend(0, settled, cuts.map(({ slack }) => slack));
  return budget.reason ? undefined : best;
}
