/** Random graphs. */
import { generateGraph } from "../../analysis/generation/generate.ts";
import { type GenerateOptions, toRecipe } from "../../analysis/generation/options.ts";
import { withBudget } from "../../math/budget.ts";
import { Graph } from "../graph/graph.ts";

/**
 * Makes a random graph that is connected, consistent and live, by the method of Turbine (Lesparre 2017): it draws the
 * channels, derives their rates from a drawn repetition vector, and places few tokens that pass the sufficient condition
 * of liveness. Time and memory are close to linear in the number of rates. Actors are named `a0`, `a1` and so on.
 *
 * @example
 * ```ts
 * import { generate } from "@sluice/sluice";
 * const g = generate({ actors: 50, model: "csdf", seed: 7 });
 * console.assert(g.liveness().live === true);
 * ```
 */
export function generate(options?: GenerateOptions): Graph {
  const recipe = toRecipe(options);
  return new Graph(withBudget("Marking a random graph", recipe, (budget) => generateGraph(recipe, budget)));
}
