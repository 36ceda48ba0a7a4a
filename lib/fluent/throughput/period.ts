/** What the answers of `throughput()` share, whatever the kind of model. */
import type { RateConflict } from "../../analysis/consistency/consistency.ts";
import type { ThroughputData, ThroughputStatus } from "../../analysis/throughput/throughput.ts";
import type { Outcome } from "../../base/outcome.ts";
import { Rational } from "../../math/rational.ts";
import { Result } from "../display/result.ts";

/** The inverse of a period: 0 if the model comes to a stop, and `null` if it is unbounded or there is no period. */
export function throughputOf(period: Rational | null | undefined, stops: boolean): Rational | null {
  return stops ? Rational.ZERO : period?.gt(0) ? Rational.ONE.div(period) : null;
}

/** A period, with what is proven of it. */
export abstract class ThroughputResult<
  Data extends Outcome & Pick<ThroughputData, "status" | "period" | "lowerBound" | "conflict">,
> extends Result<Data> {
  /** `"live"`, `"deadlock"`, `"inconsistent"`, or `"unknown"` if a limit came before deadlock was ruled out. */
  get status(): ThroughputStatus {
    return this.data.status;
  }

  /**
   * The time per iteration: 0 if nothing bounds the throughput, and `null` on deadlock or inconsistency.
   * If `guarantee` is `"bound"`, it is `upperBound`, or `undefined` while there is none.
   */
  get period(): Rational | null | undefined {
    return this.data.period;
  }

  /** Iterations per time unit, the inverse of `period`: 0 on deadlock, and `null` if unbounded or without a period. */
  get throughput(): Rational | null {
    return throughputOf(this.period, this.status === "deadlock");
  }

  /** No execution has a shorter period. `null` on deadlock or inconsistency, and for an estimate. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** Some execution has this period. `null` if none is known, and for an estimate. */
  get upperBound(): Rational | null {
    return this.guarantee === "heuristic" ? null : this.period ?? null;
  }

  /** The cycle whose rates conflict; `null` if there is none. */
  get conflict(): RateConflict | null {
    return this.data.conflict;
  }
}
