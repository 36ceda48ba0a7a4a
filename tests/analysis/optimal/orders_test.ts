import { graph, mapping, ModelError, parse, platform } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { forAll } from "../../random.ts";
import { assertRunsLikeOracle } from "../scheduling/support.ts";
import { on, runningExample, tinyMappings } from "./cases.ts";

const ring = graph("ring").actor("a", { time: 3 }).actor("b", { time: 4 })
  .channel("a", "b").channel("b", "a", { tokens: 3 });

Deno.test("an optimal schedule is a mapping with its period, also when run by program counters", () => {
  const seen = { replicas: 0, handover: 0, prefix: 0 };
  forAll(tinyMappings({ minTime: 0, maxPhases: 2 }), (open) => {
    const best = open.optimalSchedule({ tolerance: 0.2, timeLimit: 0.2 });
    if (best.period === null) return assertThrows(() => best.mapping, ModelError, "deadlocks");
    // The oracle knows one time per actor.
    const { period } = open.platform.name === "mixed" ? best.mapping.throughput() : assertRunsLikeOracle(best.mapping);
    assert(period.le(best.period) && period.ge(best.lowerBound));
    const { places, replicas, orders } = best.mapping;
    for (const { actor, firing, processor } of best.unroll({ rounds: 4 })) {
      assertEquals(places[actor] ?? replicas[actor][firing % replicas[actor].length], processor);
    }
    assertEquals(parse(JSON.stringify(best.mapping)).toJSON(), best.mapping.toJSON());
    if (Object.keys(replicas).length > 0) seen.replicas++;
    if (Object.keys(best.schedule.handover).length > 0) seen.handover++;
    if (Object.values(orders).some((order) => order.endsWith("*"))) seen.prefix++;
  }, 80);
  assert(Object.values(seen).every((count) => count > 0), JSON.stringify(seen));
});

Deno.test("the schedules of a processor front are mappings too", () => {
  const { points } = runningExample().processorFront();
  assertEquals(points.map(({ schedule }) => schedule.mapping.throughput().period), points.map(({ period }) => period));
  assertEquals(on(graph(), 1).optimalSchedule().mapping.orders, {});
});

Deno.test("the mapping replaces the orders that the schedule set aside", () => {
  const best = on(ring, 1).order("p0", "a^2 b^2").optimalSchedule();
  assertEquals([String(best.mapping.throughput().period), best.mapping.places], ["7", { a: "p0", b: "p0" }]);
});

Deno.test("a schedule that links would slow down says why it has no mapping", () => {
  const best = mapping(ring, platform().processors(2).bus("bus", { latency: 50 })).optimalSchedule();
  assertThrows(() => best.mapping, ModelError, "and not 7/2. The schedule leaves out transfers");
});
