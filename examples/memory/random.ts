/** Random exclusion graphs, for studying the clique algorithms. No model gives them, so this reaches below the API. */
import { CLIQUE_METHODS, type CliqueMethod } from "../../lib/analysis/memory/choices.ts";
import * as check from "../../lib/base/check.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../lib/math/budget.ts";
import { memoryEngine as engine } from "../../lib/fluent/engines.ts";
import { MemoryBounds } from "../../lib/fluent/memory/results.ts";

/** The options of `randomMemoryBounds()`. */
export interface RandomMemoryBoundsOptions extends BudgetOptions {
  /** How many objects, up to 2,000. */
  readonly objects: number;
  /** The share of all pairs that exclude each other. */
  readonly density: number;
  /** The least and the most bytes of an object. Default `[1000, 11000]`. */
  readonly sizes?: readonly [number, number];
  /** Default 1. The graph does not depend on `method`. */
  readonly seed?: number;
  /** How the clique is found. Default `"exact"`. */
  readonly method?: CliqueMethod;
}

const sizeRange: check.Check<number[]> = (value, where) => {
  const range = check.list(check.whole(1, 2 ** 40))(value, where);
  return range.length === 2 && range[0] <= range[1] ? range : check.reject(value, where, "a pair [least, most]");
};

const checks = {
  objects: check.whole(0, 2000),
  density: check.between(0, 1),
  sizes: sizeRange,
  seed: check.natural,
  method: check.oneOf(CLIQUE_METHODS),
  ...budgetChecks,
};

/**
 * The bounds of a random exclusion graph, as in the benchmark of Desnos (2014). Such a graph comes from no DAG, so the
 * exact clique takes a branch and bound, whose time grows exponentially with size and density.
 *
 * @example
 * ```ts
 * import { randomMemoryBounds } from "./random.ts";
 * const shape = { objects: 40, density: 0.8, seed: 3 };
 * console.assert(randomMemoryBounds({ ...shape, method: "heuristic" }).lower! <= randomMemoryBounds(shape).lower!);
 * ```
 */
export function randomMemoryBounds(options: RandomMemoryBoundsOptions): MemoryBounds {
  const [where, example] = ["randomMemoryBounds()", "{ objects: 60, density: 0.8 }"];
  const checked = check.options(options, where, checks);
  const objects = check.required(checked.objects, `${where}: objects`, example);
  const density = check.required(checked.density, `${where}: density`, example);
  const { data, graph } = withBudget(
    "Heaviest clique",
    checked,
    (budget) => engine.randomBounds(objects, density, checked.sizes ?? [1000, 11000], checked, budget),
  );
  const present = () => engine.presentBounds("a random graph", data, () => graph);
  return new MemoryBounds({ data, present, verify: () => engine.verifyListedClique(data, graph) }, () => graph);
}
