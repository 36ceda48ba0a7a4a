import { idct2dClip } from "../../../examples/hierarchies/mod.ts";
import { graph, hierarchy, LimitError, ModelError, parse } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { build, hierarchies, interpret, runFlat } from "../../oracles/hierarchy.ts";
import { fc, forAll } from "../../random.ts";
import { bothModes, desnos, tower } from "./fixtures.ts";

const counts = (g) => ["A", "h/C", "h/D", "B"].map((name) => g.consistency().repetitions[name]);

Deno.test("naive flattening lets inner rates change outer repetitions, and interfaces do not (Desnos, figures 2.8-2.11)", () => {
  assertEquals(counts(desnos.withParameters({ N: 1 }).flatten({ interfaces: "naive" })), [1, 3, 3, 1]);
  assertEquals(counts(desnos.flatten({ interfaces: "naive" })), [2, 6, 3, 1]);
  const flat = desnos.flatten();
  assertEquals(counts(flat), [1, 6, 3, 1]);
  assertEquals(flat.actors.filter(({ kind }) => kind).map(({ name, kind }) => [name, kind]), [["h/in", "broadcast"]]);
  assertEquals([flat.consistency().repetitionSum, desnos.flatten({ depth: 0 }).consistency().repetitionSum], [14, 5]);
});

Deno.test("the flat graph computes the interpreter's tokens in any firing order and every mode", () => {
  const modes = fc.constantFrom({}, { interfaces: "minimal" }, { execution: "hierarchical" });
  forAll(
    fc.tuple(hierarchies(), fc.constantFrom("multiple", "cover"), modes, fc.nat()),
    ([spec, totals, mode, seed]) => {
      const expected = interpret(spec, { iterations: 3, totals });
      if (expected) assertEquals(runFlat(build(spec, { totals }).flatten(mode), 3, seed), expected.firings);
    },
    120,
  );
});

Deno.test("flattening to any depth keeps liveness, the iteration and the hierarchical period", () => {
  forAll(fc.tuple(hierarchies(), fc.nat(2)), ([spec, depth]) => {
    const h = build(spec);
    const flat = h.flatten({ depth, execution: "hierarchical" });
    assertEquals(h.flatten({ depth }).liveness().live, h.liveness().live);
    assertEquals(flat.throughput().period, h.throughput({ execution: "hierarchical" }).period);
    assertEquals(parse(JSON.stringify(flat)).channels, flat.channels);
  }, 60);
});

Deno.test("a cycle that runs when inlined deadlocks round an atomic subgraph, also once flattened", () => {
  const body = hierarchy("body").input("in").output("out").actor("x").channel("in", "x").channel("x", "out", {
    tokens: 1,
  });
  const h = hierarchy("top").actor("a").subgraph("h", body).channel("a", "h").channel("h", "a");
  assertEquals([h.liveness().live, h.flatten().liveness().live], [false, false]);
  assertEquals(h.flatten({ interfaces: "naive" }).liveness().live, true);
  assertEquals(h.withTokens(h.liveness().remedy.tokens).liveness().live, true);
});

Deno.test("kinds, ports, token sizes, memory and typed times reach the flat graph", () => {
  const body = hierarchy("body").input("in", { rate: 4 }).output("out", { rate: 2 })
    .actor("split", { kind: "fork" }).actor("work", { times: { arm: 7, dsp: 2 }, memory: 64, concurrency: 2 })
    .channel("in", "split", { consume: 4, tokenType: "pixel", toPort: { name: "all", access: "read-only" } })
    .channel("split", "work", { produce: 4, tokenSize: 2, capacity: 8 }).channel("work", "out");
  const flat = hierarchy("top").actor("a").subgraph("h", body).actor("b")
    .channel("a", "h", { produce: 4 }).channel("h", "b", { consume: 2 }).withTokenSizes({ pixel: 3 }).flatten();
  const actor = (name) => flat.actors.find((found) => found.name === name);
  assertEquals([actor("h/split").kind, actor("h/out").kind, actor("h/in")], ["fork", "round-buffer", undefined]);
  assertEquals([actor("h/work").memory, actor("h/work").concurrency, String(actor("h/work").times.dsp)], [64, 2, "2"]);
  const into = flat.channels.find(({ to }) => to === "h/split");
  assertEquals([into.from, into.tokenSize, into.toPort.name, into.toPort.access], ["a", 3, "all", "read-only"]);
  assertEquals(flat.channels.find(({ to }) => to === "h/work").capacity, 8);
});

Deno.test("a setter writes the initial tokens and a getter reads the final ones", () => {
  const h = hierarchy("loop").addActors(["read", "loop", "set", "get"]).withTimes({ set: 10 })
    .channel("read", "loop", { produce: 3 })
    .channel("loop", "loop", { tokens: 2, setter: { actor: "set", rate: 1 }, getter: { actor: "get", rate: 1 } });
  assertEquals(h.consistency().repetitions, { read: 1, loop: 3, set: 2, get: 2 });
  assertEquals(h.latency().criticalPath.steps.map(({ firing }) => firing).slice(1, 3), ["loop[0]", "loop[2]"]);
  assert(h.latency().verify() && h.latency().latency.eq(13) && h.throughput().period.eq(0));
  assert(h.flatten().channels.every(({ tokens }) => tokens === 0));
  assertThrows(
    () => h.withChannel("loop->loop", { setter: { actor: "set", rate: 3 } }).flatten(),
    ModelError,
    '"set" writes 6 tokens',
  );
  assertEquals(
    h.withChannel("loop->loop", { setter: "get" }).withChannel("loop->loop", { getter: "get" }).liveness().live,
    false,
  );
});

Deno.test("parts that only a subgraph's border joins keep their iteration", () => {
  const body = hierarchy("body").input("in").actor("x").actor("lone", { time: 4, concurrency: 1 }).channel("in", "x");
  const flat = hierarchy("top").actor("a").subgraph("h", body).channel("a", "h", { produce: 5 }).flatten();
  assertEquals(flat.consistency().repetitions["h/lone"], 5);
});

Deno.test("empty graphs and odd names flatten", () => {
  assertEquals(hierarchy("none").flatten().actors, graph("none").actors);
  const h = hierarchy("top").actor("h/x").subgraph("h", hierarchy("body").actor("x")).subgraph(
    "__proto__",
    hierarchy("empty"),
  );
  assertEquals(h.flatten().actors.map(({ name }) => name), ["h/x", "h/x#2"]);
  assert(
    h.flatten({ execution: "hierarchical" }).liveness().live && h.throughput().verify() && h.consistency().verify(),
  );
  assertEquals(Object.keys(h.consistency().repetitions).includes("__proto__"), true);
});

Deno.test("the flat graphs of the examples are live, and the cost counts the flat firings", () => {
  assert(idct2dClip.flatten().liveness().live);
  assertEquals(bothModes.flatteningCost().depths.map(({ flat, hierarchical }) => [flat, hierarchical]), [[7, 7], [
    19,
    14,
  ]]);
});

Deno.test("a flattening that is too large, or has no iteration, is refused with its place", () => {
  assertThrows(() => tower(12, 30).flatten(), LimitError, '"h/h/h/h/h/h/h/h" alone becomes');
  const broken = hierarchy("body").addActors(["x", "y"]).channel("x", "y").channel("x", "y", { produce: 2 });
  assertThrows(() => hierarchy("top").subgraph("h", broken).flatten(), ModelError, 'graph "h" is inconsistent');
});
