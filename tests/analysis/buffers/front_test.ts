import { graph, load } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { frontByTrial } from "../../oracles/buffer_front.ts";
import { phasedGraphs } from "../../oracles/liveness.ts";
import { oraclePeriod } from "../../oracles/self_timed.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { expectedRecords, sharedGraph, sharedTest } from "../../shared.ts";

const corners = (points) => points.map(({ size, period }) => [size, String(period)]);
const simulated = (g) => oraclePeriod(g.model);
const solved = (g) => g.throughput().period;

/** Compares as much of the front with the oracle as that can afford. Returns how many points it compared. */
function compare(g, periodOf, options = {}, limit = 120) {
  const front = g.bufferFront(options);
  if (front.status !== "live") {
    const lifted = g.model.channels.filter((c) => c.from !== c.to && (options.channels?.includes(c.name) ?? true));
    const freest = options.existing === "limit" ? g : g.withCapacities(new Map(lifted.map((c) => [c.name, Infinity])));
    assertEquals([front.status, front.points, periodOf(freest)], ["deadlock", [], null]);
    return 0;
  }
  assert(front.endless ? !front.complete : front.complete && front.points.at(-1).period.eq(front.bestPeriod));
  for (const { size: maxSize } of front.points.slice(0, 8).toReversed()) {
    const expected = frontByTrial(g, periodOf, { ...options, maxSize, limit });
    if (!expected) continue;
    assertEquals(corners(front.points.filter(({ size }) => size <= maxSize)), expected);
    return expected.length;
  }
  return 0;
}

function compareAll(arbitrary, runs, test) {
  let [compared, cases] = [0, 0];
  forAll(arbitrary, (value) => [compared, cases] = [compared + test(value), cases + 1], runs);
  assert(compared > cases / 3, `only ${compared} points of ${cases} graphs were compared`);
}

Deno.test("a multi-rate chain of three actors has periods 7, 6, 5 and 4", () => {
  const g = graph("example", { concurrency: 1 })
    .addActors([{ name: "a", time: 1 }, { name: "b", time: 2 }, { name: "c", time: 2 }])
    .channel("a", "b", { name: "alpha", produce: 2, consume: 3 })
    .channel("b", "c", { name: "beta", produce: 1, consume: 2 });
  const front = g.bufferFront();
  assertEquals(corners(front.points), [[6, "7"], [8, "6"], [9, "5"], [10, "4"]]);
  assertEquals(front.points[0].capacities, { alpha: 4, beta: 2 });
  assertEquals([front.guarantee, front.complete, front.proven, front.verify()], ["exact", true, 4, true]);
});

Deno.test("SDF fronts agree with simulating every distribution", () => {
  compareAll(graphs({ maxActors: 4, maxExtraChannels: 2 }), 60, (g) => compare(g, simulated));
});

Deno.test("CSDF fronts agree with simulating every distribution, also in several parts", () => {
  compareAll(graphs({ maxActors: 3, maxExtraChannels: 2, maxPhases: 3 }), 50, (g) => compare(g, simulated));
  compareAll(graphs({ maxActors: 4, maxPhases: 2, shape: "any" }), 30, (g) => compare(g, simulated));
});

Deno.test("fronts with thresholds, initial phases, limits, weights and chosen channels agree with the oracle", () => {
  const choices = fc.record({
    existing: fc.constantFrom("replace", "limit"),
    unit: fc.constantFrom("tokens", "bytes"),
    skip: fc.nat(5),
    sizes: fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 5, maxLength: 5 }),
  });
  const cases = fc.tuple(phasedGraphs({ maxActors: 3, maxExtraChannels: 2 }), choices);
  compareAll(cases, 100, ([plain, { skip, sizes, ...options }]) => {
    const g = plain.channels.reduce((h, { name }, c) => h.withChannel(name, { tokenSize: sizes[c] }), plain);
    const channels = g.channels.filter(({ from, to }, c) => from !== to && c !== skip).map(({ name }) => name);
    return compare(g, simulated, { ...options, channels }, 60);
  });
});

Deno.test("fronts stay exact for decimal times and for times beyond 2^53", () => {
  const stretch = [(time, i) => BigInt(time) * 2n ** 60n + BigInt(i), (time, i) => time + (i + 1) / 8];
  compareAll(
    fc.tuple(graphs({ maxActors: 4, maxExtraChannels: 1, maxPhases: 2, minTime: 1 }), fc.nat(1)),
    40,
    ([g, kind]) => {
      const times = g.model.actors.map(({ name, time }, a) => [name, time.map((t) => stretch[kind](t, a))]);
      return compare(g.withTimes(new Map(times)), solved);
    },
  );
});

Deno.test("the minimal buffers for a period are the first point of the front that reaches it", () => {
  forAll(fc.tuple(graphs({ maxPhases: 2, minTime: 1 }), fc.nat(99)), ([g, pick]) => {
    const { points } = g.bufferFront();
    if (points.length === 0) return assertEquals(g.minimalBuffers({ period: 100 }).feasible, false);
    const i = pick % points.length;
    const between = points[i].period.add(points[i - 1]?.period ?? 1e6).div(2);
    for (const period of [points[i].period, between]) {
      assertEquals(corners([g.minimalBuffers({ period })]), corners([points[i]]));
    }
  }, 60);
});

sharedTest("the benchmark graphs have their recorded fronts", () => {
  // The 620 points of mp3playback are left to the benchmark.
  for (const { file, front } of expectedRecords("sdf", "csdf").filter(({ front }) => front?.length < 100)) {
    const found = load(sharedGraph(file)).bufferFront();
    assertEquals([file, found.complete, corners(found.points)], [file, true, corners(front)]);
  }
});
