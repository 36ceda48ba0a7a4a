/** What `toSource()` has in common for every kind of model. */
import * as check from "../../base/check.ts";
import { type Recipe, recipeToSource } from "../../io/source/recipe.ts";

/** The options of `toSource()`. */
export interface SourceOptions {
  /** What the code imports Sluice from, such as `"../mod.ts"`. Default: the address of this copy. */
  readonly module?: string;
}

/** The module that builds what `recipe` describes. */
export function sourceOf(recipe: Recipe, options?: SourceOptions): string {
  const { module } = check.options(options, "toSource()", { module: check.name }, { from: "module", import: "module" });
  return recipeToSource(recipe, module ?? import.meta.url.replace(/lib\/fluent\/source\/[^/]*$/, "mod.ts"));
}
