/** The options of slack and merging. */
import type { MergeMethod } from "../../analysis/merging/choices.ts";
import type { SweepBuffers } from "../../analysis/merging/sweep.ts";
import type { BudgetOptions } from "../../math/budget.ts";
import type { Numeric } from "../../math/rational.ts";

/** The options of `slack()`. */
export interface SlackOptions {
  /** The time by which all firings of an iteration must end. Default: the critical path. */
  readonly latency?: Numeric;
}

/** The options of `mergeFirings()`. */
export interface MergeOptions extends BudgetOptions {
  /** The longest period allowed, and the longest that a cluster may take. Default: no limit. */
  readonly period?: Numeric;
  /** The longest critical path allowed. Default: no limit. */
  readonly latency?: Numeric;
  /** How to search for merges. Default `"slack"`: the heuristic of Ali et al. (2017). */
  readonly method?: MergeMethod;
  /** Judges these groups of firings, such as `[["b_0", "b_1"]]`, and searches for none. */
  readonly clusters?: readonly (readonly string[])[];
}

/** The options of `mergeSweep()`. */
export interface MergeSweepOptions extends BudgetOptions {
  /** Default: the period under the smallest live buffers, or their critical path if that is longer. */
  readonly latency?: Numeric;
  /** Into how many equal steps the range of throughput is cut. Default 5. */
  readonly steps?: number;
  /** The choices of buffers, each of which gives a curve. Default: all three. */
  readonly sizing?: readonly SweepBuffers[];
  /** How to search for merges. Default `"slack"`: the heuristic of Ali et al. (2017). */
  readonly method?: MergeMethod;
}

/** The options of `periodicTasks()`. */
export interface PeriodicTasksOptions {
  /** The time per iteration, which is the period of every task. */
  readonly period: Numeric;
  /** The time by which the first job of every task is due. Default: the least possible. */
  readonly latency?: Numeric;
}
