/** `deno task bench [suite...] [--flag...]`: runs each `<suite>_bench.ts` of this folder in a process of its own. */
import { suggest } from "../../lib/base/text.ts";
import { denoRun } from "./harness.ts";

const DEFAULT_SUITES = ["throughput", "front"];

const suites = [...Deno.readDirSync(new URL(".", import.meta.url))]
  .flatMap(({ name }) => name.match(/^(.+)_bench\.ts$/)?.[1] ?? []).sort();
const flags = Deno.args.filter((arg) => arg.startsWith("-"));
const named = Deno.args.filter((arg) => !arg.startsWith("-"));

if (flags.includes("--help") || flags.includes("-h")) {
  console.log(`Usage: deno task bench [suite...] [--only=PATTERN]

Suites: ${suites.join(", ")}, or "all". Default: ${DEFAULT_SUITES.join(", ")}.
  --only=PATTERN  runs the cases whose name matches this regular expression
  --cpu           throughput: takes CPU time instead of the clock's, for a busy machine
  --all           limits: takes every public call on every shape of graph, which takes hours
  --replay        throughput: also verifies the longest period, which takes minutes
  SLUICE_KITER    names a Kiter binary to time in the same run; without it, peers' times are the recorded ones`);
  Deno.exit(0);
}
const unknown = named.find((name) => name !== "all" && !suites.includes(name));
if (unknown) {
  console.error(`Unknown suite "${unknown}". ${suggest(unknown, suites, "suites")}`);
  Deno.exit(2);
}

const chosen = named.includes("all") ? suites : named.length ? named : DEFAULT_SUITES.filter((s) => suites.includes(s));
const failed = chosen.filter((suite) => {
  console.log(`\n## ${suite}\n`);
  const script = new URL(`${suite}_bench.ts`, import.meta.url).href;
  return !denoRun([script, ...flags], "inherit").success;
});
if (failed.length > 0) console.error(`\nFailed: ${failed.join(", ")}`);
Deno.exit(failed.length > 0 ? 1 : 0);
