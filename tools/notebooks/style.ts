/** Holds code cells to the same `deno fmt` and `deno lint` as the rest of the project. */

import { basename, join } from "node:path";
import { capture, ROOT, tail, ToolError } from "../support.ts";
import { type Cell, isRunnable, textOf } from "./ipynb.ts";

/** Each cell is linted alone, so these rules would object to a name that only a later cell uses or assigns. */
const RULES_ACROSS_CELLS = ["no-unused-vars", "prefer-const", "verbatim-module-syntax"];

/** What the formatter and the linter make of a notebook. */
export interface Style {
  /** The cells with their code formatted. Code that does not parse is left as it is, for the kernel to report. */
  readonly cells: readonly Cell[];
  /** The linter's findings, each with the index of its cell. */
  readonly findings: readonly { readonly cell: number; readonly message: string }[];
}

interface ProjectConfig {
  fmt: { lineWidth: number };
  lint: { rules: { exclude: string[] } };
}

interface LintReport {
  diagnostics: { filename: string; code: string; message: string; hint?: string; range: { start: { line: number } } }[];
}

/** Formats and lints the code cells. */
export async function reviewStyle(cells: readonly Cell[]): Promise<Style> {
  if (!cells.some(isRunnable)) return { cells, findings: [] };
  const scratch = await Deno.makeTempDir({ prefix: "sluice-style-" });
  const fileOf = (index: number) => join(scratch, `${index}.ts`);
  try {
    const project: ProjectConfig = JSON.parse(await Deno.readTextFile(join(ROOT, "deno.json")));
    const config = {
      fmt: { lineWidth: project.fmt.lineWidth },
      lint: { rules: { exclude: [...project.lint.rules.exclude, ...RULES_ACROSS_CELLS] } },
    };
    await Deno.writeTextFile(join(scratch, "deno.json"), JSON.stringify(config));
    for (const [index, cell] of cells.entries()) {
      if (isRunnable(cell)) await Deno.writeTextFile(fileOf(index), textOf(cell.source));
    }

    await capture(Deno.execPath(), ["fmt"], { cwd: scratch });
    const lint = await capture(Deno.execPath(), ["lint", "--json"], { cwd: scratch });
    if (!lint.stdout.startsWith("{")) throw new ToolError(`deno lint failed:\n${tail(lint.stderr)}`);
    const report: LintReport = JSON.parse(lint.stdout);
    return {
      cells: cells.map((cell, index) =>
        isRunnable(cell) ? { ...cell, source: Deno.readTextFileSync(fileOf(index)).trimEnd() } : cell
      ),
      findings: report.diagnostics.map(({ filename, code, message, hint, range }) => ({
        cell: parseInt(basename(filename)),
        message: `lint rule ${code}, line ${range.start.line}: ${message}${hint ? `\n${hint}` : ""}`,
      })),
    };
  } finally {
    await Deno.remove(scratch, { recursive: true });
  }
}
