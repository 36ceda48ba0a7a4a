/** The answer of `consistency()`. */
import type { ConsistencyData, RateConflict } from "../../analysis/consistency/consistency.ts";
import type { Count } from "../../math/integer.ts";
import { ExplainedResult } from "../teaching/explanation.ts";

/** Whether the balance equations have a positive solution, with that solution or the cycle that rules it out. */
export class Consistency extends ExplainedResult<ConsistencyData> {
  /** Whether some positive number of firings of every actor restores every channel. */
  get consistent(): boolean {
    return this.data.consistent;
  }

  /** Firings per iteration by actor, where every phase counts as one; `null` if inconsistent. */
  get repetitions(): Readonly<Record<string, Count>> | null {
    return this.data.repetitions;
  }

  /** The same in whole cycles of phases. */
  get cycles(): Readonly<Record<string, Count>> | null {
    return this.data.cycles;
  }

  /** All firings of one iteration; `null` if inconsistent. */
  get repetitionSum(): Count | null {
    return this.data.repetitionSum;
  }

  /** The cycle whose rates conflict; `null` if consistent. */
  get conflict(): RateConflict | null {
    return this.data.conflict;
  }
}
