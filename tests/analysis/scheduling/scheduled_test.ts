import { graph, LimitError, mapping, ModelError, platform } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { forAll } from "../../random.ts";
import { assertRunsLikeOracle, cases, drawing, duo, mixer, randomOrders } from "./support.ts";

const trio = platform("trio").processors(3);

function periodOf(m, options?) {
  const answer = m.throughput(options);
  answer.verify();
  return String(answer.period);
}

Deno.test("orders give the periods that the loads and cycles dictate", () => {
  const open = mapping(mixer, duo);
  assertEquals(periodOf(open.order("p0", "a^5").order("p1", "b^2")), "600");
  assertEquals(periodOf(open.order("p0", "a").order("p1", "b")), "600");
  for (const order of ["a (a^2 b)^2", "a^10 b^4", "a^5 (b^2 a^5)*", [["a", 5], "b", "b"]]) {
    assertEquals(periodOf(open.order("p0", order)), "1100");
  }
  assertEquals(periodOf(open.order("p0", "a").order("p1", "b").withCapacities({ ab: 60 })), "1100");
  assertEquals(periodOf(open.replicate("b", ["p0", "p1"]).order("p0", "a^3 b a^2")), "800");
});

Deno.test("an order that cannot run is a finding with its cycle", () => {
  const stuck = mapping(mixer, duo).order("p0", "b^2 a^5");
  const answer = stuck.throughput();
  assertEquals([answer.status, answer.period, answer.verify()], ["deadlock", null, true]);
  assertEquals(answer.waits.map(({ kind, name }) => `${kind} ${name}`).sort(), ["data ab", "order p0"]);
  for (const result of [answer, stuck.liveness(), stuck.simulate()]) {
    assertStringIncludes(result.finding, "is infeasible: it deadlocks on the cycle");
    result.verify();
  }
  assertThrows(() => stuck.decisionStates(), ModelError, "deadlock");
});

Deno.test("processor types select times", () => {
  const g = graph("typed").actor("a", { times: { arm: 10, dsp: 2.5 } }).actor("b", { times: { arm: 1 } }).channel(
    "a",
    "b",
  );
  const chip = platform("chip").processor("cpu", { type: "arm" }).processor("dsp", { type: "dsp" });
  assertEquals(periodOf(mapping(g, chip).order("cpu", "a b")), "11");
  assertEquals(periodOf(mapping(g, chip).order("dsp", "a").order("cpu", "b")), "5/2");
  assertEquals(periodOf(mapping(g, chip).replicate("a", ["dsp", "cpu"]).assign("b", "cpu")), "6");
  assertEquals(mapping(g, chip).complete().places, { a: "dsp", b: "cpu" });
  assertThrows(() => mapping(g, chip).order("dsp", "b"), ModelError, 'actor "b" cannot run on "dsp"');
});

Deno.test("mistakes are named", () => {
  const open = mapping(mixer, duo);
  assertThrows(() => open.order("p0", "a^4 b^2"), ModelError, 'Use 5 of "a" and 2 of "b"');
  assertThrows(() => open.order("p0", "a^5 bb"), ModelError, 'unknown actor "bb"');
  assertThrows(() => open.order("p2", "a"), ModelError, 'unknown processor "p2"');
  assertThrows(() => open.order("p0", "a").throughput(), ModelError, 'actor "b" is not mapped');
  assertThrows(() => open.order("p0", "a").assign("b", "p0").throughput(), ModelError, 'leaves out actor "b"');
  assertThrows(() => open.order("p0", "a^5 b^2").order("p1", "b").throughput(), ModelError, "replicate()");
  assertThrows(() => open.order("p0", "b (a)*").throughput(), ModelError, 'leaves out actor "b"');
  assertThrows(() => open.order("p0", "a^5 b^2 (a^5 b^2)^9999999").throughput(), LimitError, "shorter loop");
});

Deno.test("a new order replaces the last one, and leaves the earlier mapping as it was", () => {
  const first = mapping(mixer, duo).order("p0", "a^5 b^2");
  assertEquals(first.order("p0", "a").places, { a: "p0" });
  assertEquals(periodOf(first.order({ p1: "b", p0: "a" })), "600");
  assertEquals(first.orders, { p0: "a^5 b^2" });
});

Deno.test("missing orders come from the list scheduler, which says so", () => {
  const answer = mapping(mixer, duo).assign(["a", "b"], "p0").throughput();
  assertEquals(String(answer.period), "1100");
  assertStringIncludes(answer.warnings[0], "list scheduler");
  const orders = (priority) => mapping(mixer, duo).assign(["a", "b"], "p0").complete({ priority }).orders.p0;
  assertEquals([orders("forward"), orders("reverse")], ["a^5 b^2", "a^3 b a^2 b"]);
});

