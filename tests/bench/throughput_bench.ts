/**
 * The period of every reference graph, against SDF3 and Kiter. Each graph gets a process of its own, and each timed run
 * reads the file and analyses it anew. `--replay` also verifies the periods of over 10^8 firings, which takes minutes.
 * `--cpu` takes our CPU time instead of the clock's, for a busy machine.
 */
import { load } from "../../mod.ts";
import { expectedRecords, hasShared, sharedGraph } from "../shared.ts";
import * as bench from "./harness.ts";

/** A peer that needs this long as a whole process is doing more than starting up. */
const SLOW_SECONDS = 0.04;

export function measure({ file, verify, clock }) {
  const timeLimit = clock === "seconds" ? 30 : 300;
  let result;
  const runs = bench.repeated(() => {
    const loaded = bench.timed(() => load(sharedGraph(file)));
    const analysed = bench.timed(() => loaded.value.throughput({ memoryLimit: 900, timeLimit }));
    result = analysed.value;
    return { load: loaded[clock], analysis: analysed[clock] };
  }, { most: 101, seconds: 1.5 });
  const { period, lowerBound, complete, method } = result;
  return {
    load: bench.median(runs.map((run) => run.load)),
    analysis: bench.median(runs.map((run) => run.analysis)),
    first: runs[0].load + runs[0].analysis,
    peakMegabytes: bench.peakMegabytes(),
    period: complete ? String(period) : `${lowerBound} to ${period}`,
    method,
    verified: verify && result.verify(),
  };
}

/** A peer's time, unless its answer is wrong. */
async function peerTime(record, peer) {
  const recorded = record.peerSeconds.throughput[peer];
  const run = peer === "kiter" && recorded !== "timeout" &&
    await bench.runKiter(["-f", sharedGraph(record.file), "-aKPeriodicThroughput"]);
  if (typeof (run || recorded) === "string") return run || recorded;
  if (!run) return record.confirmedBy.period?.includes(peer) ? recorded : "wrong";
  const [num, den = 1] = record.period.split("/").map(Number);
  return Math.abs(Number(run.output.match(/period\s+is\s+(\S+)/i)?.[1]) / (num / den) - 1) < 1e-6 ? run : "wrong";
}

const milliseconds = (seconds) => bench.rounded(seconds * 1000);

async function compare(record) {
  const { file, period, repetitionSum } = record;
  const ours = bench.isolated(import.meta.url, "measure", {
    file,
    clock: Deno.args.includes("--cpu") ? "cpuSeconds" : "seconds",
    verify: period === null && (repetitionSum < 1e8 || Deno.args.includes("--replay")),
  });
  const right = period === null || bench.expect(ours.period === period, `${file}: ${ours.period} instead of ${period}`);
  const [sdf3, kiter] = [await peerTime(record, "sdf3"), await peerTime(record, "kiter")];
  const answered = [sdf3, kiter].filter((time) => typeof time === "object");
  const best = (key) => Math.min(...answered.map((time) => time[key] ?? Infinity));
  const ratios = { total: best("wall") / (ours.load + ours.analysis), analysis: best("analysis") / ours.analysis };
  const row = {
    graph: file.replace(/^.*\/|\.xml$/g, ""),
    period: ours.period,
    check: !right ? "WRONG" : period !== null ? "reference" : ours.verified ? "replayed" : "not replayed",
    method: ours.method,
    "load ms": milliseconds(ours.load),
    "analysis ms": milliseconds(ours.analysis),
    "first run ms": milliseconds(ours.first),
    "peak MB": ours.peakMegabytes,
    "SDF3 ms": sdf3.wall ? milliseconds(sdf3.wall) : sdf3,
    "Kiter ms": kiter.wall ? milliseconds(kiter.wall) : kiter,
    "total ratio": answered.length > 0 ? bench.rounded(ratios.total) : null,
    "analysis ratio": answered.length > 0 ? bench.rounded(ratios.analysis) : null,
  };
  return { row, ratios, answered: answered.length > 0, slow: best("wall") >= SLOW_SECONDS };
}

function summary(graphs, results) {
  const of = (key) => results.map(({ ratios }) => ratios[key]);
  return {
    graphs: `${results.length} ${graphs}`,
    "total ratio, geometric mean": bench.rounded(bench.geometricMean(of("total"))),
    "total ratio, least": bench.rounded(Math.min(...of("total"))),
    "analysis ratio, geometric mean": bench.rounded(bench.geometricMean(of("analysis"))),
    "analysis ratio, least": bench.rounded(Math.min(...of("analysis"))),
  };
}

if (import.meta.main) {
  if (!hasShared) console.log("Skipped: this suite needs the reference graphs in ../shared/graphs.");
  const results = [];
  for (const record of expectedRecords("sdf", "csdf")) {
    if (bench.selected(record.file)) results.push(await compare(record));
  }
  if (results.length > 0) {
    console.log(
      `SDF3's times are recorded. Kiter's are ${
        Deno.env.get("SLUICE_KITER") ? "from this run, but for its timeouts" : "recorded"
      }.`,
      "Peers' times are of the whole process; ours are medians in a running process, after the first run's warm-up.",
      "A ratio is the faster correct peer's time over ours.\n",
    );
    bench.printTable(results.map(({ row }) => row));
    const answered = results.filter((result) => result.answered);
    const groups = [["where a peer needs 40 ms or more", answered.filter(({ slow }) => slow)], [
      "that a peer answers",
      answered,
    ]];
    bench.printTable(groups.filter(([, group]) => group.length > 0).map(([name, group]) => summary(name, group)));
  }
}
