/** Dimensioning: the Pareto front of the period and the capacity of every pool (Yang et al. 2011). */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { minimise, ParetoSet } from "../../math/pareto.ts";
import type { Rational } from "../../math/rational.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { resized, type ResourceModel } from "../../model/resources.ts";
import type { ThroughputStatus } from "../throughput/throughput.ts";
import type { Solution } from "./closing.ts";
import { type Capacities, grainOf, levelsOf, topOf } from "./grid.ts";
import { findOrder, type Order, type Verdict } from "./liveness.ts";
import { type Net, netOf, slackOf } from "./net.ts";
import {
  depthWarnings,
  lowerBoundOf,
  POOLED,
  relax,
  type Relaxation,
  searchSchedules,
  type SearchSettings,
} from "./throughput.ts";

/** A period with the capacities that reach it. */
export interface ResourcePoint {
  /** The exact period of a schedule. */
  readonly period: Rational;
  /** The capacities that the schedule needs, as `withCapacities()` takes them. */
  readonly capacities: Readonly<Record<string, number>>;
}

/** How to walk the grid. */
export interface FrontSettings extends SearchSettings {
  readonly dimensioning: "bottleneck" | "grid";
  readonly grid: ReadonlyMap<string, Capacities>;
}

/** The answer of dimensioning. */
export interface ResourceFrontData extends Outcome {
  readonly status: ThroughputStatus;
  readonly points: readonly ResourcePoint[];
  readonly lowerBound: Rational | null;
  readonly grid: Readonly<Record<string, readonly number[]>>;
  readonly configurations: number;
  readonly states: number;
}

/** The front, and the schedule of each point. */
export interface ResourceFrontEvidence {
  readonly data: ResourceFrontData;
  readonly solutions: readonly Solution[];
  /** The net at the largest capacities, and its relaxation. */
  readonly top?: { readonly net: Net; readonly relaxation: Relaxation };
}

/** The dead ends that one step of the bisection for the least capacity may meet. */
const PROBE_EFFORT = 2000;

class Dimensioning {
  readonly front: ParetoSet<Solution>;
  configurations = 0;
  states = 0;
  relaxation: Relaxation | undefined;
  /** Orders without deadlock, the latest first. One that fits saves a search. */
  readonly #orders: Order[] = [];

  constructor(
    readonly netAt: (capacities: readonly number[]) => Net,
    readonly top: readonly number[],
    readonly settings: FrontSettings,
    readonly budget: Budget,
  ) {
    const usages = top.map((_, p) => minimise((solution: Solution) => solution.usage[p]));
    this.front = new ParetoSet([...usages, (a, b) => a.period.compare(b.period)]);
    budget.status = () => `${this.front.items.length} points from ${this.configurations} configurations`;
  }

  orderFor(net: Net, effort = this.settings.stateLimit): Verdict {
    const fits = ({ prefix, cycle }: Order) => slackOf(net, prefix.concat(cycle)).every((slack) => slack >= 0);
    const order = this.#orders.find(fits);
    if (order) return { status: "live", order, shortages: [] };
    const found = findOrder(net, effort, this.budget);
    if (found.order) this.#orders.unshift(found.order);
    return found;
  }

  /** The least capacity of one pool for which an order is found, while the others are at their largest. */
  least(net: Net, p: number): number {
    const [{ occupied }, grain] = [net.pools[p], grainOf(net.pools[p])];
    let [low, high] = [0, Math.floor((this.top[p] - occupied) / grain)];
    while (low < high && !this.budget.spent()) {
      const middle = Math.floor((low + high) / 2);
      const trial = this.netAt(this.top.with(p, occupied + middle * grain));
      if (this.orderFor(trial, Math.min(PROBE_EFFORT, this.settings.stateLimit)).order) high = middle;
      else low = middle + 1;
    }
    return occupied + high * grain;
  }

