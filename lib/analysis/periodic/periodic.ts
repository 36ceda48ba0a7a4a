/** One-periodic and K-periodic schedules (Benabid-Najjar et al. 2012; Bodin et al. 2012, 2013 and 2016). */
import type { Outcome } from "../../base/outcome.ts";
import { Budget } from "../../math/budget.ts";
import { type CycleRatio, maxCycleRatio } from "../../math/cycle_ratio.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff, keyedByName } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { balance, type Iteration } from "../consistency/balance.ts";
import { describeConflict, type RateConflict } from "../consistency/consistency.ts";
import { expand, type Expansion, expansionSize, planFor } from "../expansion/expand.ts";
import { Network } from "../expansion/network.ts";
import { type CriticalCycle, describeCycle } from "../throughput/critical_cycle.ts";
import { PeriodEvaluator } from "../throughput/evaluator.ts";
import type { PartSchedule } from "../throughput/findings.ts";
import { type FiringCycle, totals } from "../throughput/firing_cycle.ts";
import { affordable, scheduleOf } from "../throughput/k_iter.ts";
import { startUp } from "../throughput/startup.ts";
import { type ConstraintCycle, constraintCycle } from "./constraint_cycle.ts";

/** `"infeasible"`: no schedule has these blocks, whether or not the graph is live. `"unknown"`: the budget ended. */
export type ScheduleStatus = "feasible" | "infeasible" | "deadlock" | "inconsistent" | "unknown";

/** The best schedule with the given blocks. */
export interface PeriodicData extends Outcome {
  readonly status: ScheduleStatus;
  /** `null` if there is no such schedule, and `undefined` if that is unknown. */
  readonly period: Rational | null | undefined;
  /** Cycles of phases after which each actor's starts repeat. */
  readonly k: Readonly<Record<string, number>>;
  /** The constraints that rule out a shorter period, or any. */
  readonly criticalCycle: ConstraintCycle | null;
  readonly deadlock: CriticalCycle | null;
  readonly conflict: RateConflict | null;
  /** The earliest starts from 0 with that period, for all actors. */
  readonly schedule: PartSchedule | null;
  /** The firings per actor that run self-timed before the schedule takes over. Empty without initial phases. */
  readonly prologue: readonly bigint[];
}

const SEMANTICS = "each actor repeats the starts of k cycles of phases at a fixed interval";

const GLANCE_SECONDS = 2;

/** The least period and the earliest starts for it. `instant` lets pass the cycles without time and height. */
function solve(expansion: Expansion, instant: boolean, budget: Budget): CycleRatio {
  const least = maxCycleRatio(expansion, { atLeast: Rational.ZERO, instant, budget });
  if (least.kind !== "ratio" || least.cycle.length === 0) return least;
  const earliest = maxCycleRatio(expansion, { atLeast: least.ratio, instant, budget });
  return earliest.kind === "ratio" ? { ...earliest, cycle: least.cycle } : earliest;
}

/** The cycle that deadlocks, if a short look finds one. Without a schedule, that is the more useful thing to know. */
function deadlockOf(model: GraphModel, iteration: Iteration, budget: Budget): FiringCycle | undefined {
  const { period, cycle } = new PeriodEvaluator(model, iteration).evaluate(
    budget.part(Math.min(1, GLANCE_SECONDS / budget.remaining)),
  );
  return period === null ? cycle : undefined;
}

/** The schedule with the least period in which actor a repeats after `k[a]` cycles. Polynomial in the sum of `k`. */
export function periodicSchedule(
  model: GraphModel,
  k: readonly number[],
  budget: Budget = Budget.unlimited(),
): PeriodicData {
  const base = {
    ...{
      guarantee: "exact",
      complete: true,
      semantics: SEMANTICS,
      k: keyedByName(model.actors, (_, a) => k[a]),
    } as const,
    ...{ period: null, criticalCycle: null, deadlock: null, conflict: null, schedule: null, prologue: [] },
  };
  const unknown = { ...base, status: "unknown", guarantee: "bound", complete: false, period: undefined } as const;
  const balanced = balance(model);
  if ("conflict" in balanced) {
    return { ...base, status: "inconsistent", conflict: describeConflict(model, balanced.conflict) };
  }
  const explicit = makeExplicit(model);
  const stuck = (cycle: FiringCycle) =>
    ({ ...base, status: "deadlock", deadlock: describeCycle(explicit, cycle) }) as const;
  const network = new Network(explicit.model, balanced.iteration);
  const { deadlock, prologue } = startUp(network, budget);
  if (deadlock) return stuck(deadlock);
  const channels = explicit.model.channels.flatMap((channel, c) => isSwitchedOff(channel) ? [] : [c]);
  const plan = planFor(network, { actors: [...model.actors.keys()], channels });
  const size = expansionSize(plan, k);
  if (!prologue || !affordable(size, budget)) return unknown;

  const expansion = expand(plan, k, size);
  let solved = solve(expansion, false, budget);
  if (solved.kind === "token-free" && totals(expansion, solved.cycle)[0] === 0n) {
    // Firings that take no time may share an instant, provided that they can be put in some order.
    const { period, cycle } = new PeriodEvaluator(explicit.model, balanced.iteration).evaluate(budget);
    if (period === undefined) return unknown;
    if (period === null) return stuck(cycle!);
    solved = solve(expansion, true, budget);
  }
  if (solved.kind === "unfinished" || solved.kind === "acyclic") return unknown;
  const criticalCycle = solved.cycle.length > 0 ? constraintCycle(explicit, expansion, solved.cycle) : null;
  if (solved.kind === "token-free") {
    const cycle = deadlockOf(explicit.model, balanced.iteration, budget);
    return cycle ? stuck(cycle) : { ...base, status: "infeasible", criticalCycle };
  }
  const schedule = scheduleOf(expansion, solved);
  return { ...base, status: "feasible", period: schedule.period, criticalCycle, schedule, prologue };
}
