/** What `toSource()` has in common for every kind of model. */
import * as check from "../../base/check.ts";
import { nodePath, nodeUrl } from "../../base/node.ts";
import type { Recipe } from "../../io/source/recipe.ts";
import { sourceEngine as engine } from "../engines.ts";

/** The options of `toSource()`. */
export interface SourceOptions {
  /** What the code imports Sluice from, such as `"../mod.ts"`. Default: the address of this copy. */
  readonly module?: string;
}

/** The entry point has the extension of this file, which is `.js` in a packed package. */
const ADDRESS = import.meta.url.replace(/lib\/fluent\/source\/to_source(\.\w+).*$/, "mod$1");

/** The options for code that is saved as `file`. A relative import still works when the project moves. */
export function savedAs(file: string): SourceOptions {
  if (!ADDRESS.startsWith("file:")) return {};
  const [{ dirname, isAbsolute, relative, sep }, { fileURLToPath }] = [nodePath(), nodeUrl()];
  let path: string;
  try {
    // Deno resolves an import from the real place of the file.
    path = relative(Deno.realPathSync(dirname(file)), fileURLToPath(ADDRESS));
  } catch {
    return {};
  }
  if (isAbsolute(path)) return {};
  return { module: (path.startsWith(`..${sep}`) ? "" : "./") + path.split(sep).map(encodeURIComponent).join("/") };
}

/** The module that builds what `recipe` describes. */
export function sourceOf(recipe: Recipe, options?: SourceOptions): string {
  const { module } = check.options(options, "toSource()", { module: check.name }, { from: "module", import: "module" });
  return engine.recipeToSource(recipe, module ?? ADDRESS);
}
