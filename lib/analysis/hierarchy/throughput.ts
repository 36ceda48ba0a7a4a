/** The throughput of a hierarchy. */
import { UsageError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { bigSum } from "../../math/integer.ts";
import type { Rational } from "../../math/rational.ts";
import type { RateConflict } from "../consistency/consistency.ts";
import { throughput, type ThroughputStatus } from "../throughput/throughput.ts";
import type { Execution } from "./choices.ts";
import { estimatePeriod } from "./estimate.ts";
import { flattenSettled } from "./flatten.ts";
import { statusOf } from "./live.ts";
import type { Resolved } from "./resolve.ts";
import { type Route, unfold } from "./route.ts";
import { settle } from "./settle.ts";
import { EXECUTION_SEMANTICS, Timing } from "./timing.ts";

/** The choices of {@link PeriodMethod}. */
export const PERIOD_METHODS = ["longest-paths", "schedule-replace", "evaluate-schedule-replace", "flat"] as const;

/**
 * A way to find the period of a hierarchy.
 *
 * - `"longest-paths"`: exact for relaxed execution, level by level.
 * - `"schedule-replace"`: exact for hierarchical execution, level by level (Deroui 2019).
 * - `"evaluate-schedule-replace"`: an estimate for relaxed execution, which may be too high or too low (Deroui 2019).
 * - `"flat"`: exact for either, on the flattened graph.
 */
export type PeriodMethod = typeof PERIOD_METHODS[number];

/** The answer to the throughput question. */
export interface HierarchyThroughputData extends Outcome {
  readonly status: ThroughputStatus;
  /** `null` on deadlock or inconsistency, and `undefined` if the budget ended first. */
  readonly period: Rational | null | undefined;
  readonly lowerBound: Rational | null;
  readonly execution: Execution;
  readonly method: PeriodMethod;
  readonly criticalCycle: Route | null;
  readonly conflict: RateConflict | null;
}

/** Above this many repeated firings in one level, the flat engine's compressed expansion is the quicker. */
const MANY_FIRINGS = 100_000;

function choose({ levels }: Resolved, asked: { execution?: Execution; method?: PeriodMethod }) {
  const implied = asked.method === "schedule-replace" ? "hierarchical" : "relaxed";
  const execution = asked.execution ?? implied;
  if (asked.method !== undefined && asked.method !== "flat" && execution !== implied) {
    throw new UsageError(
      `throughput(): the method ${show(asked.method)} is for ${implied} execution. Leave out one of the two options.`,
    );
  }
  const modular = execution === "relaxed" ? "longest-paths" : "schedule-replace";
  const long = levels.some(({ firings }) => bigSum(firings) > MANY_FIRINGS + firings.length);
  return { execution, method: asked.method ?? (long ? "flat" : modular) } as const;
}

/** The time per iteration of the top graph. A hierarchy that is not live level by level has none. */
export function hierarchyThroughput(
  resolved: Resolved,
  asked: { execution?: Execution; method?: PeriodMethod },
  budget: Budget,
): HierarchyThroughputData {
  const { execution, method } = choose(resolved, asked);
  const semantics = EXECUTION_SEMANTICS[execution];
  const known = {
    guarantee: "exact",
    complete: true,
    semantics,
    warnings: resolved.warnings,
    execution,
    method,
    conflict: resolved.levels.find(({ conflict }) => conflict)?.conflict ?? null,
  } as const;
  const none = { ...known, period: null, lowerBound: null, criticalCycle: null };
  const open = { ...none, guarantee: "bound", complete: false, period: undefined } as const;
  const status = statusOf(resolved, budget);
  if (status !== "live") return { ...status === "unknown" ? open : none, status };

  const top = settle(resolved.top);
  if (method === "evaluate-schedule-replace") {
    return { ...none, guarantee: "heuristic", status: "live", period: estimatePeriod(top, "throughput()") };
  }
  if (method === "flat") {
    const { complete, period, lowerBound } = throughput(flattenSettled(top, { execution }), {}, budget);
    return { ...complete ? { ...none, period } : open, status: "live", lowerBound };
  }
  const timing = new Timing(top, "throughput()");
  const found = execution === "relaxed"
    ? timing.relaxedPeriod(budget)
    : { ...timing.hierarchicalPeriod(), complete: true };
  return {
    ...found.complete ? { ...known, period: found.time } : open,
    status: "live",
    lowerBound: found.time,
    criticalCycle: found.path ? unfold(found.path, timing.scale) : null,
  };
}
