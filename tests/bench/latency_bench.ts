/** Minimal latency, slack-based merging and token-by-token fronts on the classic graphs, each in a fresh process. */
import { load, Rational } from "../../mod.ts";
import { expectedRecords, hasShared, sharedGraph } from "../shared.ts";
import { expect, isolated, peakMegabytes, printTable, rounded, selected, timed } from "./harness.ts";

function classic(name: string) {
  const g = load(sharedGraph(`sdf/${name}.xml`));
  g.model;
  return g;
}

/** The cost of the first call in this process, taken before the answer is verified. */
function cost({ value, seconds, cpuSeconds }) {
  const row = { seconds: rounded(seconds), "CPU s": rounded(cpuSeconds), "peak MB": peakMegabytes() };
  return { ...row, right: value.complete && value.verify() };
}

/** The minimal latency between two actors. */
export function latency({ name, from, to, value }) {
  const g = classic(name);
  const run = timed(() => g.latency({ from, to }));
  const row = { latency: String(run.value.latency), ...cost(run) };
  return { ...row, right: row.right && row.latency === String(value) };
}

/**
 * A merge at the period of the smallest live buffers. The latency is that period too, as the paper states, or the
 * critical path if that is longer; with `loose` there is none.
 */
export function merge({ name, buffers, loose }) {
  const unbounded = classic(name);
  const { period, capacities } = unbounded.minimalBuffers({ period: 1e15 });
  const sized = { smallest: () => capacities, fastest: () => unbounded.minimalBuffers().capacities }[buffers];
  const g = sized ? unbounded.withCapacities(sized()) : unbounded;
  const limit = loose ? undefined : Rational.max(period, g.slack().criticalPath);
  const run = timed(() => g.mergeFirings({ period, latency: limit, timeLimit: 60 }));
  const { before, after } = run.value;
  return { buffers, latency: String(limit ?? "none"), firings: before.nodes, nodes: after.nodes, ...cost(run) };
}

/** The whole token-by-token front. */
export function front({ name }) {
  const g = classic(name);
  const run = timed(() => g.bufferFront({ buffers: "token-by-token" }));
  const { points } = run.value;
  return {
    points: points.length,
    "least size": points[0].size,
    "size at best period": points.at(-1).size,
    ...cost(run),
  };
}

function measure(title: string, job: string, cases) {
  const rows = cases.filter(({ name }) => selected(`${job} ${name}`)).map((argument) => {
    const { right, peakMegabytes: _afterVerifying, ...row } = isolated(import.meta.url, job, argument);
    expect(right, `${job} of ${argument.name} is complete and verified`);
    return { graph: argument.name, ...row };
  });
  console.log(`${title}\n`);
  printTable(rows);
}

if (import.meta.main && !hasShared) console.log("This suite needs ../shared.");
else if (import.meta.main) {
  const published = expectedRecords("sdf").filter((record) => record.latency)
    .map(({ file, latency }) => ({ name: file.slice("sdf/".length, -".xml".length), ...latency }));
  measure("Minimal latency (target: 0.05 s)", "latency", published);
  const merged = ["h263decoder", "h263encoder", "modem", "samplerate", "satellite", "mp3playback"];
  const sized = Deno.args.includes("--full") ? [{ buffers: "fastest" }, { buffers: "smallest" }] : [];
  const settings = [{ buffers: "unbounded" }, { buffers: "unbounded", loose: true }, ...sized];
  measure(
    "Merging (targets: h263decoder 1 s, satellite 5 s, mp3playback 30 s, under 1000 MB); --full adds bounded buffers",
    "merge",
    merged.flatMap((name) => settings.map((setting) => ({ name, ...setting }))),
  );
  measure("Token-by-token fronts (target: 10 s)", "front", [{ name: "modem" }, { name: "samplerate" }]);
}
