/** The trade-off between size and period of any sizing problem. */
import { plural } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { minimise, ParetoSet } from "../../math/pareto.ts";
import { Rational } from "../../math/rational.ts";
import { balance, type Iteration } from "../consistency/balance.ts";
import { PeriodEvaluator } from "../throughput/evaluator.ts";
import { LIVE, meets } from "./cut.ts";
import { ExactSearch, type Stretch } from "./exact.ts";
import { Explorer, type Trial } from "./explorer.ts";
import { searchGreedily } from "./greedy.ts";
import { capacitiesAt, fix, hasTimedCycle, sizeAt, type SizingProblem, topLevel } from "./problem.ts";

/** A size with a period. */
export interface FrontCorner {
  /** The sum of the capacities, in tokens or in bytes. */
  readonly size: number;
  /** Time per iteration. */
  readonly period: Rational;
}

/** Capacities with their size and their exact period. */
export interface BufferPoint extends FrontCorner {
  /** Tokens per sized channel, initial ones included, as `withCapacities()` takes them. */
  readonly capacities: Readonly<Record<string, number>>;
}

/** Whether the graph runs with large enough buffers; `"unknown"` if the budget ended before that was clear. */
export type SizingStatus = "live" | "deadlock" | "inconsistent" | "unknown";

/** The part of a front to search for. */
export interface FrontRange {
  /** Starts at the first point with at most this period, or with the best one. */
  readonly period?: Rational | "best";
  /** Leaves out larger points. */
  readonly maxSize?: number;
  /** Leaves out later points. */
  readonly maxPoints?: number;
}

/** What {@link searchFront} found. */
export interface FrontSearch {
  readonly status: SizingStatus;
  /** The period with the largest buffers allowed; `null` unless live. */
  readonly bestPeriod: Rational | null;
  /** Whether larger buffers shorten the period for ever, towards a best period of 0 that none reach. */
  readonly endless: boolean;
  /** The best capacities found, by rising size and falling period. */
  readonly points: readonly BufferPoint[];
  /** How many of the first points are proven Pareto points, with none missing between them. */
  readonly proven: number;
  /** Empty if complete. Else whatever is faster than the proven points is no better than one of these corners. */
  readonly possible: readonly FrontCorner[];
  /** Whether the range was searched to its end. */
  readonly complete: boolean;
}

/** How many points an endless front gets where nothing else ends it. */
export const ENDLESS_POINTS = 32;

const NOTHING = { bestPeriod: null, endless: false, points: [], proven: 0, possible: [], complete: true } as const;

/** A front of which only a least size and a least period are known. */
export function unknownFront(size = 0, period = Rational.ZERO): FrontSearch {
  return { ...NOTHING, status: "unknown", possible: [{ size, period }], complete: false };
}

function frontOf<T extends FrontCorner>(corners: Iterable<T>): readonly T[] {
  return new ParetoSet<T>([minimise(({ size }) => size), (a, b) => a.period.compare(b.period)], corners).items;
}

/** At most `most` of the items, evenly spread, with the first and the last. */
function thinned<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round(i * (items.length - 1) / (most - 1))]);
}

/** For each stretch of periods between the unproven trials, the least cost that the cuts allow. */
function lowerCorners(explorer: Explorer, exact: ExactSearch, open: readonly Trial[], best: Rational, budget: Budget) {
  const periods = [...open.map((trial) => trial.period).filter((p) => meets(p, exact.goal) && p.gt(best)), best];
  const costs = periods.map(() => exact.bound);
  // The fastest stretches have most to gain, so they go first.
  for (let i = periods.length - 1; i > 0 && !budget.spent(); i--) {
    const box = explorer.boxFor({ period: periods[i - 1], strict: true });
    if (box) costs[i] = box.cost() + box.extraCost();
  }
  let cost = exact.bound;
  return periods.map((period, i) => ({ cost: cost = Math.max(cost, costs[i]), period }));
}

