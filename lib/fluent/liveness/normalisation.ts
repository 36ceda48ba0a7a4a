/** The answers of `normalisation()` and `precedences()`. */
import type { NormalisationData } from "../../analysis/normalisation/normalisation.ts";
import type { Precedence, PrecedenceData } from "../../analysis/normalisation/precedences.ts";
import type { Count } from "../../math/integer.ts";
import { Result } from "../display/result.ts";

/** The least multipliers that give each actor one total rate on all its channels. */
export class Normalisation extends Result<NormalisationData> {
  /** The multiplier by channel. */
  get multipliers(): Readonly<Record<string, Count>> {
    return this.data.multipliers;
  }

  /** The tokens that each actor then moves per cycle of phases, on each of its channels. */
  get rates(): Readonly<Record<string, Count>> {
    return this.data.rates;
  }

  /** The greatest common divisor of each channel's rates and thresholds, before multiplying. */
  get steps(): Readonly<Record<string, number>> {
    return this.data.steps;
  }
}

/** The pairs of firings that a channel orders, without those that follow from others. */
export class Precedences extends Result<PrecedenceData> {
  /** The pairs, in order. Firings count from 0, and every phase is one. */
  get pairs(): readonly Precedence[] {
    return this.data.pairs;
  }
}
