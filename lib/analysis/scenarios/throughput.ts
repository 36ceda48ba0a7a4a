/** The worst-case throughput of a scenario model. */
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import { type CriticalStep, type Weighted, worstCase } from "./automaton.ts";
import { endlessPart, machineOfPattern } from "./machine.ts";
import { type Fitness, type Prepared, requireEndless } from "./prepare.ts";
import { compact, scenarioSteps } from "./steps.ts";

/** What `throughput()` found: a period, time that passes without reward, or why the model cannot run. */
export type ScenarioStatus = Fitness["status"] | "stalled" | "unknown";

/** The answer to the throughput question. */
export interface ScenarioThroughputData extends Omit<Fitness, "status"> {
  readonly status: ScenarioStatus;
  /** `undefined` if the budget ended. */
  readonly period: Rational | null | undefined;
  readonly cycle: readonly CriticalStep[];
  /** Whether the cycle's scenarios are parts of an expression. */
  readonly compacted: boolean;
}

/** The machine whose cycles decide the period of a live model, with its matrices. Discard it if `budget` has ended. */
export function weightedOf(prepared: Prepared, compacted: boolean, budget?: Budget): Weighted {
  const { model: { expression }, machine, tokens } = prepared;
  const steps = scenarioSteps(prepared, budget);
  if (!expression) return { machine, steps, tokens };
  const endless = endlessPart(expression);
  const short = compacted ? compact(endless, steps, tokens.length, false, budget) : { pattern: endless, steps };
  return { machine: machineOfPattern(short.pattern), steps: short.steps, tokens };
}

/** The most time per reward over all endless sequences of scenarios, with the sequence that takes it. */
export function scenarioThroughput(prepared: Prepared, budget: Budget, compacting = true): ScenarioThroughputData {
  const { fitness, model } = prepared;
  const none = { ...fitness, cycle: [], compacted: compacting && model.expression !== undefined };
  if (fitness.status !== "live") return { ...none, period: null };
  requireEndless(prepared, "throughput()");
  const weighted = weightedOf(prepared, none.compacted, budget);
  const worst = budget.reason ? undefined : worstCase(weighted, budget);
  if (!worst) return { ...none, status: "unknown", period: undefined, complete: false, guarantee: "bound" };
  return { ...none, ...worst, status: worst.period ? "live" : "stalled" };
}
