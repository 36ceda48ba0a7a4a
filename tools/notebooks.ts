/** `deno task notebooks`: runs notebooks on the real kernel, and refreshes or checks their committed outputs. */

import { isAbsolute, join, relative } from "node:path";
import { parseArgs } from "node:util";
import { prepareJupyter } from "./jupyter/environment.ts";
import { findNotebooks } from "./notebooks/find.ts";
import { type Outcome, refresh, type RefreshOptions } from "./notebooks/refresh.ts";
import { messageOf, ROOT, runCommand, ToolError } from "./support.ts";

const HELP = `Usage: deno task notebooks [options] [notebooks or folders]

Runs each notebook (by default all under notebooks/) on a fresh Deno kernel, formats its code and stores its outputs.

  --check        write nothing; fail if an output is stale or code is not formatted
  --timings      replace the outputs of cells tagged "timing" even if nothing else changed
  --jobs N       notebooks to run at once (default 2)
  --timeout S    seconds that one cell may take (default 300)
  -h, --help     show this text

Exit code: 0 if all is well, 1 if a notebook failed or is stale, 2 if the command could not start.
The cell tags "timing", "shared" and "raises-exception" are described in docs/notebooks.md.`;

const OPTIONS = {
  check: { type: "boolean", default: false },
  timings: { type: "boolean", default: false },
  jobs: { type: "string", default: "2" },
  timeout: { type: "string", default: "300" },
  help: { type: "boolean", short: "h", default: false },
} as const;

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new ToolError(`${messageOf(error).split(". ")[0]}.\n\n${HELP}`);
  }
}

function positiveInteger(option: string, text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new ToolError(`--${option} takes a whole number of at least 1, not "${text}".`);
}

function report(path: string, { status, notes }: Outcome, seconds: number): void {
  const inside = relative(ROOT, path);
  const name = inside.startsWith("..") || isAbsolute(inside) ? path : inside;
  const details = notes.map((note) => `\n  ${note.replaceAll("\n", "\n    ")}`).join("");
  console.log(`${status.padEnd(7)} ${name} (${seconds.toFixed(1)} s)${details}`);
}

async function main(args: string[]): Promise<number> {
  const { values, positionals } = parse(args);
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  const jobs = positiveInteger("jobs", values.jobs);
  const options: RefreshOptions = { ...values, timeout: positiveInteger("timeout", values.timeout) };
  // `deno task` moves to the checkout, and leaves the folder where it was typed in INIT_CWD.
  const from = Deno.env.get("INIT_CWD") ?? Deno.cwd();
  const paths = findNotebooks(positionals.length > 0 ? positionals : [join(ROOT, "notebooks")], from);
  const jupyter = await prepareJupyter();

  const counts = { ok: 0, updated: 0, stale: 0, failed: 0 };
  const queue = paths.values();
  await Promise.all(Array.from({ length: Math.min(jobs, paths.length) }, async () => {
    for (const path of queue) {
      const start = performance.now();
      const outcome = await refresh(jupyter, path, options).catch((error): Outcome => {
        return { status: "failed", notes: [messageOf(error)] };
      });
      counts[outcome.status]++;
      report(path, outcome, (performance.now() - start) / 1000);
    }
  }));

  const summary = Object.entries(counts).filter(([, count]) => count > 0).map(([status, n]) => `${n} ${status}`);
  console.log(`Notebooks: ${summary.join(", ")}.`);
  if (counts.stale > 0) console.log('Run "deno task notebooks" to refresh them, and review the changes.');
  return counts.stale + counts.failed > 0 ? 1 : 0;
}

if (import.meta.main) await runCommand(() => main(Deno.args));
