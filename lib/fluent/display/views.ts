/** Showing several results together, and rows of one's own. */
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { plural, show, suggest } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { columnsOf } from "../../view/draw/table.ts";
import { tableFigure } from "../../view/figures.ts";
import { type ChartOptions, presentChart } from "../../view/present/chart.ts";
import { type Part, presentOverlay, presentSideBySide } from "../../view/present/combined.ts";
import type { Cell, Presentation, Row } from "../../view/presentation.ts";
import { aDisplayable, Displayable, presentationOf } from "./displayable.ts";

/** Models or results: as arguments, as one array, or as one object whose keys label them. */
export type Several = Displayable[] | [readonly Displayable[] | Readonly<Record<string, Displayable>>];

/** The options of {@link table}. */
export interface TableOptions {
  /** The heading. */
  readonly title?: string;
}

class View extends Displayable {
  readonly #presentation: Presentation;

  constructor(presentation: Presentation) {
    super();
    this.#presentation = presentation;
  }

  protected present(): Presentation {
    return this.#presentation;
  }
}

function partsOf(given: readonly unknown[], name: string, most: number): Part[] {
  const [first] = given;
  const labelled = given.length === 1 && typeof first === "object" && !(first instanceof Displayable) &&
    !Array.isArray(first);
  const items = given.length === 1 && Array.isArray(first) ? first : given;
  const entries = labelled
    ? [...check.byName(aDisplayable)(first, `${name}(): the argument`)]
    : items.map((item, i) => [undefined, aDisplayable(item, `${name}(): argument ${i + 1}`)] as const);
  if (entries.length === 0 || entries.length > most) {
    throw new UsageError(
      `${name}() shows 1 to ${most} values, but got ${entries.length}. Call it as in ${name}({ before, after }).`,
    );
  }
  return entries.map(([label, value]) => ({ label, presentation: presentationOf(value) }));
}

/**
 * Draws several Pareto fronts on one pair of axes.
 *
 * @example
 * ```ts
 * import { graph, overlay } from "@sluice/sluice";
 * const pair = (time: number) =>
 *   graph("pair", { concurrency: 1 }).actor("a", { time }).actor("b", { time: 3 }).channel("a", "b", { produce: 2 });
 * overlay({ slow: pair(8).bufferFront(), fast: pair(2).bufferFront() });
 * ```
 */
export function overlay(...fronts: Several): Displayable {
  return new View(presentOverlay(partsOf(fronts, "overlay", 16)));
}

/**
 * Draws models or results beside each other, each under its finding. Gantt charts get one time axis.
 *
 * @example
 * ```ts
 * import { graph, sideBySide } from "@sluice/sluice";
 * const before = graph().actor("a").actor("b");
 * sideBySide({ before, after: before.channel("a", "b") });
 * ```
 */
export function sideBySide(...values: Several): Displayable {
  return new View(presentSideBySide(partsOf(values, "sideBySide", 12)));
}

function aCell(value: unknown, where: string): Cell {
  if (value === null || value === undefined) return null;
  if (value instanceof Rational || ["string", "number", "bigint", "boolean"].includes(typeof value)) {
    return value as Cell;
  }
  if (Array.isArray(value) && !value.some(Array.isArray)) return value.map((item) => aCell(item, where)).join(", ");
  return check.reject(value, where, "a text, a number, true, false or null", "Pick one of its fields.");
}

function aRow(value: unknown, where: string): Row {
  if (typeof value !== "object" || value === null || Symbol.iterator in value || value instanceof Displayable) {
    check.reject(value, where, 'an object such as { name: "a", period: 3 }');
  }
  return Object.fromEntries(Object.entries(value).map(([key, cell]) => [key, aCell(cell, `${where}[${show(key)}]`)]));
}

function aRange(value: unknown, where: string): { from?: number; to?: number; label?: string } {
  const end: check.Check<number> = (value, where) =>
    typeof value === "number" && !Number.isNaN(value) ? value : check.reject(value, where, "a number");
  return check.options(value, where, { from: end, to: end, label: check.text });
}

function rowsOf(source: unknown, where: string): Row[] {
  return source instanceof Displayable ? source.rows() : check.list(aRow)(source, `${where}: rows`);
}

/**
 * Shows rows, or those of a result, as a table with a column per key.
 *
 * @example
 * ```ts
 * import { table } from "@sluice/sluice";
 * table([{ graph: "modem", ours: 16, paper: 16 }], { title: "Periods" });
 * ```
 */
export function table(source: readonly object[] | Displayable, options?: TableOptions): Displayable {
  const rows = rowsOf(source, "table()");
  const { title = "" } = check.options(options, "table()", { title: check.text });
  return new View({
    finding: rows.length > 0 ? title : title || `${plural(0, "row")}.`,
    figure: rows.length > 0 ? () => tableFigure({ title, rows }) : undefined,
    rows: () => rows.map((row) => ({ ...row })),
  });
}

/**
 * Draws rows, or those of a result, as bars, lines, points or a heat map.
 *
 * @example
 * ```ts
 * import { chart } from "@sluice/sluice";
 * const rows = [{ graph: "modem", ours: 38, paper: 38 }, { graph: "satellite", ours: 1542, paper: 1544 }];
 * chart(rows, { x: "graph", y: ["ours", "paper"], yTitle: "Buffer size (tokens)" });
 * ```
 */
export function chart(source: readonly object[] | Displayable, options: ChartOptions): Displayable {
  const rows = rowsOf(source, "chart()");
  const columns = columnsOf(rows);
  const column: check.Check<string> = (value, where) => {
    const name = check.text(value, where);
    if (rows.length === 0 || columns.includes(name)) return name;
    throw new UsageError(`${where}: no row has a column ${show(name)}. ${suggest(name, columns, "columns")}`);
  };
  const checked = check.options(options, "chart()", {
    type: check.oneOf(["bars", "lines", "points", "heat"]),
    x: column,
    y: check.oneOrList(column),
    color: column,
    title: check.text,
    xTitle: check.text,
    yTitle: check.text,
    log: check.oneOf(["x", "y", "both"]),
    stacked: check.flag,
    shade: check.list(aRange),
  }, { kind: "type", mark: "type", series: "color", group: "color", fill: "color", value: "color" });
  const example = 'chart(rows, { x: "size", y: "period" })';
  const [x, y] = [check.required(checked.x, "chart(): x", example), check.required(checked.y, "chart(): y", example)];
  return new View(presentChart(rows, { ...checked, x, y }));
}
