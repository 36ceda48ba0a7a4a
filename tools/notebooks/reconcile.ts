/** Decides, cell by cell, what a run means for the committed notebook. */

import { diffOutputs } from "./diff.ts";
import type { Execution } from "./execute.ts";
import { type Cell, hasTag, type Output } from "./ipynb.ts";
import { normalizeOutputs, outputProblems } from "./outputs.ts";

/** Something to say about the cell with this index. */
export interface Finding {
  readonly cell: number;
  readonly message: string;
}

/** A notebook after a run. */
export interface Reconciled {
  /** The cells with the outputs that should be committed. */
  readonly cells: readonly Cell[];
  /** Outputs that differ from the committed ones. A refresh puts these right. */
  readonly stale: readonly Finding[];
  /** Outputs unfit to commit. Only the author can put these right. */
  readonly problems: readonly Finding[];
}

/** Which committed outputs to keep. */
export interface ReconcileOptions {
  /** The indices of the cells that did not run. */
  readonly skipped: ReadonlySet<number>;
  /** Whether to take the new outputs of cells tagged `timing` even if nothing else changed. */
  readonly timings: boolean;
}

/**
 * Compares the outputs of a complete run with the committed ones.
 *
 * Measured times differ on every run, so they never count as stale. They are replaced only along with another output,
 * when there are none yet, or on request; refreshing an up-to-date notebook therefore changes nothing.
 */
export function reconcile(cells: readonly Cell[], run: Execution["outputs"], options: ReconcileOptions): Reconciled {
  const committed = cells.map((cell) => normalizeOutputs(cell.outputs ?? []));
  const fresh = run.map(normalizeOutputs);

  const stale = cells.flatMap((cell, index): Finding[] => {
    if (options.skipped.has(index) || (hasTag(cell, "timing") && committed[index].length > 0)) return [];
    const diff = diffOutputs(committed[index], fresh[index]);
    return diff === undefined ? [] : [{ cell: index, message: `stale output\n${diff}` }];
  });

  const keepsTimings = !options.timings && stale.length === 0;
  const chosen = cells.map((cell, index): readonly Output[] =>
    options.skipped.has(index) || (keepsTimings && hasTag(cell, "timing")) ? committed[index] : fresh[index]
  );

  const problems = cells.flatMap((cell, index) => {
    const messages = new Set([...outputProblems(chosen[index]), ...outputProblems(fresh[index])]);
    const threw = fresh[index].some((output) => output.output_type === "error");
    if (hasTag(cell, "raises-exception") && !threw && !options.skipped.has(index)) {
      messages.add("tagged raises-exception, but nothing was thrown; remove the tag or restore the mistake");
    }
    return [...messages].map((message) => ({ cell: index, message }));
  });

  return {
    cells: cells.map((cell, index) => cell.cell_type === "code" ? { ...cell, outputs: chosen[index] } : cell),
    stale,
    problems,
  };
}
