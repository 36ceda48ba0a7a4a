/** The options of the latency questions, and their checks. */
import type { Ends } from "../../analysis/latency/latency_graph.ts";
import { LATENCY_METHODS, type LatencyMethod, type ScheduleRequest } from "../../analysis/latency/schedule.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import { nonNegativeRational, type Numeric } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { actorFinder } from "../../model/graph_queries.ts";

/** The options of `latency()`. */
export interface LatencyOptions extends BudgetOptions {
  /** The source: the actor that takes the input. */
  readonly from: string;
  /** The destination: the actor that gives the output. It may be the source. */
  readonly to: string;
}

/** The options of `latencyGraph()`. */
export interface LatencyGraphOptions extends LatencyOptions {
  /** Adds an actor `tc` that keeps the destination from running faster than this. */
  readonly period?: Numeric;
}

/** The options of `latencySchedule()`. */
export interface LatencyScheduleOptions extends LatencyOptions {
  /** How the source is released. Default `"periodic"`: once every `period`. */
  readonly method?: LatencyMethod;
  /** For `"periodic"` and `"heuristic"`: the time per iteration to keep. Default: the best that the graph allows. */
  readonly period?: Numeric;
  /** For `"random-order"`: how many orders to draw. Default 100. */
  readonly tries?: number;
  /** For `"random-order"`. Default 1. */
  readonly seed?: number;
}

/** The options of `latencyFront()`. */
export interface LatencyFrontOptions extends LatencyOptions {
  /** The schemes whose latency and period are shown beside the curve. */
  readonly compare?: readonly LatencyMethod[];
}

/** The checks of {@link LatencyOptions}. */
export const latencyChecks = { from: check.name, to: check.name, ...budgetChecks };

/** The checks of {@link LatencyScheduleOptions}. */
export const scheduleChecks = {
  ...latencyChecks,
  method: check.oneOf(LATENCY_METHODS),
  period: nonNegativeRational,
  tries: check.positive,
  seed: check.whole(Number.MIN_SAFE_INTEGER),
};

/** Words that users may try, with the option that they mean. */
export const endAliases = {
  source: "from",
  src: "from",
  destination: "to",
  dst: "to",
  sink: "to",
  target: "to",
} as const;

/** The positions of the source and the destination. */
export function endsOf(model: GraphModel, given: { from?: string; to?: string }, method: string): Ends {
  if (method === "latency" && given.from === undefined && given.to === undefined) {
    throw new UsageError(
      'latency(): from is missing. Give it as in latency({ from: "a", to: "b" }). For the time until the first ' +
        "iteration has ended, call simulate({ iterations: 1 }).makespan.",
    );
  }
  const [from, to] = (["from", "to"] as const).map((key) => {
    const where = `${method}(): ${key}`;
    return actorFinder(model, where)(check.required(given[key], where, `${method}({ from: "a", to: "b" })`));
  });
  return { from, to };
}

/** The request, unless it has an option that its method would ignore. */
export function requestOf(given: Partial<ScheduleRequest>): ScheduleRequest {
  const { method = "periodic", period, tries, seed } = given;
  const users = { period: ["periodic", "heuristic"], tries: ["random-order"], seed: ["random-order"] };
  for (const key of ["period", "tries", "seed"] as const) {
    if (given[key] === undefined || users[key].includes(method)) continue;
    const methods = listOf(users[key].map(show), 8, "or");
    throw new UsageError(
      `latencySchedule(): the method ${show(method)} takes no ${key}. Leave it out, or use ${methods}.`,
    );
  }
  return { method, period, tries, seed };
}
