import { HEURISTICS, PACKING_METHODS } from "../../../lib/analysis/clusters/choices.ts";
import { Random } from "../../../lib/math/random.ts";
import { generate, graph, mapping, ModelError, platform, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { fewestClusters, memoryOfMappedGraph } from "../../oracles/clusters.ts";
import { forAll } from "../../random.ts";
import { boundedGraphs, chipOf, loose, pair } from "./cases.ts";

const groupsOf = (packed) => packed.clusterMemory().clusters.map(({ actors }) => actors.join(" "));
const packLoose = (sizes, method) =>
  mapping(loose(sizes), platform().clusters(9, { memory: 10 })).packClusters({ method });

/** Unequal or equal clusters that are tight for the graph, with a pin and a co-location now and then. */
function randomCase(g, random, period?, network?) {
  const { buffers } = mapping(g, platform().network(network ?? {})).memoryGraph({ period });
  const total = buffers.reduce((bytes, { local }) => bytes + local, 0) +
    g.model.actors.reduce((b, a) => b + a.memory, 0);
  const size = () => Math.ceil(total * (0.35 + 0.7 * random.next()));
  const memories = random.next() < 0.5 ? new Array(3).fill(size()) : [size(), size(), size()];
  const pick = () => random.int(0, g.actors.length - 1);
  const [pin, together] = [random.next() < 0.4 && [pick(), random.int(0, 2)], random.next() < 0.4 && [pick(), pick()]];
  let open = mapping(g, chipOf(memories, network));
  if (pin) open = open.assign(`a${pin[0]}`, `c${pin[1]}`);
  if (together) open = open.colocate(`a${together[0]}`, `a${together[1]}`);
  const allowed = (at) => (!pin || at[pin[0]] === pin[1]) && (!together || at[together[0]] === at[together[1]]);
  return { open, fewest: fewestClusters(g, memories, { network, period, allowed }) };
}

function checkAgainstEnumeration({ open, fewest }, period?) {
  for (const method of PACKING_METHODS) {
    const packed = open.packClusters({ method, period });
    const counted = packed.clusterMemory();
    assert(packed.verify() && counted.verify());
    if (method === "exact" || method === "auto") {
      assertEquals(packed.fits ? packed.count : packed.fits, fewest ?? false);
    }
    if (packed.fits === false) assertEquals(fewest, null, method);
    if (!packed.fits) continue;
    assert(packed.lowerBound <= fewest && fewest <= packed.count, method);
    const memory = Object.fromEntries(counted.clusters.map(({ name, memory }) => [name, memory]));
    assertEquals(memory, memoryOfMappedGraph(counted.graph.model, packed.places));
  }
}

Deno.test("every method agrees with enumeration, with pins, co-location and unequal clusters", () => {
  forAll(boundedGraphs({ maxActors: 7, maxPhases: 2 }), ({ g, seed }) => {
    checkAgainstEnumeration(randomCase(g, new Random(seed)));
  }, 60);
});

Deno.test("every method agrees with enumeration under a period, where cutting can cost more than the buffer", () => {
  forAll(boundedGraphs({ maxActors: 6, maxPhases: 2 }), ({ g, seed }) => {
    const random = new Random(seed);
    const period = random.pick([8, 20, 60]);
    checkAgainstEnumeration(randomCase(g, random, period, { latency: 1 }), period);
  }, 60);
});

Deno.test("First-Fit and Best-Fit make their textbook choices", () => {
  assertEquals(groupsOf(packLoose([5, 7, 3, 5], "first-fit")), ["a0 a2", "a1", "a3"]);
  assertEquals(groupsOf(packLoose([5, 7, 3, 5], "best-fit")), ["a0 a3", "a1 a2"]);
  assertEquals(groupsOf(packLoose([1, 4, 5, 7], "first-fit-decreasing")), ["a0 a3", "a1 a2"]);
  assertEquals(groupsOf(packLoose([1, 4, 5, 7], "best-fit-decreasing")), ["a0 a1 a2", "a3"]);
});

Deno.test("Sort grows through neighbours only, and Matching then merges what it leaves", () => {
  const g = loose([1, 4, 2, 3, 1]).channel("a1", "a0", { capacity: 1 }).channel("a0", "a2", { capacity: 1 });
  const open = mapping(g, platform().clusters(5, { memory: 10 }));
  assertEquals(groupsOf(open.packClusters({ method: "sort" })), ["a0 a1 a2", "a3", "a4"]);
  assertEquals(open.packClusters({ method: "sort-matching" }).count, 2);
  assertEquals(groupsOf(packLoose([2, 3, 7, 8], "matching")), ["a0 a3", "a1 a2"]);
});

Deno.test("the local search beats every heuristic where they all waste a cluster", () => {
  const sizes = [6, 12, 18].flatMap(() => [51, 27, 26, 23, 23, 51, 26, 23, 27, 23]);
  const open = mapping(loose(sizes), platform().clusters(30, { memory: 100 }));
  const best = open.packClusters();
  assertEquals([best.count, best.guarantee], [9, "exact"]);
  assertEquals(open.packClusters({ method: "best-fit-decreasing" }).count, 11);
});

Deno.test("the default is never worse than a heuristic, and repeats itself", () => {
  forAll(boundedGraphs({ maxActors: 40, maxExtraChannels: 30 }), ({ g }) => {
    const { points } = mapping(g, platform()).clusterCounts({ methods: [...HEURISTICS, "auto"], memories: [500] });
    const counts = points.map(({ count }) => count ?? Infinity);
    assertEquals(counts.at(-1), Math.min(...counts));
    const open = mapping(g, platform().clusters(40, { memory: 500 }));
    assertEquals(open.packClusters({ seed: 5 }).places, open.packClusters({ seed: 5 }).places);
  }, 6);
});

Deno.test("an actor that fits no cluster is named, with its excess", () => {
  for (const method of PACKING_METHODS) {
    const packed = packLoose([3, 14, 2], method);
    assertEquals([packed.fits, packed.guarantee, packed.unplaced], [false, "exact", ["a1"]]);
    assertEquals(packed.misfits, [{ actors: ["a1"], cluster: null, memory: 14, capacity: 10, excess: 4 }]);
    assertStringIncludes(packed.finding, "actor a1 needs 14 bytes, 4 more than the 10 of the largest cluster");
    const counted = packed.clusterMemory();
    assertEquals([counted.finding, counted.fits, counted.graph], [packed.finding, false, null]);
  }
});

Deno.test("pins that overflow their cluster are named, and the rest is still packed", () => {
  const packed = mapping(loose([6, 6, 5]), chipOf([10, 20])).assign(["a0", "a1"], "c0").packClusters();
  assertStringIncludes(packed.finding, "actors a0 and a1 need 12 bytes, 2 more than the 10 of c0");
  assertEquals([packed.fits, packed.places.a2, packed.verify()], [false, "c1", true]);
});

Deno.test("too few clusters is a finding, and a heuristic's failure is not called a proof", () => {
  const packed = mapping(loose([8, 9, 7]), chipOf([10, 10])).packClusters();
  assertEquals([packed.fits, packed.lowerBound, packed.unplaced, packed.shortfall], [false, 3, ["a2"], 7]);
  assertStringIncludes(packed.finding, "at least 3 clusters");
  const unlucky = mapping(loose([5, 7, 3, 5]), chipOf([10, 10])).packClusters({ method: "first-fit" });
  assertEquals([unlucky.fits, unlucky.guarantee, unlucky.count], [null, "heuristic", 3]);
  assertStringIncludes(unlucky.finding, "though there may be one");
});

Deno.test("the integer program counts single bytes in large clusters", () => {
  const sizes = [400_000_001, 300_000_000, 300_000_000, 400_000_001, 300_000_000, 299_999_998];
  const packed = mapping(loose(sizes), platform().clusters(3, { memory: 1e9 })).packClusters({ method: "exact" });
  assertEquals([packed.count, packed.guarantee, packed.verify()], [3, "exact", true]);
});

Deno.test("buffers that the network is too slow for stay local", () => {
  const g = pair.withActor("t1", { memory: 10 }).withActor("t2", { memory: 10 });
  const pack = (latency) => mapping(g, chipOf([20, 20], { latency })).packClusters({ period: 6 });
  assertEquals([pack(1).count, pack(2).fits, pack(2).misfits[0].actors], [2, false, ["t1", "t2"]]);
  assertStringIncludes(String(pack(2)), "too slow to carry a at period 6");
});

Deno.test("a spent budget still gives a valid packing", () => {
  const random = new Random(3);
  const open = mapping(
    loose(Array.from({ length: 3000 }, () => random.int(20, 60))),
    platform().clusters(3000, { memory: 100 }),
  );
  for (const method of ["auto", "exact", "best-fit", "matching"]) {
    const packed = open.packClusters({ method, timeLimit: 0 });
    assertEquals([packed.fits, packed.complete, packed.verify()], [true, false, true], method);
    assert(packed.count < 2000, method);
  }
});

Deno.test("the empty graph, weightless actors and odd names", () => {
  for (const method of PACKING_METHODS) {
    const empty = mapping(graph(), chipOf([1])).packClusters({ method });
    assertEquals([empty.fits, empty.count, empty.clusterMemory().clusters, empty.verify()], [true, 0, [], true]);
    assertEquals(
      mapping(loose([0, 0, 0]), chipOf([0, 0, 0])).packClusters({ method }).count,
      method === "sort" ? 3 : 1,
    );
  }
  const g = graph().actor("__proto__").actor("constructor").channel("__proto__", "constructor", { name: "__proto__" });
  const packed = mapping(g, platform().cluster("__proto__", { memory: 9 })).packClusters();
  assertEquals(packed.clusterMemory().clusters, [{
    name: "__proto__",
    actors: ["__proto__", "constructor"],
    memory: 1,
  }]);
  assertEquals([Object.keys(packed.sized), packed.verify()], [["__proto__"], true]);
});

Deno.test("misuse names the cause and the remedy", () => {
  const open = mapping(pair, chipOf([9]).processors(1));
  assertThrows(() => mapping(pair, platform("bare")).packClusters(), ModelError, ".clusters(16");
  assertThrows(() => open.assign("t1", "p0").packClusters(), ModelError, "on the processor");
  assertThrows(() => open.packClusters({ method: "bestfit" }), UsageError, 'Did you mean "best-fit"');
  assertThrows(() => open.clusterMemory({ period: 0 }), UsageError, "above 0");
});

Deno.test("buffers that were sized without time for it prove no misfit", () => {
  const g = generate({ actors: 200, model: "csdf", seed: 1 });
  const packed = mapping(g, platform().clusters(2, { memory: 50 })).packClusters({ timeLimit: 0 });
  assertEquals([packed.fits, packed.complete, packed.clusterMemory().fits], [null, false, null]);
  assert(packed.warnings.some((warning) => warning.includes("far too large")) && packed.verify());
});
