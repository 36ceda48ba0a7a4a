import { proofOf } from "../../../lib/fluent/testing/claims.ts";
import { graph, hierarchy, mapping, platform, UsageError } from "../../../mod.ts";
import {
  assertBuffers,
  assertDeadline,
  assertFits,
  AssertionError,
  assertLatency,
  assertLive,
  assertPeriod,
} from "../../../testing.ts";
import { assertEquals, assertFalse, assertThrows } from "../../assert.ts";
import { oraclePeriod } from "../../oracles/self_timed.ts";
import { forAll, graphs } from "../../random.ts";

const g = graph("mixer", { concurrency: 1 }).actor("a", { time: 100, memory: 600 }).actor("b", {
  time: 300,
  memory: 600,
})
  .channel("a", "b", { name: "ab", produce: 20, consume: 50, tokenSize: 2 });
const stuck = g.withCapacities({ ab: 50 });
const fails = (run, ...parts) => parts.forEach((part) => assertThrows(run, AssertionError, part));
const passes = (run) => {
  try {
    return run() ?? true;
  } catch (error) {
    if (error instanceof AssertionError) return false;
    throw error;
  }
};

Deno.test("liveness fails with the starved cycle or the conflict", () => {
  assertLive(g);
  assertLive(g.liveness());
  fails(() => assertLive(stuck), "but it is not", "ab");
  fails(() => assertLive(g.channel("a", "b")), "inconsistent");
});

Deno.test("a period fails with the critical cycle and the best change", () => {
  assertPeriod(g, 600);
  assertPeriod(g.throughput(), { atLeast: "1199/2", atMost: 600 });
  fails(() => assertPeriod(g, { atMost: 599.9 }), "but it is 600", "set by actor b", "from 300 to 250");
  fails(() => assertPeriod(stuck, { atLeast: 1 }), "there is none", "deadlocks");
  fails(() => assertPeriod(mapping(g, platform().processors(1)).complete(), 600), "it is 1100");
});

Deno.test("a claim passes exactly if the oracle agrees, and under a limit at most then", () => {
  forAll(graphs({ maxPhases: 2 }), (g) => {
    const period = oraclePeriod(g.model);
    const truths = [[{ atMost: 8 }, period !== null && Number(period) <= 8], [{ atLeast: 8 }, Number(period) >= 8]];
    for (const [claim, holds] of truths) {
      assertEquals(passes(() => assertPeriod(g.throughput(), claim)), holds);
      if (!holds) assertFalse(passes(() => assertPeriod(g, { ...claim, timeLimit: 1e-9 })));
    }
  }, 80);
});

Deno.test("an estimate or an unfinished analysis proves nothing", () => {
  const h = hierarchy("h", { concurrency: 1 }).actor("a", { time: 2 });
  assertPeriod(h, 2);
  fails(() => assertPeriod(h.throughput({ method: "evaluate-schedule-replace" }), { atMost: 99 }), "not proven");
  const large = graph("large", { concurrency: 1 }).actor("a", { time: 3 }).actor("b", { time: 5 })
    .channel("a", "b", { produce: 100_003, consume: 100_019, capacity: 200_021 });
  const cut = large.throughput({ timeLimit: 1e-9 });
  assertPeriod(large, 800_072);
  assertPeriod(cut, { atLeast: cut.lowerBound, atMost: cut.upperBound });
  fails(() => assertPeriod(cut, { atMost: 800_072 }), "not proven", "reached its limit");
  fails(() => assertPeriod(cut, cut.period), "not proven");
  fails(() => assertPeriod(cut, { atMost: 1 }), "it is at least");
  fails(() => assertLatency(large, { atMost: 1e15, timeLimit: 1e-9 }), "not proven");
});

Deno.test("latency is that between two actors, or of the first iteration", () => {
  assertLatency(g, 900);
  assertLatency(g.latency({ from: "a", to: "b" }), 900);
  assertLatency(mapping(g, platform().processors(1)).complete(), 1100);
  fails(() => assertLatency(g, { from: "a", to: "b", atMost: 899 }), "it is 900", "runs through a and b");
  fails(() => assertLatency(g, { atMost: 899 }), "The last firing to end is of b");
  fails(() => assertLatency(stuck, { atMost: 1e9 }), "deadlock");
  fails(() => assertLatency(g.actor("c"), { from: "a", to: "c", atMost: 1e9 }), "there is none");
});

