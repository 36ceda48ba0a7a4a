/** Maximal throughput: the time per iteration when every firing starts as soon as it can. */
import type { Outcome } from "../../base/outcome.ts";
import { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { balance } from "../consistency/balance.ts";
import { describeConflict, type RateConflict } from "../consistency/consistency.ts";
import { type CriticalCycle, describeCycle } from "./critical_cycle.ts";
import { PeriodEvaluator } from "./evaluator.ts";
import type { PartSchedule } from "./findings.ts";

/** The ways to find the period. All are exact. */
export const THROUGHPUT_METHODS = ["k-iter", "cycle-ratio"] as const;

/** A way to find the period. */
export type ThroughputMethod = typeof THROUGHPUT_METHODS[number];

/** The semantics of all timed analyses, unless an option says otherwise. */
export const SELF_TIMED = "self-timed; tokens and space are taken at a firing's start and released at its end";

/** `"unknown"` means that the budget ended before deadlock was found or ruled out. */
export type ThroughputStatus = "live" | "deadlock" | "inconsistent" | "unknown";

/** The answer to the throughput question. */
export interface ThroughputData extends Outcome {
  readonly status: ThroughputStatus;
  /** Exact if `complete`, and otherwise `upperBound`. `null` on deadlock or inconsistency, `undefined` if unknown. */
  readonly period: Rational | null | undefined;
  /** No execution has a shorter period. `null` on deadlock or inconsistency. */
  readonly lowerBound: Rational | null;
  /** Some execution has this period. `null` unless the graph is known to be live. */
  readonly upperBound: Rational | null;
  /** The cycle behind `lowerBound`, or the one that deadlocks. */
  readonly criticalCycle: CriticalCycle | null;
  readonly conflict: RateConflict | null;
  readonly method: ThroughputMethod;
  /** The evidence for `upperBound`, for the verifier. It can be large, so it stays out of JSON. */
  readonly schedules: readonly PartSchedule[];
}

/** The period, with a critical cycle and a schedule as evidence, or bounds on it if the budget ends first. */
export function throughput(
  model: GraphModel,
  { method = "k-iter" }: { readonly method?: ThroughputMethod } = {},
  budget: Budget = Budget.unlimited(),
): ThroughputData {
  const exact = { guarantee: "exact", complete: true, semantics: SELF_TIMED, method } as const;
  const none = { period: null, lowerBound: null, upperBound: null, criticalCycle: null, conflict: null, schedules: [] };
  const solved = balance(model);
  if ("conflict" in solved) {
    return { ...exact, ...none, status: "inconsistent", conflict: describeConflict(model, solved.conflict) };
  }
  const explicit = makeExplicit(model);
  const evaluator = new PeriodEvaluator(explicit.model, solved.iteration);
  const { period, lower, upper, cycle, schedules } = evaluator.evaluate(budget, method);
  const criticalCycle = cycle ? describeCycle(explicit, cycle) : null;
  if (period === null) return { ...exact, ...none, status: "deadlock", criticalCycle };
  return {
    ...exact,
    ...period === undefined && { guarantee: "bound", complete: false },
    status: upper ? "live" : "unknown",
    period: upper,
    lowerBound: lower,
    upperBound: upper ?? null,
    criticalCycle,
    conflict: null,
    schedules,
  };
}
