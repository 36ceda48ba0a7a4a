/** The options of the questions about clusters, and their checks. */
import { PACKING_METHODS, type PackingMethod } from "../../analysis/clusters/choices.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import { type Numeric, Rational } from "../../math/rational.ts";

/** What cut buffers keep, and the budget for sizing buffers that have no capacity. */
export interface ClusterMemoryOptions extends BudgetOptions {
  /**
   * The period that buffers are sized and split for, or `"keep"` for the graph's own one-periodic period.
   * Default: the period that the mapping was packed for, and otherwise liveness only.
   */
  readonly period?: Numeric | "keep";
}

/** The options of `packClusters()`. */
export interface PackClustersOptions extends ClusterMemoryOptions {
  /** Default `"auto"`: the best of all heuristics, improved by local search. `"exact"` adds an integer program. */
  readonly method?: PackingMethod;
  /** Seeds the local search. Default 1. */
  readonly seed?: number;
}

/** The options of `clusterCounts()`. */
export interface ClusterCountsOptions extends ClusterMemoryOptions {
  /** Bytes per cluster. Default: eight sizes, from the largest actor's need to the whole application's. */
  readonly memories?: readonly number[];
  /** Default: `"first-fit"`, `"best-fit-decreasing"`, `"sort-matching"` and `"auto"`. */
  readonly methods?: readonly PackingMethod[];
  /** Seeds the local search. Default 1. */
  readonly seed?: number;
}

const period: check.Check<Rational | "keep"> = (value, where) => {
  if (value === "keep") return value;
  const exact = Rational.parse(value);
  return exact?.gt(0) ? exact : check.reject(value, where, 'a number above 0, or "keep"');
};

/** The checks of {@link ClusterMemoryOptions}. */
export const memoryChecks = { period, ...budgetChecks };

/** The checks of {@link PackClustersOptions}. */
export const packChecks = { method: check.oneOf(PACKING_METHODS), seed: check.natural, ...memoryChecks };

/** The checks of {@link ClusterCountsOptions}. */
export const countsChecks = {
  memories: check.list(check.natural, 1),
  methods: check.list(packChecks.method, 1),
  seed: check.natural,
  ...memoryChecks,
};
