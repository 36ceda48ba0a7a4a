import { mappedLatency, verifyMappedLatency } from "../../../lib/analysis/scheduling/latency.ts";
import { running } from "../../../lib/analysis/scheduling/running.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { compare, graph, mapping, platform, Rational, UsageError, VerificationError } from "../../../mod.ts";
import { assertLatency } from "../../../testing.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { runDesign } from "../../oracles/program_counters.ts";
import { forAll } from "../../random.ts";
import { cases, designFor, drawing, duo, randomOrders } from "./support.ts";

const LATE = 1e9;
const pair = graph("pair").actor("a", { time: 3 }).actor("b", { time: 2 }).channel("a", "b", { name: "ab" });
const ends = { from: "a", to: "b" };
const solo = (order) => mapping(pair, duo).order("p0", order);
const latencyOf = (m) => String(m.latency(ends).latency);

/** Runs the program counters with the inputs from one iteration on held back until long after all else has run. */
function oracle(m, from, to, offset, hop) {
  const [{ repetitions }, design] = [m.consistency(), designFor(m, m.throughput(), hop)];
  const limits = m.graph.actors.map(({ name }) => repetitions[name] * (offset + 24));
  return Math.max(...[8, 9, 10, 11].map((k) => {
    const guard = (name, n) => name === from && n >= k * repetitions[from] ? LATE : 0;
    return runDesign({ ...design, guard }, limits).ends.get(to).slice(0, (k + offset + 1) * repetitions[to])
      .reduce((last, end) => Math.max(last, end)) - LATE;
  }));
}

Deno.test("a mapping's latency is that of its program counters, with prefixes, replicas and a bus", () => {
  const seen = { live: 0, slower: 0, deadlock: 0, independent: 0 };
  forAll(cases(), ({ g, numbers }) => {
    const draw = drawing(numbers);
    const [variant, onBus] = [draw(4), draw(2) === 0];
    const options = { prefix: variant === 1, replicas: variant === 2, shuffle: variant === 3 };
    const m = randomOrders(g, onBus ? duo.bus("bus", { latency: 2 }) : duo, draw, options);
    if (!m) return;
    const [from, to] = [0, 1].map(() => g.actors[draw(g.actors.length)].name);
    const [result, free] = [m.latency({ from, to }), g.latency({ from, to })];
    assert(result.verify() && result.finding && String(result.explain()));
    seen[result.status]++;
    assertEquals(result.status, m.liveness().live ? free.status : "deadlock");
    if (result.status !== "live") return;
    const hop = onBus ? () => ({ route: ["bus"], time: 2 }) : undefined;
    assertEquals(Number(result.latency), oracle(m, from, to, free.offset, hop));
    assertEquals(Rational.sum(result.path.map(({ start, end }) => end.sub(start))), result.latency);
    assert(result.latency.ge(free.latency));
    if (result.latency.gt(free.latency)) seen.slower++;
  }, 200);
  assert(seen.live > 30 && seen.slower > 15 && seen.deadlock > 0, JSON.stringify(seen));
});

Deno.test("orders that batch or overlap iterations delay each output", () => {
  assertEquals(["a b", "a^4 b^4", "a (a b)*"].map((order) => latencyOf(solo(order))), ["5", "14", "10"]);
  assertEquals(solo("a (a b)*").latency(ends).path.map(({ actor }) => actor), ["a", "b", "a", "b"]);
});

Deno.test("sharing a processor does not make an actor respond to another", () => {
  const apart = mapping(graph().actor("a").actor("b"), duo).order("p0", "a b");
  assertEquals([apart.latency(ends).status, apart.latency(ends).verify()], ["independent", true]);
});

Deno.test("a mapping without a latency says why", () => {
  const stuck = solo("b a").latency(ends);
  assertEquals([stuck.status, stuck.latency, stuck.verify()], ["deadlock", null, true]);
  assertStringIncludes(stuck.finding, solo("b a").liveness().finding);
  const skewed = mapping(pair.channel("a", "b", { produce: 2 }), duo).assign(["a", "b"], "p0").latency(ends);
  assertEquals([skewed.status, skewed.verify()], ["inconsistent", true]);
  const cut = solo("a^9000 b^9000").latency({ ...ends, timeLimit: 0.05 });
  assertEquals([cut.status, cut.latency, cut.complete, cut.verify()], ["unknown", undefined, false, true]);
  assertThrows(() => solo("a b").latency(), UsageError, "simulate({ iterations: 1 }).makespan");
});

Deno.test("on clusters, the latency includes the transfers", () => {
  const chip = platform().clusters(2, { memory: 100 }).network({ latency: 4 });
  const [one, other] = chip.parts.map(({ name }) => name);
  const result = mapping(pair, chip).assign({ a: one, b: other }).latency(ends);
  assertEquals([String(result.latency), result.verify()], ["9", true]);
});

Deno.test("comparisons and assertions take the latency of a mapping", () => {
  const { designs } = compare({ free: pair, batched: solo("a^4 b^4") }, ends);
  assertEquals(designs.map(({ latency }) => String(latency.value)), ["5", "14"]);
  assertLatency(solo("a b"), { ...ends, equals: 5 });
});

Deno.test("verify() rejects a tampered latency of a mapping", () => {
  const budget = Budget.unlimited();
  const answer = mappedLatency(running(solo("a^4 b^4").model, "test", {}, budget), ends, budget);
  for (const change of [{ latency: Rational.of(13) }, { offset: 1 }, { status: "independent" }]) {
    const data = { ...answer.data, ...change };
    assertThrows(() => verifyMappedLatency({ ...answer, data }, budget), VerificationError);
  }
});
