/** The builder calls of a PREESM scenario. */
import type { Deployment } from "../../model/deployment.ts";
import type { HierarchyModel } from "../../model/hierarchy.ts";
import { hierarchyRecipe } from "./hierarchy_recipe.ts";
import { platformRecipe } from "./mapping_recipe.ts";
import { Recipe } from "./recipe.ts";

/** What rebuilds the application, its platform and its constraints. */
export function deploymentRecipe(
  model: HierarchyModel,
  { platform, allowed, special, copySpeeds }: Deployment,
): Recipe {
  const options = {
    constraints: allowed.length > 0 ? new Map(allowed) : undefined,
    special: special.length > 0 ? special : undefined,
    copySpeeds: copySpeeds.length > 0 ? new Map(copySpeeds) : undefined,
  };
  return new Recipe(`${model.name} on ${platform.name}`, [
    ["preesmScenario", hierarchyRecipe(model), platformRecipe(platform), options],
  ]);
}
