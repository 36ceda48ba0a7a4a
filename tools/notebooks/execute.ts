/** Runs a notebook's cells on a fresh Deno kernel. */

import { join } from "node:path";
import type { Jupyter } from "../jupyter/environment.ts";
import { capture, tail, ToolError } from "../support.ts";
import { type Cell, type Output, serializeNotebook } from "./ipynb.ts";

const DRIVER = join(import.meta.dirname!, "execute.py");

/** Settings that would otherwise make outputs differ from one machine to the next. */
const REPEATABLE = { NO_COLOR: "1", FORCE_COLOR: "", TZ: "UTC", LC_ALL: "en_US.UTF-8" };

/** What a run produced. */
export interface Execution {
  /** The outputs of each cell, as the kernel sent them. */
  readonly outputs: readonly (readonly Output[])[];
  /** The index of the cell that stopped the run, and why; `null` if every cell ran. */
  readonly failure: { readonly cell: number; readonly reason: string } | null;
}

/** Where and how to run cells. */
export interface ExecuteOptions {
  /** The kernel's working folder, against which imports resolve. */
  readonly folder: string;
  /** The seconds that one cell may take. */
  readonly timeout: number;
}

/**
 * Runs cells in order, up to the first that fails. A cell tagged `raises-exception` may throw.
 *
 * @throws {ToolError} if the kernel cannot be started.
 */
export async function execute(jupyter: Jupyter, cells: readonly Cell[], options: ExecuteOptions): Promise<Execution> {
  const scratch = await Deno.makeTempDir({ prefix: "sluice-run-" });
  try {
    const [input, output] = [join(scratch, "input.ipynb"), join(scratch, "output.json")];
    await Deno.writeTextFile(input, serializeNotebook({ cells: cells.map(withoutOutputs) }));
    const run = await capture(jupyter.python, [DRIVER, input, output, String(options.timeout)], {
      cwd: options.folder,
      env: { ...jupyter.env, ...REPEATABLE },
      clearEnv: true,
    });
    if (!run.ok) throw new ToolError(`Jupyter could not run the notebook:\n${tail(run.stderr)}`);
    return JSON.parse(await Deno.readTextFile(output));
  } finally {
    await Deno.remove(scratch, { recursive: true });
  }
}

function withoutOutputs(cell: Cell): Cell {
  return cell.cell_type === "code" ? { ...cell, outputs: [] } : cell;
}
