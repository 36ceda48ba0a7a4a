/** One order of firings, with the stamps that it leaves and the truncated-search bound (Yang et al. 2011). */
import type { Outcome } from "../../base/outcome.ts";
import { fromStamp } from "../../math/max_plus.ts";
import { Rational } from "../../math/rational.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { firingOf, type ResourceFiring } from "./closing.ts";
import type { Shortage } from "./liveness.ts";
import type { Net } from "./net.ts";
import { earliestStart, fire, initialStamps, lag, readyAt, type Stamps, usageOf } from "./stamps.ts";
import { POOLED } from "./throughput.ts";

/** Tokens of a channel, or free units of a pool, with one stamp. */
export interface StampedTokens {
  /** What holds them. */
  readonly kind: "channel" | "pool";
  /** The name of that channel or pool. */
  readonly name: string;
  /** How many there are. */
  readonly count: number;
  /** When they were produced or released; `null` for units that have never been used. */
  readonly time: Rational | null;
}

/** A period that repeating some iterations of an order is sure to keep. */
export interface PeriodBound {
  /** The largest delay of any stamp, per iteration. */
  readonly period: Rational;
  /** The iterations before those that repeat. */
  readonly after: number;
  /** The iterations that repeat. */
  readonly iterations: number;
}

/** The answer of a replay. */
export interface ReplayData extends Outcome {
  readonly firings: readonly ResourceFiring[];
  readonly stamps: readonly StampedTokens[];
  readonly usage: Readonly<Record<string, number>>;
  readonly bound: PeriodBound | null;
  readonly shortages: readonly Shortage[];
}

/** The last state is compared with this many earlier ones. */
const MOST_BOUNDARIES = 1000;

function shortagesOf({ takes, places, model }: Net, stamps: Stamps, actor: number): Shortage[] {
  return takes[actor].filter(({ place, amount }) => readyAt(stamps[place], amount) === undefined).map((use) => ({
    actor: model.graph.actors[actor].name,
    kind: places[use.place].kind === "pool" ? "pool" : "channel",
    name: places[use.place].name,
    missing: stamps[use.place].reduce((missing, { count }) => missing - count, use.amount),
  }));
}

function bestBound(boundaries: readonly { iteration: number; stamps: Stamps }[], scale: bigint): PeriodBound | null {
  const last = boundaries.at(-1)!;
  let best: PeriodBound | null = null;
  for (const { iteration: after, stamps } of boundaries.slice(0, -1)) {
    const [delay, iterations] = [lag(last.stamps, stamps), last.iteration - after];
    if (delay === Infinity) continue;
    const period = Rational.of(delay > 0 ? delay : 0, scale).div(iterations);
    if (!best || period.le(best.period)) best = { period, after, iterations };
  }
  return best;
}

/** Fires the actors in order, each as early as it can, up to the first that lacks something. */
export function replay(net: Net, order: readonly number[]): ReplayData {
  const stamps = initialStamps(net);
  const [counts, boundaries] = [net.repetitions.map(() => 0), [{ iteration: 0, stamps: stamps.slice() }]];
  const firings: ResourceFiring[] = [];
  for (const actor of order) {
    const start = earliestStart(net, stamps, actor, 0);
    if (start === undefined) break;
    fire(net, stamps, actor, start);
    counts[actor]++;
    const iteration = firings.push(firingOf(net, actor, Rational.of(start))) / net.firings;
    if (!Number.isInteger(iteration) || counts.some((count, a) => count !== iteration * net.repetitions[a])) continue;
    if (boundaries.push({ iteration, stamps: stamps.slice() }) > MOST_BOUNDARIES) boundaries.shift();
  }
  const usage = usageOf(net, stamps);
  return {
    guarantee: "exact",
    complete: true,
    semantics: `${POOLED}; units go in the given order, as new as possible`,
    firings,
    stamps: net.places.flatMap(({ kind, name }, place) =>
      kind === "limit"
        ? []
        : stamps[place].map(({ count, stamp }) => ({ kind, name, count, time: fromStamp(stamp, net.scale) }))
    ),
    usage: keyedByName(net.pools, (_, p) => usage[p]),
    bound: bestBound(boundaries, net.scale),
    shortages: firings.length < order.length ? shortagesOf(net, stamps, order[firings.length]) : [],
  };
}
