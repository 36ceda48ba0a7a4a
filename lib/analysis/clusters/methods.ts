/** The packing methods by name, and how the default combines them. */
import type { Budget } from "../../math/budget.ts";
import { Random } from "../../math/random.ts";
import { type Heuristic, HEURISTICS } from "./choices.ts";
import { fit, grow, sort } from "./greedy.ts";
import { merge } from "./merge.ts";
import { freeItems, heaviestFirst, type Problem } from "./problem.ts";
import { improve } from "./search.ts";
import { isBetter, isPlaced, settle, type Solution } from "./solution.ts";

/** About how many pairs of items matching can weigh. The default does not start a matching that could not finish. */
const PAIRS_PER_SECOND = 2e8;

const PARTITIONERS: Readonly<Record<Heuristic, (problem: Problem, budget: Budget) => Int32Array>> = {
  "first-fit": (problem, budget) => fit(problem, freeItems(problem), "first", budget),
  "first-fit-decreasing": (problem, budget) => fit(problem, heaviestFirst(problem), "first", budget),
  "best-fit": (problem, budget) => fit(problem, freeItems(problem), "best", budget),
  "best-fit-decreasing": (problem, budget) => fit(problem, heaviestFirst(problem), "best", budget),
  "sort": sort,
  "sort-matching": (problem, budget) => merge(problem, sort(problem), budget),
  "matching": (problem, budget) => merge(problem, Int32Array.from(problem.items.keys()), budget),
};

/** A solution, and whether the work for it was finished. */
export interface Attempt {
  readonly solution: Solution;
  readonly complete: boolean;
}

/** Runs one heuristic. When the budget runs out, it still places everything, more crudely. */
export function runHeuristic(problem: Problem, method: Heuristic, budget: Budget): Attempt {
  return { solution: settle(problem, PARTITIONERS[method](problem, budget)), complete: budget.reason === undefined };
}

/** The best of all heuristics, improved by local search. It stops as soon as `bound` clusters are enough. */
export function runAll(problem: Problem, bound: number, seed: number, budget: Budget): Attempt {
  const random = new Random(seed);
  let best = settle(problem, grow(problem, budget));
  let complete = true;
  const isOptimal = (): boolean => best.loads.length <= bound && (isPlaced(best) || bound > problem.slots.length);
  const tryOut = (methods: readonly Heuristic[]): boolean => {
    const before = best;
    for (const method of methods) {
      if (isOptimal()) break;
      if (method === "matching" && problem.items.length ** 2 > PAIRS_PER_SECOND * budget.remaining) {
        complete = false;
        continue;
      }
      budget.status = () => `${best.loads.length} clusters, at least ${bound}; trying ${method}`;
      const attempt = runHeuristic(problem, method, budget.part(0.5));
      complete &&= attempt.complete;
      if (isBetter(attempt.solution, best)) best = attempt.solution;
    }
    return best !== before;
  };
  tryOut(HEURISTICS.slice(0, -2));
  best = improve(problem, best, bound, random, budget);
  if (tryOut(HEURISTICS.slice(-2))) best = improve(problem, best, bound, random, budget);
  return { solution: best, complete: isOptimal() || (complete && budget.reason === undefined) };
}
