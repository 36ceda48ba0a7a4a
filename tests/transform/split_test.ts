import { graph } from "../../mod.ts";
import { apart, boundedGraphs, pair } from "../analysis/clusters/cases.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { forAll } from "../random.ts";

/** The tokens on the producer's arc, its reverse arc, the consumer's arc and its reverse arc, as the thesis lists them. */
function marking({ cutBuffers: [{ producer, consumer }] }) {
  return [producer, consumer].flatMap(({ tokens, capacity }) => [tokens, capacity - tokens]);
}

function buffer(times, options) {
  return graph("buffer", { concurrency: 1 }).actor("t1", { time: times[0] }).actor("t2", { time: times[1] })
    .channel("t1", "t2", options);
}

Deno.test("Figure 5.7: the split that keeps liveness, which a transfer time slows down", () => {
  const split = apart(pair, { latency: 1 }).clusterMemory();
  assertEquals(marking(split), [0, 3, 2, 0]);
  assertEquals(split.clusters, [{ name: "c0", actors: ["t1"], memory: 3 }, { name: "c1", actors: ["t2"], memory: 2 }]);
  assertEquals([String(split.graph.periodicSchedule().period), String(split.recheck.period)], ["12", "10"]);
  assertEquals([split.recheck.kept, split.warnings], [false, []]);
  assertEquals(split.graph.actors.map(({ role }) => role), [undefined, undefined, "transfer"]);
});

Deno.test("Figures 5.8 and 5.9: the split that keeps period 6, and adds a data token", () => {
  for (const period of [6, "keep"]) {
    const split = apart(pair, { latency: 1 }).clusterMemory({ period });
    assertEquals(marking(split), [0, 4, 3, 0]);
    assertEquals([String(split.graph.periodicSchedule().period), split.recheck.kept], ["6", true]);
    assertStringIncludes(split.warnings[0], "adds data tokens to a (1 token)");
  }
});

Deno.test("no memory makes up for a link that is too slow", () => {
  const split = apart(pair, { latency: 2 }).clusterMemory({ period: 6 });
  assertEquals(split.slowLinks.map((link) => Object.values(link).join()), ["a,2,1"]);
  assertStringIncludes(split.finding, "the network is too slow for a");
  assertEquals(split.recheck.kept, false);
  assertEquals(String(split.graph.withCapacities({ "a:out": 99, "a:in": 99 }).throughput().period), "12");
});

Deno.test("Figure 5.10: phases need their largest rate", () => {
  const g = buffer([1, 1], { produce: [2, 1], consume: [1, 2], tokens: 3, capacity: 4 });
  assertEquals(marking(apart(g).clusterMemory()), [1, 1, 2, 0]);
});

Deno.test("Theorem 18 needs the step that its proof takes away", () => {
  const g = buffer([5, [3, 6, 6]], { name: "a", consume: [1, 0, 1], tokens: 1, capacity: 2 });
  const split = apart(g, { latency: 1 }).clusterMemory({ period: "keep" });
  assertEquals([String(split.period), String(split.graph.periodicSchedule().period)], ["15", "15"]);
  const asProved = split.graph.withChannel("a:out", { tokens: 1, capacity: 3 }).withChannel("a:in", {
    tokens: 1,
    capacity: 1,
  });
  assertEquals(String(asProved.periodicSchedule().period), "16");
});

Deno.test("a transfer takes the latency plus its bytes over the bandwidth", () => {
  const g = buffer([1, 1], { produce: 6, consume: 4, capacity: 8, tokenSize: 5 });
  const { cutBuffers: [{ step, time }], total } = apart(g, { latency: 0.5, bandwidth: 3 }).clusterMemory();
  assertEquals([step, String(time), total], [2, "23/6", 50]);
});

Deno.test("splits of live graphs stay live, keep their data tokens, and take the least memory", () => {
  forAll(boundedGraphs({ maxPhases: 3 }), ({ g }) => {
    if (!g.liveness().live) return;
    const split = apart(g, { latency: 1 }).clusterMemory();
    assert(split.graph.liveness({ method: "execution" }).live && split.verify());
    for (const { channel, step, producer, consumer } of split.cutBuffers) {
      const { produce, consume, tokens, capacity } = g.model.channels.find(({ name }) => name === channel);
      assertEquals(producer.tokens + consumer.tokens, tokens);
      const ends = Math.max(...produce) + Math.max(...consume) + tokens % step;
      assertEquals(producer.capacity + consumer.capacity, Math.max(capacity, ends));
    }
  }, 300);
});

Deno.test("thresholds, initial phases and switched-off channels survive a split", () => {
  const g = graph().actor("a").actor("b")
    .channel("a", "b", { produce: 2, initialProduce: [8], consume: 4, threshold: 6, capacity: 8 })
    .channel("b", "a", { produce: 0, consume: 0, tokens: 1, capacity: 1 });
  const split = apart(g).clusterMemory();
  assertEquals(split.clusters.map(({ memory }) => memory), [8, 7]);
  assert(g.liveness().live && split.graph.liveness().live && split.verify());
});

Deno.test("SDF splits keep the one-periodic period whenever the link is fast enough", () => {
  forAll(boundedGraphs({}), ({ g, seed }) => {
    const { period } = g.periodicSchedule();
    if (!period?.gt(0)) return;
    const split = apart(g, { latency: [0, 0.1, 0.5, 1][seed % 4] }).clusterMemory({ period: "keep" });
    if (split.slowLinks.length > 0) return;
    assert(split.graph.periodicSchedule().period.le(period) && split.recheck.kept && split.verify());
  }, 300);
});

Deno.test("with phases the thesis's sizes can miss the period, and are then widened", () => {
  const g = buffer([[6, 5], 9], { produce: [5, 3], consume: 12, tokens: 6, capacity: 31 })
    .channel("t1", "t2", { produce: [1, 5], consume: 9, capacity: 19 });
  const mapped = apart(g, { latency: 1 });
  const split = mapped.clusterMemory({ period: "keep" });
  assertEquals([split.slowLinks, String(split.period), split.recheck.kept], [[], "33", true]);
  assertEquals(String(split.graph.throughput({ method: "state-space" }).period), "33");
  assertStringIncludes(String(split), "takes extra room to keep the period");
  split.verify();
  const packed = mapped.packClusters({ period: "keep" });
  packed.verify();
  assertEquals([packed.clusterMemory().total, String(packed.mapping.throughput().period)], [split.total, "33"]);
});
