/** The answer of `throughput()`. */
import type { RateConflict } from "../../analysis/consistency/consistency.ts";
import type { CriticalCycle } from "../../analysis/throughput/critical_cycle.ts";
import type { ThroughputData, ThroughputMethod, ThroughputStatus } from "../../analysis/throughput/throughput.ts";
import { verifyThroughput } from "../../analysis/throughput/verify.ts";
import type { BudgetOptions } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { explainThroughput } from "../../view/explain/throughput.ts";
import { presentThroughput } from "../../view/present/throughput.ts";
import { ExplainedResult } from "../teaching/explanation.ts";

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
export class Throughput extends ExplainedResult<Omit<ThroughputData, "evidence">> {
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

  /** `"live"`, `"deadlock"`, `"inconsistent"`, or `"unknown"` if a limit came before deadlock was ruled out. */
  get status(): ThroughputStatus {
    return this.data.status;
  }

  /**
   * The time per iteration: 0 if nothing bounds the throughput, and `null` on deadlock or inconsistency.
   * If a limit ended the search, it is `upperBound`, or `undefined` while the status is unknown.
   */
  get period(): Rational | null | undefined {
    return this.data.period;
  }

  /** Iterations per time unit, the inverse of `period`: 0 on deadlock, and `null` if unbounded or without a period. */
  get throughput(): Rational | null {
    const { status, period } = this.data;
    return status === "deadlock" ? Rational.ZERO : period && period.num > 0n ? Rational.ONE.div(period) : null;
  }

  /** No execution has a shorter period. `null` on deadlock or inconsistency. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** Some execution has this period. `null` unless the graph is known to be live. */
  get upperBound(): Rational | null {
    return this.data.upperBound;
  }

  /** The cycle that proves `lowerBound`, or the one that deadlocks. `null` if no cycle takes time, or if it runs
   * through millions of firings of the state space. */
  get criticalCycle(): CriticalCycle | null {
    return this.data.criticalCycle;
  }

  /** The cycle whose rates conflict; `null` if consistent. */
  get conflict(): RateConflict | null {
    return this.data.conflict;
  }

  /** The method that gave the answer. */
  get method(): Exclude<ThroughputMethod, "auto"> {
    return this.data.method;
  }
}
