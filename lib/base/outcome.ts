/** What every analysis says about its own answer. */

/** `"exact"`: proven. `"bound"`: on a stated side of the true value. `"heuristic"`: no claim of being the best. */
export type Guarantee = "exact" | "bound" | "heuristic";

/** The part that the data of every result has. */
export interface Outcome {
  /** How good the answer is. */
  readonly guarantee: Guarantee;
  /** False when a budget ended the search early. */
  readonly complete: boolean;
  /** The semantics under which the answer holds, in a few words. */
  readonly semantics: string;
  /** Legal but probably unintended input, and caveats of the answer. */
  readonly warnings?: readonly string[];
}
