import { graph, LimitError, ModelError, overlay, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";

const corners = ({ points }) => points.map(({ size, period }) => [size, String(period)]);

const pair = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 })
  .channel("a", "b", { name: "ab" });
const triple = pair.actor("c", { time: 3 }).channel("b", "c", { name: "bc" });

Deno.test("a graph without buffers has one point of size 0", () => {
  assertEquals(corners(graph().bufferFront()), [[0, "0"]]);
  const lone = graph().actor("a", { time: 0.5 }).channel("a", "a", { tokens: 2 }).bufferFront();
  assertEquals([corners(lone), lone.points[0].capacities, lone.complete, lone.verify()], [
    [[0, "1/4"]],
    {},
    true,
    true,
  ]);
});

Deno.test("deadlock and inconsistency are findings", () => {
  const cases = { deadlock: pair.channel("b", "a"), inconsistent: pair.channel("a", "b", { produce: 2 }) };
  for (const [status, g] of Object.entries(cases)) {
    const [front, minimal] = [g.bufferFront(), g.minimalBuffers({ period: 9 })];
    assertEquals([front.status, front.points, front.complete, front.verify()], [status, [], true, true]);
    assertEquals([minimal.feasible, minimal.capacities, minimal.bestPeriod, minimal.verify()], [
      false,
      null,
      null,
      true,
    ]);
    assertStringIncludes(front.finding, status.slice(0, 8));
  }
});

Deno.test("an endless front says so, and ends where it is told to", () => {
  const g = pair.withConcurrency(Infinity);
  const front = g.bufferFront();
  assertEquals([front.endless, front.complete, front.points.length, front.verify()], [true, false, 32, true]);
  assertStringIncludes(front.finding, "never ends");
  const part = g.bufferFront({ maxSize: 3 });
  assertEquals([corners(part), part.complete], [[[1, "5"], [2, "5/2"], [3, "5/3"]], true]);
  assertEquals(g.minimalBuffers({ period: "1/1000000" }).size, 5_000_000);
  assertStringIncludes(g.minimalBuffers().finding, "only approach");
  assertEquals(corners(g.withTimes({ a: 0, b: 0 }).bufferFront()), [[1, "0"]]);
});

Deno.test("capacities that a graph has are chosen anew, taken as limits, or kept on other channels", () => {
  const bounded = triple.withCapacities({ ab: 1 });
  assertEquals(corners(bounded.bufferFront()), [[2, "6"], [3, "5"], [4, "3"]]);
  assertStringIncludes(bounded.bufferFront().warnings[0], '"ab" are chosen anew');
  assertEquals(corners(bounded.bufferFront({ existing: "limit" })), [[2, "6"], [3, "5"]]);
  assertEquals(bounded.bufferFront({ channels: ["bc"] }).points.map((p) => p.capacities), [{ bc: 1 }, { bc: 2 }]);
  assertEquals(pair.withCapacities({ ab: 0 }).bufferFront({ existing: "limit" }).status, "deadlock");
});

Deno.test("tokens of size 0 are free, and get no more room than they need", () => {
  const g = triple.withChannel("ab", { tokenSize: 0 }).withChannel("bc", { tokenSize: 8 });
  const front = g.bufferFront({ unit: "bytes" });
  assertEquals(corners(front), [[8, "6"], [16, "3"]]);
  assertEquals(front.points.map((p) => p.capacities), [{ ab: 1, bc: 1 }, { ab: 2, bc: 2 }]);
  const unlimited = pair.withConcurrency(Infinity).withChannel("ab", { tokenSize: 0 });
  assertEquals(unlimited.minimalBuffers({ unit: "bytes", period: 1 }).capacities, { ab: 5 });
  const endless = unlimited.bufferFront({ unit: "bytes" });
  assertEquals([corners(endless), endless.complete, endless.proven, endless.verify()], [[[0, "5"]], false, 0, true]);
});

Deno.test("minimal buffers default to the best period, and report one that is out of reach", () => {
  const best = triple.minimalBuffers();
  assertEquals([best.capacities, best.size, best.lowerBound, String(best.period)], [{ ab: 2, bc: 2 }, 4, 4, "3"]);
  assertEquals(best.rows(), [{ channel: "ab", capacity: 2 }, { channel: "bc", capacity: 2 }]);
  const tooFast = triple.minimalBuffers({ period: 2.5 });
  assertEquals([tooFast.feasible, tooFast.size, tooFast.verify()], [false, null, true]);
  assertEquals(tooFast.finding, "No buffers give pair a period of 5/2: the best is 3.");
});

Deno.test("without time, nothing is claimed", () => {
  const [front, minimal] = [triple.bufferFront({ timeLimit: 0 }), triple.minimalBuffers({ period: 4, timeLimit: 0 })];
  assertEquals([front.complete, front.guarantee, front.points, front.verify()], [false, "bound", [], true]);
  assertEquals([minimal.complete, minimal.capacities, minimal.verify()], [false, null, true]);
  assert(minimal.lowerBound <= 4);
  assertStringIncludes(front.finding, "budget ended");
});

Deno.test("huge rates take no longer than small ones, until sizes pass 2^53", () => {
  const withRate = (rate) => pair.withChannel("ab", { produce: rate, consume: rate });
  assertEquals(corners(withRate(1e15).bufferFront()), [[1e15, "5"], [2e15, "3"]]);
  assertThrows(() => withRate(8e15).bufferFront(), LimitError, "beyond 2^53");
  const slow = pair.withTimes({ a: 1e9, b: 1 }).withChannel("ab", { produce: 1e9 }).minimalBuffers();
  assertEquals([slow.size, String(slow.period)], [2e9, "1000000000"]);
});

Deno.test("a long chain needs one probe per point", () => {
  const names = Array.from({ length: 5000 }, (_, a) => `a${a}`);
  const g = graph("chain", { concurrency: 1 }).addActors(names)
    .addChannels(names.slice(1).map((to, a) => ({ from: names[a], to })));
  assertEquals(corners(g.bufferFront()), [[4999, "2"], [9998, "1"]]);
});

Deno.test("bad options name the place and the remedy", () => {
  assertThrows(() => pair.bufferFront({ weighted: true }), UsageError, 'Did you mean "unit"?');
  assertThrows(() => pair.bufferFront({ channels: ["ba"] }), ModelError, 'Did you mean "ab"?');
  const looped = pair.channel("a", "a", { name: "state", tokens: 1 });
  assertThrows(() => looped.bufferFront({ channels: ["state"] }), UsageError, "self-loop");
  assertThrows(() => pair.minimalBuffers({ period: -1 }), UsageError, "minimalBuffers(): period must be 0 or more");
});

Deno.test("awkward channel names stay names, in capacities, rows and figures", async () => {
  const g = ["__proto__", "size", '<b>"x"'].reduce((h, name) => h.channel("a", "b", { name }), pair);
  const front = g.bufferFront();
  assertEquals(Object.keys(front.rows()[0]), ["size", "period", "ab", "__proto__", "size#2", '<b>"x"']);
  assertEquals(String(g.withCapacities(front.points[1].capacities).throughput().period), "3");
  assertEquals(front.toJSON().points[1].period, "3");
  assertFalse((await g.minimalBuffers().svg()).includes("<b>"));
  assertStringIncludes(await overlay({ wide: front, plain: pair.bufferFront() }).svg(), "plain");
});
