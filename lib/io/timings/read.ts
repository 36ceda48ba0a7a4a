/** Execution times from a table: a row per actor, with one time or a column per processor type. */
import { listOf, show } from "../../base/text.ts";
import type { Amount } from "../../model/expression_value.ts";
import { definitions, type HierarchyModel, type Timing } from "../../model/hierarchy.ts";
import { strayTiming, timeFor, typedPath } from "../preesm/paths.ts";
import { failAt, type Source } from "../source.ts";
import { type DecimalMark, decimalMarkOf, plainNumber } from "./decimals.ts";
import { readTable, type Table, type TableRow } from "./table.ts";

const TIME_HEADING = /^((exec|execution|run)[ _-]?)?(times?|timings?|durations?|wcet|cycles)( ?[[(].*[\])])?$/i;
/** Such as "time_ms" or "Mean run time in µs". */
const TIME_WORD = /(?<![a-z])((exec|run)?times?|timings?|durations?|wcet|cycles)(?![a-z])/i;
const TYPE_HEADING = /^(((processor|core|operator|component)[ _-]?)?type|opname|processor|operator|component)$/i;
const DATE = /^\d{1,4}([-/.])\d{1,2}\1\d{2,4}$/;

/** How to read a table. */
export interface TimingTableOptions {
  readonly decimal?: DecimalMark;
  /** The processor types that exist. Empty if any may. */
  readonly types: readonly string[];
}

/** A column of times, and how a row tells their processor type. */
interface TimeColumn {
  readonly position: number;
  readonly typeOf: (row: TableRow) => string | undefined;
}

/** The processor types that the model names. */
function typesOf(model: HierarchyModel): string[] {
  return definitions(model).flatMap(({ actors, timings, processorType }) => [
    ...actors.flatMap(({ times = [] }) => times.map(([type]) => type)),
    ...timings.flatMap(({ type }) => type ?? []),
    ...processorType === undefined ? [] : [processorType],
  ]);
}

/** `types` are those that exist, if only some do, and `known` has all that are in use by their lower case. */
function timeColumns(
  { header, actors }: Table,
  types: readonly string[],
  known: ReadonlyMap<string, string>,
): TimeColumn[] {
  if (!header) return [{ position: actors + 1, typeOf: () => undefined }];
  const { cells } = header;
  const others = [...cells.keys()].filter((position) => position !== actors && cells[position] !== "");
  const isType = (position: number) => known.has(cells[position].toLowerCase());
  const worded = others.some(isType) ? [] : others.filter((position) => TIME_WORD.test(cells[position]));
  const [time = worded.length === 1 ? worded[0] : undefined, second] = others.filter((position) =>
    TIME_HEADING.test(cells[position])
  );
  if (second !== undefined) {
    failAt(header, `${show(cells[time!])} and ${show(cells[second])} both hold times. Keep one.`);
  }
  if (time !== undefined) {
    const type = others.find((position) => TYPE_HEADING.test(cells[position]));
    const unread = others.filter((position) => position !== time && position !== type).map((p) => show(cells[p]));
    if (unread.length > 0) {
      header.source.warn(`Besides ${show(cells[time])}, ${listOf(unread)} is ignored.`, header.offset);
    }
    return [{ position: time, typeOf: (row) => row.cells[type ?? -1] || undefined }];
  }
  if (others.length === 0) failAt(header, 'The table has no column of times. Add one called "time".');
  const typed = others.length > 1 || types.length > 0 || isType(others[0]);
  if (others.length > 1 && types.length === 0 && !isType(others[0])) {
    header.source.warn(
      `${
        listOf(others.map((position) => show(cells[position])))
      } are read as processor types, and the first gives the ` +
        'default time. If they are none, call the column to use "time".',
      header.offset,
    );
  }
  return others.map((position) => ({ position, typeOf: () => typed ? cells[position] : undefined }));
}

