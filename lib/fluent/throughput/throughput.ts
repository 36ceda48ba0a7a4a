/** The answer of `throughput()`. */
import type { CriticalCycle } from "../../analysis/throughput/critical_cycle.ts";
import type { ThroughputData, ThroughputMethod } from "../../analysis/throughput/throughput.ts";
import { verifyThroughput } from "../../analysis/throughput/verify.ts";
import type { BudgetOptions } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import { explainThroughput } from "../../view/explain/throughput.ts";
import { presentThroughput } from "../../view/present/throughput.ts";
import { ThroughputResult } from "./period.ts";

/** The options of `throughput()`. */
export interface ThroughputOptions extends BudgetOptions {
  /**
   * `"k-iter"` expands the graph only as far as its critical cycles ask. `"cycle-ratio"` expands a whole iteration.
   * `"state-space"` executes the graph until its state recurs. All are exact. The default, `"auto"`, lets the
   * first and the last take turns.
   */
  readonly method?: ThroughputMethod;
}

/** The time per iteration when every firing starts as soon as it can, and the cycle that sets it. */
export class Throughput extends ThroughputResult<Omit<ThroughputData, "evidence">> {
  /** Wraps the answer for `model`. */
  constructor(model: GraphModel, answer: ThroughputData) {
    const { evidence: _evidence, ...data } = answer;
    super({
      data,
      present: () => presentThroughput(model, answer),
      verify: () => verifyThroughput(model, answer),
      explain: () => explainThroughput(model, answer),
    });
  }

  /** The cycle that proves `lowerBound`, or the one that deadlocks. `null` if no cycle takes time, or if it runs
   * through millions of firings of the state space. */
  get criticalCycle(): CriticalCycle | null {
    return this.data.criticalCycle;
  }

  /** The method that gave the answer. */
  get method(): Exclude<ThroughputMethod, "auto"> {
    return this.data.method;
  }
}
