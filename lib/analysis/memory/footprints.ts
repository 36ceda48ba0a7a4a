/** The footprint of every technique side by side, and the footprint against the number of processors. */
import type { Guarantee, Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { largest } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { allocateProblem, type AllocationData, type AllocatorSettings } from "./allocate.ts";
import { fewestTokens, type FifoSizing, fifoSizing, type TokenSchedule } from "./baselines.ts";
import { type Stage, STAGES } from "./choices.ts";
import { requireFewObjects } from "./exclusion.ts";
import {
  type MemoryProblem,
  memoryProblem,
  type MemorySettings,
  rescheduled,
  semanticsOf,
  stageOf,
} from "./problem.ts";
import { onProcessors } from "./schedule.ts";

/** A way to store the tokens of a graph. */
export type Technique =
  | "separate"
  | "fifos"
  | "broadcast-fifos"
  | "fewest-tokens"
  | "heap"
  | Stage
  | "merged"
  | `merged-${Stage}`;

/** The memory that one technique needs. */
export interface Footprint {
  /** How memory is allocated or reused. */
  readonly technique: Technique;
  /** Its footprint. */
  readonly bytes: number;
  /** The lower bound of its exclusion graph; `null` if it has none. */
  readonly lower: number | null;
  /** The upper bound, likewise. */
  readonly upper: number | null;
  /** Whether the technique can do no better. */
  readonly guarantee: Guarantee;
}

/** The answer of `memoryFootprints()`. There are none on deadlock. */
export interface FootprintsData extends Outcome {
  readonly footprints: readonly Footprint[];
}

/** What supports a footprint. */
export type Evidence = AllocationData | FifoSizing | TokenSchedule;

/** Whether there is time for another allocation after `done` of them, each of which looks at all pairs of objects. */
function admitsAnother(done: number, { dag }: MemoryProblem, budget: Budget): boolean {
  return budget.admits(done * dag.objects.length ** 2 / 100);
}

/**
 * Runs every technique. The baselines get a share of the budget each, and are left out if it gives no answer. So are the
 * allocations after the first, once it is overdue.
 */
export function footprints(
  model: GraphModel,
  { scheduler = onProcessors(1), ...settings }: MemorySettings,
  where: string,
  budget: Budget,
): { data: FootprintsData; evidence: Evidence[] } {
  const [rows, evidence, missing]: [Footprint[], Evidence[], string[]] = [[], [], []];
  let complete = true;
  const allocated = (technique: Technique, problem: MemoryProblem, stage: Stage, allocator: AllocatorSettings = {}) => {
    if (!admitsAnother(rows.length, problem, budget)) {
      complete = false;
      return missing.push(`The time ran out before "${technique}" had an answer.`);
    }
    const data = allocateProblem(rescheduled(problem, { scheduler, stage }, where)!, allocator, where, budget);
    const [lower, upper] = allocator.method === "separate" ? [null, null] : [data.lower, data.upper];
    rows.push({ technique, bytes: data.bytes!, lower, upper, guarantee: lower === null ? "exact" : data.guarantee });
    evidence.push(data);
    complete &&= data.complete;
  };
  const baseline = (technique: Technique, search: (part: Budget) => FifoSizing | TokenSchedule | undefined) => {
    const part = budget.part(0.25), found = search(part);
    complete &&= !part.reason;
    if (!found) return part.reason && missing.push(`The time ran out before "${technique}" had an answer.`);
    rows.push({
      technique,
      bytes: found.bytes,
      lower: null,
      upper: null,
      guarantee: found.exact ? "exact" : "heuristic",
    });
    evidence.push(found);
  };
  requireFewObjects(model, where, budget);
  const plain = memoryProblem(model, { forks: true, ...settings, scheduler, merge: false }, where, budget);
  if (plain) {
    const merged = memoryProblem(model, { ...settings, scheduler, forks: true, merge: true }, where, budget)!;
    allocated("separate", plain, "pre-scheduling", { method: "separate" });
    for (const stage of STAGES) allocated(stage, plain, stage);
    allocated("heap", plain, "post-timing", { method: "first-fit", order: "schedule" });
    allocated("merged", merged, "pre-scheduling", { method: "separate" });
    for (const stage of STAGES) allocated(`merged-${stage}`, merged, stage);
    baseline("fifos", (part) => fifoSizing(plain.dag.model, false, part));
    baseline("broadcast-fifos", (part) => fifoSizing(plain.dag.model, true, part));
    baseline("fewest-tokens", (part) => fewestTokens(plain.dag, part));
  }
  const guarantee = rows.every((row) => row.guarantee === "exact") ? "exact" : "heuristic";
  const [semantics, warnings] = ["each technique's own", [...plain?.warnings ?? [], ...missing]];
  return { data: { guarantee, complete, semantics, warnings, footprints: rows }, evidence };
}

/** The allocation for one number of processors. */
export interface FootprintPoint {
  /** How many processors the list scheduler had. */
  readonly processors: number;
  /** The size of the allocation for that schedule. */
  readonly bytes: number;
  /** The lower bound under that schedule. */
  readonly lower: number;
  /** The time of one iteration. Iterations do not overlap, so the throughput is its inverse. */
  readonly makespan: number;
}

/** The answer of `memoryByProcessors()`. There are no points on deadlock. */
export interface ProcessorSweepData extends Outcome {
  readonly points: readonly FootprintPoint[];
}

/** Schedules and allocates for each number of processors. Buffers are merged once, since that ignores the schedule. */
export function sweepProcessors(
  model: GraphModel,
  counts: readonly number[],
  settings: MemorySettings & AllocatorSettings,
  where: string,
  budget: Budget,
): { data: ProcessorSweepData; evidence: AllocationData[] } {
  const stage = stageOf({ ...settings, scheduler: onProcessors(1) });
  requireFewObjects(model, where, budget);
  const problem = memoryProblem(model, { ...settings, stage: "pre-scheduling" }, where, budget);
  const evidence: AllocationData[] = [];
  for (const processors of counts) {
    if (!problem || !admitsAnother(evidence.length, problem, budget)) break;
    const scheduled = rescheduled(problem, { scheduler: onProcessors(processors), stage }, where)!;
    evidence.push(allocateProblem(scheduled, settings, where, budget));
  }
  const points = evidence.map(({ bytes, lower, layout }, i) => (
    { processors: counts[i], bytes: bytes!, lower: lower!, makespan: largest(layout!.schedule.end, 0) }
  ));
  const cut = problem !== undefined && evidence.length < counts.length;
  const left = `The budget ended after ${evidence.length} of ${counts.length} numbers of processors. Raise timeLimit.`;
  const complete = !cut && evidence.every((data) => data.complete);
  const warnings = cut ? [...problem.dag.warnings, left] : problem?.dag.warnings;
  return { data: { guarantee: "heuristic", complete, semantics: semanticsOf(stage), warnings, points }, evidence };
}
