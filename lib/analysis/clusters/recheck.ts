/** The throughput of a mapped graph, beside that of the graph before its buffers were cut. */
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { throughput } from "../throughput/throughput.ts";

/** What became of the period. */
export interface Recheck {
  /** The self-timed period with the transfers; `null` on deadlock; `undefined` if unknown. An upper bound if incomplete. */
  readonly period: Rational | null | undefined;
  /** The period to keep: the one asked for, or else that of the same buffers uncut. `null` and `undefined` likewise. */
  readonly target: Rational | null | undefined;
  /** Whether the mapped graph runs at least as fast as the target; `null` if the budget ended first. */
  readonly kept: boolean | null;
  /** Whether both periods are exact. */
  readonly complete: boolean;
}

/** Compares the exact throughput of `mapped` with the period `promised`, or else with that of `bounded`. */
export function recheck(bounded: GraphModel, mapped: GraphModel, promised: Rational | null, budget: Budget): Recheck {
  const isCut = mapped.actors.length > bounded.actors.length;
  const before = promised
    ? { period: promised, lowerBound: promised, upperBound: promised, complete: true }
    : throughput(bounded, {}, isCut ? budget.part(0.4) : budget);
  const after = promised || isCut ? throughput(mapped, {}, budget) : before;
  const outcome = { period: after.period, target: before.period, complete: before.complete && after.complete };
  if (after.period === null) return { ...outcome, kept: false };
  if (after.upperBound && (after === before || !before.lowerBound || after.upperBound.le(before.lowerBound))) {
    return { ...outcome, kept: true };
  }
  return { ...outcome, kept: before.upperBound && after.lowerBound?.gt(before.upperBound) ? false : null };
}
