/**
 * What benchmark suites share. A suite is a script `<suite>_bench.ts` that does its work under `if (import.meta.main)`,
 * checks its answers with {@link expect}, and prints them with {@link printTable}.
 */
import process from "node:process";
import { formatCell } from "../../lib/view/words.ts";

/** Runs a script on this Deno. */
export function denoRun(args: string[], stdout: "inherit" | "piped") {
  const command = ["run", "--allow-all", "--no-check", ...args];
  return new Deno.Command(Deno.execPath(), { args: command, stdout, stderr: "inherit" }).outputSync();
}

/** Whether `--only=PATTERN` lets the case through. */
export function selected(name: string): boolean {
  const pattern = Deno.args.find((arg) => arg.startsWith("--only="))?.slice("--only=".length);
  return !pattern || new RegExp(pattern).test(name);
}

/** Reports a wrong answer and makes the suite fail, but lets it go on. */
export function expect(holds: boolean, what: string): boolean {
  if (!holds) {
    console.error(`WRONG: ${what}`);
    Deno.exitCode = 1;
  }
  return holds;
}

/** One run of `work`, in seconds on the clock and in seconds of this process's CPU, helper threads included. */
export function timed<T>(work: () => T): { value: T; seconds: number; cpuSeconds: number } {
  const [cpu, start] = [process.cpuUsage(), performance.now()];
  const value = work();
  const [seconds, used] = [(performance.now() - start) / 1000, process.cpuUsage(cpu)];
  return { value, seconds, cpuSeconds: (used.user + used.system) / 1e6 };
}

/** The results of `work` run up to `most` times, or fewer once `seconds` have passed. It must build its input anew. */
export function repeated<T>(work: () => T, { most = 11, seconds = 1 } = {}): T[] {
  const [results, start]: [T[], number] = [[], performance.now()];
  do results.push(work()); while (results.length < most && performance.now() - start < seconds * 1000);
  return results;
}

/** The middle value; the lower of two. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
}

/** The geometric mean, which is the fair average of ratios. */
export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

/** The most memory that this process has held so far, in megabytes. */
export function peakMegabytes(): number {
  return Math.round(process.resourceUsage().maxRSS * 1024 / 1e6);
}

/**
 * Calls the function `name` that `module` exports in a fresh process, so that its peak memory is its own. The argument
 * and the result, an object, travel as JSON.
 */
export function isolated(module: string, name: string, argument: unknown = null) {
  const { success, stdout } = denoRun([import.meta.url, module, name, JSON.stringify(argument)], "piped");
  if (!success) throw new Error(`${name}(${JSON.stringify(argument)}) failed.`);
  return JSON.parse(new TextDecoder().decode(stdout).trimEnd().split("\n").at(-1)!);
}

/** A peer's times in seconds, or why it has none. `analysis` is the peer's own figure, without parsing. */
export type PeerTime = { wall: number; analysis?: number; output?: string } | "timeout" | "error";

/** Times the Kiter binary that `SLUICE_KITER` names, as the median of a few runs; `undefined` if it names none. */
export async function runKiter(args: string[], timeLimit = 60): Promise<PeerTime | undefined> {
  const binary = Deno.env.get("SLUICE_KITER");
  if (!binary) return undefined;
  const runs: { wall: number; analysis?: number; output: string }[] = [];
  for (let spent = 0; runs.length < 5 && spent < 1; spent += runs.at(-1)!.wall) {
    const [signal, start] = [AbortSignal.timeout(timeLimit * 1000), performance.now()];
    const { success, stdout } = await new Deno.Command(binary, { args, signal, stderr: "null" }).output();
    const [wall, output] = [(performance.now() - start) / 1000, new TextDecoder().decode(stdout)];
    if (!success) return signal.aborted ? "timeout" : "error";
    const milliseconds = output.match(/Execution Time\s+is\s+([\d.e+-]+)/)?.[1];
    runs.push({ wall, output, analysis: milliseconds ? Number(milliseconds) / 1000 : undefined });
  }
  const wall = median(runs.map((run) => run.wall));
  return runs.find((run) => run.wall === wall);
}

/** A number to three digits, for a table. */
export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** Prints rows as a Markdown table, with numbers to the right. */
export function printTable(rows: readonly Record<string, unknown>[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))].map((title) => {
    const cells = rows.map((row) => formatCell(row[title] as string));
    const width = cells.reduce((most, cell) => Math.max(most, cell.length), Math.max(3, title.length));
    const right = rows.some((row) => typeof row[title] === "number");
    const rule = right ? ":".padStart(width, "-") : "-".repeat(width);
    return [title, rule, ...cells].map((cell) => right ? cell.padStart(width) : cell.padEnd(width));
  });
  columns[0]?.forEach((_, line) => console.log(`| ${columns.map((column) => column[line]).join(" | ")} |`));
  console.log();
}

// Not awaited at the top level: the suite imports this module, and would wait for it in turn.
if (import.meta.main) {
  const [module, name, argument] = Deno.args;
  import(module).then(async (suite) => {
    const result = await suite[name](JSON.parse(argument));
    console.log(JSON.stringify({ peakMegabytes: peakMegabytes(), ...result }));
  });
}
