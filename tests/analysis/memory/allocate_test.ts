import { nineBuffers, runningExample } from "../../../examples/memory/mod.ts";
import { fit, optimum, placement } from "../../../lib/analysis/memory/allocators.ts";
import { footprint, loneBlock } from "../../../lib/analysis/memory/arena.ts";
import { Exclusions } from "../../../lib/analysis/memory/exclusion.ts";
import { verifyLayout } from "../../../lib/analysis/memory/verify.ts";
import { layoutOf } from "../../../lib/fluent/memory/allocation.ts";
import { Random } from "../../../lib/math/random.ts";
import { graph, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { fitsIn, togetherInSomeState } from "../../oracles/memory.ts";
import { runInArena, runWithFifos } from "../../oracles/memory_execution.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { annotatedCase } from "./cases.ts";

const ALLOCATORS = [
  ...["auto", "placement", "separate"].map((method) => ({ method })),
  ...["first-fit", "best-fit"].flatMap((method) =>
    ["largest-first", "schedule", "stable-sets"].map((order) => ({ method, order }))
  ),
];
const STAGES = [{}, { processors: 1 }, { processors: 3 }, { processors: 2, stage: "post-timing" }];

function packing(sizes, excludes) {
  const exclusions = new Exclusions(sizes.length);
  sizes.forEach((_, a) => sizes.forEach((_, b) => b < a && exclusions.set(a, b, excludes(a, b))));
  return { blocks: sizes.map((size, object) => loneBlock({ size }, object)), exclusions, alignment: 1 };
}

Deno.test("the running example takes 525, 500 and 425 bytes", () => {
  const best = nineBuffers.allocateMemory();
  assertEquals([best.bytes, best.gap, best.guarantee, best.verify()], [525, 0, "exact", true]);
  assertEquals(nineBuffers.allocateMemory({ method: "first-fit" }).bytes, 550);
  const schedule = [["B_0", "C_0", "D_0", "D_1"], ["A", "B_1", "C_1", "E"]];
  assertEquals(nineBuffers.allocateMemory({ schedule, stage: "post-timing" }).bytes, 500);
  assertEquals(nineBuffers.allocateMemory({ schedule: [["A", "B_1", "B_0", "C", "C", "D", "D", "E"]] }).bytes, 425);
});

Deno.test("first-fit takes the first gap, best-fit the tightest, and placement the lowest object", () => {
  // The last object excludes only the second and fourth, which leave gaps of 5 and 2 bytes.
  const gaps = packing([5, 1, 2, 1, 2], (a, b) => a < 4 || b % 2 === 1);
  assertEquals([false, true].map((tightest) => fit(gaps, [0, 1, 2, 3, 4], tightest)[4]), [0, 6]);
  assertEquals([...placement(packing([4, 3, 2], (a, b) => a === b + 1))], [0, 4, 0]);
});

Deno.test("the optimum is the least memory in which any addresses fit", () => {
  forAll(fc.nat(), (seed) => {
    const random = new Random(seed), sizes = Array.from({ length: random.int(1, 7) }, () => random.int(1, 3));
    const problem = packing(sizes, () => random.next() < 0.5), excludes = (a, b) => problem.exclusions.has(a, b);
    const { addresses, finished } = optimum(problem, Float64Array.from(sizes, (_, i) => 3 * i), 0, () => false);
    const bytes = footprint(problem, addresses);
    assert(finished && fitsIn(bytes, sizes, excludes) && !fitsIn(bytes - 1, sizes, excludes));
  }, 100);
});

Deno.test("every allocator gives each firing the bytes that FIFOs would, in random interleavings", () => {
  const options = [ALLOCATORS, STAGES, [{}, { forks: true }, { alignment: 4 }]].map((list) => fc.constantFrom(...list));
  forAll(fc.tuple(fc.nat(), ...options), ([seed, ...chosen]) => {
    const { g, kernel, random } = annotatedCase(seed), allocation = g.allocateMemory(Object.assign({}, ...chosen));
    assert(allocation.verify());
    assertEquals(runInArena(layoutOf(allocation), kernel, 3, random), runWithFifos(g, kernel, 3));
  }, 120);
});

Deno.test("cyclo-static graphs with zero rates and concurrency limits are allocated safely", () => {
  const kernel = (_, firing, inputs, sizes) =>
    sizes.map((length) =>
      Array.from({ length }, (_, i) => inputs.flat().reduce((a, b) => a * 3 + b & 255, firing + i))
    );
  forAll(
    fc.tuple(graphs({ maxPhases: 3, maxCycles: 2, shape: "any" }), fc.constantFrom(...STAGES), fc.boolean()),
    ([g, stage, merge]) => {
      const allocation = g.allocateMemory({ ...stage, merge });
      assert(allocation.verify());
      if (allocation.bytes === null) return;
      assertEquals(runInArena(layoutOf(allocation), kernel, 3, new Random(1)), runWithFifos(g, kernel, 3));
    },
    80,
  );
});

Deno.test("a later stage never takes more than an earlier one", () => {
  forAll(fc.nat(), (seed) => {
    const { g } = annotatedCase(seed);
    const [any, ordered, timed] = [{}, { processors: 2 }, { processors: 2, stage: "post-timing" }].map((o) =>
      g.allocateMemory(o).bytes
    );
    assert(any >= ordered && ordered >= timed);
  }, 30);
});

Deno.test("verify accepts a moved object exactly if it meets none that can be alive with it", () => {
  forAll(
    fc.tuple(graphs({ maxActors: 3, maxCycles: 2, maxExtraChannels: 1 }), fc.nat(), fc.nat()),
    ([g, which, where]) => {
      const layout = layoutOf(g.allocateMemory({ method: "separate" }));
      if (!layout?.bytes) return;
      const moved = which % layout.extents.length, [{ size }] = layout.extents[moved];
      const address = where % (layout.bytes - size + 1), together = togetherInSomeState(layout.dag);
      const clashes = layout.extents.some(([other], o) =>
        together.has(`${moved} ${o}`) && other.address < address + size && address < other.address + other.size
      );
      const run = () => verifyLayout({ ...layout, extents: layout.extents.with(moved, [{ start: 0, size, address }]) });
      clashes ? assertThrows(run, VerificationError, "at addresses [") : run();
    },
  );
});

Deno.test("verify rejects a layout outside its stage, its arena, its alignment or its graph", () => {
  const layout = layoutOf(runningExample.allocateMemory({ processors: 1 })), { dag } = layout;
  const channels = dag.model.channels.map((channel) => channel.tokens ? { ...channel, tokens: 150 } : channel);
  assertThrows(() => verifyLayout({ ...layout, stage: "pre-scheduling" }), VerificationError, "can collide");
  assertThrows(() => verifyLayout({ ...layout, bytes: layout.bytes - 1 }), VerificationError, "outside the arena");
  assertThrows(() => verifyLayout(layout, 64), VerificationError, "not aligned");
  assertThrows(
    () => verifyLayout({ ...layout, dag: { ...dag, model: { ...dag.model, channels } } }),
    VerificationError,
    "wrong tokens",
  );
});

Deno.test("a spent budget still gives a safe allocation, and says that it is unfinished", () => {
  const allocation = nineBuffers.allocateMemory({ timeLimit: 0 });
  assertEquals([allocation.complete, allocation.guarantee, allocation.verify()], [false, "heuristic", true]);
  assertEquals(graph("empty").allocateMemory().bytes, 0);
});