  /** Searches one configuration, and returns the pools of which more may help. */
  evaluate(capacities: readonly number[], bestPossible?: Rational): number[] {
    const net = this.netAt(capacities);
    const all = [...capacities.keys()];
    this.configurations++;
    const { order, shortages } = this.orderFor(net);
    if (!order) {
      const short = all.filter((p) =>
        shortages.some(({ kind, name }) => kind === "pool" && name === net.pools[p].name)
      );
      return short.length > 0 ? short : all;
    }
    const lowerBound = lowerBoundOf(net, this.relaxation = relax(net, this.budget, this.relaxation));
    const usedUp = new Set<number>();
    const { best, states } = searchSchedules(net, { order, lowerBound }, this.settings, this.budget, (found) => {
      this.front.add(found);
      found.usedUp.forEach((p) => usedUp.add(p));
    });
    this.states += states;
    if (!best || (bestPossible && best.period.le(bestPossible))) return [];
    // The critical cycle is that of one order only, and any pool that ran out may stand in the way of a better one.
    // At the lower bound no order is better, and only a pool that sets the bound can help.
    return best.period.gt(lowerBound) || best.bottlenecks.length === 0 ? [...usedUp] : [...best.bottlenecks];
  }

  /** Visits the grid from its least corner, breadth first. */
  walk(levels: readonly (readonly number[])[], bestPossible: Rational): void {
    const queue = [levels.map(() => 0)];
    const seen = new Set<string>();
    for (const cell of queue) {
      if (this.budget.spent()) return;
      const helpful = this.evaluate(cell.map((level, p) => levels[p][level]), bestPossible);
      for (const p of this.settings.dimensioning === "grid" ? cell.keys() : helpful) {
        const next = cell.with(p, cell[p] + 1);
        if (next[p] === levels[p].length || seen.has(next.join())) continue;
        seen.add(next.join());
        queue.push(next);
      }
    }
  }
}

function emptyFront(status: ThroughputStatus): ResourceFrontEvidence {
  const known = status !== "unknown";
  const outcome = { guarantee: known ? "exact" : "heuristic", complete: known, semantics: POOLED } as const;
  const data = { ...outcome, status, points: [], lowerBound: null, grid: {}, configurations: 0, states: 0 };
  return { data, solutions: [] };
}

/** The front over the grid. Without repetitions, the channels are inconsistent. */
export function resourceFront(
  model: ResourceModel,
  repetitions: readonly bigint[] | undefined,
  settings: FrontSettings,
  where: string,
  budget: Budget,
): ResourceFrontEvidence {
  if (!repetitions) return emptyFront("inconsistent");
  const { pools } = model;
  const top = pools.map((pool) => topOf(model, repetitions, pool, settings.grid.get(pool.name)));
  const netAt = (capacities: readonly number[]) => netOf(resized(model, capacities), repetitions, where);
  const [search, net] = [new Dimensioning(netAt, top, settings, budget), netAt(top)];
  const { status } = search.orderFor(net);
  const relaxation = search.relaxation = relax(net, budget);
  if (status !== "live") return { ...emptyFront(status), top: { net, relaxation } };

  // The largest configuration comes first: it gives a point early, and shows how much of each pool is of use.
  const lowerBound = lowerBoundOf(net, relaxation);
  search.evaluate(top);
  const fastest = search.front.items.find(({ period }) => period.le(lowerBound));
  const levels = pools.map((pool, p) => {
    const given = settings.grid.get(pool.name);
    const useful = given === undefined && fastest ? Math.min(top[p], fastest.usage[p]) : top[p];
    return levelsOf(pool, given, useful, () => Math.min(useful, search.least(net, p)));
  });
  search.walk(levels, lowerBound);

  const { front: { items: solutions }, configurations, states } = search;
  if (solutions.length === 0) return emptyFront("unknown");
  const points = solutions.map(({ period, usage }) => ({ period, capacities: keyedByName(pools, (_, p) => usage[p]) }));
  const outcome = { guarantee: "heuristic", complete: !budget.spent(), semantics: POOLED, status: "live" } as const;
  const grid = keyedByName(pools, (_, p) => levels[p]);
  return {
    data: { ...outcome, points, lowerBound, grid, configurations, states, warnings: depthWarnings(net, settings) },
    solutions,
    top: { net, relaxation },
  };
}
