/** From a graph and settings to what bounds and allocators work on. */
import { UsageError } from "../../base/errors.ts";
import type { Budget } from "../../math/budget.ts";
import type { Digraph } from "../../math/digraph.ts";
import { gcd } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type Block, loneBlock } from "./arena.ts";
import { bufferDag, discardedBuffers } from "./buffer_dag.ts";
import type { Stage } from "./choices.ts";
import { exclusionGraph, type Exclusions, requireFewObjects } from "./exclusion.ts";
import { fold, type Folding } from "./fold.ts";
import type { BufferDag, TaskSchedule } from "./objects.ts";
import { precedencesAt, taskGraph } from "./precedence.ts";
import { onProcessors, type Scheduler } from "./schedule.ts";
import { matchesOf, type MemoryScript } from "./scripts.ts";
import { withoutTails } from "./tails.ts";

/** What is known of the execution, and what may share memory. */
export interface MemorySettings {
  readonly scheduler?: Scheduler;
  /** Default: `"post-scheduling"` with a scheduler, and `"pre-scheduling"` without. */
  readonly stage?: Stage;
  /** Default: whether buffers are merged. */
  readonly forks?: boolean;
  /** Default: whether there are scripts. */
  readonly merge?: boolean | "broadcasts";
  readonly scripts?: ReadonlyMap<string, MemoryScript>;
  /** False gives the papers' objects, which are not safe to allocate. Default true. */
  readonly tails?: boolean;
  readonly alignment?: number;
  readonly cacheLine?: number;
}

/** The objects of an iteration, merged as far as the settings say, at one stage. */
export interface MemoryProblem {
  readonly dag: BufferDag;
  /** The same before a schedule has made any tail needless. */
  readonly unscheduled: BufferDag;
  readonly tails: boolean;
  readonly stage: Stage;
  readonly warnings: readonly string[];
  /** Without a scheduler, an example on one processor. Made on first use, like the exclusions. */
  readonly schedule: () => TaskSchedule;
  readonly precedences: Digraph;
  readonly exclusions: () => Exclusions;
  readonly discarded: readonly number[];
  readonly folding?: Folding;
  readonly blocks: readonly Block[];
  /** Blocks start at multiples of this, which is one of the cache line too. */
  readonly step: number;
  readonly alignment: number;
  readonly cacheLine: number;
}

function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => value ??= make();
}

/** The stage that the settings ask for. */
export function stageOf({ stage, scheduler }: MemorySettings): Stage {
  return stage ?? (scheduler ? "post-scheduling" : "pre-scheduling");
}

/** The semantics of a result at a stage. */
export function semanticsOf(stage: Stage): string {
  const holds = {
    "pre-scheduling": "any schedule",
    "post-scheduling": "the given order on each processor",
    "post-timing": "the given start and end times",
  };
  return `shared memory; a buffer lives from its producer's start to its consumer's end; iterations do not overlap; ` +
    holds[stage];
}

function mergeMode(settings: MemorySettings, where: string): boolean | "broadcasts" {
  const { scripts, merge = scripts !== undefined, forks, scheduler } = settings;
  if (merge && forks === false) {
    throw new UsageError(`${where}: merging needs one buffer per port, so forks cannot be false. Leave forks out.`);
  }
  if (merge && settings.tails === false) {
    throw new UsageError(`${where}: merging needs to know when delays are rewritten, so tails cannot be false.`);
  }
  if (!scheduler && stageOf(settings) !== "pre-scheduling") {
    throw new UsageError(`${where}: the stage "${settings.stage}" needs a schedule. Give processors or schedule too.`);
  }
  return merge;
}

/** The same buffers and merges under another schedule or stage; `undefined` if its orders deadlock. */
export function rescheduled(
  problem: Omit<MemoryProblem, "dag" | "blocks" | "warnings" | "stage" | "schedule" | "precedences" | "exclusions">,
  settings: Pick<MemorySettings, "scheduler" | "stage">,
  where: string,
): MemoryProblem | undefined {
  const [{ unscheduled, folding, discarded }, stage] = [problem, stageOf(settings)];
  const given = settings.scheduler?.(unscheduled);
  if (settings.scheduler && !given) return undefined;
  const precedences = given ? precedencesAt(unscheduled, stage, given) : taskGraph(unscheduled);
  // Merges hold under every schedule, and so keep their tails.
  const keepsTails = folding || stage === "pre-scheduling";
  const dag = keepsTails ? unscheduled : withoutTails(unscheduled, taskGraph(unscheduled, given!.orders));
  return {
    ...problem,
    dag,
    blocks: folding?.blocks ?? dag.objects.map(loneBlock),
    stage,
    warnings: given?.warning && stage !== "pre-scheduling" ? [...dag.warnings, given.warning] : dag.warnings,
    precedences,
    schedule: once(() => given ?? onProcessors(1)(dag)!),
    exclusions: once(() => exclusionGraph(dag, precedences, where, discarded)),
  };
}

/** Expands, merges and schedules; `undefined` if the graph or the schedule deadlocks. Merging ignores the schedule. */
export function memoryProblem(
  model: GraphModel,
  settings: MemorySettings,
  where: string,
  budget: Budget,
): MemoryProblem | undefined {
  const [merge, { scripts = new Map(), alignment = 1, cacheLine = 1 }] = [mergeMode(settings, where), settings];
  if (merge) requireFewObjects(model, where, budget);
  const dag = bufferDag(model, where, settings.forks ?? merge !== false, merge !== false);
  if (!dag) return undefined;
  const discarded = merge === true ? discardedBuffers(dag) : [];
  const matches = merge && matchesOf(dag, scripts, where, ({ kind }) => merge === true || kind === "broadcast");
  const folding = matches
    ? fold(dag, matches, exclusionGraph(dag, taskGraph(dag), where, discarded), settings, budget)
    : undefined;
  const [step, { tails = true }] = [alignment / gcd(alignment, cacheLine) * cacheLine, settings];
  const unscheduled = tails ? dag : withoutTails(dag);
  return rescheduled({ unscheduled, tails, discarded, folding, step, alignment, cacheLine }, settings, where);
}
