/** The builder calls of a scenario model. */
import { formatPattern } from "../../model/pattern.ts";
import type { ScenarioModel } from "../../model/scenarios.ts";
import { successorsByName } from "../json/scenarios.ts";
import { graphRecipe } from "./graph_recipe.ts";
import { type Call, Recipe } from "./recipe.ts";

/** What rebuilds the model. A graph that several scenarios share is written once. */
export function scenarioRecipe(model: ScenarioModel): Recipe {
  const graphs = new Map([...new Set(model.scenarios.map(({ graph }) => graph))].map((g) => [g, graphRecipe(g)]));
  return new Recipe(model.name, [
    ["scenarios", model.name],
    ...model.scenarios.map(({ name, graph, ...options }): Call => ["scenario", name, graphs.get(graph), options]),
    ...model.states.map(({ name, scenario }): Call => ["state", name, scenario]),
    ...[...successorsByName(model)].map(([from, to]): Call => ["transition", from, to.length === 1 ? to[0] : to]),
    ...model.initial === undefined ? [] : [["initial", model.initial] as const],
    ...model.expression ? [["expression", formatPattern(model.expression)] as const] : [],
  ]);
}
