/** Maximal throughput: the time per iteration when every firing starts as soon as it can. */
import type { Outcome } from "../../base/outcome.ts";
import { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { balance } from "../consistency/balance.ts";
import { describeConflict, type RateConflict } from "../consistency/consistency.ts";
import { type CriticalCycle, describeCycle } from "./critical_cycle.ts";
import { type Evaluation, type Evidence, PeriodEvaluator } from "./evaluator.ts";
import type { ThroughputMethod } from "./part_search.ts";

export { THROUGHPUT_METHODS, type ThroughputMethod } from "./part_search.ts";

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
  /** The cycle behind `lowerBound`, or the one that deadlocks. `null` for 0, or if it is too long to keep. */
  readonly criticalCycle: CriticalCycle | null;
  readonly conflict: RateConflict | null;
  readonly method: Evaluation["method"];
  /** The evidence for `upperBound`, for the verifier. It can be large, so it stays out of JSON. */
  readonly evidence: Evidence;
}

/** The answer for a graph that there was no time to look at. */
export function unknownThroughput(method: ThroughputMethod = "auto"): ThroughputData {
  return {
    guarantee: "bound",
    complete: false,
    semantics: SELF_TIMED,
    status: "unknown",
    period: undefined,
    lowerBound: Rational.ZERO,
    upperBound: null,
    criticalCycle: null,
    conflict: null,
    method: method === "auto" ? "k-iter" : method,
    evidence: { schedules: [], recurrences: [] },
  };
}

/** The period, with a critical cycle and a schedule as evidence, or bounds on it if the budget ends first. */
export function throughput(
  model: GraphModel,
  { method = "auto" }: { readonly method?: ThroughputMethod } = {},
  budget: Budget = Budget.unlimited(),
): ThroughputData {
  const exact = { guarantee: "exact", complete: true, semantics: SELF_TIMED } as const;
  const none = { period: null, lowerBound: null, upperBound: null, criticalCycle: null, conflict: null };
  const solved = balance(model);
  if ("conflict" in solved) {
    const unused = { method: method === "auto" ? "k-iter" : method, evidence: { schedules: [], recurrences: [] } };
    return { ...exact, ...none, ...unused, status: "inconsistent", conflict: describeConflict(model, solved.conflict) };
  }
  const explicit = makeExplicit(model);
  const evaluator = new PeriodEvaluator(explicit.model, solved.iteration);
  const { period, lower, upper, cycle, ...proof } = evaluator.evaluate(budget, method);
  const criticalCycle = cycle ? describeCycle(explicit, cycle) : null;
  if (period === null) return { ...exact, ...none, ...proof, status: "deadlock", criticalCycle };
  return {
    ...exact,
    ...period === undefined && { guarantee: "bound", complete: false },
    status: upper ? "live" : "unknown",
    period: upper,
    lowerBound: lower,
    upperBound: upper ?? null,
    criticalCycle,
    conflict: null,
    ...proof,
  };
}