/** Searches a problem whose weights are all positive. The greedy search steps in only if the exact one takes long. */
function searchPriced(problem: SizingProblem, iteration: Iteration, stretch: Stretch, budget: Budget) {
  const base = sizeAt(problem, new Float64Array(problem.buffers.length));
  const explorer = budget.attempt(() => new Explorer(problem, iteration));
  if (!explorer) return { points: [], proven: 0, possible: [{ size: base, period: stretch.best }], complete: false };
  const exact = new ExactSearch(explorer, stretch);
  budget.status = () => `${plural(explorer.trials.length, "point")}, proven below size ${base + exact.bound}`;
  let complete = exact.run(budget.part(0.2));
  if (!complete) {
    searchGreedily(explorer, exact.goal, stretch, budget.part(explorer.trials.length > 0 ? 0.4 : 0.8));
    complete = exact.run(budget.part(0.95));
  }
  const trials = explorer.trials.filter(({ cost, period }) => cost <= exact.maxCost && meets(period, stretch.goal));
  const settled = trials.filter(({ cost }) => complete || cost < exact.bound);
  const open = thinned(trials.slice(settled.length), Math.max(2, Math.floor(2e5 / (1000 + problem.buffers.length))));
  const corners = complete ? [] : lowerCorners(explorer, exact, open, stretch.best, budget);
  return {
    points: [...settled, ...open].map(({ levels, period }): BufferPoint => {
      return { size: sizeAt(problem, levels), period, capacities: capacitiesAt(problem, levels) };
    }),
    proven: settled.length,
    possible: frontOf(corners.map(({ cost, period }) => ({ size: base + cost, period }))),
    complete,
  };
}

/** Gives the buffers of weight 0, which the search left unbounded, the fewest tokens that keep each point's period. */
function fitFreeBuffers(problem: SizingProblem, range: FrontRange, found: FrontSearch, budget: Budget): FrontSearch {
  const points: BufferPoint[] = [];
  let proven = 0;
  for (const { size, period, capacities } of found.points) {
    const { model, buffers } = fix(problem, ({ name, weight }) => weight > 0 ? capacities[name] : undefined);
    const free = { model, buffers: buffers.map((buffer) => ({ ...buffer, weight: 1 })) };
    // Where free buffers only approach a period of 0, no capacities are the fastest, and any within the range must do.
    const wanted = found.endless && period.num === 0n ? range.period : period;
    const [fit] = searchFront(free, { period: wanted, maxPoints: 1 }, budget).points;
    if (!fit) break;
    if (proven < found.proven && fit.period.eq(period)) proven++;
    const all = problem.buffers.map(({ name, weight }) => [name, (weight > 0 ? capacities : fit.capacities)[name]]);
    points.push({ size, period: fit.period, capacities: Object.fromEntries(all) });
  }
  const possible = frontOf([...found.points.slice(proven, found.proven), ...found.possible]);
  return {
    ...found,
    points: frontOf(points),
    proven,
    possible: possible.map(({ size, period }) => ({ size, period })),
    complete: found.complete && proven === found.proven,
  };
}

/**
 * The Pareto points of size against period, exact as far as the budget reaches.
 *
 * Each distribution that is tried gives a critical cycle, and each cycle a cut that all faster distributions satisfy.
 * The cheapest distribution that satisfies all cuts so far is tried next, so the first to be fast enough is minimal.
 */
export function searchFront(problem: SizingProblem, range: FrontRange, budget: Budget): FrontSearch {
  const solved = balance(problem.model);
  if ("conflict" in solved) return { ...NOTHING, status: "inconsistent" };
  const { iteration } = solved;
  if (problem.buffers.some((buffer) => topLevel(buffer) < 0)) return { ...NOTHING, status: "deadlock" };
  const base = sizeAt(problem, new Float64Array(problem.buffers.length));
  const unbounded = budget.attempt(() => new PeriodEvaluator(fix(problem, ({ most }) => most).model, iteration));
  if (!unbounded) return unknownFront(base);
  const { period: best, lower } = unbounded.evaluate(budget);
  if (best === null) return { ...NOTHING, status: "deadlock" };
  if (best === undefined) return unknownFront(base, lower);

  const endless = best.num === 0n && hasTimedCycle(problem);
  const known = { ...NOTHING, status: "live", bestPeriod: best, endless } as const;
  const period = range.period === "best" ? best : range.period;
  if (period && (period.lt(best) || (endless && period.num === 0n))) return known;
  const cutOff = endless && range.maxSize === undefined && range.maxPoints === undefined;
  const stretch: Stretch = {
    goal: period ? { period, strict: false } : LIVE,
    best,
    maxCost: (range.maxSize ?? Infinity) - base,
    maxPoints: cutOff ? ENDLESS_POINTS : range.maxPoints ?? Infinity,
  };
  const priced = fix(problem, ({ weight, most }) => weight === 0 ? most : undefined);
  const found = priced.buffers.length === problem.buffers.length
    ? { ...known, ...searchPriced(problem, iteration, stretch, budget) }
    : fitFreeBuffers(
      problem,
      range,
      { ...known, ...searchPriced(priced, iteration, stretch, budget.part(0.7)) },
      budget,
    );
  return cutOff ? { ...found, complete: false } : found;
}