Deno.test("unusual graphs have periods too", () => {
  assertEquals(periodOf(mapping(graph("empty"), duo)), "0");
  assertEquals(periodOf(mapping(graph("empty"), duo).complete()), "0");
  const apart = graph("apart").actor("a", { time: 3 }).actor("b", { time: 1 }).actor("c", { time: 5 });
  assertEquals(periodOf(mapping(apart, duo).order("p0", "a^3 b^3").order("p1", "c")), "5");
  const huge = graph("huge").actor("a", { time: 2 ** 40 }).actor("b", { time: 2 ** 20 }).channel("a", "b", {
    produce: 2 ** 40,
  });
  assertEquals(
    String(mapping(huge, duo).order("p0", `a b^${2 ** 40}`).throughput().period),
    String(2n ** 60n + 2n ** 40n),
  );
  assertEquals(
    String(mapping(huge, duo.processors(1)).assign("a", "p0").complete().throughput().period),
    String(2n ** 60n),
  );
  const odd = graph("odd").actor("__proto__").actor('<b>"x" (1)').channel("__proto__", '<b>"x" (1)');
  const listed = mapping(odd, platform().processor("__proto__")).complete();
  assertEquals(periodOf(listed.order("__proto__", Object.values(listed.orders)[0])), "2");
  const conflicting = mapping(mixer.channel("a", "b"), duo).order("p0", "a b");
  assertEquals([conflicting.throughput().status, conflicting.liveness().status], ["inconsistent", "inconsistent"]);
  assertEquals(conflicting.consistency().consistent, false);
});

Deno.test("a long chain is ordered without recursion, and a chain is cut into stages", () => {
  const names = Array.from({ length: 15_000 }, (_, i) => `a${i}`);
  const chain = graph("chain").addActors(names.map((name) => ({ name })))
    .addChannels(names.slice(1).map((to, i) => ({ from: names[i], to })));
  assertEquals(String(mapping(chain, duo).assign(names, "p0").throughput().period), "15000");
  const short = graph("short").addActors(names.slice(0, 12).map((name) => ({ name })))
    .addChannels(names.slice(1, 12).map((to, i) => ({ from: names[i], to })));
  assertEquals(periodOf(mapping(short, trio).complete()), "4");
});

Deno.test("thresholds and initial phases give the list scheduler's orders a prefix", () => {
  const g = graph("pcg").actor("a", { time: 2 }).actor("b", { time: 3, initialTime: 1 })
    .channel("a", "b", { name: "ab", threshold: 3, initialConsume: 2 });
  const m = mapping(g, duo).assign(["a", "b"], "p0").complete();
  assertStringIncludes(m.orders.p0, ")*");
  assertEquals(String(assertRunsLikeOracle(m).period), "5");
  const wired = mapping(g, duo.bus("bus", { latency: 4 })).assign({ a: "p0", b: "p1" });
  assertEquals(String(assertRunsLikeOracle(wired, () => ({ route: ["bus"], time: 4 })).period), "4");
});

Deno.test("random orders run as program counters do, with prefixes, replicas, capacities and deadlocks", () => {
  const seen = new Set();
  forAll(cases({ maxPhases: 2, shape: "any" }), ({ g, numbers }) => {
    const draw = drawing(numbers);
    const bounded = draw(2)
      ? g
      : g.withCapacities(Object.fromEntries(g.model.channels.map((c) => [c.name, c.tokens + 4 + draw(20)])));
    const m = randomOrders(bounded, trio, draw, { replicas: !draw(3), prefix: !draw(3), shuffle: !draw(4) });
    if (m) seen.add(assertRunsLikeOracle(m).status);
  }, 150);
  assertEquals(seen.size, 2);
});

Deno.test("an order that often returns to the same actors runs as program counters do", () => {
  const g = graph("busy").actor("a", { time: 2 }).actor("b", { time: 3 }).actor("c", { time: 40 })
    .channel("a", "b").channel("b", "c", { consume: 20, capacity: 30 });
  const m = mapping(g, duo).order("p0", "a^2 (b a)^18 b^2").order("p1", "c");
  assertEquals(m.scheduledGraph().actors.length, 4);
  assertRunsLikeOracle(m);
});

Deno.test("completing a mapping never makes a live graph deadlock, and keeps what was decided", () => {
  forAll(cases({ maxPhases: 2, shape: "any" }), ({ g, numbers }) => {
    const priority = ["critical-path", "forward", "reverse", "heft"][numbers[0] % 4];
    const m = mapping(g, numbers[1] % 2 ? trio : trio.mesh({ latency: 1 })).assign("a0", "p2").complete({ priority });
    const answer = m.throughput();
    assertEquals([m.places.a0, answer.status === "live"], ["p2", g.liveness().live]);
    assertEquals(answer.status === "live" ? answer.warnings : [], []);
    assert(answer.verify());
  }, 80);
});

Deno.test("a mapping onto clusters has the period of its split graph", () => {
  const chip = platform("chip").clusters(2, { memory: 1000 });
  const m = mapping(mixer.withConcurrency(1).withCapacities({ ab: 200 }), chip).assign({ a: "c0", b: "c1" });
  assertEquals(periodOf(m), String(m.clusterMemory().graph.throughput().period));
  assertEquals(m.liveness().live, true);
  assertEquals(m.simulate({ iterations: 1 }).firings[0].resources, ["c0"]);
});
