import { graph, mapping, ModelError, platform } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { forAll } from "../../random.ts";
import { assertRunsLikeOracle, cases, drawing, duo, randomOrders } from "./support.ts";

const quad = platform("quad").processors(4);
const pair = graph("pair").actor("a").actor("b").channel("a", "b", { name: "c", tokenSize: 8 });

/** The example of Lattuada and Ferrandi (2015), with rates and addresses of our own. */
function example(busOrder) {
  const token = { tokenSize: 8192 };
  const g = graph("example").addActors([0, 1, 2, 3, 4, 5].map((i) => ({ name: `P${i}`, time: 15 })))
    .channel("P0", "P1", token).channel("P1", "P4", token)
    .channel("P0", "P2", { name: "C0", produce: 5, ...token }).channel("P0", "P3", { name: "C1", ...token })
    .channel("P3", "P5", { name: "C2", capacity: 1, ...token }).channel("P3", "P4", { name: "C3", ...token })
    .channel("P2", "P4", { name: "C4", consume: 5, capacity: 5, ...token });
  const chip = ["CPU1", "CPU2", "CPU3"].reduce((p, name) => p.processor(name, { memory: 65536 }), platform("chip"))
    .bus("bus", { bandwidth: 3276.8 });
  return mapping(g, chip).order("CPU1", "P0 P1 P4 P5").order("CPU2", "P2^5").order("CPU3", "P3").order("bus", busOrder)
    .store("C2", "CPU1", { address: 0 }).store("C4", "CPU1", { address: 0 });
}

Deno.test("the paper's design deadlocks through memory, and runs once C2 follows C4", () => {
  const stuck = example("C0 C1 C2 C3 C4");
  const answer = stuck.throughput();
  assertEquals([answer.status, answer.verify()], ["deadlock", true]);
  assertEquals(answer.waits.map(({ from, kind, to }) => `${from} ${kind} ${to}`).sort(), [
    "C4:transfer data P4",
    "P4 order P5",
    "P5 memory C4:transfer",
  ]);
  assertStringIncludes(stuck.contention().finding, "infeasible");
  assertEquals(stuck.throughput({ contention: "links" }).status, "live");
  const repaired = example("C0 C1 C3 C4 C2").contention();
  assertEquals(repaired.stages.map(({ period }) => String(period)), ["120", "125", "125", "255/2"]);
  assertEquals([repaired.verify(), repaired.memories], [true, { CPU1: 40960 }]);
});

Deno.test("a crossbar links every pair, and a mesh routes along the row first", () => {
  assertEquals(quad.crossbar().parts.length, 4 + 6);
  assertEquals(quad.crossbar({ duplex: true }).parts.length, 4 + 12);
  const grid = platform("grid").processors(9).mesh({ latency: 2, bandwidth: 4 });
  const held = (from, to) => mapping(pair, grid).assign({ a: from, b: to }).simulate({ iterations: 1 }).firings[1];
  assertEquals(held("p0", "p8").resources, ["p0-p1", "p1-p2", "p2-p5", "p5-p8"]);
  assertEquals(held("p8", "p0").resources, ["p7-p8", "p6-p7", "p3-p6", "p0-p3"]);
  assertEquals(String(held("p0", "p8").end), String(1 + 4 * 2 + 8 / 4));
});

Deno.test("routes are checked", () => {
  const apart = (chip) => mapping(pair, chip).assign({ a: "p0", b: "p3" });
  assertThrows(
    () => apart(quad.link("p0", "p1")).throughput(),
    ModelError,
    'channel "c" has no route from "p0" to "p3"',
  );
  assertThrows(() => apart(quad.link("p3", "p0", { directed: true })).throughput(), ModelError, "no route");
  const m = apart(quad.mesh());
  assertEquals(Object.keys(m.route("c", ["p0-p2", "p2-p3"]).throughput().loads), ["p0", "p3", "p2-p3", "p0-p2"]);
  assertThrows(() => m.route("c", ["p0-p2", "p1-p3"]).throughput(), ModelError, "does not lead");
  assertThrows(() => m.order("p0-p2", "c").throughput(), ModelError, "do not travel over it");
  assertThrows(() => m.route("c", "p0"), ModelError, "is a processor");
  assertEquals(new Set(Object.values(mapping(pair, quad.link("p2", "p3")).complete().places)).size, 1);
});

