/** Shows briefly how a cell's committed outputs differ from fresh ones. */

import { isJsonType, type Multiline, type Output, sortedJson, textOf } from "./ipynb.ts";

const LINES_SHOWN = 4;
const WIDTH = 100;

/** The first lines that differ, marked `-` (committed) and `+` (fresh); `undefined` if the outputs are the same. */
export function diffOutputs(committed: readonly Output[], fresh: readonly Output[]): string | undefined {
  const [before, after] = [committed.flatMap(describe), fresh.flatMap(describe)];
  let start = 0;
  while (start < before.length && before[start] === after[start]) start++;
  if (start === before.length && start === after.length) return undefined;

  // Start long lines near their first difference, which in a figure may be thousands of characters in.
  const [first, second] = [before[start] ?? "", after[start] ?? ""];
  let column = 0;
  while (column < first.length && first[column] === second[column]) column++;
  const from = column < WIDTH - 20 ? 0 : column - 20;

  const show = (sign: string, lines: string[], others: string[]) => {
    const unchanged = new Set(others.slice(start));
    const changed = lines.slice(start).filter((line, index) => index === 0 || !unchanged.has(line));
    const shown = changed.slice(0, LINES_SHOWN).map((line, index) => `${sign} ${clip(line, index === 0 ? from : 0)}`);
    return changed.length > LINES_SHOWN ? [...shown, `${sign} … and ${changed.length - LINES_SHOWN} more`] : shown;
  };
  return [...show("-", before, after), ...show("+", after, before)].join("\n");
}

/** An output as lines of text, plain text first because it is the easiest to read. */
function describe(output: Output): string[] {
  if (output.output_type === "stream") return [`[${output.name}]`, ...textOf(output.text).split("\n")];
  if (output.output_type === "error") return ["[error]", ...`${output.ename}: ${output.evalue}`.split("\n")];
  const types = Object.keys(output.data).sort();
  const ordered = [...types.filter((mime) => mime === "text/plain"), ...types.filter((mime) => mime !== "text/plain")];
  const lines = ordered.flatMap((mime) => {
    const value = output.data[mime];
    return [`[${mime}]`, ...(isJsonType(mime) ? sortedJson(value) : textOf(value as Multiline)).split("\n")];
  });
  return Object.keys(output.metadata).length === 0 ? lines : [...lines, "[metadata]", sortedJson(output.metadata)];
}

function clip(line: string, from: number): string {
  return (from > 0 ? "…" : "") + line.slice(from, from + WIDTH) + (line.length > from + WIDTH ? "…" : "");
}
