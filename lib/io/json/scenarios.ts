/** Scenario models in our own JSON. The keys of a scenario are the options of `scenario()`. */
import { settleOrConflict } from "../../analysis/scenarios/prepare.ts";
import * as check from "../../base/check.ts";
import { show } from "../../base/text.ts";
import { formatPattern } from "../../model/pattern.ts";
import { parsePattern } from "../../model/pattern_syntax.ts";
import { noScenarios, ScenarioDraft, someNames, toScenario } from "../../model/scenario_draft.ts";
import type { ScenarioModel } from "../../model/scenarios.ts";
import { at } from "../source.ts";
import { type Fields, fields, type JsonObject } from "./envelope.ts";
import { graphFromJson, graphToJson, present, timeToJson } from "./graph.ts";
import type { JsonDocument } from "./parse.ts";

/** The successors of each state that has any. */
export function successorsByName({ transitions }: ScenarioModel): Map<string, string[]> {
  const leaving = Map.groupBy(transitions, ([from]) => from);
  return new Map([...leaving].map(([from, pairs]) => [from, pairs.map(([, to]) => to)]));
}

/** The model without an envelope. */
export function scenariosToJson(model: ScenarioModel): JsonObject {
  const { name, scenarios, states, transitions, initial, expression } = model;
  return present({
    name,
    scenarios: scenarios.map(({ name, graph, repetitions, tokens, finalTokens, reward, output }) =>
      present({
        name,
        reward: reward && timeToJson(reward),
        output,
        repetitions: repetitions && Object.fromEntries(repetitions),
        tokens: tokens && Object.fromEntries(tokens),
        finalTokens: finalTokens && Object.fromEntries(finalTokens),
        graph: graphToJson(graph),
      })
    ),
    states: states.length > 0 ? states.map((state) => ({ ...state })) : undefined,
    transitions: transitions.length > 0 ? [...successorsByName(model)].map(([from, to]) => ({ from, to })) : undefined,
    initial,
    expression: expression && formatPattern(expression),
  });
}

const modelChecks = {
  name: check.name,
  scenarios: check.list(fields),
  states: check.list(fields),
  transitions: check.list(fields),
  initial: check.name,
  expression: check.text,
};

/** Reads what {@link scenariosToJson} wrote. */
export function scenariosFromJson(body: Fields, document: JsonDocument): ScenarioModel {
  const whole = document.locate(body);
  const model = at(whole, () => check.options(body, "The model", modelChecks));
  const draft = new ScenarioDraft(noScenarios(model.name ?? "scenarios"));
  const each = (key: "scenarios" | "states" | "transitions", read: (entry: Fields, where: string) => void): void =>
    model[key]?.forEach((entry, i) => at(document.locate(entry), () => read(entry, `${key}[${i}]`)));
  each("scenarios", ({ name, graph, ...options }, entry) => {
    const where = `Scenario ${show(check.name(name, `${entry}: name`))}`;
    const scenario = toScenario(
      String(name),
      graphFromJson(fields(graph, `${where}: graph`), document),
      options,
      where,
    );
    settleOrConflict(scenario, where);
    draft.addScenario(scenario, where);
  });
  // Set before the state machine, so that a file with both is refused and loses neither unseen.
  const { expression, initial } = model;
  if (expression !== undefined) {
    at(whole, () => draft.setExpression(parsePattern(expression, new Map(), "expression"), "expression"));
  }
  each("states", (entry, where) => {
    check.options(entry, where, { name: check.name, scenario: check.name });
    const [name, scenario] = ["name", "scenario"].map((key) => check.name(entry[key], `${where}: ${key}`));
    draft.addState({ name, scenario }, where);
  });
  each("transitions", (entry, where) => {
    check.options(entry, where, { from: check.name, to: someNames });
    const from = check.name(entry.from, `${where}: from`);
    for (const to of someNames(entry.to, `${where}: to`)) draft.addTransition(from, to, where);
  });
  if (initial !== undefined) at(whole, () => draft.setInitial(initial, "initial"));
  return draft.freeze();
}
