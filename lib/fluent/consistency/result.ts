/** The answer of `consistency()`. */
import type { ConsistencyData, RateConflict } from "../../analysis/consistency/consistency.ts";
import type { Outcome } from "../../base/outcome.ts";
import type { Count } from "../../math/integer.ts";
import { Result } from "../display/result.ts";

/** What every answer about the balance of rates has. */
export abstract class ConsistencyResult<
  Data extends Outcome & Pick<ConsistencyData, "consistent" | "repetitionSum" | "conflict">,
> extends Result<Data> {
  /** Whether some positive number of firings of every actor restores every channel. */
  get consistent(): boolean {
    return this.data.consistent;
  }

  /** All firings of one iteration, which in a hierarchy are those of its ordinary actors; `null` if inconsistent. */
  get repetitionSum(): Count | null {
    return this.data.repetitionSum;
  }

  /** The cycle whose rates conflict; `null` if there is none. */
  get conflict(): RateConflict | null {
    return this.data.conflict;
  }
}

/** Whether the balance equations have a positive solution, with that solution or the cycle that rules it out. */
export class Consistency extends ConsistencyResult<ConsistencyData> {
  /** Firings per iteration by actor, where every phase counts as one; `null` if inconsistent. */
  get repetitions(): Readonly<Record<string, Count>> | null {
    return this.data.repetitions;
  }

  /** Whole cycles of phases per iteration, by actor; `null` if inconsistent. */
  get cycles(): Readonly<Record<string, Count>> | null {
    return this.data.cycles;
  }
}
