/** Latencies and runs, which a scenario model answers with and without processors. */
import type { ScenarioLatencyData } from "../../analysis/scenarios/latency.ts";
import type { Prepared } from "../../analysis/scenarios/prepare.ts";
import type { ScenarioRunData } from "../../analysis/scenarios/run.ts";
import * as check from "../../base/check.ts";
import { nameIn } from "../../base/names.ts";
import { type Budget, budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { Random } from "../../math/random.ts";
import { nonNegativeRational, type Numeric, type Rational } from "../../math/rational.ts";
import { factsOf, sequenceOf } from "../../model/pattern.ts";
import type { Pattern, ScenarioModel } from "../../model/scenarios.ts";
import { scenariosEngine as engine } from "../engines.ts";
import type { ScenarioBuilder } from "./builder.ts";
import { type ExpressionLike, ScenarioExpression } from "./expression.ts";
import { ScenarioLatency, ScenarioRun } from "./results.ts";

/** The options of a scenario model's `latency()`. */
export interface ScenarioLatencyOptions extends BudgetOptions {
  /** The time between two outputs at the consumer. Default: the worst-case period. */
  readonly period?: Numeric;
  /** When tokens are there at the start, by name. Default 0. */
  readonly start?: Readonly<Record<string, Numeric>>;
}

/** The options of a scenario model's `simulate()`. */
export interface ScenarioRunOptions extends Pick<ScenarioLatencyOptions, "start"> {
  /** What to run, in place of the model's own order: an expression, or a list such as a `criticalSequence`. */
  readonly sequence?: ExpressionLike | readonly ExpressionLike[];
  /** The most scenarios to run. Default: all of an expression that ends, and else 20. */
  readonly length?: number;
  /** Decides the choices. Default 1. */
  readonly seed?: number;
}

const startTimes = check.byName(nonNegativeRational);

function knownStart({ tokens, fitness }: Prepared, where: string, start = new Map<string, Rational>()) {
  const known = new Set(tokens);
  if (fitness.status === "live") { for (const name of start.keys()) nameIn(known, name, "token", `${where}: start`); }
  return start;
}

/** The checks of {@link ScenarioLatencyOptions}. */
export const latencyChecks = { period: nonNegativeRational, start: startTimes, ...budgetChecks };

/** Words that users may bring for the options of a run. */
export const runAliases = { iterations: "length", until: "length" } as const;

/** The pattern of a scenario's name, or else of an expression. */
export function patternFor(builder: ScenarioBuilder, item: ExpressionLike): Pattern {
  const named = builder.model.scenarios.find(({ name }) => name === item);
  return named ? { kind: "scenario", name: named.name } : builder.expression(item).model.expression!;
}

/** The checks of {@link ScenarioRunOptions}. A sequence becomes the model that follows it. */
export function runChecks(builder: ScenarioBuilder) {
  const item: check.Check<Pattern> = (value, where) =>
    typeof value === "string" || value instanceof ScenarioExpression
      ? patternFor(builder, value)
      : check.reject(value, where, 'an expression such as "a^2 b", or an array of names');
  const sequence: check.Check<ScenarioModel> = (value, where) => {
    const pattern = Array.isArray(value) ? sequenceOf(check.list(item)(value, where), where) : item(value, where);
    return builder.expression(new ScenarioExpression(pattern)).model;
  };
  return { sequence, length: check.whole(0, engine.MOST_RUN_EVENTS), seed: check.natural, start: startTimes };
}

/** The latency of `prepared` against a consumer with the given period, or else with `worstPeriod()`. */
export function askLatency(
  prepared: Prepared,
  given: check.Checked<typeof latencyChecks>,
  worstPeriod: (budget: Budget) => Rational | null | undefined,
  verify: (data: ScenarioLatencyData) => void,
): ScenarioLatency {
  if (!given.period) engine.requireEndless(prepared, "latency() without a period");
  const start = knownStart(prepared, "latency()", given.start);
  const data = withBudget(
    "Latency",
    given,
    (budget) => engine.scenarioLatency(prepared, given.period ?? worstPeriod(budget), start, budget),
  );
  const present = () => engine.presentScenarioLatency(prepared, data);
  return new ScenarioLatency({ data, present, verify: () => verify(data) });
}

/** Runs the scenarios of `prepared`, in an order that the live model `orders` allows. */
export function askRun(
  prepared: Prepared,
  orders: Prepared,
  { length, seed = 1, start }: check.Checked<ReturnType<typeof runChecks>>,
  verify: (data: ScenarioRunData) => void,
): ScenarioRun {
  const { expression } = orders.model;
  const most = length ?? (expression && !factsOf(expression).endless ? Infinity : 20);
  const sequence = engine.randomSequence(orders, new Random(seed)).take(most);
  const data = engine.runScenarios(prepared, sequence, knownStart(prepared, "simulate()", start));
  return new ScenarioRun({
    data,
    present: () => engine.presentScenarioRun(prepared, data),
    verify: () => verify(data),
  });
}
