/** Reads from a notebook file where its figures should appear. */

import { type Notebook, type Output, parseNotebook } from "../../../tools/notebooks/ipynb.ts";

/** Reads a notebook. */
export function readNotebook(path: string): Notebook {
  return parseNotebook(Deno.readTextFileSync(path));
}

/** The indices of the cells whose committed output holds a figure, in whatever form. */
export function figureCells(notebook: Notebook): number[] {
  return cellsWith(notebook, (output) => /"image\/|"application\/vnd\.vega|data:image\/|<svg/.test(bundleOf(output)));
}

/** The indices of the cells whose committed output is an interactive figure that mentions all these words. */
export function interactiveCells(notebook: Notebook, words: readonly string[] = []): number[] {
  return cellsWith(
    notebook,
    (output) => ['"application/vnd.vega', ...words].every((w) => bundleOf(output).includes(w)),
  );
}

function cellsWith(notebook: Notebook, wanted: (output: Output) => boolean): number[] {
  return [...notebook.cells.keys()].filter((index) => notebook.cells[index].outputs?.some(wanted));
}

function bundleOf(output: Output): string {
  return "data" in output ? JSON.stringify(output.data) : "";
}
