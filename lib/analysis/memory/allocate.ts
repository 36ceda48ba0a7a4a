/** An address for every memory object: by one allocator, or by the best of them all. */
import { LimitError, UsageError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import type { GraphModel } from "../../model/graph.ts";
import { fit, largestFirst, optimum, placement, refit, stableSets } from "./allocators.ts";
import { footprint, type Packing, roundUp } from "./arena.ts";
import { lowerBound, upperBound } from "./bounds.ts";
import { type Allocator, FIT_ORDERS, type FitOrder, type Stage, STAGES } from "./choices.ts";
import type { Clique } from "./clique.ts";
import { requireFewObjects } from "./exclusion.ts";
import { extentsOf } from "./layout.ts";
import { type Layout, NONE } from "./objects.ts";
import { taskGraph } from "./precedence.ts";
import {
  type MemoryProblem,
  memoryProblem,
  type MemorySettings,
  rescheduled,
  semanticsOf,
  stageOf,
} from "./problem.ts";

/** Which allocator runs. */
export interface AllocatorSettings {
  readonly method?: Allocator;
  readonly order?: FitOrder;
}

/** What one allocator reached. */
export interface Attempt {
  /** Such as `"first-fit, largest-first"`. */
  readonly method: string;
  /** Its footprint. */
  readonly bytes: number;
}

/** The answer of `allocateMemory()`. On deadlock, what can be `null` is. */
export interface AllocationData extends Outcome {
  readonly stage: Stage;
  readonly bytes: number | null;
  readonly lower: number | null;
  readonly upper: number | null;
  /** The objects behind `lower`. */
  readonly clique: readonly number[];
  readonly method: string | null;
  readonly attempts: readonly Attempt[];
  readonly alignment: number;
  readonly cacheLine: number;
  readonly layout: Layout | null;
}

/** The most blocks for which the portfolio includes its costly members, and for which the optimum is searched. */
const MOST = { stableSets: 500, earlierStage: 1500, shortSearch: 40, optimal: 500 };
const [SHORT_SEARCH_WORK, REFIT_WORK, MOST_REFITS] = [2e5, 2e7, 200];

/** With a cache line, a member claims every line that it touches. */
function packingOf({ blocks, exclusions, step, cacheLine: line }: MemoryProblem): Packing {
  const widened = line === 1 ? blocks : blocks.map(({ size, members }) => ({
    size: roundUp(size, line),
    members: members.map((member) => {
      const offset = member.offset - member.offset % line;
      return { ...member, offset, size: roundUp(member.offset + member.size, line) - offset };
    }),
  }));
  return { blocks: widened, exclusions: exclusions(), alignment: step };
}

function byBirth({ dag, blocks, schedule }: MemoryProblem): number[] {
  const [{ orders, start }, rank] = [schedule(), new Int32Array(dag.tasks.length)];
  [...topologicalOrder(taskGraph(dag, orders))!].sort((a, b) => start[a] - start[b]).forEach((task, i) =>
    rank[task] = i
  );
  const births = blocks.map(({ members }) =>
    members.reduce((first, { object }) => {
      const { kind, producer } = dag.objects[object];
      return Math.min(first, kind === "head" || producer === NONE ? -1 : rank[producer]);
    }, Infinity)
  );
  return [...blocks.keys()].sort((a, b) => births[a] - births[b]);
}

/** The allocators to run, by name, with the cheap and usually best ones first. */
function* candidates(
  problem: MemoryProblem,
  packing: Packing,
  { method = "auto", order }: AllocatorSettings,
  budget: Budget,
): Generator<[string, Float64Array]> {
  const { blocks, alignment } = packing;
  if (method === "separate") {
    let top = 0;
    return yield [
      method,
      Float64Array.from(blocks, ({ size }) => (top += roundUp(size, alignment)) - roundUp(size, alignment)),
    ];
  }
  if (method === "placement") return yield [method, placement(packing)];
  const sequence = (rule: FitOrder) =>
    rule === "schedule"
      ? byBirth(problem)
      : rule === "stable-sets"
      ? stableSets(packing, budget)
      : largestFirst(packing);
  if (method === "first-fit" || method === "best-fit") {
    order ??= "largest-first";
    return yield [`${method}, ${order}`, fit(packing, sequence(order), method === "best-fit")];
  }
  for (const rule of FIT_ORDERS) {
    if (rule === "stable-sets" && blocks.length > MOST.stableSets) continue;
    const blocksInTurn = sequence(rule);
    yield [`first-fit, ${rule}`, fit(packing, blocksInTurn, false)];
    yield [`best-fit, ${rule}`, fit(packing, blocksInTurn, true)];
    if (rule === "largest-first") yield ["placement", placement(packing)];
  }
}

function requireFitting({ method = "auto", order }: AllocatorSettings, blocks: number, where: string): void {
  if (order && !method.endsWith("-fit")) {
    throw new UsageError(`${where}: order is for the methods "first-fit" and "best-fit". Give one as method.`);
  }
  if (method !== "optimal" || blocks <= MOST.optimal) return;
  throw new LimitError(
    `${where}: the method "optimal" takes up to ${MOST.optimal} objects, and there are ${blocks}. Leave method out.`,
  );
}

interface Solution extends Attempt {
  readonly addresses: Float64Array;
  readonly attempts: readonly Attempt[];
  readonly optimal: boolean;
}

/** Runs allocators until one meets `lower`. The first always runs to its end, so there is an answer at any budget. */
function solve(
  problem: MemoryProblem,
  settings: AllocatorSettings,
  lower: number,
  where: string,
  budget: Budget,
): Solution {
  const [{ blocks, stage, schedule }, { method = "auto" }] = [problem, settings];
  const [packing, attempts] = [packingOf(problem), [] as Attempt[]];
  let best = { method: "", bytes: Infinity, addresses: new Float64Array() as Float64Array };
  const offer = (method: string, addresses: Float64Array) => {
    const bytes = footprint(packing, addresses);
    attempts.push({ method, bytes });
    if (bytes < best.bytes) best = { method, bytes, addresses };
  };
  const improves = () => (method === "auto" || method === "optimal") && best.bytes > lower && !budget.spent();
  for (const [name, addresses] of candidates(problem, packing, settings, budget)) {
    offer(name, addresses);
    if (!improves()) break;
  }
  // What is safe with less knowledge stays safe, unless the later stage has dropped tails.
  if (improves() && stage !== STAGES[0] && blocks.length <= MOST.earlierStage) {
    const earlier = rescheduled(problem, { scheduler: schedule, stage: STAGES[STAGES.indexOf(stage) - 1] }, where)!;
    if (earlier.blocks.length === blocks.length) {
      offer("earlier stage", solve(earlier, {}, boundOf(earlier, budget).weight, where, budget).addresses);
    }
  }
  const turns = Math.min(MOST_REFITS, Math.floor(REFIT_WORK / problem.dag.objects.length ** 2));
  if (improves() && turns > 0) offer("first-fit, reordered", refit(packing, best.addresses, lower, turns, budget));
  let exhausted = false;
  if (improves() && (method === "optimal" || blocks.length <= MOST.shortSearch)) {
    let work = method === "optimal" ? Infinity : SHORT_SEARCH_WORK;
    const found = optimum(packing, best.addresses, lower, (done) => (work -= done) < 0 || budget.tick(done));
    offer("search", found.addresses);
    exhausted = found.finished && blocks.every(({ members }) => members.length === 1);
  }
  return { ...best, attempts, optimal: exhausted || best.bytes === lower };
}

function boundOf(problem: MemoryProblem, budget: Budget): Clique {
  const { members, weight } = lowerBound(problem, "auto", budget);
  return { members, weight: roundUp(weight, problem.cacheLine) };
}

/** Allocates a prepared problem. */
export function allocateProblem(
  problem: MemoryProblem,
  settings: AllocatorSettings,
  where: string,
  budget: Budget,
): AllocationData {
  const { dag, stage, blocks, folding, alignment, cacheLine } = problem;
  requireFitting(settings, blocks.length, where);
  const { members: clique, weight: lower } = boundOf(problem, budget);
  const { attempts, optimal, ...best } = solve(problem, settings, lower, where, budget);
  const matches = (folding?.matches ?? []).filter(({ round }) => round).map(({ round: _, ...match }) => match);
  const extents = extentsOf(dag, blocks, best.addresses);
  return {
    guarantee: optimal ? "exact" : "heuristic",
    complete: (optimal || !budget.reason) && folding?.complete !== false,
    semantics: semanticsOf(stage) + (folding ? "; buffers merged as folding found" : ""),
    warnings: problem.warnings,
    stage,
    bytes: best.bytes,
    lower,
    upper: upperBound(problem),
    clique,
    method: best.method,
    attempts,
    alignment,
    cacheLine,
    layout: { dag, stage, schedule: problem.schedule(), bytes: best.bytes, extents, matches },
  };
}

/** Expands, merges, schedules and allocates. */
export function allocate(
  model: GraphModel,
  settings: MemorySettings & AllocatorSettings,
  where: string,
  budget: Budget,
): AllocationData {
  requireFewObjects(model, where, budget);
  const [problem, stage] = [memoryProblem(model, settings, where, budget), stageOf(settings)];
  if (problem) return allocateProblem(problem, settings, where, budget);
  const nothing = { bytes: null, lower: null, upper: null, method: null, layout: null, clique: [], attempts: [] };
  return {
    guarantee: "exact",
    complete: true,
    semantics: semanticsOf(stage),
    stage,
    alignment: 1,
    cacheLine: 1,
    ...nothing,
  };
}