Deno.test("two links that disagree on their shared transfers deadlock", () => {
  const g = pair.channel("a", "b", { name: "d" });
  const m = mapping(g, quad.mesh()).assign({ a: "p0", b: "p3" }).order("p0-p1", "c d");
  assertEquals(m.throughput().orders["p1-p3"], "c d");
  assertEquals(m.order("p1-p3", "d c").throughput().waits.map(({ name }) => name).sort(), ["p0-p1", "p1-p3"]);
});

Deno.test("the automatic design spreads transfers over parallel buses", () => {
  const g = pair.channel("a", "b", { name: "d", tokenSize: 8 });
  const m = mapping(g, duo.bus("x", { bandwidth: 1 }).bus("y", { bandwidth: 1 })).assign({ a: "p0", b: "p1" });
  assertEquals([m, m.complete()].map((design) => String(design.throughput().period)), ["16", "8"]);
});

Deno.test("a buffer in shared memory is written and read over the bus", () => {
  const chip = duo.memory("ram", { latency: 1, size: 20 }).bus("bus", { bandwidth: 4 });
  const m = mapping(pair, chip).assign({ a: "p0", b: "p1" }).store("c", "ram");
  const answer = m.throughput();
  assertEquals([String(answer.period), answer.orders.bus, answer.verify()], ["6", "c:write c:read", true]);
  assertThrows(() => m.order("bus", "c").throughput(), ModelError, '"c:write" and "c:read"');
  assertThrows(() => m.route("c", "bus").throughput(), ModelError, 'Route "c:write" and "c:read"');
  assertThrows(() => m.withCapacities({ c: 3 }).throughput(), ModelError, "need 24 bytes, but it has 20");
  assertThrows(() => m.store("c", "ram", { address: 0 }).throughput(), ModelError, "no capacity");
});

Deno.test("initial tokens hold their addresses", () => {
  const g = pair.channel("b", "a", { name: "d", tokens: 1, tokenSize: 8 }).actor("z").channel("b", "z", {
    name: "e",
    tokens: 1,
  })
    .withCapacities({ c: 1, d: 1, e: 1 });
  const m = mapping(g, duo).order("p0", "a z b").store("d", "p0", { address: 0 });
  assertThrows(() => m.store("e", "p0", { address: 7 }).throughput(), ModelError, "initial tokens");
  assertEquals(m.store("e", "p0", { address: 8 }).throughput().status, "live");
  // Actor a would write over the token that it is still reading.
  assertEquals(m.store("c", "p0", { address: 0 }).throughput().waits, [{
    kind: "memory",
    name: "p0",
    from: "a",
    to: "a",
  }]);
});

const number = (name) => Number(name.slice(1));
const link = (a, b) => `p${Math.min(a, b)}-p${Math.max(a, b)}`;
const NETWORKS = [
  [quad.bus("bus", { latency: 2 }), () => ({ route: ["bus"], time: 2 })],
  [
    quad.crossbar({ latency: 1, bandwidth: 1 }),
    (_, from, to) => ({ route: [link(number(from), number(to))], time: 2 }),
  ],
  [quad.mesh({ latency: 1 }), (_, from, to) => {
    const stops = [...new Set([number(from), number(from) & 2 | number(to) & 1, number(to)])];
    return { route: stops.slice(1).map((stop, i) => link(stops[i], stop)), time: stops.length - 1 };
  }],
];

Deno.test("transfers run as program counters do, and each pass of contention only slows a design", () => {
  forAll(cases({ maxActors: 4, maxPhases: 2, maxCycles: 2, maxExtraChannels: 2 }), ({ g, numbers }) => {
    const draw = drawing(numbers);
    const [chip, hop] = NETWORKS[draw(3)];
    const m = randomOrders(g, chip, draw, { replicas: !draw(4), prefix: !draw(4) });
    if (!m) return;
    const answer = assertRunsLikeOracle(m, hop);
    assertEquals(answer.status, "live");
    const result = m.contention();
    assertEquals([result.verify(), String(result.period)], [true, String(answer.period)]);
  }, 50);
});

Deno.test("plain lists of channels on a bus run as program counters do, or deadlock as they do", () => {
  const seen = new Set();
  forAll(cases({ maxActors: 4, maxCycles: 2 }), ({ g, numbers }) => {
    const [draw, [chip, hop]] = [drawing(numbers), NETWORKS[0]];
    const m = randomOrders(g, chip, draw);
    const crossing = m
      ? g.channels.filter(({ from, to }) => m.places[from] !== m.places[to]).map(({ name }) => name)
      : [];
    if (crossing.length > 0) {
      seen.add(
        assertRunsLikeOracle(m.order("bus", [...crossing.splice(draw(crossing.length)), ...crossing]), hop).status,
      );
    }
  }, 60);
  assertEquals(seen.size, 2);
});

