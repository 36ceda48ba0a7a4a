/** The period against the number of equal processors. */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type MappingModel, openMapping } from "../../model/mapping.ts";
import { requireIteration } from "../consistency/balance.ts";
import { selfTimedPeak } from "../parallelism/steady.ts";
import { throughput } from "../throughput/throughput.ts";
import { type Aim, FREE_SCHEDULES, type OptimalData, optimalSchedule, type Tolerance } from "./optimal.ts";

/** What holds for any number of processors. */
export interface Extremes {
  /** The time of all firings of an iteration, and so the period on one processor. */
  readonly work: Rational;
  /** No number of processors gives a shorter period. `null` on deadlock. */
  readonly selfTimedPeriod: Rational | null;
  /** The most firings that the self-timed execution runs at once; `null` if that is unbounded or unknown. */
  readonly selfTimedProcessors: number | null;
}

/** The best schedule on 1, 2, 3 and more processors. */
export interface ProcessorFrontData extends Outcome, Extremes {
  readonly schedules: readonly OptimalData[];
}

/** The fewest processors for a period. */
export interface ProcessorsNeededData extends Outcome, Extremes {
  readonly target: Rational | null;
  /** `null` if no number is enough, and `undefined` if none was found in time. */
  readonly processors: number | null | undefined;
  /** Fewer are not enough. */
  readonly lowerBound: number | null;
  readonly schedule: OptimalData | null;
  /** The attempt with one processor less than `lowerBound`, unless the work alone rules that out. */
  readonly tooFew: OptimalData | null;
}

/** The graph on processors p0, p1 and so on, where every actor takes its default time. */
export function onEqualProcessors(graph: GraphModel, count: number): MappingModel {
  const parts = Array.from({ length: count }, (_, p) => ({ kind: "processor", name: `p${p}` } as const));
  return openMapping(graph, { name: `${count} processors`, parts });
}

function extremesOf(graph: GraphModel, where: string, budget: Budget): Extremes & { warnings: string[] } {
  const { cycles } = requireIteration(graph, where);
  const work = Rational.sum(graph.actors.map(({ time }, a) => Rational.sum(time).mul(cycles[a])));
  const selfTimedPeriod = throughput(graph, {}, budget.part(0.3)).lowerBound;
  const peak = selfTimedPeriod?.gt(0) ? budget.attempt(() => selfTimedPeak(graph, where, budget.part(0.2))) : undefined;
  const warnings = peak?.buffered
    ? ["The self-timed execution was given buffers that keep its period. Others may need another number of processors."]
    : [];
  return { work, selfTimedPeriod, selfTimedProcessors: peak?.processors ?? null, warnings };
}

/** A schedule also runs on more processors, so a search that ended early never makes the period rise. */
function atLeastAsGood(found: OptimalData, before: OptimalData | undefined): OptimalData {
  if (!before?.period || found.period!.le(before.period)) return found;
  const exact = before.period.eq(found.lowerBound!);
  const { period, schedule } = before;
  return { ...found, period, schedule, complete: found.complete || exact, guarantee: exact ? "exact" : "bound" };
}

/** Optimal schedules on more and more processors, until more would not help or there are `maxProcessors`. */
export function processorFront(
  graph: GraphModel,
  maxProcessors: number,
  options: Tolerance,
  budget: Budget,
): ProcessorFrontData {
  const where = "processorFront()";
  const extremes = extremesOf(graph, where, budget);
  const { work, selfTimedPeriod: floor } = extremes;
  const likely = floor?.gt(0) ? Math.min(maxProcessors, Number(work.div(floor).ceil()) + 1) : maxProcessors;
  const schedules: OptimalData[] = [];
  const flat = () => !floor || schedules.at(-1)?.period?.le(floor) || schedules.length === maxProcessors;
  while (!flat() && (schedules.length === 0 || !budget.spent())) {
    const count = schedules.length + 1;
    budget.status = () => `${count} processors`;
    const share = count === maxProcessors ? 1 : 1 / Math.max(2, likely - count + 1);
    const found = optimalSchedule(onEqualProcessors(graph, count), options, budget.part(share), where);
    if (!found.period) return { ...found, ...extremes, selfTimedPeriod: null, schedules: [] };
    schedules.push(atLeastAsGood(found, schedules.at(-1)));
  }
  return {
    guarantee: schedules.every(({ guarantee }) => guarantee === "exact") ? "exact" : "bound",
    complete: flat() && schedules.every(({ complete }) => complete),
    semantics: FREE_SCHEDULES,
    ...extremes,
    schedules,
  };
}

const MOST_PROCESSORS = 4096;

/** The fewest processors on which a schedule has `period`, by default the self-timed one. */
export function processorsNeeded(
  graph: GraphModel,
  period: Rational | undefined,
  budget: Budget,
): ProcessorsNeededData {
  const where = "processorsNeeded()";
  const extremes = extremesOf(graph, where, budget);
  const { work, selfTimedPeriod: floor } = extremes;
  const target = period ?? floor;
  const base = { semantics: FREE_SCHEDULES, ...extremes, target, schedule: null, tooFew: null };
  if (!floor || !target || target.lt(floor) || (target.eq(0) && work.gt(0))) {
    return { ...base, guarantee: "exact", complete: true, processors: null, lowerBound: null };
  }
  const aim: Aim = { goal: target };
  let lowerBound = work.gt(0) ? Number(work.div(target).ceil()) : Math.min(1, graph.actors.length);
  let tooFew: OptimalData | null = null;
  for (let count = lowerBound; count <= MOST_PROCESSORS; count++) {
    budget.status = () => `${count} processors`;
    const schedule = optimalSchedule(onEqualProcessors(graph, count), aim, budget.part(0.5), where);
    if (schedule.period?.le(target)) {
      const complete = count === lowerBound;
      return {
        ...base,
        guarantee: complete ? "exact" : "bound",
        complete,
        processors: count,
        lowerBound,
        schedule,
        tooFew,
      };
    }
    if (schedule.lowerBound?.gt(target)) [lowerBound, tooFew] = [count + 1, schedule];
    if (budget.spent()) break;
  }
  return { ...base, guarantee: "bound", complete: false, processors: undefined, lowerBound, tooFew };
}
