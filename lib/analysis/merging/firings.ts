/** The graph of an iteration's firings, and the timing that slack and merging look at. */
import type { Outcome } from "../../base/outcome.ts";
import { Budget } from "../../math/budget.ts";
import { maxCycleRatio } from "../../math/cycle_ratio.ts";
import { bucket, buckets, topologicalOrder } from "../../math/digraph.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale, topology } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import { balance } from "../consistency/balance.ts";
import { firingGraph, ratioGraph } from "../expansion/ratio_graph.ts";
import type { Expanded } from "../expansion/single_rate.ts";
import { liveness, type LivenessData } from "../liveness/liveness.ts";

/** What every answer about the firings of an iteration has. */
export interface FiringOutcome extends Outcome {
  /** The liveness verdict, if the graph deadlocks or is inconsistent. */
  readonly obstacle: LivenessData | null;
}

/** The homogeneous graph, or why there is none. If every actor fires once, it keeps its name. */
export function expandLive(model: GraphModel, where: string): Expanded | LivenessData {
  // Expanding first keeps the search for a deadlock within the limit on size.
  const expanded = "iteration" in balance(model) ? firingGraph(model, where) : undefined;
  const verdict = liveness(model, Budget.unlimited());
  if (!expanded || !verdict.live) return verdict;
  if (expanded.nodes.length > model.actors.length) return expanded;
  const actors = expanded.model.actors.map((actor, a) => ({ ...actor, name: model.actors[a].name }));
  return { ...expanded, model: { ...expanded.model, actors } };
}

/** The longest token-free paths round each firing, in ticks. */
export interface Windows {
  readonly time: readonly bigint[];
  /** Before its start: the earliest start. */
  readonly head: readonly bigint[];
  /** After its end: the latest finish is the latency constraint less this. */
  readonly tail: readonly bigint[];
  /** The firings of a longest path, in order. */
  readonly path: readonly number[];
  readonly length: bigint;
}

/** One forward and one backward pass over a homogeneous graph; `null` if it deadlocks. */
export function windows(model: GraphModel, scale: bigint): Windows | null {
  const dag = topology({ ...model, channels: model.channels.filter(({ tokens }) => tokens === 0) });
  const order = topologicalOrder(dag);
  if (!order) return null;
  const outputs = buckets(dag.nodes, dag.from);
  const time = model.actors.map((actor) => toTicks(actor.time[0], scale));
  const [head, tail, next] = [time.map(() => 0n), time.map(() => 0n), new Int32Array(dag.nodes).fill(-1)];
  for (const v of order) {
    const end = head[v] + time[v];
    for (const e of bucket(outputs, v)) if (end > head[dag.to[e]]) head[dag.to[e]] = end;
  }
  let [first, length] = [-1, 0n];
  for (const v of order.reverse()) {
    for (const e of bucket(outputs, v)) {
      const after = time[dag.to[e]] + tail[dag.to[e]];
      if (after > tail[v] || next[v] < 0) [tail[v], next[v]] = [after, dag.to[e]];
    }
    if (time[v] + tail[v] >= length) [first, length] = [v, time[v] + tail[v]];
  }
  const path: number[] = [];
  for (let v = first; v >= 0; v = next[v]) path.push(v);
  return { time, head, tail, path, length };
}

/** The size and the timing of a homogeneous graph. */
export interface FiringGraphTiming {
  /** Its number of actors. */
  readonly nodes: number;
  /** The time of its longest path over channels without tokens, which is how long its first iteration takes. */
  readonly criticalPath: Rational;
  /** The names of the actors on that path, in order. */
  readonly path: readonly string[];
  /** Its period, by the maximum cycle ratio. */
  readonly period: Rational;
}

/** The timing of a homogeneous graph, or the names of the actors on a cycle that deadlocks. */
export function timingOf(model: GraphModel): FiringGraphTiming | string[] {
  const scale = graphTickScale(model);
  const found = maxCycleRatio(ratioGraph(model, scale));
  if (found.kind === "token-free") return found.cycle.map((c) => model.actors[model.channels[c].from].name);
  const { path, length } = windows(model, scale)!;
  return {
    nodes: model.actors.length,
    criticalPath: Rational.of(length, scale),
    path: path.map((v) => model.actors[v].name),
    period: found.kind === "ratio" ? found.ratio.div(scale) : Rational.ZERO,
  };
}

/** The timing of a homogeneous graph that is known to be live. */
export function liveTiming(model: GraphModel): FiringGraphTiming {
  return timingOf(model) as FiringGraphTiming;
}

/** The constraints of a merge; `null` stands for none. */
export interface Constraints {
  readonly period: Rational | null;
  readonly latency: Rational | null;
}

/** Whether a graph with this timing meets both constraints. */
export function meets({ period, criticalPath }: FiringGraphTiming, limits: Constraints): boolean {
  return period.le(limits.period ?? period) && criticalPath.le(limits.latency ?? criticalPath);
}
