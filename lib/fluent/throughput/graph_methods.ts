/** Throughput, self-timed execution and periodic schedules. */
import { throughput, THROUGHPUT_METHODS } from "../../analysis/throughput/throughput.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, withBudget } from "../../math/budget.ts";
import { LivenessMethods } from "../liveness/graph_methods.ts";
import { Throughput, type ThroughputOptions } from "./throughput.ts";

/** The checks of {@link ThroughputOptions}. */
export const throughputChecks = { method: check.oneOf(THROUGHPUT_METHODS), ...budgetChecks };

/** The methods of a graph for throughput, self-timed execution and periodic schedules. */
export abstract class ThroughputMethods extends LivenessMethods {
  /**
   * Finds the period: the time per iteration in the long run, when every firing starts as soon as it can on unlimited
   * processors. It is the largest over all strongly connected parts. Capacities and concurrency limits apply.
   *
   * Exact, by K-Iter (Bodin et al. 2016), by the cycle ratio of the expansion, or by the state space (Ghamarian et al.
   * 2006). The worst case grows with the firings of an iteration; if a limit comes first, the result holds both bounds.
   *
   * @example
   * ```ts
   * import { graph } from "../../../mod.ts";
   * const g = graph("mixer", { concurrency: 1 })
   *   .actor("a", { time: 100 })
   *   .actor("b", { time: 300 })
   *   .channel("a", "b", { produce: 20, consume: 50 });
   * console.assert(String(g.throughput().period) === "600");
   * ```
   */
  throughput(options?: ThroughputOptions): Throughput {
    const given = check.options(options, "throughput()", throughputChecks);
    const { model } = this;
    return new Throughput(model, withBudget("Throughput", given, (budget) => throughput(model, given, budget)));
  }
}
