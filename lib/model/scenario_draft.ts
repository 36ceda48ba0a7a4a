/** A scenario model under construction, and the rules that keep it well-formed. */
import * as check from "../base/check.ts";
import { ModelError, UsageError } from "../base/errors.ts";
import type { Drafting } from "../base/ledger.ts";
import { itemsByName, lookUp } from "../base/names.ts";
import { show } from "../base/text.ts";
import { nonNegativeRational, type Numeric } from "../math/rational.ts";
import type { GraphModel } from "./graph.ts";
import { scenariosIn } from "./pattern.ts";
import type { Pattern, Scenario, ScenarioModel, ScenarioState } from "./scenarios.ts";

/** The options of `scenario()`. */
export interface ScenarioOptions {
  /** Firings by actor, where 0 is allowed. An actor without an entry makes those of one iteration. */
  readonly repetitions?: Readonly<Record<string, number>>;
  /**
   * By channel, the names of its first tokens, by which they pass between scenarios. Further tokens are not passed, and
   * hold nothing up. Without an entry, the tokens of channel `c` are `c`, `c[2]` and so on.
   */
  readonly tokens?: Readonly<Record<string, string | readonly string[]>>;
  /** By channel, the names of the tokens that are left at the end. Default: as `tokens`. */
  readonly finalTokens?: Readonly<Record<string, string | readonly string[]>>;
  /** The progress that one execution counts as, such as a frame. Default 1. */
  readonly reward?: Numeric;
  /** The actor whose firings are the outputs. Their number is then the reward. */
  readonly output?: string;
}

/** Accepts a name or an array of names, and gives an array. */
export const someNames: check.Check<string[]> = (value, where) =>
  Array.isArray(value) ? check.list(check.name)(value, where) : [check.name(value, where)];

const scenarioChecks = {
  repetitions: check.byName(check.natural),
  tokens: check.byName(someNames),
  finalTokens: check.byName(someNames),
  reward: nonNegativeRational,
  output: check.name,
};

/** The scenario that the options describe. */
export function toScenario(name: string, graph: GraphModel, options: unknown, where: string): Scenario {
  const given = check.options(options, where, scenarioChecks, { firings: "repetitions", outputs: "output" });
  if (given.reward && given.output) {
    throw new UsageError(`${where}: the firings of output are the reward. Give reward or output, not both.`);
  }
  return { name, graph, ...given };
}

/** Takes checked parts, and refuses those that do not fit the others. */
export class ScenarioDraft {
  readonly #name: string;
  readonly #scenarios: Map<string, Scenario>;
  readonly #states: Map<string, ScenarioState>;
  readonly #transitions: Map<string, readonly [string, string]>;
  #initial: string | undefined;
  #expression: Pattern | undefined;

  /** A draft that holds `model`. */
  constructor(model: ScenarioModel) {
    this.#name = model.name;
    this.#scenarios = itemsByName(model.scenarios);
    this.#states = itemsByName(model.states);
    this.#transitions = new Map(model.transitions.map((pair) => [JSON.stringify(pair), pair]));
    this.#initial = model.initial;
    this.#expression = model.expression;
  }

  /** Adds a scenario. */
  addScenario(scenario: Scenario, where: string): void {
    if (this.#scenarios.has(scenario.name)) throw new ModelError(`${where}: the name is taken. Choose another.`);
    this.#scenarios.set(scenario.name, scenario);
  }

  /** Adds a state. */
  addState(state: ScenarioState, where: string): void {
    this.#refuseExpression(where);
    if (this.#states.size === 0 && (this.#transitions.size > 0 || this.#initial !== undefined)) {
      throw new ModelError(`${where}: the scenarios already serve as the states. Add all states before transitions.`);
    }
    if (this.#states.has(state.name)) throw new ModelError(`${where}: the name is taken. Choose another.`);
    lookUp(this.#scenarios, state.scenario, "scenario", where);
    this.#states.set(state.name, state);
  }

  /** Lets state `to` follow state `from`. */
  addTransition(from: string, to: string, where: string): void {
    for (const name of [from, to]) this.#requireState(name, where);
    this.#transitions.set(JSON.stringify([from, to]), [from, to]);
  }

  /** Sets the first state. */
  setInitial(state: string, where: string): void {
    this.#requireState(state, where);
    this.#initial = state;
  }

  /** Sets the expression, which replaces any other and any state machine. */
  setExpression(expression: Pattern, where: string): void {
    for (const name of scenariosIn(expression)) lookUp(this.#scenarios, name, "scenario", where);
    this.#states.clear();
    this.#transitions.clear();
    this.#initial = undefined;
    this.#expression = expression;
  }

  /** The model. */
  freeze(): ScenarioModel {
    return {
      name: this.#name,
      scenarios: [...this.#scenarios.values()],
      states: [...this.#states.values()],
      transitions: [...this.#transitions.values()],
      ...this.#initial !== undefined && { initial: this.#initial },
      ...this.#expression && { expression: this.#expression },
    };
  }

  #requireState(name: string, where: string): void {
    this.#refuseExpression(where);
    if (this.#states.size > 0) lookUp(this.#states, name, "state", where);
    else lookUp(this.#scenarios, name, "scenario", where, "Add it, or a state of that name, first.");
  }

  #refuseExpression(where: string): void {
    if (!this.#expression) return;
    throw new ModelError(`${where}: an expression already orders ${show(this.#name)}. Use it or a state machine.`);
  }
}

/** A model without scenarios. */
export function noScenarios(name: string): ScenarioModel {
  return { name, scenarios: [], states: [], transitions: [] };
}

/** How scenario builders keep their history. */
export const scenarioDrafting: Drafting<ScenarioDraft, ScenarioModel> = {
  thaw: (model) => new ScenarioDraft(model),
  freeze: (draft) => draft.freeze(),
};
