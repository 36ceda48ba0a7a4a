/** Sweeps: many light points within their target, and the gain from workers on heavy ones. Each runs in a fresh process. */
import process from "node:process";
import { h263Decoder } from "../../examples/models/mod.ts";
import { sweep } from "../../mod.ts";
import { expect, isolated, printTable, rounded, selected } from "./harness.ts";

const CASES = {
  light: (workers) =>
    sweep(
      { iq: { from: 400, to: 790, step: 10 }, capacity: { from: 594, to: 1194, step: 25 } },
      ({ iq, capacity }) => h263Decoder.withTimes({ iq }).withCapacities({ vld2iq: capacity }).throughput(),
      { using: { h263Decoder }, workers },
    ),
  heavy: (workers) =>
    sweep(
      { vld: { from: 50_000, to: 61_960, step: 40 } },
      ({ vld }) => {
        const { points } = h263Decoder.withTimes({ vld, mc: vld }).bufferFront();
        return { points: points.length, size: points.at(-1).size, period: points.at(-1).period };
      },
      { using: { h263Decoder }, workers, timeLimit: 300 },
    ),
};

/** One timed sweep. */
export async function measure({ name, workers }) {
  const [cpu, start] = [process.cpuUsage(), performance.now()];
  const result = await CASES[name](workers);
  const [seconds, { user, system }] = [(performance.now() - start) / 1000, process.cpuUsage(cpu)];
  const sound = result.points.every(({ status }) => status === "ok") && result.warnings.length === 0 &&
    (name === "heavy" || result.verify());
  const { length: points } = result.points;
  return { seconds, cpu: (user + system) / 1e6, points, workers: result.workers, sound, csv: result.toCSV() };
}

function run(name, workers) {
  const found = isolated(import.meta.url, "measure", { name, workers });
  expect(found.sound, `${name} with ${workers} workers has a point without an answer, or a warning`);
  return found;
}

function rowOf(title, { points, workers, seconds, cpu, peakMegabytes }, more = {}) {
  return { case: title, points, workers, s: rounded(seconds), "CPU s": rounded(cpu), MB: peakMegabytes, ...more };
}

if (import.meta.main) {
  const rows = [];
  if (selected("light")) rows.push(rowOf("H.263 throughput", run("light", "auto"), { target: "2 s" }));
  if (selected("heavy")) {
    const [alone, together] = [run("heavy", 0), run("heavy", "auto")];
    expect(alone.csv === together.csv, "workers give other rows than one thread");
    const speedup = rounded(alone.seconds / together.seconds);
    rows.push(
      rowOf("H.263 buffer fronts, one thread", alone),
      rowOf("H.263 buffer fronts, all cores", together, { target: "1.6 times on 2 cores", speedup }),
    );
  }
  printTable(rows);
}
