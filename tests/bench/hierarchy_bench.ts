/** Hierarchies level by level, at the sizes of Deroui's synthetic graphs. */
import { pusch } from "../../examples/hierarchies/mod.ts";
import { generateHierarchy } from "../../mod.ts";
import { expect, isolated, median, printTable, repeated, rounded, selected, timed } from "./harness.ts";

/** Our random graphs, with the levels and actors of the thesis's and at least their flat size. */
const GRAPHS = {
  "graph 3": { levels: 6, actors: 4, meanRepetitions: 7, seed: 2 },
  "graph 4": { levels: 5, actors: 30, meanRepetitions: 8, seed: 2 },
  "graph 5": { levels: 8, actors: 30, meanRepetitions: 30, seed: 6 },
  "graph 6": { levels: 10, actors: 10, meanRepetitions: 52, seed: 2 },
};

const METHODS = {
  SR: (h) => h.throughput({ method: "schedule-replace" }).period,
  ESR: (h) => h.throughput({ method: "evaluate-schedule-replace" }).period,
  "exact relaxed": (h) => h.throughput().period,
  "H-SE": (h) => h.latency({ execution: "hierarchical" }).latency,
  "H-CPM": (h) => h.latency().latency,
};

/** The thesis's milliseconds on graph 6, and our targets. */
const GRAPH_6 = { SR: [72, 50], ESR: [1930, 500], "H-SE": [12.8], "H-CPM": [309, 200] };

/** One method in a fresh process: its first run, and the median of later ones. Each run evaluates the levels anew. */
export function measured({ graph, method }) {
  const h = generateHierarchy(GRAPHS[graph]);
  const run = () => timed(() => METHODS[method](h.withName("again")));
  const first = run();
  const runs = repeated(run);
  const [later, cpu] = ["seconds", "cpuSeconds"].map((key) => 1000 * median(runs.map((one) => one[key])));
  return { value: String(first.value), first: 1000 * first.seconds, later, cpu };
}

/** The exact relaxed period and latency on the flat graph. */
export function flattened({ graph }) {
  const h = generateHierarchy(GRAPHS[graph]);
  const period = timed(() => h.throughput({ method: "flat" }).period);
  const latency = timed(() => h.latency({ method: "flat" }).latency);
  return { period: String(period.value), latency: String(latency.value), seconds: [period.seconds, latency.seconds] };
}

function levelByLevel(graph) {
  const h = generateHierarchy(GRAPHS[graph]);
  const [period, latency] = [h.throughput(), h.latency()];
  const atomic = [h.throughput({ execution: "hierarchical" }), h.latency({ execution: "hierarchical" })];
  expect(atomic.every((result) => result.verify()), `${graph}: hierarchical execution`);
  expect(period.period.le(atomic[0].period) && latency.latency.le(atomic[1].latency), `${graph}: relaxed is faster`);
  const firings = h.consistency().repetitionSum;
  expect(graph !== "graph 6" || firings > 1e16, "graph 6 has over 10^16 firings");
  return Object.keys(METHODS).map((method) => {
    const { value, first, later, cpu, peakMegabytes } = isolated(import.meta.url, "measured", { graph, method });
    const [thesis, target] = graph === "graph 6" ? GRAPH_6[method] ?? [] : [];
    const times = {
      "first ms": rounded(first),
      "later ms": rounded(later),
      "later CPU ms": rounded(cpu),
      "thesis ms": thesis,
      "target ms": target,
    };
    return { graph, firings: Number(firings).toExponential(1), method, value, ...times, "peak MB": peakMegabytes };
  });
}

function flat(graph) {
  const h = generateHierarchy(GRAPHS[graph]);
  const { period, latency, seconds, peakMegabytes } = isolated(import.meta.url, "flattened", { graph });
  expect(h.throughput().period.eq(period) && h.latency().latency.eq(latency), `${graph}: the flat graph agrees`);
  return {
    graph,
    "flat period s": rounded(seconds[0]),
    "flat latency s": rounded(seconds[1]),
    "peak MB": peakMegabytes,
  };
}

if (import.meta.main) {
  printTable(Object.keys(GRAPHS).filter(selected).flatMap(levelByLevel));
  printTable(["graph 3"].filter(selected).map(flat));
  if (selected("PUSCH")) {
    const [checked, looped] = [timed(() => pusch.schedulability()), timed(() => pusch.quasiStaticSchedule())];
    expect(checked.value.schedulable && looped.value.verify(), "PUSCH");
    printTable([{
      graph: "PUSCH",
      "schedulability s": rounded(checked.seconds),
      "quasi-static s": rounded(looped.seconds),
    }]);
  }
}
