/** The data of designs side by side. */
import type { Guarantee, Outcome } from "../../base/outcome.ts";
import type { Rational } from "../../math/rational.ts";
import type { Difference } from "./differences.ts";

/** What designs are compared by. Less is better in each. */
export const QUANTITIES = ["period", "latency", "memory"] as const;
/** What designs are compared by. */
export type Quantity = typeof QUANTITIES[number];

/** One quantity of one design. */
export interface Measurement {
  /** `null` if the design has none, or if it is unknown. */
  readonly value: Rational | null;
  /** `"bound"`: the true value is at most this. */
  readonly guarantee: Guarantee;
  /** False if a limit ended the analysis early. */
  readonly complete: boolean;
  /** Why there is no value, or no exact one; otherwise `null`. */
  readonly reason: string | null;
}

/** A design's quantities under its label. */
export interface MeasuredDesign extends Readonly<Record<Quantity, Measurement>> {
  /** Its label. */
  readonly name: string;
}

/** The answer of a comparison. */
export interface ComparisonData extends Outcome {
  readonly designs: readonly MeasuredDesign[];
  readonly differences: readonly Difference[];
}
