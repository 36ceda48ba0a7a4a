/** A table of timings as spreadsheets save it: with any usual delimiter, and a title above its header. */
// @ts-types="npm:@types/d3-dsv@3.0.7"
import { dsvFormat } from "npm:d3-dsv@3.0.1";
import { FILE_LIMITS } from "../limits.ts";
import { failAt, type Located, type Source } from "../source.ts";

/** A row that is not empty. Its cells are trimmed, and the empty ones at its end are left off. */
export interface TableRow extends Located {
  readonly cells: readonly string[];
}

/** The rows of a table, from its first actor on. */
export interface Table {
  readonly delimiter: string;
  readonly header: TableRow | undefined;
  /** The position of the column that names the actors. */
  readonly actors: number;
  readonly rows: readonly TableRow[];
}

// A comma comes last, so that it loses a tie: it may be a decimal mark.
const DELIMITERS = ["\t", ";", "|", ","];
const ACTOR_HEADING = /^((actor|task|vertex)s?([ _-]?(name|path)s?)?|names?|paths?)$/i;
const SAMPLE = 100_000;

function split(source: Source, delimiter: string, length = Infinity): TableRow[] {
  const text = source.text.slice(0, length);
  const [rows, lineEnd]: [TableRow[], RegExp] = [[], /\r\n?|\n|$/g];
  let offset = 0;
  // A space before a quoted cell would make the quotes part of it, and one after it would count as a delimiter.
  const padded = new RegExp(
    `(?<=^|[${delimiter}])[ \u00a0]{0,99}("(?:[^"\r\n]|""){0,999}")[ \u00a0]{0,99}(?=$|[${delimiter}])`,
    "gm",
  );
  dsvFormat(delimiter).parseRows(text.replace(padded, "$1"), (raw) => {
    const cells = raw.map((cell) => cell.trim().replace(/^'(?=[=+@-])/, ""));
    const row = { source, offset, cells: cells.slice(0, cells.findLastIndex(Boolean) + 1) };
    if (row.cells.length > 0 && !/^sep=.?$/i.test(row.cells.join(""))) rows.push(row);
    if (rows.length > FILE_LIMITS.nodes) failAt(row, `The table passes the limit of ${FILE_LIMITS.nodes} rows.`);
    for (let lines = raw.join().split(/\r\n?|\n/).length; lines > 0; lines--) {
      lineEnd.lastIndex = offset;
      const found = lineEnd.exec(text)!;
      offset = found.index + found[0].length;
    }
    return null;
  });
  return rows;
}

/** A quote that is not closed makes one cell of the lines after it, up to the next quote. */
function refuseOpenQuotes(rows: readonly TableRow[], delimiter: string, isActor: (cell: string) => boolean): void {
  const isRow = (line: string) =>
    line.includes(delimiter) && line.split(delimiter).some((cell) => isActor(cell.trim()));
  const open = rows.find(({ cells }) => cells.some((cell) => cell.split(/[\r\n]/).slice(1).some(isRow)));
  if (open) failAt(open, "A quote is not closed on this line. Close it.");
}

/** The delimiter that Excel's `sep=` names, or that sets the most actors apart, or else splits the most rows. */
function delimiterOf(source: Source, isActor: (cell: string) => boolean): string {
  const stated = /^\s*"?sep=([\t;|,:])/i.exec(source.text.slice(0, 100))?.[1];
  if (stated) return stated;
  const scores = DELIMITERS.map((delimiter) => {
    const rows = split(source, delimiter, SAMPLE).filter(({ cells }) => cells.length > 1);
    const named = rows.filter(({ cells }) => cells.some((cell) => isActor(cell) || ACTOR_HEADING.test(cell)));
    return named.length > 0 ? SAMPLE + named.length : rows.length;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** Finds the delimiter, the header and the column of the actors. `isActor` says whether a text names one. */
export function readTable(source: Source, isActor: (cell: string) => boolean): Table {
  const delimiter = delimiterOf(source, isActor);
  const rows = split(source, delimiter);
  refuseOpenQuotes(rows, delimiter, isActor);
  const isData = ({ cells }: TableRow) => cells.length > 1 && cells.some(isActor);
  const isHeader = ({ cells }: TableRow) =>
    cells.length > 1 && cells.some((cell) => ACTOR_HEADING.test(cell)) && !cells.some((cell) => /^[\d.,]+$/.test(cell));
  const named = rows.findIndex(isData);
  // A title such as "Name: camera" may look like a header too.
  const titled = named < 0 ? rows.findIndex(isHeader) : rows.slice(0, named + 1).findLastIndex(isHeader);
  if (titled >= 0) {
    const actors = rows[titled].cells.findIndex((cell) => ACTOR_HEADING.test(cell));
    return { delimiter, header: rows[titled], actors, rows: rows.slice(titled + 1) };
  }
  if (named < 0) {
    source.fail('The table has no header such as "actor,time", and no row names an actor. Add the header.', 0);
  }
  const actors = rows[named].cells.findIndex(isActor);
  let first = named;
  while (first > 0 && rows[first - 1].cells.slice(actors + 1).some((cell) => /^\d[\d.,]*$/.test(cell))) first--;
  const header = rows[first - 1]?.cells.length > actors + 1 ? rows[first - 1] : undefined;
  return { delimiter, header, actors, rows: rows.slice(first) };
}
