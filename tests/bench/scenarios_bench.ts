/** Scenario throughput against SDF3's recorded times, voltage scaling, and the growth with the size of a frame. */
import { load, platform } from "../../mod.ts";
import { convolution } from "../../examples/scenarios/mod.ts";
import { expectedRecords, hasShared, sharedGraph } from "../shared.ts";
import * as bench from "./harness.ts";

const RUNS = 51;

/** The first answer, the time of the first run, and the median time, in milliseconds. */
function times(work) {
  const runs = bench.repeated(() => bench.timed(work), { most: RUNS });
  const ms = runs.map(({ seconds }) => seconds * 1000);
  return { value: runs[0].value, first: bench.rounded(ms[0]), median: bench.rounded(bench.median(ms)) };
}

export function file({ file }) {
  const whole = times(() => String(load(sharedGraph(file)).throughput().period));
  // A model keeps what a question has worked out, so each run gets a new one.
  const models = Array.from({ length: RUNS }, () => load(sharedGraph(file)));
  return { ...whole, analysis: times(() => models.pop().throughput()).median };
}

export function frame({ side }) {
  return times(() => {
    const model = convolution(side);
    return `${model.throughput().period.mul(side).mul(side)} ${model.latency({ period: 5 }).latency}`;
  });
}

export function scaling({ file, processors, levels }) {
  const factors = Array.from({ length: levels }, (_, i) => `${levels - 1 + i}/${levels - 1}`);
  const [model, ...fresh] = Array.from({ length: RUNS + 1 }, () => load(sharedGraph(file)));
  const chip = platform().processors(processors, { levels: factors, switchTime: 10 });
  const period = model.mapTo(chip).throughput().period.mul("13/10");
  const { value, first, median } = times(() => fresh.pop().mapTo(chip).scaleVoltage({ period }));
  const [exact, fixed, greedy] = ["exact", "static", "state-space"].map((method) =>
    bench.timed(() => model.mapTo(chip).scaleVoltage({ period, method, timeLimit: method === "exact" ? 10 : 2 }))
  );
  const relative = ({ energy }) => energy === null ? "unfinished" : bench.rounded(energy / exact.value.energy);
  return {
    "first ms": first,
    "median ms": median,
    "exact ms": exact.value.complete ? bench.rounded(exact.seconds * 1000) : "unfinished",
    "heuristic / exact energy": relative(value),
    "static / exact": relative(fixed.value),
    "state space / exact": relative(greedy.value),
    right: value.feasible && value.verify() && fixed.value.verify() && greedy.value.verify(),
  };
}

if (import.meta.main) {
  const records = hasShared
    ? expectedRecords("fsmsadf").filter(({ file, period }) => period && bench.selected(file))
    : [];
  bench.printTable(records.map((record) => {
    const run = bench.isolated(import.meta.url, "file", record);
    const { wall, analysis } = record.peerSeconds.throughput.sdf3;
    bench.expect(run.value === record.period, `${record.file} has the period ${run.value}`);
    return {
      file: record.file,
      "load and analysis, first ms": run.first,
      "median ms": run.median,
      "SDF3 process ms": bench.rounded(wall * 1000),
      "analysis, median ms": run.analysis,
      "SDF3 analysis ms": bench.rounded(analysis * 1000),
    };
  }));

  bench.printTable(
    [8, 128, 2048, 2 ** 15, 2 ** 20].filter((side) => bench.selected(`convolution ${side}`)).map((side) => {
      const run = bench.isolated(import.meta.url, "frame", { side });
      const expected = `${10 * (2 * side - 2) + 4 * (side - 2) ** 2} ${4 * side + 17}`;
      bench.expect(run.value === expected, `the convolution of side ${side} gives ${run.value}`);
      return {
        "convolution side": side,
        "build, throughput and latency, first ms": run.first,
        "median ms": run.median,
      };
    }),
  );

  const designs = [["mpeg4_sp_fsm", 4], ["mp3decoder_fixed", 3], ["wlan_fsmsadf_manual", 3]];
  bench.printTable(
    designs.filter(([name]) => hasShared && bench.selected(`scaling ${name}`)).flatMap(([name, processors]) =>
      [2, 10].map((levels) => {
        const { right, peakMegabytes: _, ...run } = bench.isolated(import.meta.url, "scaling", {
          file: `sadf/${name}.xml`,
          processors,
          levels,
        });
        bench.expect(right, `the levels of ${name} do not verify`);
        return { "voltage scaling": name, processors, levels, ...run };
      })
    ),
  );
}
