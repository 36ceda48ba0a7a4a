/** The descriptions of charts and tables. */
import type { Cell, Row } from "../presentation.ts";
import type { Axis, Grouped, Guide, Span, Titled, Value } from "./common.ts";

/** A corner of a staircase. */
export interface StairPoint {
  readonly x: Value;
  readonly y: Value;
  /** What hovering shows besides the coordinates, such as the capacities. */
  readonly details?: Row;
  /** Ringed, as the chosen point. */
  readonly marked?: boolean;
  /** A corner that is no result of its own, and gets no dot. */
  readonly plain?: boolean;
}

/** One front. Each `y` holds from its `x` until the next. */
export interface Front {
  readonly name: string;
  readonly points: readonly StairPoint[];
  /** For an unfinished search, the staircase that is still possible. The band up to it is shaded. */
  readonly possible?: readonly StairPoint[];
}

/** Pareto fronts, or any other staircases. */
export interface StaircaseSpec extends Titled {
  readonly x: Axis;
  readonly y: Axis;
  readonly fronts: readonly Front[];
  readonly guides?: readonly Guide[];
  /** A guide that slopes: a dashed line between two points. */
  readonly slope?: { readonly label: string; readonly from: StairPoint; readonly to: StairPoint };
}

/** A bar, or one segment of a stack. */
export interface Bar {
  readonly category: string;
  readonly value: Value;
  /** Makes it a range from here to `value`. */
  readonly from?: Value;
  readonly group?: string;
  /** Written at its end in place of the value. */
  readonly label?: string;
  /** Written inside a flat bar, where it fits. */
  readonly name?: string;
  /** The limit of its category, where that differs between categories. */
  readonly limit?: Value;
  readonly marked?: boolean;
}

/** Bars per category, in order of first use. */
export interface BarsSpec extends Grouped {
  readonly bars: readonly Bar[];
  readonly value: Axis;
  readonly categoryTitle?: string;
  /** How the bars of one category combine. Default stacked, but grouped for ranges and on a log axis. */
  readonly mode?: "stacked" | "grouped";
  /** Upright columns suit histograms. By default bars lie flat, up to 24 categories. */
  readonly upright?: boolean;
  /** What the legend calls the limits of single bars. Default "capacity". */
  readonly limitLabel?: string;
  /** Lines across all bars. */
  readonly limits?: readonly { readonly value: Value; readonly label: string }[];
}

/** A point of a line or scatter chart. */
export interface Point {
  readonly x: Value;
  readonly y: Value;
  readonly label?: string;
  readonly marked?: boolean;
  /** Only carries its line on, and gets no dot. */
  readonly plain?: boolean;
}

/** Points of one colour. */
export interface Series {
  readonly name: string;
  readonly points: readonly Point[];
  /** Default "line", which has dots while they are few. */
  readonly style?: "line" | "dashed" | "step" | "points";
}

/** Lines and scattered points. */
export interface LinesSpec extends Grouped {
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly guides?: readonly Guide[];
  readonly spans?: readonly Span[];
}

/** The place of a cell in a heat map. */
export interface HeatPlace {
  readonly x: Value | string;
  readonly y: Value | string;
}

/** A cell, coloured on a ramp by a quantity, as a group by a text, or grey by `null`. */
export interface HeatCell extends HeatPlace {
  readonly value: Value | string | null;
  /** Written inside, where it fits, in place of the quantity. */
  readonly label?: string;
  readonly marked?: boolean;
}

/** A grid. Numbers rise to the right and upwards; names run right and down in order of first use. */
export interface HeatMapSpec extends Grouped {
  readonly x: { readonly title: string; readonly order?: readonly string[] };
  readonly y: { readonly title: string; readonly order?: readonly string[] };
  readonly cells: readonly HeatCell[];
  /** The quantity and its unit. */
  readonly valueTitle?: string;
  /** What the legend calls the grey cells, such as "infeasible". */
  readonly nullLabel?: string;
  /** Cells to join with arrows, such as the steps of a search. */
  readonly path?: readonly HeatPlace[];
}

/** A rectangle in the coordinates of the axes. */
export interface Rectangle {
  readonly x1: Value;
  readonly x2: Value;
  readonly y1: Value;
  readonly y2: Value;
  readonly label?: string;
  readonly group?: string;
  readonly marked?: boolean;
  readonly muted?: boolean;
}

/** Rectangles, such as addresses against time. */
export interface RectanglesSpec extends Grouped {
  readonly x: Axis;
  /** Without it there is no vertical axis, as for a strip of tokens. */
  readonly y?: Axis;
  readonly rectangles: readonly Rectangle[];
  readonly guides?: readonly Guide[];
  /** In pixels. */
  readonly height?: number;
}

/** Rows as a table. */
export interface TableSpec extends Titled {
  readonly rows: readonly Row[];
  /** The order of the columns; by default that of their first use. */
  readonly columns?: readonly string[];
  /** Whether to stress a cell. */
  readonly marked?: (row: number, column: string) => boolean;
}

/** A matrix with named rows and columns. */
export interface MatrixSpec extends Titled {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly cell: (row: number, column: number) => Cell;
  readonly marked?: (row: number, column: number) => boolean;
}
