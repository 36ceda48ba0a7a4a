/**
 * Offsets and deadlines that let the firings of an iteration run as independent periodic tasks.
 *
 * The method is this library's own. Every execution time is stretched by the largest common factor that all cycles and
 * the latency constraint allow, which is one cycle-ratio problem. The starts of the stretched graph are the offsets, and
 * each deadline then reaches to the first release that needs the task's output.
 */
import { maxCycleRatio, type OptimalRatio, potential } from "../../math/cycle_ratio.ts";
import { bigLcm } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import { narrowed, ratioGraph } from "../expansion/ratio_graph.ts";
import { expandLive, type FiringOutcome, liveTiming } from "./firings.ts";

/** A firing of the iteration as a real-time task. Job k is released at `offset + k * period`. */
export interface PeriodicTask {
  /** The firing's name. */
  readonly name: string;
  /** Its execution time. */
  readonly time: Rational;
  /** The first release. */
  readonly offset: Rational;
  /** The time from a release by which the job must end. It exceeds the period only if `time` does. */
  readonly deadline: Rational;
  /** The time between releases. */
  readonly period: Rational;
}

/** The tasks of a graph, or the best constraints for which it has any. */
export interface TaskData extends FiringOutcome {
  readonly feasible: boolean;
  readonly period: Rational;
  /** The latency constraint; by default `leastLatency`. */
  readonly latency: Rational | null;
  readonly bestPeriod: Rational | null;
  /** The shortest span of an iteration at `period`, or at `bestPeriod` if that is longer. */
  readonly leastLatency: Rational | null;
  readonly tasks: readonly PeriodicTask[];
}

const SEMANTICS = "every firing of an iteration is a strictly periodic task, which reads at its release and has " +
  "written by its deadline";

/** The shortest time from the first start to the last end of an iteration, if each firing repeats with `period`. */
export function leastSpan(model: GraphModel, period: Rational): Rational {
  const scale = graphTickScale(model);
  const found = maxCycleRatio(ratioGraph(model, scale), { atLeast: period.mul(scale) }) as OptimalRatio;
  return model.actors.reduce(
    (most, { time }, v) => Rational.max(most, potential(found, v).div(scale).add(time[0])),
    Rational.ZERO,
  );
}

/** The offsets in ticks. A hub before and after all firings makes the latency constraint one more cycle. */
function stretchedStarts(model: GraphModel, time: readonly bigint[], period: bigint, latency: bigint): bigint[] {
  if (latency === 0n) return time.map(() => 0n);
  const hub = time.length;
  const edges = model.channels.map(({ from, to, tokens }) => ({ from, to, height: period * BigInt(tokens) }));
  time.forEach((own, v) => {
    edges.push({ from: hub, to: v, height: 0n }, { from: v, to: hub, height: latency });
    if (own <= period) edges.push({ from: v, to: v, height: period });
  });
  const found = maxCycleRatio({
    nodes: hub + 1,
    from: edges.map(({ from }) => from),
    to: edges.map(({ to }) => to),
    weight: narrowed(edges.map(({ from }) => time[from] ?? 0n)),
    height: narrowed(edges.map(({ height }) => height)),
  });
  if (found.kind !== "ratio" || found.ratio.eq(0)) return time.map(() => 0n);
  // All bounds are whole ticks, so rounding down keeps every one of them for the times before stretching.
  return time.map((_, v) => potential(found, v).sub(potential(found, hub)).div(found.ratio).floor());
}

function tasksOf(model: GraphModel, period: Rational, latency: Rational): PeriodicTask[] {
  const scale = bigLcm(bigLcm(graphTickScale(model), period.den), latency.den);
  const [lap, end] = [toTicks(period, scale), toTicks(latency, scale)];
  const time = model.actors.map((actor) => toTicks(actor.time[0], scale));
  const offset = stretchedStarts(model, time, lap, end);
  const due = offset.map((start, v) => time[v] <= lap && start + lap < end ? start + lap : end);
  for (const { from, to, tokens } of model.channels) {
    const needed = offset[to] + lap * BigInt(tokens);
    if (needed < due[from]) due[from] = needed;
  }
  return model.actors.map(({ name }, v) => ({
    name,
    time: Rational.of(time[v], scale),
    offset: Rational.of(offset[v], scale),
    deadline: Rational.of(due[v] - offset[v], scale),
    period,
  }));
}

/** Tasks that meet both constraints under any scheduler that meets their deadlines, whenever such tasks exist. */
export function periodicTasks(model: GraphModel, period: Rational, constraint: Rational | undefined): TaskData {
  const known = { guarantee: "exact", complete: true, semantics: SEMANTICS, period } as const;
  const expanded = expandLive(model, "periodicTasks()");
  if ("verdict" in expanded) {
    const nothing = { latency: constraint ?? null, bestPeriod: null, leastLatency: null, tasks: [] };
    return { ...known, obstacle: expanded, feasible: false, ...nothing };
  }
  const bestPeriod = liveTiming(expanded.model).period;
  const leastLatency = leastSpan(expanded.model, Rational.max(period, bestPeriod));
  const latency = constraint ?? leastLatency;
  const feasible = period.ge(bestPeriod) && latency.ge(leastLatency);
  const tasks = feasible ? tasksOf(expanded.model, period, latency) : [];
  return { ...known, obstacle: null, feasible, latency, bestPeriod, leastLatency, tasks };
}
