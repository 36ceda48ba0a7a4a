/** The builder calls of a resource-aware graph. */
import { poolOptions, type ResourceModel } from "../../model/resources.ts";
import { graphRecipe } from "./graph_recipe.ts";
import { type Call, Recipe } from "./recipe.ts";

/** What rebuilds the graph and its pools. */
export function resourcesRecipe({ graph, pools }: ResourceModel): Recipe {
  const calls = pools.map((pool): Call => ["pool", pool.name, poolOptions(pool, graph)]);
  return new Recipe(graph.name, graphRecipe(graph).calls.concat(calls));
}
