/** Packing weighted groups of actors into as few clusters as possible. */
import type { Budget } from "../../math/budget.ts";
import type { Cluster } from "../../model/platform.ts";
import type { PackingMethod } from "./choices.ts";
import { solveExactly } from "./exact.ts";
import { companions, joinGroups } from "./items.ts";
import type { MemoryWeights } from "./weights.ts";
import { runAll, runHeuristic } from "./methods.ts";
import { type Item, limitOf, lowerBound, type Problem, toProblem } from "./problem.ts";
import { isPlaced, type Solution } from "./solution.ts";

/** The default method also runs the integer program if it has at most this many placements to decide. */
const SMALL_PROGRAM = 60;

/** An item that is too large for any cluster that it may go to. */
export interface Oversize extends Item {
  readonly bytes: number;
  readonly limit: number;
  /** False if it might fit together with some of its neighbours, though none were found. */
  readonly proven: boolean;
}

/** A packing by positions. */
export interface Packed {
  /** The items that `solution` speaks of, which leave out those oversize ones that have no pin. */
  readonly problem: Problem;
  readonly solution: Solution;
  readonly oversize: readonly Oversize[];
  readonly bound: number;
  /** `null` if no packing was found, but none is ruled out. */
  readonly fits: boolean | null;
  readonly complete: boolean;
}

/** What is to be packed, and how. */
export interface PackingTask {
  readonly weights: MemoryWeights;
  readonly groups: readonly Item[];
  readonly clusters: readonly Cluster[];
  readonly method: PackingMethod;
  readonly seed: number;
}

function oversizeIn(problem: Problem): Oversize[] {
  return problem.items.flatMap((item, i) => {
    const limit = limitOf(problem, i);
    const proven = problem.least[i] > limit;
    return problem.alone[i] > limit
      ? [{ ...item, bytes: (proven ? problem.least : problem.alone)[i], limit, proven }]
      : [];
  });
}

function packHeuristically(whole: Problem, { weights, clusters, method, seed }: PackingTask, budget: Budget): Packed {
  const pairs = companions(whole, budget);
  let problem = pairs.length > 0 ? toProblem(joinGroups(whole.items, pairs), weights, clusters) : whole;
  const oversize = oversizeIn(problem);
  if (oversize.length > 0) {
    const standing = problem.items.filter(({ pin }, i) => pin || problem.alone[i] <= problem.largest);
    problem = toProblem(standing, weights, clusters);
  }
  const bound = lowerBound(whole);
  const { solution, complete } = method === "auto" || method === "exact"
    ? runAll(problem, lowerBound(problem), seed, budget)
    : runHeuristic(problem, method, budget);
  const ruledOut = bound > clusters.length || oversize.some(({ proven }) => proven);
  const fits = oversize.length === 0 && isPlaced(solution) ? true : ruledOut ? false : null;
  return { problem, solution, oversize, bound, fits, complete };
}

/** Packs by the task's method. The integer program only looks for fewer clusters than the heuristics need. */
export function pack(task: PackingTask, budget: Budget): Packed {
  const { weights, clusters, method } = task;
  // No amount of memory keeps the period across a link that is too slow, so such buffers stay local.
  const slow = weights.edges.filter(({ split }) => split.allowedTime !== undefined);
  const whole = toProblem(joinGroups(task.groups, slow.map(({ from, to }) => [from, to])), weights, clusters);
  const found = packHeuristically(whole, task, budget);
  const count = found.fits ? found.solution.loads.length - 1 : Math.min(clusters.length, whole.items.length);
  const wanted = method === "exact" || (method === "auto" && count * whole.items.length <= SMALL_PROGRAM);
  if (!wanted || found.fits === false || count < found.bound) return found;

  budget.status = () => `solving the integer program for ${found.bound} to ${count} clusters`;
  const { solution, complete, ...answer } = solveExactly(whole, count, budget);
  const bound = Math.max(found.bound, answer.bound);
  if (solution) return { problem: whole, solution, oversize: [], bound, fits: true, complete };
  return { ...found, bound, fits: found.fits ?? (bound > count ? false : null), complete };
}
