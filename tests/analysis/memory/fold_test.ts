import { sobel, sobelScripts } from "../../../examples/memory/mod.ts";
import { verifyLayout } from "../../../lib/analysis/memory/verify.ts";
import { layoutOf } from "../../../lib/fluent/memory/allocation.ts";
import { Random } from "../../../lib/math/random.ts";
import { graph, ModelError, UsageError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertNotEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { runInArena, runWithFifos } from "../../oracles/memory_execution.ts";
import { fc, forAll } from "../../random.ts";
import { annotatedCase, foldingGaps } from "./cases.ts";

const scripts = sobelScripts();
const bytes = (size, toPort?, fromPort?) => ({
  tokenSize: size,
  toPort: { access: toPort },
  fromPort: { access: fromPort },
});
const refusals = (merges) => merges.matches.map(({ refusal }) => refusal);

/** Real kernels for the 9 by 8 image. */
function imageKernel(actor, _, [input], [size]) {
  const at = (row, column) => input[8 * row + Math.min(7, Math.max(0, column))] ?? 0;
  const around = (row, column) => [-1, 0, 1].flatMap((r) => [-1, 0, 1].map((c) => at(row + r, column + c)));
  const convolve = (mask, i) =>
    Math.abs(around(1 + (i >> 3), i % 8).reduce((sum, pixel, k) => sum + pixel * mask[k], 0));
  const pixel = {
    Source: (i) => i * i * 37 % 251,
    RGB2Gray: (i) => Math.round(0.3 * input[3 * i] + 0.59 * input[3 * i + 1] + 0.11 * input[3 * i + 2]),
    Split: (i) => input[24 * Math.floor(i / 40) - 8 + i % 40] ?? 0,
    Sobel: (i) => convolve([-1, 0, 1, -2, 0, 2, -1, 0, 1], i) + convolve([-1, -2, -1, 0, 0, 0, 1, 2, 1], i) >> 3,
    Median: (i) => around(i >> 3, i % 8).sort((a, b) => a - b)[4],
  }[actor];
  return pixel ? [Array.from({ length: size }, (_, i) => pixel(i))] : [];
}

function broadcast(...readers) {
  return readers.reduce(
    (g, access, i) => g.actor(`r${i}`).channel("copy", `r${i}`, bytes(10, access)),
    graph("fan").actor("a").actor("copy", { kind: "broadcast" }).channel("a", "copy", bytes(10)),
  );
}

Deno.test("Sobel takes 552, 288, 294 and 222 bytes", () => {
  const result = sobel().memoryFootprints({ scripts });
  const { separate, fifos, merged, "pre-scheduling": reused, "merged-pre-scheduling": both } = result.bytes;
  assertEquals([separate, fifos, reused, merged, both, result.bytes["fewest-tokens"]], [744, 552, 288, 294, 222, 288]);
  assert(result.verify());
});

Deno.test("Sobel folds in two rounds into 222 bytes, of which 88 exclude the later buffers", () => {
  const merges = sobel().bufferMerges({ scripts }), [front, back] = merges.merged.toSorted((a, b) => b.size - a.size);
  assertEquals([front.size, back.size, merges.guarantee, merges.verify()], [222, 72, "exact", true]);
  assertEquals(merges.matches.filter(({ firing }) => /RGB|Split/.test(firing)).map(({ round }) => round), [
    1,
    2,
    2,
    2,
    1,
    1,
    1,
  ]);
  assertEquals(front.parts.filter(({ buffer }) => buffer === "Split_0:out").map(({ offset }) => offset), [0, 24, 48]);
  const address = (name) => sobel().allocateMemory({ scripts }).objects.find((object) => object.name === name).address;
  assertEquals(address("Sobel_0->Median_0") - address("Split_0->Sobel_0"), 88);
  const RGB2Gray = ({ inputs: [rgb], outputs: [gray], match }) => match(rgb.range(0, 72), gray);
  assertEquals(sobel().allocateMemory({ scripts: { ...scripts, RGB2Gray } }).bytes, 224);
});

Deno.test("real Sobel and median kernels give the same image in the merged arena", () => {
  const [layout, expected] = [layoutOf(sobel().allocateMemory({ scripts })), runWithFifos(sobel(), imageKernel, 1)];
  assert(new Set(expected.get("Sink 0").split(",")).size > 10);
  for (let seed = 0; seed < 5; seed++) assertEquals(runInArena(layout, imageKernel, 1, new Random(seed)), expected);
  assertThrows(
    () => verifyLayout({ ...layout, matches: layout.matches.slice(1) }),
    VerificationError,
    "overlap in one firing",
  );
});

Deno.test("a broadcast's readers share its input, and a writer gets a copy", () => {
  const fan = broadcast(undefined, "read-only", "read-only");
  assertEquals([fan.allocateMemory().bytes, fan.allocateMemory({ merge: "broadcasts" }).bytes], [40, 20]);
  assertEquals(refusals(fan.bufferMerges()), ["source-overlap", null, null]);
  assertEquals(refusals(broadcast(undefined, undefined).bufferMerges()), [null, "source-overlap"]);
  const { fifos, "broadcast-fifos": shared } = fan.memoryFootprints().bytes;
  assertEquals([fifos, shared], [40, 10]);
});

Deno.test("a delayed frame is merged with all its readers", () => {
  const g = graph("frames").actor("a").actor("copy", { kind: "broadcast" }).actor("b")
    .channel("a", "copy", { tokens: 1, tokenSize: 100 })
    .channel("copy", "b", { produce: 8, ...bytes(100, "read-only") });
  const { bytes: footprints } = g.memoryFootprints();
  assertEquals([footprints["merged-pre-scheduling"], footprints.fifos, footprints["broadcast-fifos"]], [200, 900, 200]);
});

Deno.test("folding mostly finds the best subset of matches", () => {
  const gaps = foldingGaps(40);
  assert(gaps.every((gap) => gap >= 0) && gaps.filter((gap) => gap === 0).length >= gaps.length / 2);
});

Deno.test("a swap is merged before a fork, which divides its output, but not before a plain actor", () => {
  const swap = ({ inputs: [a], outputs: [b], match }) => {
    match(a.range(0, 10), b.range(10, 20));
    match(a.range(10, 20), b.range(0, 10));
  };
  const start = graph("swap").actor("a").actor("swap").actor("b").channel("a", "swap", { produce: 20, consume: 20 });
  const before = (consume) => start.channel("swap", "b", { produce: 20, consume }).bufferMerges({ scripts: { swap } });
  assertEquals([before(10).after, refusals(before(10)), before(10).verify()], [20, [null, null, null, null], true]);
  assertEquals([before(20).after, refusals(before(20))], [40, ["division", "division"]]);
});

Deno.test("two producers are not merged into overlapping destinations", () => {
  const merges = graph("overlap").actor("a").actor("b").actor("c").actor("join", { kind: "join" }).actor("d")
    .channel("a", "b", bytes(15)).channel("b", "join", bytes(10)).channel("c", "join", bytes(10))
    .channel("join", "d", bytes(20))
    .bufferMerges({ scripts: { b: ({ inputs: [i], outputs: [o], match }) => match(i.range(0, 10), o) } });
  assertEquals([refusals(merges).filter(Boolean), merges.verify()], [["destination-overlap"], true]);
});

Deno.test("the discarded inputs of a round buffer overlap", () => {
  const g = graph("last").actor("a").actor("keep", { kind: "round-buffer" }).actor("b");
  const last = [1, 2, 3, 4].reduce((g) => g.channel("a", "keep", bytes(10, undefined, "write-only")), g).channel(
    "keep",
    "b",
    bytes(10),
  );
  const allocation = last.allocateMemory({ merge: true });
  assertEquals([last.allocateMemory().bytes, last.bufferMerges().after, allocation.bytes], [50, 40, 20]);
  assert(allocation.verify() && last.bufferMerges().discarded.length === 3);
  const sink = g.channel("a", "keep", bytes(10, undefined, "write-only")).bufferMerges();
  assertEquals([sink.discarded, sink.matches], [[], []]);
});

Deno.test("a cache line keeps apart what two processors write, and the cache calls are needed", () => {
  const g = graph("lines").actor("A").actor("B").actor("C").actor("D")
    .channel("A", "C", bytes(4)).channel("B", "C", bytes(4)).channel("C", "D", bytes(4));
  const C = ({ inputs: [a, b], outputs: [c], match }) => (match(a, c.range(-2, 2)), match(b, c.range(2, 6)));
  assertEquals(refusals(g.bufferMerges({ scripts: { C } })), [null, null]);
  assertEquals(refusals(g.bufferMerges({ scripts: { C }, cacheLine: 4 })), [null, "cache-line"]);
  const allocation = sobel().allocateMemory({ scripts, processors: 3, cacheLine: 8 });
  const run = (operations) => runInArena(layoutOf(allocation), imageKernel, 2, new Random(1), { line: 8, operations });
  assertEquals(run(allocation.cacheOperations), runWithFifos(sobel(), imageKernel, 2));
  assertNotEquals(run([]), runWithFifos(sobel(), imageKernel, 2));
});

Deno.test("random scripts and annotations never change what a firing reads", () => {
  const variants = [{}, { processors: 2 }, { processors: 2, stage: "post-timing", method: "placement" }, {
    alignment: 2,
    method: "best-fit",
  }];
  const seen = new Set();
  forAll(fc.tuple(fc.nat(), fc.constantFrom(...variants)), ([seed, options]) => {
    const { g, scripts, kernel, random } = annotatedCase(seed), allocation = g.allocateMemory({ ...options, scripts });
    assertEquals(runInArena(layoutOf(allocation), kernel, 3, random), runWithFifos(g, kernel, 3));
    const merges = g.bufferMerges({ scripts });
    assert(allocation.verify() && merges.verify() && g.memoryBounds({ scripts }).verify());
    for (const refusal of refusals(merges)) seen.add(refusal);
  }, 150);
  assert([null, "source-overlap", "destination-overlap", "division", "delay"].every((refusal) => seen.has(refusal)));
});

Deno.test("with the cache calls, private caches with random evictions stay coherent", () => {
  forAll(fc.tuple(fc.nat(), fc.constantFrom(2, 4, 8), fc.boolean()), ([seed, line, merge]) => {
    const { g, scripts, kernel, random } = annotatedCase(seed);
    const allocation = g.allocateMemory({ scripts, merge, processors: 3, cacheLine: line });
    const caches = { line, operations: allocation.cacheOperations };
    assertEquals(runInArena(layoutOf(allocation), kernel, 3, random, caches), runWithFifos(g, kernel, 3));
  }, 100);
});

Deno.test("a script that breaks a rule gets the rule, the actor and the byte range", () => {
  const broken = [
    ["R1", "[0, 5)", (i, o, match) => match(i.range(0, 5), o)],
    ["R2", "[0, 72)", (i, o, match) => match(o, i)],
    ["R3", "[60, 72)", (i, o, match) => (match(i, o), match(i.range(0, 20), o.range(60, 80)))],
    ["R4", "[72, 80)", (i, o, match) => match(i.range(72, 80), o.range(0, 8))],
    ["R5", "[-4, -2)", (i, o, match) => match(i.range(-4, 6), o.range(-2, 8))],
    ["R5", "[72, 73)", (i, o, match) => match(i.range(70, 90), o.range(-3, 17))],
  ];
  for (const [rule, range, script] of broken) {
    const Median = ({ inputs, outputs, match }) => script(inputs[0], outputs[0], match);
    const { message } = assertThrows(() => sobel().bufferMerges({ scripts: { Median } }), ModelError, `rule ${rule}`);
    for (const part of ['actor "Median"', range]) assertStringIncludes(message, part);
  }
});

Deno.test("other mistakes in scripts name their place", () => {
  const run = (scripts) => () => sobel().bufferMerges({ scripts });
  assertThrows(run({ Medain: () => {} }), ModelError, 'Did you mean "Median"?');
  assertThrows(run({ Median: ({ input }) => input("Sobel->Medain") }), ModelError, 'Did you mean "Sobel->Median"?');
  assertThrows(run({ Median: ({ inputs }) => inputs[1].range(0, 1) }), ModelError, 'actor "Median" (firing 0) failed');
  assertThrows(run({ Median: ({ inputs }) => inputs[0].range(0, 0.5) }), UsageError, "whole number");
  assertThrows(run({ Median: ({ match }) => match([0, 1], [0, 1]) }), UsageError, "a buffer of this firing");
  assertThrows(run({ Median: () => Promise.resolve() }), UsageError, "async");
});
