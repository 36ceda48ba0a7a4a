/** The options of real-time analysis. */
import type { Metric } from "../../analysis/realtime/observers.ts";
import type { Plant } from "../../analysis/realtime/simulate.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, type BudgetOptions } from "../../math/budget.ts";
import { nonNegativeRational, type Numeric, Rational } from "../../math/rational.ts";
import type { ByName } from "../graph/builder.ts";

/** The options of `timing()`. */
export interface TimingOptions extends BudgetOptions {
  /** The most that `metric` may be: for every application, or by name. */
  readonly deadline?: Numeric | ByName<Numeric>;
  /** What the deadline and the finding are about. Default: the latency of a triggered application, and else the period. */
  readonly metric?: Metric;
}

/** The options of `simulateTiming()`. */
export interface SimulateTimingOptions extends BudgetOptions {
  /** Chooses the random run. Default 1. */
  readonly seed?: number;
  /** The iterations that the slowest application completes. Default 100. */
  readonly iterations?: number;
  /** Called as each iteration completes. It cannot change the timing. */
  readonly plant?: Plant;
  /** A second plant, for which every step ends at its start. Its outputs are compared with those of `plant`. */
  readonly reference?: Plant;
}

/** Accepts a metric. */
export const aMetric: check.Check<Metric> = check.oneOf(["period", "latency"]);

/** The checks of {@link TimingOptions}. */
export const timingChecks = {
  deadline: (value: unknown, where: string): Rational | Map<string, Rational> =>
    typeof value === "object" && !Rational.parse(value)
      ? check.byName(nonNegativeRational)(value, where)
      : nonNegativeRational(value, where),
  metric: aMetric,
  ...budgetChecks,
};

/** The checks of how much to simulate. */
export const sampleChecks = { seed: check.whole(Number.MIN_SAFE_INTEGER), iterations: check.positive };
