import { mappedGraph } from "../../../lib/analysis/clusters/mapped_graph.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { graph, LimitError, load, mapping, ModelError, platform } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { memoryOfMappedGraph } from "../../oracles/clusters.ts";
import { forAll, graphs } from "../../random.ts";
import { sharedGraph, sharedTest } from "../../shared.ts";
import { apart, chipOf, pair } from "./cases.ts";

const chain = graph("chain", { concurrency: 1 }).actor("a", { memory: 7 }).actor("b", { time: 2 }).actor("c")
  .channel("a", "b", { name: "ab", produce: 3, consume: 2, tokenSize: 10 })
  .channel("b", "c", { name: "bc", capacity: 5, tokenSize: 100 })
  .channel("c", "c", { tokens: 1, tokenSize: 1000 });

Deno.test("open buffers are sized, given capacities stand, and memory is in bytes", () => {
  const counted = mapping(chain, chipOf([900, 900])).assign({ a: "c1", c: "c0" }).colocate("a", "b").clusterMemory();
  assertEquals(counted.sized, { ab: 4 });
  assertEquals(counted.rows(), [
    { cluster: "c0", actors: 1, own: 0, local: 0, cut: 100, memory: 100, capacity: 900 },
    { cluster: "c1", actors: 2, own: 7, local: 40, cut: 400, memory: 447, capacity: 900 },
  ]);
  assertStringIncludes(String(counted), "1 buffer had no capacity, and was sized");
  assertEquals([counted.fits, counted.verify(), counted.toJSON().recheck.kept], [true, true, true]);
});

Deno.test("a cluster that overflows is named, with its excess", () => {
  const counted = mapping(chain, chipOf([500])).assign(["a", "b", "c"], "c0").clusterMemory();
  assertEquals([counted.fits, counted.verify()], [false, true]);
  assertStringIncludes(counted.finding, "need 547 bytes, 47 more than the 500 of c0");
});

Deno.test("a partial mapping counts open neighbours as remote, and gives no verdict", () => {
  const partial = mapping(chain, chipOf([900])).assign("a", "c0");
  const counted = partial.clusterMemory();
  assertEquals([counted.fits, counted.total, counted.unplaced, counted.graph, counted.recheck], [
    null,
    37,
    ["b", "c"],
    null,
    null,
  ]);
  assertThrows(() => mappedGraph(partial.model, "throughput()", Budget.unlimited()), ModelError, '"b" has no cluster');
});

Deno.test("a packing's mapping remembers its capacities and its period", () => {
  const packed = mapping(chain.withActor("c", { memory: 500 }), chipOf([800, 800], { latency: 0.5 })).packClusters({
    period: "keep",
  });
  assertEquals([packed.count, String(packed.period), packed.clusterMemory().recheck.kept], [2, "6", true]);
  assertEquals(packed.mapping.clusterMemory().clusters, packed.clusterMemory().clusters);
  assertEquals(mappedGraph(packed.mapping.model, "test", Budget.unlimited()).graph, packed.clusterMemory().graph.model);
});

Deno.test("graphs that no buffers help are findings", () => {
  const two = graph("two", { concurrency: 1 }).actor("a", { time: 5 }).actor("b").channel("a", "b");
  const cases = [
    [two.channel("b", "a"), undefined, "deadlocks"],
    [two.channel("a", "b", { produce: 2 }), undefined, "inconsistent"],
    [two, 4, "its period is at least 5"],
  ];
  for (const [g, period, words] of cases) {
    const open = mapping(g, chipOf([99]));
    const packed = open.packClusters({ period });
    assertEquals([packed.fits, packed.clusterMemory().fits, packed.verify()], [false, false, true]);
    for (
      const result of [packed, packed.clusterMemory(), open.memoryGraph({ period }), open.clusterCounts({ period })]
    ) {
      assertStringIncludes(String(result), words);
    }
  }
});

Deno.test("given capacities that deadlock or miss the period are counted, with a warning", () => {
  assertStringIncludes(apart(pair.withCapacities({ a: 3 })).clusterMemory().warnings[0], "deadlocks");
  const hurried = apart(pair).clusterMemory({ period: 2 });
  assertStringIncludes(hurried.warnings[0], "not guaranteed");
  assertEquals(hurried.recheck.kept, false);
});

Deno.test("memory beyond exact counting is refused", () => {
  assertThrows(() => apart(pair.withChannel("a", { tokenSize: 2 ** 52 })).clusterMemory(), LimitError, "larger unit");
});

Deno.test("any live graph can be sized, cut everywhere, and stay live", () => {
  forAll(graphs({ maxPhases: 3, shape: "any" }), (g) => {
    for (const period of [undefined, "keep"]) {
      const counted = apart(g, { latency: 0.1 }).clusterMemory({ period });
      assert(counted.verify());
      if (g.liveness().live) assert(counted.fits && counted.graph.liveness({ method: "execution" }).live);
      else assertStringIncludes(String(counted), "deadlocks");
    }
  }, 100);
});

Deno.test("the default sizes run from the largest actor to the whole application", () => {
  const counts = mapping(chain, platform()).clusterCounts({ methods: ["auto"] });
  assertEquals([counts.points[0].count, counts.points.at(-1)], [2, {
    memory: 547,
    method: "auto",
    count: 1,
    lowerBound: 1,
  }]);
  assert(counts.verify());
  assertEquals(mapping(chain, platform()).clusterCounts({ memories: [1], methods: ["sort"] }).points[0].count, null);
});

Deno.test("every result draws itself, and names stay text", async () => {
  const open = mapping(chain.withName("<b>").actor("<i>"), chipOf([450, 400, 300]));
  const packed = open.packClusters();
  for (const result of [packed, packed.clusterMemory(), packed.mapping.memoryGraph(), open.clusterCounts()]) {
    const svg = await result.svg();
    assert(svg.includes("&lt;b&gt;") && !svg.includes("<b>") && !svg.includes("<i>"));
  }
});

sharedTest("H264 as loaded fits clusters of 2 MB and of 200 KB", () => {
  const app = load(sharedGraph("csdf/H264.xml"));
  const roomy = mapping(app, platform().clusters(16, { memory: 2_000_000 })).packClusters().clusterMemory();
  assertEquals(roomy.clusters.map(({ actors }) => actors.length), [app.actors.length]);
  const packed = mapping(app, platform().clusters(16, { memory: 200_000 })).packClusters({ method: "sort-matching" });
  const { clusters, graph: mapped } = packed.clusterMemory();
  assertEquals(
    Object.fromEntries(clusters.map((c) => [c.name, c.memory])),
    memoryOfMappedGraph(mapped.model, packed.places),
  );
  assert(packed.fits && packed.verify() && mapped.liveness().live);
});
