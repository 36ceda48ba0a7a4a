/** Building, inspecting and saving a scenario model. */
import * as check from "../../base/check.ts";
import { Ledger } from "../../base/ledger.ts";
import { itemsByName, lookUp } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { inEnvelope, jsonText } from "../../io/json/envelope.ts";
import { scenariosToJson } from "../../io/json/scenarios.ts";
import type { Json } from "../../io/plain_json.ts";
import { type Numeric, positiveRational } from "../../math/rational.ts";
import * as drafts from "../../model/scenario_draft.ts";
import type { Scenario, ScenarioModel, ScenarioState } from "../../model/scenarios.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";
import { scenariosEngine as engine } from "../engines.ts";
import { aGraph, Graph } from "../graph/graph.ts";
import { savedAs, sourceOf, type SourceOptions } from "../source/to_source.ts";
import { type ExpressionLike, type ExpressionParameters, toPattern } from "./expression.ts";

type History = Ledger<drafts.ScenarioDraft, ScenarioModel>;

/** The methods of a scenario model that describe it. Each returns a new model. */
export abstract class ScenarioBuilder extends Displayable {
  readonly #ledger: History;
  /** What `load()` left out or assumed, each with its file and line. */
  readonly warnings: readonly string[];

  /** Wraps a model. Users call `scenarios()` or `load()` instead. */
  constructor(source: ScenarioModel | History, warnings: readonly string[] = []) {
    super();
    this.#ledger = source instanceof Ledger ? source : new Ledger(drafts.scenarioDrafting, source);
    this.warnings = Object.freeze(warnings);
  }

  /**
   * The plain data that analyses read.
   * @internal
   */
  get model(): ScenarioModel {
    return this.#ledger.model;
  }

  /** The model's name. */
  get name(): string {
    return this.model.name;
  }

  /** The names of the scenarios, in the order in which they were added. */
  get scenarios(): string[] {
    return this.model.scenarios.map(({ name }) => name);
  }

  /** The states that were added, each with its scenario. */
  get states(): ScenarioState[] {
    return this.model.states.map((state) => ({ ...state }));
  }

  /** The graph of a scenario. */
  graph(scenario: string): Graph {
    return new Graph(this.scenarioNamed(scenario, "graph()").graph);
  }

  /** Adds a scenario: by default one iteration of an SDF or CSDF graph, whose tokens are named after their channels. */
  scenario(name: string, graph: Graph, options?: drafts.ScenarioOptions): this {
    const where = `scenario(${show(check.name(name, "scenario(): the name"))})`;
    const scenario = drafts.toScenario(name, aGraph(graph, `${where}: the graph`).model, options, where);
    engine.settleOrConflict(scenario, where);
    return this.#edit((draft) => draft.addScenario(scenario, where));
  }

  /** Adds a state that executes `scenario`. While there are none, each scenario is a state of its own name. */
  state(name: string, scenario: string): this {
    const where = `state(${show(check.name(name, "state(): the name"))})`;
    const state = { name, scenario: check.name(scenario, `${where}: the scenario`) };
    return this.#edit((draft) => draft.addState(state, where));
  }

  /** Lets each state of `to` follow each of `from`. While there are no transitions, any state may follow any. */
  transition(from: string | readonly string[], to: string | readonly string[]): this {
    const names = check.oneOrList(check.name);
    const [sources, targets] = [[names(from, "transition(): from")].flat(), [names(to, "transition(): to")].flat()];
    return this.#edit((draft) => {
      for (const source of sources) for (const target of targets) draft.addTransition(source, target, "transition()");
    });
  }

  /** Sets the state that runs first. By default any may. */
  initial(state: string): this {
    check.name(state, "initial(): the state");
    return this.#edit((draft) => draft.setInitial(state, "initial()"));
  }

  /** Allows the sequences of an expression, as `scenarioExpression()` reads it, in place of any earlier order. */
  expression(expression: ExpressionLike, parameters?: ExpressionParameters): this {
    const pattern = toPattern(expression, "expression()", parameters);
    return this.#edit((draft) => draft.setExpression(pattern, "expression()"));
  }

  /** The model with every execution time rounded up to a multiple of `step`. Its period is never shorter. */
  quantised(step: Numeric): this {
    const grid = positiveRational(step, "quantised(): the step");
    const scenarios = this.model.scenarios.map((scenario) => ({
      ...scenario,
      graph: engine.quantised(scenario.graph, grid),
    }));
    return this.#wrap({ ...this.model, scenarios });
  }

  /** The model in Sluice's own versioned JSON, which `load()` and `parse()` read back. */
  toJSON(): { readonly [key: string]: Json } {
    return inEnvelope("scenarios", scenariosToJson(this.model));
  }

  /** A TypeScript module whose builder calls rebuild this model exactly, as its default export. */
  toSource(options?: SourceOptions): string {
    return sourceOf(engine.scenarioRecipe(this.model), options);
  }

  /** As `.json` and `.ts`, a model saves itself. */
  protected override formats(): Formats {
    return { ...super.formats(), json: () => jsonText(this.toJSON()), ts: (_, file) => this.toSource(savedAs(file)) };
  }

  /** The state machine or the expression. */
  protected present(): Presentation {
    return engine.presentScenarios(this.model, this.warnings);
  }

  /** The scenario of that name. */
  protected scenarioNamed(name: unknown, where: string): Scenario {
    const byName = itemsByName(this.model.scenarios);
    return lookUp(byName, check.name(name, `${where}: the scenario`), "scenario", where);
  }

  #edit(edit: (draft: drafts.ScenarioDraft) => void): this {
    return this.#wrap(this.#ledger.edited(edit));
  }

  #wrap(source: ScenarioModel | History): this {
    type Own = new (source: ScenarioModel | History, warnings: readonly string[]) => this;
    return new (this.constructor as Own)(source, this.warnings);
  }
}
