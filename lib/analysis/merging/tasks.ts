/**
 * Offsets and deadlines that let the firings of an iteration run as independent periodic tasks.
 *
 * The method is this library's own. Every execution time is stretched by the largest common factor that all cycles and
 * the latency constraint allow. The starts of the stretched graph are the offsets, and
 * each deadline then reaches to the first release that needs the task's output.
 */
import { maxCycleRatio, type OptimalRatio, potential, type RatioGraph } from "../../math/cycle_ratio.ts";
import { bigLcm } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import { ratioGraph } from "../expansion/ratio_graph.ts";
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
  /** The latency constraint; by default `bestLatency`. */
  readonly latency: Rational | null;
  readonly bestPeriod: Rational | null;
  /** The shortest span of an iteration at `period`, or at `bestPeriod` if that is longer. */
  readonly bestLatency: Rational | null;
  readonly tasks: readonly PeriodicTask[];
}

const SEMANTICS = "every firing of an iteration is a strictly periodic task, which reads at its release and has " +
  "written by its deadline";

/** The earliest starts in ticks if every firing repeats with `period`, and the chain to the last end. */
function earliest(graph: RatioGraph, time: readonly bigint[], period: Rational) {
  const found = maxCycleRatio(graph, { atLeast: period }) as OptimalRatio;
  const starts = time.map((_, v) => potential(found, v));
  let last = { end: Rational.ZERO, time: 0n, lag: 0n };
  starts.forEach((start, v) => {
    const end = start.add(time[v]);
    if (end.gt(last.end)) last = { end, time: BigInt(found.sums[2 * v]) + time[v], lag: BigInt(found.sums[2 * v + 1]) };
  });
  return { starts, last };
}

/** The shortest time from the first start to the last end of an iteration, if each firing repeats with `period`. */
function leastSpan(model: GraphModel, period: Rational): Rational {
  const scale = graphTickScale(model);
  const time = model.actors.map((actor) => toTicks(actor.time[0], scale));
  return earliest(ratioGraph(model, scale), time, period.mul(scale)).last.end.div(scale);
}

/**
 * The offsets in ticks. Stretching all times by 1 / load is shrinking both constraints by the load. That starts at what
 * the cycles and single tasks ask for, and rises to what the longest chain does until none asks for more.
 */
function stretchedStarts(
  graph: RatioGraph,
  time: readonly bigint[],
  cycles: Rational,
  period: bigint,
  latency: bigint,
) {
  const longest = time.reduce((most, own) => own > most && own <= period ? own : most, 0n);
  for (let load = Rational.max(cycles, longest).div(period);;) {
    const { starts, last } = earliest(graph, time, load.mul(period));
    // All bounds are whole ticks, so rounding down keeps every one of them for the times before stretching.
    if (last.end.le(load.mul(latency))) return starts.map((start) => load.eq(0) ? 0n : start.div(load).floor());
    load = Rational.of(last.time, latency + last.lag * period);
  }
}

function tasksOf(model: GraphModel, bestPeriod: Rational, period: Rational, latency: Rational): PeriodicTask[] {
  const scale = bigLcm(bigLcm(graphTickScale(model), period.den), latency.den);
  const [lap, end] = [toTicks(period, scale), toTicks(latency, scale)];
  const time = model.actors.map((actor) => toTicks(actor.time[0], scale));
  const offset = stretchedStarts(ratioGraph(model, scale), time, bestPeriod.mul(scale), lap, end);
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
  if ("status" in expanded) {
    const nothing = { latency: constraint ?? null, bestPeriod: null, bestLatency: null, tasks: [] };
    return { ...known, obstacle: expanded, feasible: false, ...nothing };
  }
  const bestPeriod = liveTiming(expanded.model).period;
  const bestLatency = leastSpan(expanded.model, Rational.max(period, bestPeriod));
  const latency = constraint ?? bestLatency;
  const feasible = period.ge(bestPeriod) && latency.ge(bestLatency);
  const tasks = feasible ? tasksOf(expanded.model, bestPeriod, period, latency) : [];
  return { ...known, obstacle: null, feasible, latency, bestPeriod, bestLatency, tasks };
}
