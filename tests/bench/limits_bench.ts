/**
 * How far calls on very large models run past a short `timeLimit`, and how long their results take to verify and to
 * show. Each call has a process of its own. `--all` takes every public call on every shape, which takes hours; narrow it
 * with `--only`. Times are CPU seconds, garbage collection included.
 */
import process from "node:process";
import { LimitError, ModelError } from "../../mod.ts";
import { callsOf, KINDS } from "../fluent/edge_cases/calls.ts";
import { CHAINS, manyFirings } from "../fluent/edge_cases/large.ts";
import { expect, isolated, printTable, rounded, selected } from "./harness.ts";

const [ACTORS, TIME_LIMIT] = [100_000, 0.3];

/** The time of all actors of a chain. */
const WORK = 399_995;

const SHAPES = {
  ...Object.fromEntries(Object.entries(CHAINS).map(([name, make]) => [name, () => make(ACTORS)])),
  "1e9 firings": () => manyFirings(499_979),
  "2e12 firings": () => manyFirings(999_999_937),
  "1e15 firings": () => manyFirings(499_999_999_979),
};

/** Shape, kind, method, and the period where it is known: an answer has it, or has bounds around it. */
const CASES: [string, string, string, (number | string)?][] = [
  ["serial", "graph", "throughput", 7],
  ["ring", "graph", "throughput", `${WORK}/3`],
  ["multirate", "graph", "bufferSavings"],
  ["serial", "graph", "allocateMemory"],
  ["unbounded", "graph", "processorFront"],
  ["ring", "mapping", "throughput"],
  ["bounded", "open mapping", "compareMappings"],
  ["serial", "mapping on clusters", "clusterCounts"],
  ["serial", "mapping on a bus", "throughput"],
  ["serial", "mapping on a bus", "contention"],
  ["serial", "mapping on a bus", "timing"],
  ["unbounded", "hierarchy", "throughput", 0],
  ["serial", "resource graph", "throughput"],
  ["unbounded", "mapped scenarios", "throughput"],
  ["2e12 firings", "graph", "bufferSavings"],
  ["2e12 firings", "graph", "throughput", 1_997_999_874_126],
  ["1e15 firings", "graph", "latency"],
  ["1e15 firings", "mapping", "throughput"],
];

async function cpuOf(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** A refusal is an answer. Any other error, a failed verification too, ends the process. */
function orRefusal(work: () => unknown) {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError || error instanceof ModelError) return error;
    throw error;
  }
}

/** One call with all that follows it. */
export async function measure([shape, kind, method, period]: typeof CASES[number]) {
  const g = SHAPES[shape]();
  const model = orRefusal(() => KINDS[kind].make(g));
  if (model instanceof Error) return { outcome: model.name, right: true, call: 0 };
  // A builder makes its model on first use, which is no part of the call.
  void [g.actors, model.model];
  const given = new Map(callsOf(KINDS[kind])).get(method)(g, { timeLimit: TIME_LIMIT });
  let answer;
  const call = await cpuOf(() => answer = orRefusal(() => model[method](...given)));
  if (answer instanceof Error) return { outcome: answer.name, right: period === undefined, call };
  const right = period === undefined ||
    (answer.complete ? answer.period.eq(period) : !answer.lowerBound?.gt(period) && !answer.upperBound?.lt(period));
  return {
    outcome: answer.complete === false ? "cut short" : "complete",
    right,
    call,
    verify: answer.verify && await cpuOf(() => orRefusal(() => answer.verify())),
    show: answer.svg && await cpuOf(async () => String(answer) + await answer.svg()),
  };
}

function everyCall(): typeof CASES {
  return Object.keys(SHAPES).flatMap((shape) =>
    Object.entries(KINDS).flatMap(([kind, calls]) => callsOf(calls).map(([method]) => [shape, kind, method]))
  );
}

if (import.meta.main) {
  const rows = (Deno.args.includes("--all") ? everyCall() : CASES).flatMap((one) => {
    const [shape, kind, method] = one;
    const name = `${shape}: ${kind}.${method}()`;
    if (!selected(name)) return [];
    const { outcome, right, call, verify, show, peakMegabytes } = isolated(import.meta.url, "measure", one.slice(0, 4));
    expect(right, `${name} misses the known period`);
    return {
      case: name,
      outcome,
      "overrun (s)": rounded(Math.max(0, call - TIME_LIMIT)),
      "verify (s)": verify && rounded(verify),
      "text and SVG (s)": show && rounded(show),
      "peak (MB)": peakMegabytes,
    };
  });
  console.log(
    `Chains of ${ACTORS} actors, and three actors with many firings, at timeLimit ${TIME_LIMIT}. Worst first.\n`,
  );
  printTable(rows.sort((a, b) => b["overrun (s)"] - a["overrun (s)"]));
}
