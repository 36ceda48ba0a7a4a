/** Takes one notebook through formatting, execution and comparison, and writes it back or reports on it. */

import { dirname } from "node:path";
import type { Jupyter } from "../jupyter/environment.ts";
import { exists, ToolError, writeAtomically } from "../support.ts";
import { execute } from "./execute.ts";
import { type Cell, hasTag, isRunnable, parseNotebook, serializeNotebook, textOf } from "./ipynb.ts";
import { outputProblems, SHARED } from "./outputs.ts";
import { type Finding, reconcile } from "./reconcile.ts";
import { reviewStyle } from "./style.ts";

/** How to treat a notebook. */
export interface RefreshOptions {
  /** Report what is stale instead of writing it. */
  readonly check: boolean;
  /** Replace the outputs of cells tagged `timing` even if nothing else changed. */
  readonly timings: boolean;
  /** The seconds that one cell may take. */
  readonly timeout: number;
}

/** What became of a notebook. */
export interface Outcome {
  /** `stale` is a failed check that a refresh would put right; `failed` needs the author. */
  readonly status: "ok" | "updated" | "stale" | "failed";
  /** Problems and skipped cells, each naming its cell. */
  readonly notes: readonly string[];
}

/** Runs a notebook. Its file is left alone in check mode, when a cell fails, and when it was edited meanwhile. */
export async function refresh(jupyter: Jupyter, path: string, options: RefreshOptions): Promise<Outcome> {
  const original = await Deno.readTextFile(path);
  const notebook = parseNotebook(original);
  const { cells, findings: lint } = await reviewStyle(notebook.cells);
  const describe = (findings: readonly Finding[]) =>
    findings.toSorted((a, b) => a.cell - b.cell).map(({ cell, message }) => `${nameOf(cells, cell)}: ${message}`);

  const skipped = new Set(exists(SHARED) ? [] : indicesOf(cells, (cell) => isRunnable(cell) && hasTag(cell, "shared")));
  const skips = [...skipped].map((cell) => ({ cell, message: "skipped, as there is no ../shared; output kept" }));

  const toRun = cells.map((cell, index) => skipped.has(index) ? { ...cell, source: "" } : cell);
  const run = await execute(jupyter, toRun, { folder: dirname(path), timeout: options.timeout });
  if (run.failure !== null) {
    const failure = { cell: run.failure.cell, message: run.failure.reason };
    return { status: "failed", notes: describe([...skips, ...lint, failure]) };
  }

  const result = reconcile(cells, run.outputs, { skipped, timings: options.timings });
  const problems = [...lint, ...result.problems];
  if (options.check) {
    const stale = [...result.stale, ...untidy(notebook.cells, cells)];
    const status = problems.length > 0 ? "failed" : stale.length > 0 ? "stale" : "ok";
    return { status, notes: describe([...skips, ...problems, ...stale]) };
  }

  if (await Deno.readTextFile(path) !== original) {
    throw new ToolError("edited while it was running, so it was not overwritten; run this command again");
  }
  const changed = writeAtomically(path, serializeNotebook({ ...notebook, cells: result.cells }));
  const status = problems.length > 0 ? "failed" : changed ? "updated" : "ok";
  return { status, notes: describe([...skips, ...problems]) };
}

/** What is wrong with the cells as committed, beyond their outputs being out of date. */
function untidy(committed: readonly Cell[], formatted: readonly Cell[]): Finding[] {
  return committed.flatMap((cell, index) => {
    const messages = outputProblems(cell.outputs ?? []).map((problem) => `as committed, ${problem}`);
    if (textOf(cell.source) !== textOf(formatted[index].source)) messages.push("code is not formatted");
    return messages.map((message) => ({ cell: index, message }));
  });
}

function indicesOf(cells: readonly Cell[], wanted: (cell: Cell) => boolean): number[] {
  return [...cells.keys()].filter((index) => wanted(cells[index]));
}

/** A cell's place, counting every cell from 1 as JupyterLab's status bar does, and the start of its code. */
function nameOf(cells: readonly Cell[], index: number): string {
  const [line] = textOf(cells[index].source).trim().split("\n");
  return `cell ${index + 1} (${line.length > 48 ? `${line.slice(0, 47)}…` : line})`;
}
