/**
 * The least latency for every period.
 *
 * A chain of firings that takes time w from one release to the completion k iterations later forces, on average, a
 * latency of w - kP on any execution with period P. A strictly periodic source meets the largest of these bounds, so it
 * is optimal, and the curve is the upper envelope of straight lines.
 */
import type { Budget } from "../../math/budget.ts";
import { maxCycleRatio } from "../../math/cycle_ratio.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { firingGraph, ratioGraph } from "../expansion/ratio_graph.ts";
import { throughput } from "../throughput/throughput.ts";
import { advanced } from "./counts.ts";
import { CUT_SHORT, type Hold, holdSource, type LatencyOutcome } from "./hold.ts";
import type { Ends } from "./latency_graph.ts";

/** A period with a latency. */
export interface LatencyPoint {
  /** Time per iteration. */
  readonly period: Rational;
  /** The longest time from a release to its completion. */
  readonly latency: Rational;
}

/** The trade-off between latency and period. */
export interface LatencyFrontData extends LatencyOutcome {
  /** The corners by rising period. The curve is straight between them, and level after the last. */
  readonly points: readonly LatencyPoint[];
}

/** A chain of firings that takes `time`, and ends `lag` iterations after it begins. */
export interface Chain {
  readonly time: Rational;
  readonly lag: bigint;
}

/** The semantics of a periodic source. */
export const PERIODIC_SOURCE =
  "the source is released once per period, and all else is self-timed on unlimited processors";

/** The latency that a chain forces at a period. */
export function forced({ time, lag }: Chain, period: Rational): Rational {
  return time.sub(period.mul(lag));
}

/**
 * Returns a function from a period, at least that of `model`, to the chain that delays the first firing of `actor`
 * most. That gives `undefined` once the budget has ended.
 */
export function worstChains(model: GraphModel, actor: number, where: string, budget: Budget) {
  const expanded = firingGraph(model, where);
  const [node, scale] = [expanded.firstNode[actor], graphTickScale(model)];
  const graph = ratioGraph(expanded.model, scale);
  return (period: Rational): Chain | undefined => {
    const found = maxCycleRatio(graph, { atLeast: period.mul(scale), budget });
    if (found.kind !== "ratio") return undefined;
    return { time: Rational.of(found.sums[2 * node], scale), lag: BigInt(found.sums[2 * node + 1]) };
  };
}

/** {@link worstChains} from a release to its completion. After the hold, every firing descends from the release. */
export function responseChains(hold: Hold, where: string, budget: Budget) {
  const { model, position } = advanced(hold.explicit, hold.held);
  return worstChains(model, position[hold.dst], where, budget);
}

/** The corners of the envelope from `least` on: where two of its lines cross, either a third is higher or none is. */
function envelope(worstAt: (period: Rational) => Chain | undefined, least: Rational): LatencyPoint[] | undefined {
  let left = worstAt(least);
  // At a period beyond the time of the worst chain, no chain with a lag counts.
  const level = left && worstAt(Rational.max(least, left.time).add(1));
  if (!left || !level) return undefined;
  const points = [{ period: least, latency: forced(left, least) }];
  for (const ahead = [level]; ahead.length > 0 && left.lag > 0n;) {
    const right = ahead[ahead.length - 1];
    const period: Rational = left.time.sub(right.time).div(left.lag - right.lag);
    const [latency, worst]: [Rational, Chain | undefined] = [forced(left, period), worstAt(period)];
    if (!worst) return undefined;
    if (forced(worst, period).gt(latency)) ahead.push(worst);
    else {
      if (period.gt(points[points.length - 1].period)) points.push({ period, latency });
      left = ahead.pop()!;
    }
  }
  return points;
}

/** The whole curve, with two longest-path searches on the expansion per corner. */
export function latencyFront(model: GraphModel, ends: Ends, budget: Budget): LatencyFrontData {
  const { outcome, hold } = holdSource(model, ends, PERIODIC_SOURCE, "latencyFront()", budget);
  if (!hold) return { ...outcome, points: [] };
  const { period, complete } = throughput(model, {}, budget);
  const points = complete && envelope(responseChains(hold, "latencyFront()", budget), period!);
  return points ? { ...outcome, points } : { ...outcome, ...CUT_SHORT, points: [] };
}

/** The `y` on the straight stretch between two corners that belongs to `x`. */
function between(a: LatencyPoint, b: LatencyPoint, x: keyof LatencyPoint, y: keyof LatencyPoint, at: Rational) {
  return a[y].add(b[y].sub(a[y]).mul(at.sub(a[x])).div(b[x].sub(a[x])));
}

/** The least latency at `period`; `null` if the graph cannot keep that up. */
export function latencyAt(points: readonly LatencyPoint[], period: Rational): Rational | null {
  const next = points.findIndex((point) => point.period.gt(period));
  if (next < 0) return points.at(-1)?.latency ?? null;
  return next === 0 ? null : between(points[next - 1], points[next], "period", "latency", period);
}

/** The least period that allows `latency`; `null` if none does. */
export function periodFor(points: readonly LatencyPoint[], latency: Rational): Rational | null {
  const next = points.findIndex((point) => point.latency.le(latency));
  if (next <= 0) return points[next]?.period ?? null;
  return between(points[next - 1], points[next], "latency", "period", latency);
}