Deno.test("buffers that share one address take turns as a direct run of them does", () => {
  const seen = new Set();
  forAll(cases({ maxActors: 6, maxCycles: 1, minTime: 1, maxExtraChannels: 1, shape: "acyclic" }), ({ g, numbers }) => {
    const draw = drawing(numbers);
    const shared = g.model.channels.filter(({ tokens, produce }) => tokens === 0 && produce[0] === 1 && draw(3) > 0);
    const bounded = g.withCapacities(Object.fromEntries(shared.map(({ name }) => [name, 1])));
    const apart = mapping(bounded, quad.memory("ram")).assign(
      Object.fromEntries(g.actors.map(({ name }) => [name, `p${draw(4)}`])),
    ).complete({ priority: "critical-path" });
    const first = new Map(apart.simulate({ iterations: 1 }).firings.map(({ actor, start }) => [actor, Number(start)]));
    const queue = shared.map(({ from, to }) => ({ writer: `a${from}`, reader: `a${to}` })).sort((a, b) =>
      first.get(a.writer) - first.get(b.writer)
    );
    if (new Set(queue.map(({ writer }) => first.get(writer))).size < Math.max(2, queue.length)) return;
    const guard = (name, n, ends) => {
      const turn = queue.findIndex(({ writer }) => writer === name);
      return turn < 0 || turn + n === 0 ? 0 : ends.get(queue.at(turn - 1).reader)[turn === 0 ? n - 1 : n];
    };
    seen.add(
      assertRunsLikeOracle(
        shared.reduce((m, { name }) => m.store(name, "ram", { address: 0 }), apart),
        undefined,
        guard,
      ).status,
    );
  }, 200);
  assertEquals(seen.size, 2);
});

Deno.test("at random addresses no unread token is overwritten, in any encoding", () => {
  const star = [0, 1, 2, 3].reduce((chip, p) => chip.link(`p${p}`, "ram", { latency: 1 }), quad.memory("ram"));
  let slowed = 0;
  forAll(cases({ maxActors: 4, maxPhases: 2, maxCycles: 2, maxExtraChannels: 2, minTime: 1 }), ({ g, numbers }) => {
    const draw = drawing(numbers);
    const open = mapping(g, draw(3) ? quad.memory("ram") : star);
    if (!g.liveness().live) return;
    const sized = g.model.channels.filter(({ from, to }) => from !== to)
      .reduce((m, { name }) => m.store(name, "ram"), open).complete({ memory: "separate", priority: "reverse" });
    const m = sized.graph.model.channels.filter(({ from, to, tokens }) => from !== to && tokens === 0)
      .reduce((m, { name }) => m.store(name, "ram", { address: 1000 + draw(3) }), sized);
    const result = m.contention();
    assert(result.verify());
    slowed += Number(String(result.period) !== String(result.stages[2].period));
    if (!result.period) return;
    const baseline = m.scheduledGraph({ method: "hsdf" });
    const span = baseline.actors.filter(({ name }) => name.startsWith("a0_")).length / g.consistency().repetitions.a0;
    assertEquals(String(baseline.throughput().period.div(span)), String(result.period));
  }, 80);
  assert(slowed > 3, `only ${slowed} designs were slowed`);
});

Deno.test("an automatic layout is live, and shares addresses where lifetimes allow", () => {
  forAll(cases({ maxActors: 6, maxPhases: 2, maxExtraChannels: 2 }), ({ g, numbers }) => {
    if (!g.liveness().live) return;
    const result = mapping(g, numbers[0] % 2 ? duo : NETWORKS[numbers[1] % 3][0]).complete({
      memory: "shared",
      priority: "forward",
    }).contention();
    assert(result.period !== null && result.verify());
  }, 60);
  const names = [..."abcde"];
  const chain = graph("chain").addActors(names.map((name) => ({ name }))).addChannels(
    names.slice(1).map((to, i) => ({ from: names[i], to, tokenSize: 10 })),
  );
  const bytes = (memory) => mapping(chain, duo).assign(names, "p0").complete({ memory }).contention().memories.p0;
  assertEquals([bytes("separate"), bytes("shared")], [40, 20]);
});
