/** The scenario model as users meet it. */
import * as check from "../../base/check.ts";
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { type Budget, budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { noScenarios } from "../../model/scenario_draft.ts";
import { scenariosEngine as engine } from "../engines.ts";
import { MaxPlusMatrix } from "../maxplus/matrix.ts";
import { aPlatform, type Platform } from "../platform/platform.ts";
import { ScenarioBuilder } from "./builder.ts";
import type { ExpressionLike } from "./expression.ts";
import { MappedScenarios } from "./mapped.ts";
import {
  askLatency,
  askRun,
  latencyChecks,
  patternFor,
  runAliases,
  runChecks,
  type ScenarioLatencyOptions,
  type ScenarioRunOptions,
} from "./questions.ts";
import * as results from "./results.ts";
import { mappingChoices, type ScenarioMappingOptions } from "./voltage_options.ts";

/** The options of a scenario model's `throughput()`. */
export interface ScenarioThroughputOptions extends BudgetOptions {
  /** False writes every power of an expression out, which gives the same period more slowly. Default true. */
  readonly compact?: boolean;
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
    const given = check.options(options, "latency()", latencyChecks);
    const prepared = engine.prepare(this.model);
    const worstPeriod = (budget: Budget) => engine.scenarioThroughput(prepared, budget).period;
    return askLatency(prepared, given, worstPeriod, (data) => engine.verifyScenarioLatency(this.model, data));
  }

  /**
   * The matrix of a scenario, by symbolic execution: entry (i, j) is the delay from token j at its start to token i at
   * its end. For an expression without star and omega, it is the worst case of its sequences.
   */
  matrix(scenario: ExpressionLike): MaxPlusMatrix {
    const expression = patternFor(this, scenario);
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
    const given = check.options(options, "simulate()", runChecks(this), runAliases);
    const model = given.sequence ?? this.model;
    const prepared = engine.requireLive(engine.prepare(model), "simulate()");
    return askRun(prepared, prepared, given, (data) => engine.verifyScenarioRun(model, data));
  }

  /** Puts the actors on the processors of a platform, in a static order per scenario. Communication takes no time. */
  mapTo(platform: Platform, options?: ScenarioMappingOptions): MappedScenarios {
    const hardware = aPlatform(platform, "mapTo(): the platform").model;
    return new MappedScenarios(
      engine.mapScenarios(engine.prepare(this.model), hardware, mappingChoices(options), "mapTo()"),
    );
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
