/** Scenarios on a platform, as users meet them. */
import type { ScenarioRunData } from "../../analysis/scenarios/run.ts";
import type { Mapped } from "../../analysis/scenarios/voltage/mapped.ts";
import * as check from "../../base/check.ts";
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { inEnvelope, jsonText } from "../../io/json/envelope.ts";
import { platformToJson } from "../../io/json/platform.ts";
import { scenariosToJson } from "../../io/json/scenarios.ts";
import type { Json } from "../../io/plain_json.ts";
import { platformRecipe } from "../../io/source/mapping_recipe.ts";
import { Recipe } from "../../io/source/recipe.ts";
import { scenarioRecipe } from "../../io/source/scenario_recipe.ts";
import { type Budget, budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { nonNegativeRational } from "../../math/rational.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";
import { scenariosEngine as engine } from "../engines.ts";
import { Platform } from "../platform/platform.ts";
import { savedAs, sourceOf, type SourceOptions } from "../source/to_source.ts";
import {
  askLatency,
  askRun,
  latencyChecks,
  runAliases,
  runChecks,
  type ScenarioLatencyOptions,
  type ScenarioRunOptions,
} from "./questions.ts";
import { ScenarioConsistency, type ScenarioLatency, ScenarioLiveness, type ScenarioRun } from "./results.ts";
import { Scenarios } from "./scenarios.ts";
import {
  type EnergyFrontOptions,
  type Levels,
  pointOf,
  requireFitting,
  type ScalingOptions,
  searchChecks,
} from "./voltage_options.ts";
import { EnergyFront, MappedScenarioThroughput, VoltageScaling } from "./voltage_results.ts";

/** A scenario model with a processor for every actor, and a static order per scenario and processor. */
export class MappedScenarios extends Displayable {
  readonly #mapped: Mapped;

  /** Use a scenario model's `mapTo()`. */
  constructor(mapped: Mapped) {
    super();
    this.#mapped = mapped;
  }

  /** The scenario model without the processors. */
  get application(): Scenarios {
    return new Scenarios(this.#mapped.model);
  }

  /** The hardware. */
  get platform(): Platform {
    return new Platform(this.#mapped.platform);
  }

  /** The processor of each actor. */
  get places(): Record<string, string> {
    return Object.fromEntries(this.#mapped.places);
  }

  /** By scenario, the static order of each processor that has firings, as `mapTo()` reads it. */
  get orders(): Record<string, Record<string, string>> {
    const { scenarios, hosts } = this.#mapped;
    const ordersOf = (scenario: string) =>
      Object.fromEntries(
        hosts.map(({ name }, p) => [name, engine.orderText(this.#mapped, scenario, p)]).filter(([, text]) => text),
      );
    return Object.fromEntries([...scenarios.keys()].map((scenario) => [scenario, ordersOf(scenario)]));
  }

  /** Whether each scenario leaves exactly the named tokens that every next one expects. Exact. */
  consistency(options?: Record<string, never>): ScenarioConsistency {
    check.options(options, "consistency()", {});
    return new ScenarioConsistency(this.#fitness("consistent"));
  }

  /** Whether the model is consistent, and every scenario makes all its firings in the static orders. Exact. */
  liveness(options?: BudgetOptions): ScenarioLiveness {
    check.options(options, "liveness()", budgetChecks);
    return new ScenarioLiveness(this.#fitness("live"));
  }

  /**
   * The worst-case period at some levels, by default the fastest, with its critical cycle in symbols. Exact, unless
   * the budget ends first: the status is then `"unknown"`.
   */
  throughput(options?: BudgetOptions & { readonly levels?: Levels }): MappedScenarioThroughput {
    const given = check.options(options, "throughput()", { ...budgetChecks, levels: (value) => value });
    const parametric = new engine.Parametric(this.#endless("throughput()"));
    const point = pointOf(parametric, given.levels, "throughput(): levels");
    return withBudget(
      "Worst-case throughput",
      given,
      (budget) => new MappedScenarioThroughput(parametric, point, budget),
    );
  }

  /**
   * A scenario model's `latency()` under the static orders, at some levels and with the switching times. By default the
   * levels are the fastest, and the consumer has the worst-case period at them. Exact. An expression is written out.
   *
   * @example
   * ```ts
   * import { graph, platform, scenarios } from "../../../mod.ts";
   * const g = graph("pipe").actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * const design = scenarios().scenario("s", g).mapTo(platform().processors(2, { levels: [1, 2] }));
   * console.assert(String(design.latency({ levels: 2 }).latency) === "10");
   * ```
   */
  latency(options?: ScenarioLatencyOptions & { readonly levels?: Levels }): ScenarioLatency {
    const given = check.options(options, "latency()", { ...latencyChecks, levels: (value) => value });
    const { parametric, point, table } = this.#at(given.levels, "latency()");
    const whole = engine.fromTheStart(engine.atLevels(parametric, point));
    const worstPeriod = (budget: Budget) =>
      whole.fitness.status === "live" ? parametric.worstWithin(point, budget)?.period : null;
    return askLatency(
      whole,
      given,
      worstPeriod,
      (data) => engine.verifyLatencyAt(whole, parametric.grouping, table, data),
    );
  }

  /** A scenario model's `simulate()` under the static orders, at some levels and with the switching times. */
  simulate(options?: ScenarioRunOptions & { readonly levels?: Levels }): ScenarioRun {
    const where = "simulate()";
    const given = check.options(
      options,
      where,
      { ...runChecks(this.application), levels: (value) => value },
      runAliases,
    );
    const mapped = this.#mapped;
    engine.requireLive(mapped, where);
    const orders = engine.requireLive(engine.prepare(given.sequence ?? mapped.model), where);
    const unmapped = orders.scenarios.keys().find((name) => !mapped.scenarios.has(name));
    if (unmapped !== undefined) {
      throw new ModelError(
        `${where}: no run of the model reaches ${
          show(unmapped)
        }, so it has no static orders. Leave it out of sequence.`,
      );
    }
    const { parametric, point, table } = this.#at(given.levels, where);
    const verify = (data: ScenarioRunData) => engine.verifyRunAt(mapped, parametric.grouping, table, data);
    return askRun(engine.atLevels(parametric, point), orders, given, verify);
  }

  /**
   * A frequency level per scenario and processor that meets `period` in the long run, whichever sequence occurs, with
   * little energy (Damavandpeyma et al. 2013). The heuristic finds levels whenever any exist. If none do, the result
   * holds the best period within reach. Periods are exact, and energies are doubles. Resolving a cycle, and the exact
   * method, take exponential time at worst.
   *
   * @example
   * ```ts
   * import { graph, platform, scenarios } from "../../../mod.ts";
   * const frames = scenarios("frames")
   *   .scenario("busy", graph().actor("a", { time: 8 }))
   *   .scenario("calm", graph().actor("a", { time: 2 }));
   * const { levels } = frames.mapTo(platform().processors(1, { levels: [1, 2, 4] })).scaleVoltage({ period: 8 });
   * console.assert(String(levels?.busy.p0) === "1" && String(levels?.calm.p0) === "4");
   * ```
   */
  scaleVoltage(options: ScalingOptions): VoltageScaling {
    const given = check.options(options, "scaleVoltage()", { period: nonNegativeRational, ...searchChecks });
    const period = check.required(given.period, "scaleVoltage(): period", "{ period: 65 }");
    requireFitting(this.#mapped, given, "scaleVoltage()");
    const parametric = engine.parametricFor(this.#endless("scaleVoltage()"), given);
    const data = withBudget(
      "Voltage scaling",
      given,
      (budget) => engine.scaleVoltage(parametric, period, given, budget),
    );
    return new VoltageScaling(parametric, data, given.energy);
  }

  /** Energy against period: {@link MappedScenarios.scaleVoltage} at several periods, under one time limit. */
  energyFront(options?: EnergyFrontOptions): EnergyFront {
    const given = check.options(options, "energyFront()", {
      periods: check.list(nonNegativeRational, 1),
      ...searchChecks,
    });
    requireFitting(this.#mapped, given, "energyFront()");
    const parametric = engine.parametricFor(this.#endless("energyFront()"), given);
    const data = withBudget(
      "Energy front",
      given,
      (budget) => engine.energyFront(parametric, given.periods, given, budget),
    );
    return new EnergyFront(parametric, data, given.energy);
  }

  /** The model, the platform and every choice of `mapTo()` in Sluice's JSON format, which `load()` reads. */
  toJSON(): { readonly [key: string]: Json } {
    const { model, platform } = this.#mapped;
    const parts = { application: scenariosToJson(model), platform: platformToJson(platform) };
    return inEnvelope("mapped-scenarios", { ...parts, ...this.#choices() });
  }

  /** A TypeScript module whose builder calls rebuild this model exactly, as its default export. */
  toSource(options?: SourceOptions): string {
    const { model, platform } = this.#mapped;
    const mapTo = ["mapTo", platformRecipe(platform), this.#choices()] as const;
    return sourceOf(new Recipe(model.name, [...scenarioRecipe(model).calls, mapTo]), options);
  }

  /** As `.json` and `.ts`, a model saves itself. */
  protected override formats(): Formats {
    return { ...super.formats(), json: () => jsonText(this.toJSON()), ts: (_, file) => this.toSource(savedAs(file)) };
  }

  /** The work and the static orders. */
  protected present(): Presentation {
    return engine.presentMapped(this.#mapped);
  }

  /** What `mapTo()` decided counts too, so that a saved design does not change with the list scheduler. */
  #choices() {
    return { places: this.places, orders: this.orders, switching: this.#mapped.switching };
  }

  #at(levels: unknown, where: string) {
    const parametric = new engine.Parametric(this.#mapped);
    const point = pointOf(parametric, levels, `${where}: levels`);
    return { parametric, point, table: parametric.table(point) };
  }

  #fitness(question: "consistent" | "live") {
    const mapped = this.#mapped;
    return {
      data: mapped.fitness,
      present: () => engine.presentFitness({ ...engine.prepare(mapped.model), fitness: mapped.fitness }, question),
      verify: () => void engine.verifyMapped(mapped),
    };
  }

  #endless(where: string): Mapped {
    if (this.#mapped.fitness.status === "live") engine.requireEndless(this.#mapped, where);
    return this.#mapped;
  }
}
