/** The run behind one value or verdict of a search. */
import { ModelError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Rational } from "../../math/rational.ts";
import { inUnits, type System } from "./system.ts";
import type { TimingData, TimingWait } from "./timing.ts";
import { type Goal, measuredBetween, type Trace, traceOf } from "./trace.ts";

/** A run from time 0. */
export interface WitnessData extends Outcome {
  readonly application: string;
  /** Such as "worst period", "deadlock" or "starvation". */
  readonly shows: string;
  /** `null` for a deadlock or starvation. */
  readonly value: Rational | null;
  readonly waits: readonly TimingWait[] | null;
  readonly trace: Trace;
  /** The ticks between which it shows that. */
  readonly window: readonly [from: number, to: number];
}

/** The run that attains `goal`. The worst that a run can do is to deadlock or starve. */
export function witnessOf(system: System, data: TimingData, goal: Goal, where: string): WitnessData {
  const [{ application: i, metric, side }, { evidence, semantics, complete, guarantee }] = [goal, data];
  const common = { guarantee, complete, semantics, application: system.applications[i].name, waits: data.deadlock };
  const stall = evidence.deadlock ?? (side === "worst" ? evidence.seen[i].starvation : undefined);
  if (stall) {
    const trace = traceOf(system, stall);
    const window = [trace.iterations[i].completed.at(evidence.deadlock ? -2 : -1) ?? 0, trace.end] as const;
    return { ...common, shows: evidence.deadlock ? "deadlock" : "starvation", value: null, trace, window };
  }
  const extreme = evidence.seen[i][metric][side];
  if (!extreme) {
    const remedy = complete ? "Its sink never completes an iteration that its source has begun." : "Raise timeLimit.";
    throw new ModelError(`${where}: the search met no ${metric} of ${show(common.application)}. ${remedy}`);
  }
  const [trace, shows] = [traceOf(system, extreme.path, goal), `${side} ${metric}${complete ? "" : " seen"}`];
  return {
    ...common,
    shows,
    value: inUnits(system, extreme.ticks),
    trace,
    window: measuredBetween(trace.iterations[i], metric),
  };
}