Deno.test("buffers count as they are, and unbounded ones as small as they can be", () => {
  assertBuffers(g, 110);
  assertBuffers(g, { period: 1100, atMost: 60 });
  assertBuffers(g, { period: 600, unit: "bytes", equals: 220 });
  fails(() => assertBuffers(g, { period: 600, atMost: 109 }), "it is 110", "ab (110)");
  fails(() => assertBuffers(g.withCapacities({ ab: 500 }), { atMost: 499 }), "it is 500");
  fails(() => assertBuffers(g.withCapacities({ ab: 60 }), { period: 600, atMost: 999 }), "there is none");
  fails(() => assertBuffers(stuck, { atMost: 999 }), "deadlock");
});

Deno.test("fitting fails with the overfull cluster, or the bytes that are needed", () => {
  const open = mapping(g, platform().clusters(2, { memory: 1000 }));
  assertFits(open);
  assertFits(open.packClusters());
  fails(() => assertFits(open.assign(["a", "b"], "c1")), "but it does not", "c1");
  fails(() => assertFits(open.clusterMemory()), "not proven");
  const { bytes, lower } = g.allocateMemory();
  assertFits(g, { bytes });
  fails(() => assertFits(g, { bytes: lower - 1 }), "shared memory");
  fails(() => assertFits(stuck, { bytes: 1e9 }), "deadlock");
});

Deno.test("a claim that says nothing, or is made of the wrong thing, is a misuse", () => {
  assertThrows(() => assertPeriod(g), UsageError, "nothing to check");
  assertThrows(() => assertPeriod(g, null), UsageError);
  assertThrows(() => assertPeriod(g, { atMost: undefined }), UsageError, "nothing to check");
  assertThrows(() => assertPeriod(g, { max: 1 }), UsageError, '"atMost"');
  assertThrows(() => assertPeriod(g.liveness(), 1), UsageError, "throughput()");
  assertThrows(() => assertLatency(g.latency({ from: "a", to: "b" }), { from: "b", atMost: 1 }), UsageError, "from");
  assertThrows(() => assertFits(g), UsageError, "bytes is missing");
});

Deno.test("a deadline holds for the worst run, or fails", () => {
  const loop = graph("loop").actor("sense", { bestTime: 1, time: 5 }).actor("act", { time: 2 }).channel("sense", "act");
  const chip = platform().processors(2).memory("ram").bus("bus", { latency: 3 });
  const design = mapping(loop, chip).assign({ sense: "p0", act: "p1" }).storeAll("ram").trigger("loop", { period: 20 });
  assertDeadline(design, 13);
  assertDeadline(design.timing({ deadline: { loop: 13 } }));
  fails(() => assertDeadline(design, { deadline: 12 }), "one does not", "13");
  fails(() => assertDeadline(design, { deadline: 12, timeLimit: 1e-9 }), "deadline");
  assertThrows(() => assertDeadline(design), UsageError, "missing");
  assertThrows(() => assertDeadline(design.timing()), UsageError, "no application has a deadline");
  assertThrows(() => assertDeadline(loop, 13), UsageError, "assertLatency()");
});

Deno.test("a design that deadlocks does not fit, whether capacities or a late turn of an order stop it", () => {
  fails(() => assertFits(mapping(stuck, platform().clusters(2, { memory: 1e6 }))), "does not run");
  const late = mapping(g, platform().processors(1)).order("p0", "a a a a a b b b b a a a a a");
  fails(() => assertFits(late, { bytes: 1e6 }), "does not run");
});

Deno.test("a lower bound on the size of buffers is none on their period", () => {
  const { period, lowerBound } = g.minimalBuffers();
  const { lower, upper } = proofOf(period, { guarantee: "bound", complete: false, lowerBound });
  assertEquals([lowerBound, lower, String(upper)], [110, null, "600"]);
});