/** Returns a function that gives a type its known spelling, or `null` and one warning if there is no such type. */
function typeMatcher(types: readonly string[], spellings: ReadonlyMap<string, string>) {
  const met = new Map<string, string | null>(spellings);
  return (type: string, { source, offset }: TableRow): string | null => {
    const key = type.toLowerCase();
    if (types.includes(type)) return type;
    if (!met.has(key)) {
      met.set(key, types.length === 0 ? type : null);
      const known = listOf(types.map(show), 8, "or");
      if (known) source.warn(`The times for ${show(type)} are ignored. Call them "time", or a type: ${known}.`, offset);
    }
    return met.get(key)!;
  };
}

/** Refuses what a spreadsheet puts in place of a number. */
function requireValue(cell: string, path: string, row: TableRow): void {
  const subject = `The time of ${show(path)} is`;
  if (DATE.test(cell)) failAt(row, `${subject} the date ${show(cell)}. Format it as a number.`);
  if (cell.startsWith("=")) {
    failAt(row, `${subject} the formula ${show(cell)}. Open the table in a spreadsheet, and save its values.`);
  }
  if (cell.startsWith("#")) failAt(row, `${subject} ${show(cell)}, an error of the spreadsheet. Correct it there.`);
}

/** A value in a column that has no heading is not read. Those before the actors only number the rows. */
function warnOfUnheaded({ header, actors, rows }: Table): void {
  const isUnheaded = (cell: string, position: number) =>
    position > actors && cell !== "" && header?.cells[position] === "";
  const row = rows.find(({ cells }) => cells.some(isUnheaded));
  row?.source.warn(`The column with ${show(row.cells.find(isUnheaded))} has no heading, and is ignored.`, row.offset);
}

/** The timings that match an actor of `model`. All others become warnings of `source`. */
export function readTimingTable(source: Source, model: HierarchyModel, options: TimingTableOptions): Timing[] {
  const table = readTable(source, (cell) => cell !== "" && !strayTiming(model, typedPath(model, cell)));
  const { types } = options;
  const known = new Map((types.length > 0 ? types : typesOf(model)).map((type) => [type.toLowerCase(), type]));
  const [columns, match] = [timeColumns(table, types, known), typeMatcher(types, known)];
  warnOfUnheaded(table);
  const values = table.rows.flatMap(({ cells }) => columns.map(({ position }) => cells[position] ?? ""));
  const shown = decimalMarkOf(values);
  const isPlain = (cell: string) => table.delimiter === "," && shown === undefined && !cell.includes(",");
  const width = table.header?.cells.length ?? table.actors + 2;
  const timings = new Map<string, Timing & { time: Amount }>();
  for (const row of table.rows) {
    const { cells, offset } = row;
    const path = typedPath(model, cells[table.actors] ?? "");
    if (/[\r\n]/.test(path)) failAt(row, "A quote is not closed on this line. Close it.");
    const given = columns.filter(({ position }) => cells[position]);
    const stray = given.length === 0
      ? `The row ${show(cells.join(table.delimiter))} has no time.`
      : strayTiming(model, path);
    if (stray) {
      source.warn(stray, offset);
      continue;
    }
    if (cells.length > width) {
      failAt(
        row,
        `The row has ${cells.length} cells instead of ${width}. Give each column a heading, and quote a "1,5".`,
      );
    }
    for (const { position, typeOf } of given) {
      const [cell, written] = [cells[position], typeOf(row)];
      const type = written === undefined ? undefined : match(written, row);
      if (type === null) continue;
      requireValue(cell, path, row);
      const time = timeFor(model, path, plainNumber(cell, options.decimal ?? (isPlain(cell) ? "." : shown), row), row);
      const key = JSON.stringify([path, type]);
      const earlier = timings.get(key)?.time ?? time;
      if (earlier !== time) source.warn(`This timing for ${show(path)} replaces an earlier ${earlier}.`, offset);
      timings.set(key, { path, ...type !== undefined && { type }, time });
    }
  }
  if (table.rows.length === 0) source.warn("The table has no rows, so no time is set.", table.header?.offset);
  return [...timings.values()];
}
