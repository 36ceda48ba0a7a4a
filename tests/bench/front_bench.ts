/**
 * Buffer fronts against SDF3 and Kiter. `--only=PATTERN` picks graphs, and `--large` adds those whose fronts may not
 * finish within the default budget, which takes many minutes. `SLUICE_KITER` names a Kiter binary to time in place of its recorded times.
 */
import { load } from "../../mod.ts";
import { expectedRecords, hasShared, sharedGraph } from "../shared.ts";
import {
  expect,
  geometricMean,
  isolated,
  median,
  peakMegabytes,
  printTable,
  repeated,
  rounded,
  runKiter,
  selected,
  timed,
} from "./harness.ts";

/** Neither peer finishes these, so they have no recorded front. They must be complete, and pass `verify()`. */
const UNRECORDED = /\/(mp3decoder_block_parallelism|mp3_csdf|PDectect)\.xml/;
const LARGE = /\/(H264|Echo|JPEG2000|mrf-32x32|autogen\d)\.xml/;

const corners = (points) => points.map(({ size, period }) => `${size} ${period}`).join();

/** Loads and analyses one graph several times, each time from its file. */
export function measure(file) {
  const runs = repeated(() => {
    const loaded = timed(() => load(sharedGraph(file)));
    return { load: loaded.seconds, ...timed(() => loaded.value.bufferFront()) };
  }, { most: 21 });
  const front = runs[0].value;
  return {
    // Read before verify() runs.
    peakMegabytes: peakMegabytes(),
    load: median(runs.map((run) => run.load)),
    analysis: median(runs.map((run) => run.seconds)),
    first: runs[0].load + runs[0].seconds,
    cpu: median(runs.map((run) => run.cpuSeconds)),
    corners: corners(front.points),
    points: front.complete ? front.points.length : `${front.proven} proven of ${front.points.length}`,
    complete: front.complete,
    verified: front.verify(),
  };
}

const shown = (time) => typeof time === "object" ? rounded(time.wall) : time;

async function compare({ file, front, peerSeconds }) {
  const ours = isolated(import.meta.url, "measure", file);
  if (front) expect(ours.corners === corners(front), `the front of ${file}`);
  expect(ours.verified && (ours.complete || LARGE.test(file)), `${file} is unfinished`);
  const { sdf3, kiter: recorded } = peerSeconds?.front ?? {};
  // Kiter would only use up its minute again on the graphs where it did before.
  const rerun = typeof recorded === "object";
  const live = rerun ? await runKiter(["-f", sharedGraph(file), "-aThroughputBufferingDSE"]) : undefined;
  const peers = [sdf3, live ?? recorded].flatMap((time) => typeof time === "object" ? [time.wall] : []);
  return {
    graph: file.replace(/.*\/|\.xml/g, ""),
    points: ours.points,
    "load (s)": rounded(ours.load),
    "analysis (s)": rounded(ours.analysis),
    "CPU (s)": rounded(ours.cpu),
    "first run (s)": rounded(ours.first),
    "peak (MB)": ours.peakMegabytes,
    "SDF3, recorded (s)": shown(sdf3),
    [`Kiter, ${Deno.env.has("SLUICE_KITER") ? "live" : "recorded"} (s)`]: shown(live ?? recorded),
    ratio: peers.length > 0 ? rounded(Math.min(...peers) / (ours.load + ours.analysis)) : undefined,
  };
}

if (import.meta.main) {
  const wanted = ({ file, front }) =>
    front || UNRECORDED.test(file) || (Deno.args.includes("--large") && LARGE.test(file));
  const rows = [];
  for (const record of expectedRecords("sdf", "csdf")) {
    if (wanted(record) && selected(record.file)) rows.push(await compare(record));
  }
  if (!hasShared) console.log("The front benchmark needs ../shared.");
  printTable(rows);
  const ratios = rows.flatMap(({ ratio }) => ratio ?? []);
  if (ratios.length > 0) {
    console.log("The ratio is the faster peer's whole process over our median load and analysis in a running process.");
    console.log(`Geometric mean ${rounded(geometricMean(ratios))}, lowest ${Math.min(...ratios)}.`);
  }
}
