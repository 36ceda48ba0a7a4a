/** The two kinds of evidence that a search for the period gathers: cycles from below, and schedules from above. */
import type { Wholes } from "../../math/cycle_ratio.ts";
import { Rational } from "../../math/rational.ts";
import type { FiringCycle } from "./firing_cycle.ts";

/**
 * A K-periodic schedule of some actors. It gives the start of some firings of each block; any other starts with the
 * firing before it, or at the end of that firing if a self-loop forbids overlap.
 */
export interface PartSchedule {
  /** The actors, by position. The other lists follow their order. */
  readonly actors: ArrayLike<number>;
  /** Cycles of phases in each block. */
  readonly k: readonly number[];
  /** The nodes of actor i run from `firstNode[i]` up to `firstNode[i + 1]`. */
  readonly firstNode: ArrayLike<number>;
  /** The cyclic firing of each node. */
  readonly firing: ArrayLike<number>;
  /** Node v starts at `sums[2v] - ratio * sums[2v + 1]` ticks. */
  readonly sums: Wholes;
  readonly ratio: Rational;
  /** The time per iteration of the graph. */
  readonly period: Rational;
}

/** A strongly connected part, run on its own, is in the same state after `from` firings and after `firings` more. */
export interface Recurrence {
  /** The actors, by position. The other lists follow their order. */
  readonly actors: ArrayLike<number>;
  readonly from: readonly number[];
  readonly firings: readonly number[];
  /** The time per iteration of the graph. */
  readonly period: Rational;
}

/** The slowest real cycle so far, and the parts whose period is known from their states. */
export class Findings {
  /** No execution has a shorter period. */
  lower: Rational = Rational.ZERO;
  /** The cycle that shows it, or the one that deadlocks. Absent if only a recurrence shows it. */
  cycle: FiringCycle | undefined;
  deadlock = false;
  readonly recurrences: Recurrence[] = [];

  /** Keeps `recurrence`, whose critical cycle may be known too. */
  offerRecurrence(recurrence: Recurrence, cycle?: FiringCycle): void {
    this.recurrences.push(recurrence);
    if (recurrence.period.gt(this.lower)) [this.lower, this.cycle] = [recurrence.period, cycle];
  }

  /** Keeps `cycle` if it is slower than all before. */
  offer(cycle: FiringCycle): void {
    if (this.deadlock) return;
    this.deadlock = cycle.iterations.num <= 0n;
    const period = this.deadlock ? this.lower : cycle.time.div(cycle.iterations);
    if (this.deadlock || period.gt(this.lower)) [this.lower, this.cycle] = [period, cycle];
  }
}
