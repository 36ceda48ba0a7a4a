/** Tables, as HTML, as SVG and as aligned text. */
import { sum } from "../../math/integer.ts";
import type { Picture } from "../figure.ts";
import type { Cell, Row } from "../presentation.ts";
import type { MatrixSpec, TableSpec } from "../spec/charts.ts";
import type { Titled } from "../spec/common.ts";
import { INK, tint } from "../theme.ts";
import { escapeMarkup, formatCell, printable, shorten, widest } from "../words.ts";
import { emptyFigure, framed, px, showing, text } from "./frame.ts";

/** The part of a table that is shown, as texts. */
export interface Grid extends Titled {
  readonly head: readonly string[];
  readonly body: readonly (readonly { readonly text: string; readonly marked: boolean }[])[];
  /** Per column, whether it holds only quantities. */
  readonly numeric: readonly boolean[];
  readonly omitted: readonly string[];
}

const MOST_ROWS = 50;
const MOST_COLUMNS = 24;

/** The titles of all columns, in order of first use. */
export function columnsOf(rows: readonly Row[]): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) columns.add(key);
  return [...columns];
}

/** The cell of a row, which may lack it. */
export function cellOf(row: Row, column: string): Cell {
  return Object.hasOwn(row, column) ? row[column] ?? null : null;
}

function isQuantity(cell: Cell): boolean {
  return typeof cell === "string" ? /^[-−]?(∞|[\d.,/]*%?)$/.test(cell) : typeof cell !== "boolean";
}

/** The first rows and columns of a table. */
export function tableGrid(spec: TableSpec, mostRows = MOST_ROWS, mostColumns = MOST_COLUMNS): Grid {
  const rows = spec.rows.slice(0, mostRows);
  const all = spec.columns ?? columnsOf(rows);
  const columns = all.slice(0, mostColumns);
  return {
    title: spec.title,
    note: spec.note,
    head: columns.map((column) => shorten(column, 40)),
    body: rows.map((row, r) =>
      columns.map((column) => ({
        text: shorten(formatCell(cellOf(row, column)), 120),
        marked: spec.marked?.(r, column) ?? false,
      }))
    ),
    numeric: columns.map((column) => rows.every((row) => isQuantity(cellOf(row, column)))),
    omitted: [...showing(rows.length, spec.rows.length, "rows"), ...showing(columns.length, all.length, "columns")],
  };
}

/** The upper left corner of a matrix. */
export function matrixGrid({ title, note, rows, columns, cell, marked }: MatrixSpec): Grid {
  const [someRows, someColumns] = [rows.slice(0, MOST_COLUMNS), columns.slice(0, MOST_COLUMNS)];
  return {
    title,
    note,
    head: ["", ...someColumns.map((column) => shorten(column, 24))],
    body: someRows.map((name, r) => [
      { text: shorten(name, 40), marked: false },
      ...someColumns.map((_, c) => ({ text: shorten(formatCell(cell(r, c)), 40), marked: marked?.(r, c) ?? false })),
    ]),
    numeric: [false, ...someColumns.map(() => true)],
    omitted: [
      ...showing(someRows.length, rows.length, "rows"),
      ...showing(someColumns.length, columns.length, "columns"),
    ],
  };
}

/** User text in HTML. MathJax would read what lies between two dollar signs, unless they are in separate elements. */
export function htmlText(content: string): string {
  return escapeMarkup(content).replace(/\$|\\(?=[([]|begin)/g, "<span>$&</span>");
}

/** The table in HTML, which takes its colours from the page. */
export function tableHtml({ title, note, head, body, numeric, omitted }: Grid): string {
  const cell = (tag: string, content: string, c: number): string =>
    `<${tag}${numeric[c] ? "" : ' style="text-align:left"'}>${content}</${tag}>`;
  const lines = body.map((cells) =>
    cells.map(({ text, marked }, c) => cell("td", marked ? `<b><u>${htmlText(text)}</u></b>` : htmlText(text), c))
  );
  const heading = head.map((column, c) => cell("th", htmlText(column), c)).join("");
  const table = `<table style="margin-left:0;text-align:right"><thead><tr>${heading}</tr></thead>` +
    `<tbody>${lines.map((cells) => `<tr>${cells.join("")}</tr>`).join("")}</tbody></table>`;
  const smallPrint = [...omitted, note ?? ""].join(" ").trim();
  return (title && `<p><b>${htmlText(title)}</b></p>`) + (body.length > 0 ? table : "") +
    (smallPrint && `<p><small>${htmlText(smallPrint)}</small></p>`);
}

/** The table as aligned lines. */
export function tableLines({ head, body, numeric, omitted }: Grid): string[] {
  if (body.length === 0 || head.length === 0) return [];
  const lines = [head, ...body.map((cells) => cells.map((cell) => cell.text))]
    .map((cells) => cells.map((cell) => shorten(printable(cell), 48)));
  const widths = head.map((_, c) => Math.max(...lines.map((cells) => cells[c].length)));
  lines.splice(1, 0, widths.map((width) => "─".repeat(width)));
  const pad = (cell: string, c: number): string => numeric[c] ? cell.padStart(widths[c]) : cell.padEnd(widths[c]);
  return [...lines.map((cells) => cells.map(pad).join("  ").trimEnd()), ...omitted];
}

/** The table as a picture. */
export function drawTable(grid: Grid, room: number): Picture {
  const { head, body, numeric } = grid;
  if (body.length === 0) return emptyFigure(grid, room);
  const [line, pad] = [22, 9];
  const lines = [head.map((title) => ({ text: title, marked: false })), ...body];
  const widths = head.map((_, c) => widest(lines.map((cells) => cells[c].text), 12.8) + 2 * pad);
  const lefts = widths.map((_, c) => sum(widths.slice(0, c)));
  const width = sum(widths);
  const box = (x: number, r: number, size: number, fill: string): string =>
    `<rect x="${px(x)}" y="${r * line}" width="${px(size)}" height="${line}" fill="${fill}"/>`;
  const rows = lines.map((cells, r) => {
    const drawn = cells.map(({ text: content, marked }, c) => {
      const style = [numeric[c] ? 'text-anchor="end"' : "", r === 0 || marked ? 'font-weight="bold"' : ""].join(" ");
      const x = numeric[c] ? lefts[c] + widths[c] - pad : lefts[c] + pad;
      return (marked ? box(lefts[c], r, widths[c], tint("red")) : "") + text(x, r * line + 15, content, style.trim());
    });
    return (r > 0 && r % 2 === 0 ? box(0, r, width, INK.shade) : "") + drawn.join("");
  });
  const rule = `<path d="M0,${line}h${px(width)}" stroke="${INK.line}"/>`;
  return framed({ width, height: lines.length * line + 2, body: rows.join("") + rule }, grid, room);
}
