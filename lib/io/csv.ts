/** Rows as comma-separated values, after RFC 4180. */

/** A spreadsheet runs a text that starts like this as a formula, also after blanks. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?(?:e[+-]?\d+)?$/;

function field(value: unknown): string {
  if (value === null || value === undefined) return "";
  const text = String(value);
  const safe = typeof value === "string" && FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
  // Some spreadsheets split at semicolons or tabs, where a formula could then start.
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** One line, with its ending. Numbers are exact, and a text that looks like a formula gets an apostrophe in front. */
export function csvLine(values: readonly unknown[]): string {
  return `${values.map(field).join(",") || '""'}\n`;
}

/** A heading with every key that any row has, and a line per row. */
export function toCsv(rows: readonly Readonly<Record<string, unknown>>[]): string {
  const keys = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) keys.add(key);
  if (keys.size === 0) return "";
  const columns = [...keys];
  const lines = rows.map((row) => csvLine(columns.map((key) => Object.hasOwn(row, key) ? row[key] : null)));
  return csvLine(columns) + lines.join("");
}
