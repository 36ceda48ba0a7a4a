/** What the descriptions of all figures have in common. */
import type { Rational } from "../../math/rational.ts";

/** A quantity. It is placed as a double, and labelled exactly. */
export type Value = number | bigint | Rational;

/** A colour of the palette. Red is kept for what is marked. */
export type Tone = "blue" | "orange" | "green" | "pink" | "sky" | "yellow" | "purple" | "brown" | "grey" | "red";

/** The words round a figure. */
export interface Titled {
  readonly title: string;
  /** A sentence in small print underneath. */
  readonly note?: string;
}

/** A figure whose items take the colour of their group, which the legend names. */
export interface Grouped extends Titled {
  /** The order in which groups get their colours; by default that of their first use. */
  readonly groups?: readonly string[];
  /** Colours for groups that have a meaning, such as `{ deadlock: "red" }`. */
  readonly colors?: Readonly<Record<string, Tone>>;
  /** Leaves the groups out of the legend, where the items name them or a figure above has the same. */
  readonly unkeyed?: boolean;
  /** What the legend calls the marked items, such as "critical cycle". */
  readonly markLabel?: string;
}

/** A quantitative axis. */
export interface Axis {
  /** The quantity and its unit, such as "Memory (bytes)". */
  readonly title: string;
  readonly log?: boolean;
  /** Whether a linear axis includes 0. */
  readonly zero?: boolean;
  readonly domain?: readonly [Value, Value];
}

/** A labelled line across a chart, at `x` or at `y`: a bound, a capacity or a deadline. */
export interface Guide {
  readonly x?: Value;
  readonly y?: Value;
  readonly label: string;
}

/** A shaded stretch of the horizontal axis. */
export interface Span {
  readonly start: Value;
  readonly end: Value;
  readonly label: string;
}
