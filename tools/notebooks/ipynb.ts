/** The notebook file format (nbformat 4.5), read and written the way JupyterLab does, so that diffs stay small. */

import { KERNEL } from "../jupyter/environment.ts";
import { messageOf, ToolError } from "../support.ts";

/** Text as a notebook stores it: whole, or as lines that keep their line ends. */
export type Multiline = string | readonly string[];

/** One value per MIME type: text, or any JSON for the JSON types. */
export type MimeBundle = Readonly<Record<string, unknown>>;

/** Something a cell printed, displayed, returned or threw. */
export type Output =
  | { readonly output_type: "stream"; readonly name: string; readonly text: Multiline }
  | {
    readonly output_type: "display_data" | "execute_result";
    readonly data: MimeBundle;
    readonly metadata: Readonly<Record<string, unknown>>;
    readonly execution_count?: number | null;
  }
  | {
    readonly output_type: "error";
    readonly ename: string;
    readonly evalue: string;
    readonly traceback: readonly string[];
  };

/** A cell. Only code cells have outputs and an execution count. */
export interface Cell {
  readonly cell_type: "code" | "markdown" | "raw";
  readonly id?: string;
  readonly metadata: { readonly tags?: readonly string[]; readonly [key: string]: unknown };
  readonly source: Multiline;
  readonly outputs?: readonly Output[];
  readonly execution_count?: number | null;
}

/** A notebook, without the format version, which {@link serializeNotebook} adds. */
export interface Notebook {
  readonly cells: readonly Cell[];
  readonly metadata?: Readonly<Record<string, unknown>>;
}

/** Leaves out the TypeScript version, which would rewrite every notebook whenever Deno is updated. */
const LANGUAGE = {
  codemirror_mode: "typescript",
  file_extension: ".ts",
  mimetype: "text/x.typescript",
  name: "typescript",
  nbconvert_exporter: "script",
  pygments_lexer: "typescript",
};

/** Cell metadata that records a particular run or window. */
const VOLATILE_METADATA = new Set(["execution", "ExecuteTime", "collapsed", "scrolled", "trusted", "vscode"]);

/** Joins stored text. */
export function textOf(text: Multiline): string {
  return typeof text === "string" ? text : text.join("");
}

/** Splits text for storing. */
export function linesOf(text: Multiline): string[] {
  return textOf(text).match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Whether the values of this MIME type are JSON rather than text. */
export function isJsonType(mime: string): boolean {
  return /[/+]json$/.test(mime);
}

/** Whether a cell carries a tag. */
export function hasTag(cell: Cell, tag: string): boolean {
  return cell.metadata.tags?.includes(tag) ?? false;
}

/** Whether a cell has code to run. */
export function isRunnable(cell: Cell): boolean {
  return cell.cell_type === "code" && textOf(cell.source).trim() !== "";
}

/**
 * Parses the text of an `.ipynb` file.
 *
 * @throws {ToolError} if it is not a notebook of format 4.
 */
export function parseNotebook(text: string): Notebook {
  let file: (Notebook & { nbformat?: unknown }) | null;
  try {
    file = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new ToolError(`not valid JSON (${messageOf(error)}); look for merge conflict markers, or restore the file`);
  }
  if (file?.nbformat !== 4 || !Array.isArray(file.cells)) {
    throw new ToolError("not a notebook of format 4; open it in JupyterLab and save it");
  }
  const broken = file.cells.findIndex((cell) => !cell?.cell_type || !cell.metadata || cell.source === undefined);
  if (broken >= 0) throw new ToolError(`cell ${broken + 1} lacks its cell_type, metadata or source; restore the file`);
  return file;
}

/** The canonical text of a notebook: cells numbered as in one run from the top, and nothing about when or where. */
export function serializeNotebook(notebook: Notebook): string {
  const ids = cellIds(notebook.cells);
  let count = 0;
  const cells = notebook.cells.map((cell, index) => {
    const metadata = Object.fromEntries(Object.entries(cell.metadata).filter(([key]) => !VOLATILE_METADATA.has(key)));
    const stored = { ...cell, id: ids[index], metadata, source: linesOf(cell.source) };
    if (cell.cell_type !== "code") return stored;
    const execution_count = isRunnable(cell) ? ++count : null;
    const outputs = (cell.outputs ?? []).map((output) => storedOutput(output, execution_count));
    return { ...stored, execution_count, outputs };
  });
  const metadata = { ...notebook.metadata, kernelspec: KERNEL, language_info: LANGUAGE };
  return sortedJson({ cells, metadata, nbformat: 4, nbformat_minor: 5 }) + "\n";
}

/** JSON with sorted keys and an indent of one space, as Jupyter writes it. */
export function sortedJson(value: unknown): string {
  return JSON.stringify(value, (_key, inner: unknown) => {
    if (inner === null || typeof inner !== "object" || Array.isArray(inner)) return inner;
    return Object.fromEntries(Object.entries(inner).sort(([a], [b]) => a < b ? -1 : 1));
  }, 1);
}

/** Keeps each cell's id, and numbers the cells that have none or share one. */
function cellIds(cells: readonly Cell[]): string[] {
  const taken = new Set(cells.map((cell) => cell.id));
  let next = 1;
  return cells.map((cell, index) => {
    if (cell.id && cells.findIndex(({ id }) => id === cell.id) === index) return cell.id;
    while (taken.has(`cell-${next}`)) next++;
    return `cell-${next++}`;
  });
}

function storedOutput(output: Output, execution_count: number | null): Output {
  if (output.output_type === "error") return output;
  if (output.output_type === "stream") return { ...output, text: linesOf(output.text) };
  const data = Object.fromEntries(
    Object.entries(output.data).map(([mime, value]) => {
      const splits = mime.startsWith("text/") || mime === "image/svg+xml" || mime === "application/javascript";
      return [mime, splits ? linesOf(value as Multiline) : value];
    }),
  );
  return output.output_type === "execute_result" ? { ...output, data, execution_count } : { ...output, data };
}
