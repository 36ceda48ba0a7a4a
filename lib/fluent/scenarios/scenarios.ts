/** The scenario model as users meet it. */
import type { Prepared } from "../../analysis/scenarios/prepare.ts";
import * as check from "../../base/check.ts";
import { ModelError } from "../../base/errors.ts";
import { lookUp } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { Budget, budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { Random } from "../../math/random.ts";
import { nonNegativeRational, type Numeric, type Rational } from "../../math/rational.ts";
import { factsOf } from "../../model/pattern.ts";
import { noScenarios } from "../../model/scenario_draft.ts";
import { scenariosEngine as engine } from "../engines.ts";
import { MaxPlusMatrix } from "../maxplus/matrix.ts";
import { aPlatform, type Platform } from "../platform/platform.ts";
import { ScenarioBuilder } from "./builder.ts";
import type { ExpressionLike } from "./expression.ts";
import { MappedScenarios } from "./mapped.ts";
import * as results from "./results.ts";
import { mappingChoices, type ScenarioMappingOptions } from "./voltage_options.ts";

/** The options of a scenario model's `throughput()`. */
export interface ScenarioThroughputOptions extends BudgetOptions {
  /** False writes every power of an expression out, which gives the same period more slowly. Default true. */
  readonly compact?: boolean;
}

/** The options of a scenario model's `latency()`. */
export interface ScenarioLatencyOptions {
  /** The time between two outputs at the consumer. Default: the worst-case period. */
  readonly period?: Numeric;
  /** When tokens are there at the start, by name. Default 0. */
  readonly start?: Readonly<Record<string, Numeric>>;
}

/** The options of a scenario model's `simulate()`. */
export interface ScenarioRunOptions extends Pick<ScenarioLatencyOptions, "start"> {
  /** What to run, in place of the model's own order. */
  readonly sequence?: ExpressionLike;
  /** The most scenarios to run. Default: all of an expression that ends, and else 20. */
  readonly length?: number;
  /** Decides the choices. Default 1. */
  readonly seed?: number;
}

const startTimes = check.byName(nonNegativeRational);

function knownStart({ tokens, fitness }: Prepared, where: string, start = new Map<string, Rational>()) {
  const known = new Map(tokens.map((name) => [name, name]));
  if (fitness.status === "live") { for (const name of start.keys()) lookUp(known, name, "token", `${where}: start`); }
  return start;
}

/** An immutable scenario-aware dataflow model: graphs that take turns as a state machine or an expression allows. */
export class Scenarios extends ScenarioBuilder {
  /** Whether each scenario leaves exactly the named tokens that every next one expects. Exact. */
  consistency(options?: Record<string, never>): results.ScenarioConsistency {
    check.options(options, "consistency()", {});
    return new results.ScenarioConsistency(this.#verdict("consistent"));
  }

  /** Whether the model is consistent, and every scenario that can occur makes all its firings. Exact. */
  liveness(options?: BudgetOptions): results.ScenarioLiveness {
    check.options(options, "liveness()", budgetChecks);
    return new results.ScenarioLiveness(this.#verdict("live"));
  }

  /**
   * The worst-case time per reward over all endless sequences of scenarios, with the sequence that takes it: the
   * largest cycle ratio of the max-plus automaton (Geilen and Stuijk 2010). An expression is compacted first, so a
   * power n costs log n matrix products (Alizadeh Ara et al. 2018). Exact.
   *
   * @example
   * ```ts
   * import { graph, scenarios } from "@sluice/sluice";
   * const mode = (time: number) => graph().actor("a", { time, concurrency: 1 });
   * const codec = scenarios("codec").scenario("key", mode(9)).scenario("delta", mode(3))
   *   .transition("key", "delta").transition("delta", ["key", "delta"]);
   * console.assert(String(codec.throughput().period) === "6");
   * ```
   */
  throughput(options?: ScenarioThroughputOptions): results.ScenarioThroughput {
    const { compact, ...limits } = check.options(options, "throughput()", { ...budgetChecks, compact: check.flag });
    const prepared = engine.prepare(this.model);
    const data = withBudget(
      "Worst-case throughput",
      limits,
      (budget) => engine.scenarioThroughput(prepared, budget, compact),
    );
    const weighted = () => engine.weightedOf(prepared, data.compacted);
    const replay = () => engine.verifyScenarioThroughput(this.model, data);
    return new results.ScenarioThroughput(prepared, data, weighted, replay);
  }

  /**
   * The earliest time at which a consumer that takes one output per period can start, whichever sequence occurs
   * (Alizadeh Ara et al. 2018). A scenario without an `output` delivers its reward when its last firing ends. Exact;
   * for an expression, O(terms × tokens³ × log of the powers).
   *
   * @example
   * ```ts
   * import { graph, scenarios } from "@sluice/sluice";
   * const g = graph("pipe", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * console.assert(String(scenarios().scenario("s", g, { output: "b" }).latency({ period: 4 }).latency) === "5");
   * ```
   */
  latency(options?: ScenarioLatencyOptions): results.ScenarioLatency {
    const given = check.options(options, "latency()", { period: nonNegativeRational, start: startTimes });
    const prepared = engine.prepare(this.model);
    if (!given.period) engine.requireEndless(prepared, "latency() without a period");
    const period = given.period ?? engine.scenarioThroughput(prepared, Budget.unlimited()).period ?? null;
    const data = engine.scenarioLatency(prepared, period, knownStart(prepared, "latency()", given.start));
    return new results.ScenarioLatency({
      data,
      present: () => engine.presentScenarioLatency(prepared, data),
      verify: () => engine.verifyScenarioLatency(this.model, data),
    });
  }

  /**
   * The matrix of a scenario, by symbolic execution: entry (i, j) is the delay from token j at its start to token i at
   * its end. For an expression without star and omega, it is the worst case of its sequences.
   */
  matrix(scenario: ExpressionLike): MaxPlusMatrix {
    const named = this.model.scenarios.find(({ name }) => name === scenario);
    const expression = named ? { kind: "scenario", name: named.name } as const : this.#follow(scenario).expression!;
    const prepared = engine.requireLive(engine.prepare({ ...this.model, expression }), "matrix()");
    return new MaxPlusMatrix(engine.expressionMatrix(prepared, expression, "matrix()"));
  }

  /** The delay from each token at the start of a scenario to each firing of its `output` actor. */
  outputMatrix(scenario: string): MaxPlusMatrix {
    const settled = engine.settle(this.scenarioNamed(scenario, "outputMatrix()"), "outputMatrix()");
    if (settled.output !== undefined) {
      return new MaxPlusMatrix(engine.scenarioMatrix(settled, "outputMatrix()", settled.output));
    }
    throw new ModelError(`outputMatrix(): scenario ${show(scenario)} has no output actor. Give it the option output.`);
  }

  /** The expression with every largest part that has no star and one reward merged into a single scenario. */
  compaction(): results.Compaction {
    const { name, expression } = this.model;
    if (!expression) throw new ModelError(`compaction(): ${show(name)} has no expression. Give one with expression().`);
    const data = engine.compaction(engine.requireLive(engine.prepare(this.model), "compaction()"), expression);
    return new results.Compaction({
      data,
      present: () => engine.presentCompaction(name, expression, data),
      verify: () => engine.verifyCompaction(this.model, data),
    });
  }

  /** Runs one sequence of scenarios self-timed, and draws it as a Gantt chart. The model must be live. */
  simulate(options?: ScenarioRunOptions): results.ScenarioRun {
    const given = check.options(options, "simulate()", {
      sequence: (value) => this.#follow(value as ExpressionLike),
      length: check.whole(0, engine.MOST_RUN_EVENTS),
      seed: check.natural,
      start: startTimes,
    });
    const model = given.sequence ?? this.model;
    const prepared = engine.requireLive(engine.prepare(model), "simulate()");
    const length = given.length ?? (model.expression && !factsOf(model.expression).endless ? Infinity : 20);
    const sequence = engine.randomSequence(prepared, new Random(given.seed ?? 1)).take(length);
    const data = engine.runScenarios(prepared, sequence, knownStart(prepared, "simulate()", given.start));
    return new results.ScenarioRun({
      data,
      present: () => engine.presentScenarioRun(prepared, data),
      verify: () => engine.verifyScenarioRun(model, data),
    });
  }

  /** Puts the actors on the processors of a platform, in a static order per scenario. Communication takes no time. */
  mapTo(platform: Platform, options?: ScenarioMappingOptions): MappedScenarios {
    const hardware = aPlatform(platform, "mapTo(): the platform").model;
    return new MappedScenarios(
      engine.mapScenarios(engine.prepare(this.model), hardware, mappingChoices(options), "mapTo()"),
    );
  }

  #follow(expression: ExpressionLike) {
    return this.expression(expression).model;
  }

  #verdict(question: "consistent" | "live") {
    const prepared = engine.prepare(this.model);
    const data = prepared.fitness;
    return {
      data,
      present: () => engine.presentFitness(prepared, question),
      verify: () => engine.verifyFitness(this.model, data),
    };
  }
}

/**
 * Starts an empty scenario model.
 *
 * @example
 * ```ts
 * import { graph, scenarios } from "@sluice/sluice";
 * const g = graph("filter", { concurrency: 1 }).actor("read", { time: 2 }).actor("write", { time: 3 });
 * const frame = scenarios("frame")
 *   .scenario("fill", g, { repetitions: { write: 0 }, output: "write" })
 *   .scenario("flow", g, { output: "write" })
 *   .expression("(fill^W flow^W)^omega", { W: 1_000_000 });
 * console.assert(String(frame.throughput().period) === "4");
 * ```
 */
export function scenarios(name = "scenarios"): Scenarios {
  return new Scenarios(noScenarios(check.name(name, "scenarios(): the name")));
}
