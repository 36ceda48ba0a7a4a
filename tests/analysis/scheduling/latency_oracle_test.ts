import { Random } from "../../../lib/math/random.ts";
import { mapping, Rational } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { runDesign } from "../../oracles/program_counters.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { boundedGraphs, chipOf } from "../clusters/cases.ts";
import { designFor, duo } from "./support.ts";

const LATE = 1e9;
const RELEASES = [14, 15, 16, 17];

/** `g` on unlimited processors. */
const unmapped = ({ model }) => ({ graph: model, turns: model.actors.map(() => ["anywhere"]), orders: {} });

/**
 * Holds back the source from some iteration on. The first iteration of `to` that is then late in `application`
 * corresponds, and `design` tells when it ends. `null` if none is late.
 */
function oracle(application, design, from, to) {
  const { repetitions } = application.consistency();
  const initial = (name) => application.model.actors.find((actor) => actor.name === name).initialTime?.length ?? 0;
  const firingsIn = (name, iterations) => initial(name) + iterations * repetitions[name];
  const limits = application.actors.map(({ name }) => firingsIn(name, 60));
  const latencies = RELEASES.map((k) => {
    const guard = (name, n) => name === from && n >= firingsIn(from, k) ? LATE : 0;
    const endsIn = (one) => runDesign({ ...one, guard }, limits).ends.get(to);
    const late = endsIn(unmapped(application)).findIndex((end) => end >= LATE);
    if (late < 0) return null;
    const needed = firingsIn(to, Math.floor((late - initial(to)) / repetitions[to]) + 1);
    return Math.max(...endsIn(design).slice(0, needed)) - LATE;
  });
  return latencies.includes(null) ? null : Math.max(...latencies);
}

function assertLikeOracle(result, expected, seen) {
  assert(result.verify());
  seen[result.status]++;
  assertEquals([result.status, result.latency && Number(result.latency)], [
    expected === null ? "independent" : "live",
    expected,
  ]);
  if (expected !== null) {
    assertEquals(Rational.sum(result.path.map(({ start, end }) => end.sub(start))), result.latency);
  }
}

/** `g` with thresholds and initial phases here and there. */
function phased(g, random) {
  const { actors, channels } = g.model;
  const lengths = actors.map(() => random.pick([0, 0, 1, 2]));
  const some = (length, most) => Array.from({ length }, () => random.int(0, most));
  const timed = actors.reduce(
    (g, { name }, a) => lengths[a] ? g.withActor(name, { initialTime: some(lengths[a], 9) }) : g,
    g,
  );
  return channels.reduce((g, { name, from, to, consume, tokens }) =>
    g.withChannel(name, {
      tokens: tokens + (from >= to ? random.int(0, 6) : 0),
      ...random.int(0, 2) === 0 && { threshold: consume.map((rate) => rate + random.int(0, 2)) },
      ...lengths[from] && { initialProduce: some(lengths[from], 3) },
      ...lengths[to] && { initialConsume: some(lengths[to], 2) },
    }), timed);
}

const endsOf = (g, random) => ({ from: random.pick(g.actors).name, to: random.pick(g.actors).name });

Deno.test("with initial phases and thresholds, a mapping's latency is that of its program counters", () => {
  const seen = { live: 0, independent: 0, onBus: 0 };
  forAll(fc.tuple(graphs({ maxActors: 4, maxCycles: 2, maxPhases: 2 }), fc.nat()), ([drawn, seed]) => {
    const random = new Random(seed);
    const [g, onBus] = [phased(drawn, random), random.int(0, 1) === 0];
    if (g.kind !== "pcg" || !g.liveness().live) return;
    const places = new Map(g.actors.map(({ name }) => [name, random.pick(["p0", "p1"])]));
    const m = mapping(g, onBus ? duo.bus("bus", { latency: 2 }) : duo).assign(places);
    const [{ from, to }, priority] = [endsOf(g, random), random.pick(["critical-path", "pipelined"])];
    const design = designFor(m, m.throughput({ priority }), onBus ? () => ({ route: ["bus"], time: 2 }) : undefined);
    assertLikeOracle(m.latency({ from, to, priority }), oracle(g, design, from, to), seen);
    if (onBus) seen.onBus++;
  }, 80);
  assert(seen.live > 15 && seen.independent > 0 && seen.onBus > 5, JSON.stringify(seen));
});

Deno.test("on clusters, the latency is that of the split graph, run token by token", () => {
  const seen = { live: 0, independent: 0, split: 0, pcg: 0 };
  const shape = { maxActors: 4, maxCycles: 2, maxPhases: 2, minTime: 1 };
  const drawn = fc.oneof(boundedGraphs(shape), fc.record({ g: graphs(shape), seed: fc.nat() }));
  forAll(drawn, ({ g: plain, seed }) => {
    const random = new Random(seed);
    const g = plain.channels.every(({ capacity }) => !Number.isFinite(capacity)) && random.int(0, 1)
      ? phased(plain, random)
      : plain;
    if (!g.liveness().live) return;
    const places = new Map(g.actors.map(({ name }) => [name, random.pick(["c0", "c1"])]));
    const m = mapping(g, chipOf([1e9, 1e9], { latency: random.int(0, 3) })).assign(places);
    const [{ from, to }, split] = [endsOf(g, random), m.clusterMemory().graph];
    assertLikeOracle(m.latency({ from, to }), oracle(split, unmapped(split), from, to), seen);
    if (split.actors.length > g.actors.length) seen.split++;
    if (g.kind === "pcg") seen.pcg++;
  }, 80);
  assert(seen.live > 20 && seen.split > 10 && seen.pcg > 3, JSON.stringify(seen));
});
