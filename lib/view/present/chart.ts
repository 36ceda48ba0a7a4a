/** A user's own rows as a simple chart. */
import { UsageError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { cellOf } from "../draw/table.ts";
import { barsFigure, type Figure, heatMapFigure, linesFigure, type Value } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";
import { formatCell } from "../words.ts";

/** Which columns a chart shows, and how. */
export interface ChartOptions {
  /** By default `"lines"` if `x` holds numbers, and `"bars"` if it holds names. */
  readonly type?: "bars" | "lines" | "points" | "heat";
  /** The column along the horizontal axis; for bars, the one that names them. */
  readonly x: string;
  /** The column of values, or several to compare; for a heat map, the column along the vertical axis. */
  readonly y: string | readonly string[];
  /** The column whose entries split the rows into series; for a heat map, the one that colours the cells. */
  readonly color?: string;
  /** By default made from the axes. */
  readonly title?: string;
  /** By default the name of the column. Give the unit here. */
  readonly xTitle?: string;
  /** The title of the axis of `y`; by default the name of the column. */
  readonly yTitle?: string;
  /** The axes that are logarithmic. */
  readonly log?: "x" | "y" | "both";
  /** Whether the bars of one name stack. By default they stand side by side. */
  readonly stacked?: boolean;
  /** Ranges of `x` to shade behind lines or points. An end that is left out is that of the axis. */
  readonly shade?: readonly { readonly from?: number; readonly to?: number; readonly label?: string }[];
}

/** The number in a cell, which may be an exact text such as "21/2"; `undefined` if the cell is empty. */
function quantity(row: Row, column: string, position: number): Value | undefined {
  const cell = cellOf(row, column);
  if (cell === null || Number.isNaN(cell)) return undefined;
  const value = typeof cell === "string" ? Rational.parse(cell) : typeof cell === "boolean" ? undefined : cell;
  if (value !== undefined) return value;
  throw new UsageError(
    `chart(): column ${show(column)} must hold numbers, but rows[${position}] has ${show(cell)}. Use null for a gap.`,
  );
}

function heatMap(
  rows: readonly Row[],
  { x, color }: ChartOptions,
  [y, ...more]: readonly string[],
  titles: Titles,
): Figure {
  if (color === undefined || more.length > 0) {
    throw new UsageError(`chart(): a heat map needs one column each for x, y and color, as in { color: "period" }.`);
  }
  const entry = (row: Row, column: string): Value | string | null => {
    const cell = cellOf(row, column);
    return typeof cell === "boolean" ? String(cell) : cell;
  };
  const cells = rows.map((row) => ({ x: entry(row, x) ?? "", y: entry(row, y) ?? "", value: entry(row, color) }));
  return heatMapFigure({
    title: titles.title,
    x: { title: titles.x },
    y: { title: titles.y },
    cells,
    valueTitle: color,
    nullLabel: "no value",
  });
}

type Titles = Readonly<Record<"title" | "x" | "y", string>>;

function seriesChart(rows: readonly Row[], options: ChartOptions, columns: readonly string[], titles: Titles): Figure {
  const { x, color, log, stacked } = options;
  const named = rows.some((row) => ["string", "boolean"].includes(typeof cellOf(row, x)));
  const type = options.type ?? (named || stacked ? "bars" : "lines");
  const entries = rows.flatMap((row, r) =>
    columns.flatMap((column) => {
      const value = quantity(row, column, r);
      const words = [
        ...color === undefined ? [] : [formatCell(cellOf(row, color))],
        ...columns.length > 1 ? [column] : [],
      ];
      return value === undefined ? [] : { row, r, value, series: words.join(", ") };
    })
  );
  const y = { title: titles.y, log: log === "y" || log === "both" };
  if (type === "bars") {
    const bars = entries.map(({ row, value, series }) => ({
      category: formatCell(cellOf(row, x)),
      value,
      group: series || undefined,
    }));
    const categoryTitle = named ? options.xTitle : titles.x;
    return barsFigure({
      title: titles.title,
      bars,
      value: y,
      categoryTitle,
      mode: stacked ? "stacked" : "grouped",
      upright: named ? undefined : true,
    });
  }
  const series = [...Map.groupBy(entries, (entry) => entry.series)].map(([name, own]) => ({
    name,
    style: type === "points" ? "points" as const : "line" as const,
    points: own.map(({ row, r, value }) => ({ x: quantity(row, x, r) ?? NaN, y: value })).sort((a, b) =>
      Number(a.x) - Number(b.x)
    ),
  }));
  const spans = options.shade?.map(({ from = -Infinity, to = Infinity, label = "" }) => ({
    start: from,
    end: to,
    label,
  }));
  const across = { title: titles.x, log: log === "x" || log === "both" };
  return linesFigure({ title: titles.title, x: across, y, series, spans });
}

/** The chart of `rows`. A column that holds the wrong kind of value is an error at once, not when it is drawn. */
export function presentChart(rows: readonly Row[], options: ChartOptions): Presentation {
  const columns = [options.y].flat();
  const [x, y] = [options.xTitle ?? options.x, options.yTitle ?? listOf(columns)];
  const title = options.title ?? (options.type === "heat" ? `${options.color} by ${x} and ${y}` : `${y} by ${x}`);
  const figure = (options.type === "heat" ? heatMap : seriesChart)(rows, options, columns, { title, x, y });
  return { finding: title, figure: () => figure, rows: () => rows.map((row) => ({ ...row })) };
}
