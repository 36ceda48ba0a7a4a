/** Presentations as plain text. */
import { tableGrid, tableLines } from "./draw/table.ts";
import type { Presentation } from "./presentation.ts";
import { formatNumber, printable, shorten } from "./words.ts";

const MOST_NOTES = 12;
const MOST_ROWS = 12;
const MOST_COLUMNS = 10;

/** The finding and its first notes, each of a length that can be read. */
export function sentencesOf({ finding, notes = [] }: Presentation): string[] {
  const rest = notes.length - MOST_NOTES;
  const shown = rest > 1 ? [...notes.slice(0, MOST_NOTES), `There are ${formatNumber(rest)} more notes.`] : notes;
  return [finding, ...shown].map((sentence) => printable(shorten(sentence, 2000)));
}

/** The finding and its notes, a line each, above the first rows. */
export function toText(presentation: Presentation): string {
  const table = tableLines(tableGrid({ title: "", rows: presentation.rows() }, MOST_ROWS, MOST_COLUMNS));
  return [sentencesOf(presentation), table].map((lines) => lines.join("\n")).filter(Boolean).join("\n\n");
}
