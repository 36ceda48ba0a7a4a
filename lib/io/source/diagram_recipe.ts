/** The builder calls of a block diagram. A diagram that several subsystems share is built once. */
import type { Block, DiagramModel } from "../../model/diagram.ts";
import { unless } from "./graph_recipe.ts";
import { type Call, Recipe } from "./recipe.ts";

function blockCall({ kind, name, tag, inner, ...options }: Block, recipeOf: (inner: DiagramModel) => Recipe): Call {
  switch (kind) {
    case "block":
      return [kind, name, { ...options, time: unless(options.time, 1) }];
    case "delay":
      return [kind, name, { length: unless(options.length, 1) }];
    case "goto":
    case "from":
      return [kind, name, tag];
    case "bus-creator":
      return ["busCreator", name];
    case "bus-selector":
      return ["busSelector", name];
    case "subsystem":
      return [kind, name, recipeOf(inner!), options];
    default:
      return [kind, name, options];
  }
}

/** What rebuilds the diagram. */
export function diagramRecipe(top: DiagramModel): Recipe {
  const recipes = new Map<DiagramModel, Recipe>();
  const recipeOf = (model: DiagramModel): Recipe => {
    const recipe = recipes.get(model) ?? new Recipe(model.name, [
      ["diagram", model.name],
      ...model.blocks.map((block) => blockCall(block, recipeOf)),
      ...model.wires.map(({ from, to, ...options }): Call => ["connect", from, to, options]),
    ]);
    recipes.set(model, recipe);
    return recipe;
  };
  return recipeOf(top);
}
