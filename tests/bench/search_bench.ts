/**
 * Optimal schedules and mapping search. `--only=optimal|speed|ratios` picks a part, and `--full` takes more graphs.
 */
import * as classics from "../../examples/models/mod.ts";
import { generate, mapping, platform } from "../../mod.ts";
import { expect, isolated, median, printTable, rounded, selected, timed } from "./harness.ts";

const FULL = Deno.args.includes("--full");
const on = (g, count) => mapping(g, platform("chip").processors(count));
const range = (length) => Array.from({ length }, (_, i) => i + 1);

/** Channels get room for their tokens and one iteration, which makes a connected graph strongly connected. */
function bounded(g) {
  const { repetitions } = g.consistency();
  const { actors, channels } = g.model;
  return g.withCapacities(
    Object.fromEntries(channels.map((c) => [c.name, c.tokens + repetitions[actors[c.from].name] * c.produce[0]])),
  );
}

/** Graphs of 70 firings. Ahmad et al. used unit times, auto-concurrency and finite buffers, like the first two. */
const FAMILIES = {
  "unit times, cyclic": (shape) => generate({ ...shape, stronglyConnected: true, concurrency: Infinity, time: 1 }),
  "unit times, buffers": (shape) => bounded(generate({ ...shape, acyclic: true, concurrency: Infinity, time: 1 })),
  "times 1-19, cyclic": (shape) => generate({ ...shape, stronglyConnected: true, concurrency: Infinity }),
  "times 1-19, buffers": (shape) => bounded(generate({ ...shape, acyclic: true, concurrency: Infinity })),
  "times 1-19, serial, cyclic": (shape) => generate({ ...shape, stronglyConnected: true }),
  "times 1-19, serial, unbounded": (shape) => generate(shape),
};

function solve(name, g, processors) {
  const { value, cpuSeconds } = timed(() => on(g, processors).optimalSchedule({ timeLimit: 5, memoryLimit: 450 }));
  const gap = Number(value.period) / Number(value.lowerBound) - 1;
  return { name, processors, verified: value.verify(), proof: value.complete ? value.proof : null, gap, cpuSeconds };
}

/** One family on 2 to 6 processors, in a process of its own. */
export function optimalFamily({ family, seeds }) {
  const cases = family === "classic"
    ? ["modem", "mp3Decoder", "h263Encoder"].flatMap((name) => range(5).map((p) => solve(name, classics[name], p + 1)))
    : range(seeds).map((seed) =>
      solve(`seed ${seed}`, FAMILIES[family]({ actors: 6 + 2 * (seed % 4), repetitionSum: 70, seed }), 2 + seed % 5)
    );
  return { cases };
}

function optimalSchedules() {
  printTable([...Object.keys(FAMILIES), "classic"].map((family) => {
    const { cases, peakMegabytes } = isolated(import.meta.url, "optimalFamily", { family, seeds: FULL ? 40 : 10 });
    expect(cases.every(({ verified }) => verified), `${family}: a schedule does not replay`);
    const proven = cases.filter(({ proof }) => proof);
    return {
      graphs: family,
      cases: cases.length,
      "proven in 5 s": proven.length,
      "by search": proven.filter(({ proof }) => proof === "search").length,
      "worst gap %": rounded(100 * Math.max(...cases.map(({ gap }) => gap))),
      "median CPU s": rounded(median(cases.map(({ cpuSeconds }) => cpuSeconds))),
      "slowest proof CPU s": rounded(Math.max(0, ...proven.map(({ cpuSeconds }) => cpuSeconds))),
      "peak MB": peakMegabytes,
    };
  }));
}

/** The recipe of Tang et al., as far as generate() has it: five firings per actor, and times from 400 to 1000. */
function tangGraph(actors, seed) {
  return generate({ actors, seed, repetitionSum: 5 * actors, degree: [1, 4], time: [400, 1000] });
}

