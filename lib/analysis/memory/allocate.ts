/** An address for every memory object: by one allocator, or by the best of them all. */
import { LimitError, UsageError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import type { GraphModel } from "../../model/graph.ts";
import { fit, largestFirst, optimum, placement, stableSets } from "./allocators.ts";
import { footprint, type Packing, roundUp } from "./arena.ts";
import { lowerBound, upperBound } from "./bounds.ts";
import { extentsOf } from "./layout.ts";
import { type Layout, NONE, type Stage } from "./objects.ts";
import { taskGraph } from "./precedence.ts";
import { type MemoryProblem, memoryProblem, type MemorySettings, semanticsOf, stageOf } from "./problem.ts";

/** The allocators. */
export const ALLOCATORS = ["portfolio", "first-fit", "best-fit", "placement", "optimal", "separate"] as const;

/**
 * `"portfolio"` tries the next three in all orders, and searches a little for the optimum. `"optimal"` goes on
 * searching until the time limit. `"separate"` gives every object or merged block addresses of its own.
 */
export type Allocator = typeof ALLOCATORS[number];

/** The orders in which first-fit and best-fit take the objects. */
export const FIT_ORDERS = ["largest-first", "schedule", "stable-sets"] as const;

/** By falling size; by the time of their birth, as a heap would get them; or in sets that may all share. */
export type FitOrder = typeof FIT_ORDERS[number];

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
const MOST = { stableSets: 500, shortSearch: 40, optimal: 500 };
const SHORT_SEARCH_WORK = 5e5;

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
  { method = "portfolio", order }: AllocatorSettings,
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

function requireFitting({ method = "portfolio", order }: AllocatorSettings, blocks: number, where: string): void {
  if (order && !method.endsWith("-fit")) {
    throw new UsageError(`${where}: order is for the methods "first-fit" and "best-fit". Give one as method.`);
  }
  if (method !== "optimal" || blocks <= MOST.optimal) return;
  throw new LimitError(
    `${where}: the method "optimal" takes up to ${MOST.optimal} objects, and there are ${blocks}. Leave method out.`,
  );
}

/** Allocates a prepared problem. The first allocator always runs to its end, so there is an answer at any budget. */
export function allocateProblem(
  problem: MemoryProblem,
  settings: AllocatorSettings,
  where: string,
  budget: Budget,
): AllocationData {
  const [{ dag, stage, blocks, folding, alignment, cacheLine }, { method = "portfolio" }] = [problem, settings];
  requireFitting(settings, blocks.length, where);
  const [packing, clique, attempts] = [packingOf(problem), lowerBound(problem, "auto", budget), [] as Attempt[]];
  const lower = roundUp(clique.weight, cacheLine);
  let best = { method: "", bytes: Infinity, addresses: new Float64Array() as Float64Array };
  const offer = (method: string, addresses: Float64Array) => {
    const bytes = footprint(packing, addresses);
    attempts.push({ method, bytes });
    if (bytes < best.bytes) best = { method, bytes, addresses };
  };
  for (const [name, addresses] of candidates(problem, packing, settings, budget)) {
    offer(name, addresses);
    if (best.bytes === lower || budget.spent()) break;
  }
  let optimal = best.bytes === lower;
  if (!optimal && (method === "optimal" || (method === "portfolio" && blocks.length <= MOST.shortSearch))) {
    let work = method === "optimal" ? Infinity : SHORT_SEARCH_WORK;
    const { addresses, finished } = optimum(
      packing,
      best.addresses,
      lower,
      (done) => (work -= done) < 0 || budget.tick(done),
    );
    offer("search", addresses);
    optimal = best.bytes === lower || (finished && blocks.every(({ members }) => members.length === 1));
  }
  const matches = (folding?.matches ?? []).filter(({ round }) => round).map(({ round: _, ...match }) => match);
  const extents = extentsOf(dag, blocks, best.addresses);
  return {
    guarantee: optimal ? "exact" : "heuristic",
    complete: (optimal || !budget.reason) && folding?.complete !== false,
    semantics: semanticsOf(stage) + (folding ? "; buffers merged as folding found" : ""),
    warnings: dag.warnings,
    stage,
    bytes: best.bytes,
    lower,
    upper: upperBound(problem),
    clique: clique.members,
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
