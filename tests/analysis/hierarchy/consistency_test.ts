import { idct2d, idct2dClip } from "../../../examples/hierarchies/mod.ts";
import { hierarchyConsistency } from "../../../lib/analysis/hierarchy/consistency.ts";
import { resolve } from "../../../lib/analysis/hierarchy/resolve.ts";
import { verifyLevels } from "../../../lib/analysis/hierarchy/verify_levels.ts";
import { generateHierarchy, hierarchy, LimitError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { build, hierarchies, leastVector } from "../../oracles/hierarchy.ts";
import { fc, forAll } from "../../random.ts";
import { desnos } from "./fixtures.ts";

const writer = (produce, rate, options = {}) =>
  hierarchy("body", options).output("out", { rate }).actor("B").channel("B", "out", { produce });

Deno.test("the IDCT has the loops of Piat's listing, reads its source twice and keeps the last 64 of 128", () => {
  const result = idct2d.consistency();
  assertEquals([result.repetitions, result.repetitionSum], [{ trig: 1, mux: 2, idct: 16, trans: 2 }, 21]);
  assertEquals(result.levels[0].interfaces.map(({ rate, moved }) => [rate, moved]), [[64, 128], [64, 128]]);
  assertEquals([result.hazards, idct2dClip.consistency().repetitions.clip], [[], 1]);
});

Deno.test("each channel of a source is served on its own, as in Piat's figure 3", () => {
  const h = hierarchy("replays").input("in", { rate: 2 }).addActors(["A", "B"])
    .channel("in", "A").channel("in", "B").channel("A", "B", { produce: 3, consume: 2 });
  assertEquals(h.consistency().repetitions, { A: 4, B: 6 });
  assertEquals(h.consistency().levels[0].interfaces.map(({ rate, moved }) => moved / rate), [2, 3]);
});

Deno.test("totals are whole multiples, or just cover the interface", () => {
  assertEquals(writer(2, 3).consistency().repetitions.B, 3);
  assertEquals(writer(2, 3, { totals: "cover" }).consistency().repetitions.B, 2);
  const top = hierarchy("top").subgraph("h", writer(2, 3)).subgraph("k", writer(2, 3, { totals: "multiple" }))
    .addActors(["z"]).channel("h", "z", { consume: 3 }).channel("k", "z", { consume: 3 }).withSemantics({
      totals: "cover",
    });
  assertEquals([top.consistency().repetitions["h/B"], top.consistency().repetitions["k/B"]], [2, 3]);
});

Deno.test("each level's vector is the least that a search finds, whatever its subgraphs hold", () => {
  forAll(fc.tuple(hierarchies(), fc.constantFrom("multiple", "cover")), ([spec, totals]) => {
    const { repetitions, totalRepetitions } = build(spec, { totals }).consistency();
    const compare = (level, prefix, outer) =>
      leastVector(level, totals).forEach((count, a) => {
        assertEquals([repetitions[`${prefix}a${a}`], totalRepetitions[`${prefix}a${a}`]], [count, outer * count]);
        if (level.actors[a].child) compare(level.actors[a].child, `${prefix}a${a}/`, outer * count);
      });
    compare(spec, "", 1);
  }, 100);
});

Deno.test("a live subgraph leaves its parent as live as a plain actor in its place does", () => {
  forAll(hierarchies({ levels: 2 }), (spec) => {
    const plain = build({
      ...spec,
      actors: spec.actors.map(() => ({ time: 1 })),
      channels: spec.channels.map((c) => ({ ...c, from: { actor: c.from.actor }, to: { actor: c.to.actor } })),
    });
    const result = build(spec).liveness();
    assert(result.verify());
    assertEquals(result.levels.at(-1).status, plain.liveness().status);
  }, 60);
  for (const N of [1, 2, 7]) assertEquals(desnos.withParameters({ N }).consistency().repetitions.h, 3);
});

Deno.test("balance does not prove liveness, and a fault names its level", () => {
  const ring = hierarchy("ring").addActors(["x", "y"]).channel("x", "y").channel("y", "x");
  const nest = (body) => hierarchy("top").subgraph("outer", hierarchy("middle").subgraph("inner", body));
  const dead = nest(ring).liveness();
  assertEquals([nest(ring).consistency().consistent, dead.live, dead.path, dead.starvedCycle.actors], [
    true,
    false,
    "outer/inner",
    ["x", "y"],
  ]);
  const broken = nest(ring.withChannel("x->y", { produce: 2 }));
  const result = broken.consistency();
  assertEquals([result.consistent, result.path, result.repetitions, result.verify()], [
    false,
    "outer/inner",
    null,
    true,
  ]);
  assertEquals([broken.liveness().status, broken.throughput().period, broken.latency().latency], [
    "inconsistent",
    null,
    null,
  ]);
});

Deno.test("overwritten outputs warn of wasted firings and unordered writes, as in Piat's figure 4", () => {
  const h = writer(1, 1).actor("A").channel("A", "B", { produce: 3 });
  assertEquals(h.consistency().hazards.map(({ kind, firings }) => [kind, firings]), [["wasted", 2], ["unordered", [
    0,
    1,
  ]]]);
  assertStringIncludes(h.consistency().warnings[0], '"out" overwrites all that "B" writes in its first 2 firings');
  assertEquals(h.withActor("B", { concurrency: 1 }).consistency().hazards.map(({ kind }) => kind), ["wasted"]);
  assertEquals(h.channel("B", "B", { tokens: 1 }).consistency().hazards, []);
  assertEquals(writer(3, 1).consistency().hazards, []);
});

Deno.test("channels with two zero rates are off, and actors that have only such do not fire", () => {
  const body = hierarchy("body").configInput("on").input("in", { rate: "on" }).actor("x").channel("in", "x", {
    consume: "on",
  });
  const h = hierarchy("top").parameter("on", 0).addActors(["a", "b"]).subgraph("h", body)
    .channel("a", "b", { produce: 2 }).channel("a", "h", { produce: "3 * on" });
  assertEquals(h.consistency().repetitions, { a: 1, b: 2, h: 0 });
  assertEquals(h.withParameters({ on: 1 }).consistency().totalRepetitions, { a: 1, b: 2, h: 3, "h/x": 3 });
  assertEquals(h.flatten().actors.map(({ name }) => name), ["a", "b"]);
});

Deno.test("a subgraph that is used 2^60 times is solved once", () => {
  let h = hierarchy("leaf").actor("x", { time: 2 });
  for (let level = 0; level < 60; level++) h = hierarchy(`level${level}`).subgraph("left", h).subgraph("right", h);
  const result = h.consistency();
  assertEquals([result.repetitionSum, result.levels.length, String(h.latency().latency)], [2n ** 60n, 61, "2"]);
  assertEquals(String(h.workload().total), String(2n ** 61n));
  assert(result.verify() && h.workload().verify() && h.liveness().live && JSON.stringify(h).length < 20_000);
  assertThrows(() => h.flatten(), LimitError, "alone becomes");
});

Deno.test("random hierarchies are live, repeatable and as large as asked", () => {
  for (let seed = 0; seed < 8; seed++) {
    const options = { levels: 3, actors: 1 + seed % 4 * 2, subgraphs: seed % 4 > 1 ? 2 : 1, seed };
    const h = generateHierarchy(options);
    assert(h.liveness().live && h.consistency().verify() && h.throughput().verify() && h.latency().verify());
    assertEquals([h.depth, h.toJSON()], [3, generateHierarchy(options).toJSON()]);
  }
  assertThrows(() => generateHierarchy({ levels: 40, subgraphs: 2 }), LimitError, "Lower levels");
});

Deno.test("verify rejects a vector that is unbalanced or not the least", () => {
  const resolved = resolve(desnos.model);
  const data = hierarchyConsistency(resolved);
  const tampered = (level, repetitions) => ({
    ...data,
    levels: data.levels.with(level, { ...data.levels[level], repetitions }),
  });
  assertThrows(() => verifyLevels(resolved, tampered(0, { C: 3, D: 1 })), VerificationError, "does not balance");
  assertThrows(() => verifyLevels(resolved, tampered(1, { A: 2, h: 6, B: 2 })), VerificationError, "smaller");
  assertThrows(() => verifyLevels(resolved, { ...data, repetitionSum: 1 }), VerificationError, "sum");
});
