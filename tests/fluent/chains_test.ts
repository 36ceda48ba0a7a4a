import {
  compare,
  graph,
  hierarchy,
  LimitError,
  mapping,
  ModelError,
  platform,
  scenarios,
  sweep,
  UsageError,
} from "../../mod.ts";
import { AssertionError, assertLatency, assertPeriod } from "../../testing.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";

const g = graph("camera", { concurrency: 1 })
  .addActors([{ name: "in", time: 2 }, { name: "fir", time: 3 }, { name: "pack", time: 4 }, { name: "out", time: 1 }])
  .channel("in", "fir", { produce: 2, tokenSize: 4 }).channel("fir", "pack", { consume: 2 }).channel("pack", "out");
const duo = platform("duo").processors(2);
const open = mapping(g, duo);

Deno.test("a found mapping with a prefix goes on to memory and a program, or says what to change", () => {
  const { mapping: design } = open.findMapping();
  assert(Object.values(design.orders).some((order) => order.endsWith("*")));
  const allocation = design.allocateMemory();
  assert(allocation.verify() && allocation.program().bytes >= allocation.bytes);
  assertStringIncludes(allocation.warnings.join(), "overlap iterations");
  for (
    const ask of [() => design.timing(), () => design.decisionStates(), () => design.complete({ memory: "shared" })]
  ) {
    assertThrows(ask, ModelError, "If findMapping() chose that order, pass it a priority");
  }
  assert(open.findMapping({ priority: "critical-path" }).mapping.complete({ memory: "shared" }).throughput().verify());
});

Deno.test("the orders of a result rebuild its mapping", () => {
  const found = open.findMapping();
  for (const { orders } of [found.mapping, found.mapping.throughput()]) {
    assertEquals(open.order(orders).throughput().period, found.period);
  }
  assertThrows(() => open.order({ p0: 3 }), UsageError, 'order("p0")');
});

Deno.test("an order on one processor is one text for every call that takes one", () => {
  const pooled = g.pool("core", { capacity: 1, hold: 1 });
  const single = g.latencySchedule({ from: "in", to: "out", method: "single-processor" });
  for (const order of [g.sequentialSchedules().schedules[0], single.order, pooled.liveness().order]) {
    const design = open.order("p0", order);
    assertEquals(g.allocateMemory({ schedule: order }).bytes, design.allocateMemory().bytes);
    assertEquals(pooled.replay(order).firings.at(-1).end, design.throughput().period);
    assert(g.contiguousBuffers({ schedule: order }).verify());
  }
  assertThrows(() => g.allocateMemory({ schedule: "in (fir^2 pack out in)*" }), UsageError, "prefix");
  assertThrows(() => g.allocateMemory({ schedule: "in^999999999" }), LimitError, "firings");
});

Deno.test("a result in the place of one of its fields names that field", () => {
  const slips = [
    [() => g.withCapacities(g.minimalBuffers()), "Give its .capacities."],
    [() => g.withCapacities(g.bufferFront().points[0]), "Give its .capacities."],
    [() => g.minimalBuffers({ period: g.throughput() }), "Give its .period."],
    [() => open.assign(open.findMapping()), "Give its .places."],
    [() => compare(g, open.findMapping()), "give its .mapping."],
    [() => mapping(g.liveCapacities(), duo), "give its .graph."],
    [() => open.assign("p0", ["in", "out"]), "the actors come first"],
    [() => open.assign({ p0: ["in", "out"] }), "the actors come first"],
  ];
  for (const [slip, remedy] of slips) assertThrows(slip, UsageError, remedy);
  const named = graph().actor("a").actor("b").channel("a", "b", { name: "capacities" });
  assertEquals(named.withCapacities({ capacities: 3 }).channels[0].capacity, 3);
});

Deno.test("a design that a heuristic found proves what it reaches, and an estimate proves nothing", () => {
  const found = open.findMapping();
  assertEquals([found.guarantee, String(found.lowerBound), String(found.period)], ["heuristic", "13/2", "7"]);
  assertPeriod(found, { atMost: 7, atLeast: 6 });
  assertThrows(() => assertPeriod(found, { atMost: 6.9 }), AssertionError, "not proven");
  const three = hierarchy().addActors(["a", "b", "c"]).withTimes({ a: 2, b: 2, c: 3 });
  const schedule = three.virtualDag().schedule({ processors: 2 });
  assertEquals(schedule.guarantee, "heuristic");
  assertLatency(schedule, { atMost: schedule.makespan });
  const estimate = three.throughput({ method: "evaluate-schedule-replace" });
  assertThrows(() => assertPeriod(estimate, { atMost: 99 }), AssertionError, "not proven");
});

Deno.test("every schedule has its firings as a list", () => {
  const [best, first] = [open.optimalSchedule(), open.fastestSchedule({ iterations: 1 })];
  assertEquals([best.firings, first.firings.length], [best.unroll(), 5]);
  assertEquals(best.unroll({ rounds: 2 }).length, 2 * best.firings.length);
});

Deno.test("the slips of a newcomer get a remedy", () => {
  assertThrows(() => g.toSDF3("camera.xml"), UsageError, "save(path) writes a file");
  assertThrows(() => g.toDot({ rankdir: "TB" }), UsageError, "rankdir");
  assertThrows(() => g.throughput({ timeout: 3 }), UsageError, 'Did you mean "timeLimit"?');
  assertThrows(() => g.throughput({ algo: "k-iter" }), UsageError, 'Did you mean "method"?');
  assertThrows(() => g.withTimes("in", 3), UsageError, "an entry per name");
  assertEquals(open.findMapping().lowerBound.toFixed(2), "6.50");
  const clustered = mapping(g, platform().clusters(2, { memory: 99 }));
  for (const question of ["findMapping", "optimalSchedule", "allocateMemory", "contention", "timing"]) {
    assertThrows(() => clustered[question](), ModelError, "has only clusters. Call packClusters()");
  }
});

Deno.test("a sweep records the quantity that each result is about", async () => {
  const scaled = scenarios().scenario("only", g).mapTo(platform().processors(2, { levels: [1, 2] }));
  const results = {
    processors: g.processorsNeeded(),
    energy: scaled.scaleVoltage({ period: 20 }),
    depth: g.contiguousBuffers(),
    peak: g.sequentialSchedules(),
  };
  for (const [measure, result] of Object.entries(results)) {
    const [row] = (await sweep({ n: [1] }, () => result, { workers: 0 })).rows();
    assertEquals([row.status, row[measure]], ["ok", result[measure]]);
  }
});
