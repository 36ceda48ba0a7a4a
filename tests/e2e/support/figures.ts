/** Reads from a notebook file where its figures should appear. */

import { type Notebook, type Output, parseNotebook, textOf } from "../../../tools/notebooks/ipynb.ts";

/** Reads a notebook. */
export function readNotebook(path: string): Notebook {
  return parseNotebook(Deno.readTextFileSync(path));
}

/** The indices of the cells whose committed output holds a figure, in whatever form. */
export function figureCells(notebook: Notebook): number[] {
  return cellsWith(notebook, (output) => /"image\/|"application\/vnd\.vega|data:image\/|<svg/.test(bundleOf(output)));
}

/** The indices of the cells that call `method` and whose committed output is an interactive figure. */
export function interactiveCells(notebook: Notebook, method = ""): number[] {
  return cellsWith(notebook, (output) => bundleOf(output).includes('"application/vnd.vega'))
    .filter((index) => textOf(notebook.cells[index].source).includes(method));
}

function cellsWith(notebook: Notebook, wanted: (output: Output) => boolean): number[] {
  return [...notebook.cells.keys()].filter((index) => notebook.cells[index].outputs?.some(wanted));
}

function bundleOf(output: Output): string {
  return "data" in output ? JSON.stringify(output.data) : "";
}