function speeds() {
  const cases = [["greedy", 200, 8, 1], ["hybrid-genetic", 20, 4, 10], ["auto", 20, 4, null]];
  printTable(cases.map(([method, actors, processors, target]) => {
    const runs = range(3).map((seed) => on(tangGraph(actors, seed), processors)).map((open) =>
      timed(() => open.findMapping({ method }))
    );
    expect(runs.every(({ value }) => value.complete && value.verify()), `${method} did not finish`);
    const seconds = runs.map(({ cpuSeconds }) => cpuSeconds);
    return {
      method,
      actors,
      processors,
      "target s": target,
      "median CPU s": rounded(median(seconds)),
      "most CPU s": rounded(Math.max(...seconds)),
    };
  }));
}

/** The paper's mean throughputs over load balancing. Its 1.20 is that of the greedy method on real graphs. */
const SETS = [
  {
    name: "5-15 actors, 2-4 processors",
    actors: [5, 10, 15],
    processors: [2, 3, 4],
    paper: { heft: 0.993, greedy: 1.141, "max-cut": 1.174, "cut of greedy": 1.092 },
  },
  {
    name: "20-30 actors, 6-8 processors",
    actors: [20, 25, 30],
    processors: [6, 7, 8],
    paper: { heft: 1.009, greedy: 1.161, "cut of greedy": 1.08 },
  },
];

/** The mean throughput of each method over that of load balancing, on the cases where `suits` lets it run. */
function ratioRows(set, cases, paper) {
  const suits = (method, { open, slow }) =>
    method === "max-cut" ? open.graph.actors.length <= 10 : slow || method === "heft" || method === "greedy";
  const methods = ["heft", "greedy", "max-cut", "genetic", "hybrid-genetic", "auto"];
  const runs = cases.map((one) => {
    const comparison = one.open.compareMappings({
      methods: ["load-balancing", ...methods.filter((method) => suits(method, one))],
      timeLimit: 120,
    });
    expect(comparison.verify(), `${set}: a mapping does not replay`);
    const [base, ...others] = comparison.results;
    const ratio = (period) => Number(base.period) / Number(period);
    const greedy = others.find(({ method }) => method === "greedy");
    return new Map([
      ...others.map(({ method, period }) => [method, ratio(period)]),
      ["upper bound", ratio(comparison.lowerBound)],
      ...base.cut.gt(0) ? [["cut of greedy", Number(greedy.cut) / Number(base.cut)]] : [],
    ]);
  });
  const mean = (values) => Math.round(1000 * values.reduce((total, value) => total + value, 0) / values.length) / 1000;
  return [...methods, "upper bound", "cut of greedy"].flatMap((method) => {
    const own = runs.filter((run) => run.has(method));
    const [ours, greedy] = [method, "greedy"].map((key) => mean(own.map((run) => run.get(key))));
    return own.length === 0
      ? []
      : [{ set, method, cases: own.length, ours, "greedy on the same": greedy, paper: paper[method] ?? null }];
  });
}

function ratios() {
  const generated = SETS.flatMap(({ name, actors, processors, paper }) => {
    const cases = range(FULL ? 90 : 27).map((seed) => ({
      open: on(tangGraph(actors[seed % 3], seed), processors[Math.floor(seed / 3) % 3]),
      slow: seed % 4 === 0 && (FULL || actors[0] < 20 || seed <= 12),
    }));
    return ratioRows(name, cases, paper);
  });
  // The paper gave its real graphs random times too.
  const real = ["h263Encoder", "sampleRateConverter", "mp3Decoder", "modem"].flatMap((name, i) =>
    range(FULL ? 9 : 3).map((n) => {
      const times = tangGraph(classics[name].actors.length, 100 * i + n).model.actors.map(({ time }) => time[0]);
      const timedAnew = classics[name].withTimes(
        Object.fromEntries(classics[name].model.actors.map((actor, a) => [actor.name, times[a]])),
      );
      return { open: on(timedAnew, 2 + n % 3), slow: n === 1 && (FULL || name !== "sampleRateConverter") };
    })
  );
  printTable([
    ...generated,
    ...ratioRows("classic, 2-4 processors", real, {
      heft: 1.034,
      greedy: 1.202,
      "max-cut": 1.219,
      "cut of greedy": 1.439,
    }),
  ]);
}

if (import.meta.main) {
  if (selected("optimal")) optimalSchedules();
  if (selected("speed")) speeds();
  if (selected("ratios")) ratios();
}
