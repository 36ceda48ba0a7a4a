/** The options of mapping search and optimal schedules, and their checks. */
import { MAPPING_METHODS, type MappingMethod } from "../../analysis/mapping_search/choices.ts";
import type { SearchSettings } from "../../analysis/mapping_search/search.ts";
import type { Tolerance } from "../../analysis/optimal/optimal.ts";
import type { Goal, Snapshot } from "../../analysis/optimal/reach.ts";
import { BUFFER_RULES, type BufferRule } from "../../analysis/parallelism/choices.ts";
import { PRIORITIES } from "../../analysis/scheduling/choices.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import type { Numeric } from "../../math/rational.ts";
import type { ByName } from "../graph/builder.ts";

/** The options of `optimalSchedule()`. */
export interface OptimalScheduleOptions extends Tolerance, BudgetOptions {}

/** The options of `fastestSchedule()`. */
export interface FastestScheduleOptions extends OptimalScheduleOptions {
  /** How many iterations to run. Default 1. */
  readonly iterations?: number;
}

/** The options of `processorFront()`. */
export interface ProcessorFrontOptions extends OptimalScheduleOptions {
  /** Ends the front at this many processors. Default 16. */
  readonly maxProcessors?: number;
}

/** The options of `processorsNeeded()`. */
export interface ProcessorsNeededOptions extends BudgetOptions {
  /** The longest period allowed. Default: the self-timed one. */
  readonly period?: Numeric;
}

/** The options of `parallelism()`. */
export interface ParallelismOptions extends BudgetOptions {
  /** How to bound the channels that have no capacity. Default `"iterations"`. */
  readonly sizing?: BufferRule;
}

/** The options of `findMapping()`. */
export interface FindMappingOptions extends SearchSettings, BudgetOptions {
  /** How to search. Default `"auto"`: the best quick method, improved by moving and swapping actors. */
  readonly method?: MappingMethod;
}

/** The options of `compareMappings()`. The limits are for all methods together. */
export interface CompareMappingsOptions extends SearchSettings, BudgetOptions {
  /** Default: all, but `"max-cut"` only for up to 12 actors, and only those that the graph is not too large for. */
  readonly methods?: readonly MappingMethod[];
}

/** A state, described by exact counts. What is left out may have any value. */
export interface StatePattern {
  /** Tokens by channel. */
  readonly tokens?: ByName<number>;
  /** Running firings by actor. */
  readonly running?: ByName<number>;
  /** Ended firings by actor. */
  readonly fired?: ByName<number>;
  /** With `false`, some firing must have started. */
  readonly initial?: boolean;
}

/** What `reach()` looks for. */
export type ReachGoal = "deadlock" | StatePattern | ((state: Snapshot) => boolean);

/** The checks of {@link OptimalScheduleOptions}. */
export const optimalChecks = { tolerance: check.between(0, 1000), ...budgetChecks };

/** The checks of {@link ParallelismOptions}. */
export const parallelismChecks = { sizing: check.oneOf(BUFFER_RULES), ...budgetChecks };

/** Accepts a way to search for a mapping. */
export const aMappingMethod: check.Check<MappingMethod> = check.oneOf(MAPPING_METHODS);

/** The checks of what all mapping methods take. */
export const searchChecks = {
  seed: check.whole(-Number.MAX_SAFE_INTEGER),
  priority: check.oneOf(PRIORITIES),
  population: check.whole(2, 100_000),
  generations: check.natural,
  crossover: check.between(0, 1),
  mutation: check.between(0, 1),
  ...parallelismChecks,
};

/** Accepts a {@link ReachGoal}. */
export const aGoal: check.Check<Goal> = (value, where) => {
  if (value === "deadlock") return value;
  if (typeof value === "function") return (state) => check.flag(value(state), `${where}: what the function returns`);
  if (typeof value !== "object" || value === null) {
    check.reject(value, where, '"deadlock", counts such as { running: { a: 2 } }, or a function of the state');
  }
  const counts = check.byName(check.natural);
  return check.options(value, where, { tokens: counts, running: counts, fired: counts, initial: check.flag });
};
