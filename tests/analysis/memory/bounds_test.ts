import { nineBuffers, runningExample } from "../../../examples/memory/mod.ts";
import { randomMemoryBounds } from "../../../examples/memory/random.ts";
import { bufferDag } from "../../../lib/analysis/memory/buffer_dag.ts";
import { peel } from "../../../lib/analysis/memory/clique.ts";
import { memoryProblem } from "../../../lib/analysis/memory/problem.ts";
import { onProcessors } from "../../../lib/analysis/memory/schedule.ts";
import { verifyBounds } from "../../../lib/analysis/memory/verify_bounds.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { generate, graph, mapping, platform, UsageError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { heaviestByEnumeration, togetherInSomeState } from "../../oracles/memory.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { annotatedCase } from "./cases.ts";

const EXACT = ["exact", "ostergard", "yamaguchi"];
const TWO_CORES = [["B_0", "C_0", "D_0", "D_1"], ["A", "B_1", "C_1", "E"]];

function listed(bounds) {
  const names = bounds.objects.map(({ name }) => name);
  return [bounds.objects.map(({ size }) => size), (a, b) => bounds.excludes(names[a], names[b])];
}

Deno.test("the running example has the paper's exclusions, clique and bounds", () => {
  const bounds = nineBuffers.memoryBounds();
  assertEquals([bounds.lower, bounds.upper, bounds.exclusions, bounds.density.toFixed(2)], [525, 725, 24, "0.67"]);
  assertEquals(bounds.clique, ["A_0->B_1", "B_0->C_0", "B_1->C_1", "C_0->C_1", "C_0->D_0"]);
  assertEquals([bounds.guarantee, bounds.verify()], ["exact", true]);
});

Deno.test("the heuristic deletes the paper's vertices at the paper's costs", () => {
  const { dag: { objects }, exclusions } = memoryProblem(nineBuffers.model, {}, "test", Budget.unlimited());
  const { deleted, weight } = peel(exclusions(), objects.map(({ size }) => size));
  assertEquals(deleted.map(({ vertex }) => objects[vertex].name), ["D_1->E_0", "C_1->D_1", "D_0->E_0", "A_0->B_0"]);
  assertEquals([deleted.map(({ cost }) => cost), weight], [[150, 350, 400, 500], 525]);
});

Deno.test("schedules and times remove the paper's exclusions", () => {
  const scheduled = nineBuffers.memoryBounds({ schedule: TWO_CORES });
  assertEquals([scheduled.exclusions, scheduled.excludes("C_0->D_0", "D_1->E_0")], [23, false]);
  const timed = nineBuffers.memoryBounds({ schedule: TWO_CORES, stage: "post-timing" });
  for (const other of ["C_0->D_0", "C_0->C_1", "D_0->E_0"]) assertFalse(timed.excludes("A_0->B_1", other));
  assertEquals(timed.lower, 500);
  const single = nineBuffers.memoryBounds({ schedule: [["A", "B_1", "B_0", "C", "C", "D", "D", "E"]] });
  assertEquals([single.exclusions, single.lower], [17, 425]);
});

Deno.test("with working memory and its head, the example has 18 objects and 82 exclusions", () => {
  const actors = runningExample.model.actors.map(({ name }) => ({ name, memory: 10 }));
  const channels = runningExample.channels.map(({ from, to, produce, consume, tokens }) => ({
    from,
    to,
    produce,
    consume,
    tokens,
  }));
  const full = graph("full").addActors(actors).addChannels(channels), bounds = full.memoryBounds();
  assertEquals([bounds.objects.length, bounds.exclusions], [18, 82]);
  assert(bounds.excludes("C_1->C_0:head", "A_0->B_1"));
  const looped = full.channel("E", "A", { produce: 50, consume: 50, tokens: 100 }).memoryBounds();
  assertEquals([looped.objects.length, looped.exclusions], [20, 108]);
  assertEquals(looped.objects.filter(({ name }) => !looped.excludes(name, "E_0->A_0:head")).length, 11 + 1);
});

Deno.test("a delay whose producer need not wait for its consumer gets a tail", () => {
  const kinds = (g) => g.memoryBounds().objects.map(({ kind, size }) => `${kind} ${size}`);
  const pair = graph("pair").actor("a").actor("b");
  assertEquals(kinds(pair.channel("a", "b", { tokens: 3, tokenSize: 5 })), ["head 5", "body 10", "tail 5"]);
  assertEquals(kinds(pair.channel("a", "b", { tokens: 1, tokenSize: 5, capacity: 1 })), ["head 5"]);
});

Deno.test("a schedule that reads a head before it is rewritten needs no tail", () => {
  const pipeline = graph("pair").actor("a").actor("b").channel("a", "b", { tokens: 1, tokenSize: 5 });
  for (const [schedule, bytes] of [[[["b", "a"]], 5], [[["a", "b"]], 10], [[["a"], ["b"]], 10]]) {
    const [bounds, allocation] = [pipeline.memoryBounds({ schedule }), pipeline.allocateMemory({ schedule })];
    assertEquals([bounds.lower, bounds.upper, allocation.bytes], [bytes, bytes, bytes]);
    assert(bounds.verify() && allocation.verify());
  }
});

Deno.test("without tails, the objects and exclusions are the paper's", () => {
  const state = graph("state").actor("a").channel("a", "a", { tokens: 3, tokenSize: 5 });
  assertEquals([state.memoryBounds().lower, state.memoryBounds({ tails: false }).lower], [20, 15]);
  assertThrows(() => state.memoryBounds({ tails: false, merge: true }), UsageError, "tails cannot be false");
  forAll(fc.tuple(fc.nat(), fc.constantFrom({}, { processors: 2 })), ([seed, options]) => {
    const { g } = annotatedCase(seed, 6), bounds = g.memoryBounds({ ...options, tails: false });
    assert(bounds.verify() && bounds.objects.every(({ kind }) => kind !== "tail"));
    assertEquals(bounds.lower, g.memoryBounds({ ...options, tails: false, method: "yamaguchi" }).lower);
  });
});

Deno.test("two objects exclude each other exactly if some interleaving holds both", () => {
  forAll(
    fc.tuple(graphs({ maxActors: 3, maxCycles: 2, maxPhases: 2, maxExtraChannels: 2 }), fc.nat(2)),
    ([g, processors]) => {
      const dag = bufferDag(g.model, "test");
      assertEquals(dag !== undefined, g.liveness().live);
      if (!dag || dag.tasks.length > 7) return;
      const [sizes, excludes] = listed(g.memoryBounds(processors ? { processors } : {}));
      const scheduled = memoryProblem(
        g.model,
        processors ? { scheduler: onProcessors(processors) } : {},
        "test",
        Budget.unlimited(),
      );
      const together = togetherInSomeState(scheduled.dag, processors ? scheduled.schedule().orders : []);
      for (const a of sizes.keys()) {
        for (const b of sizes.keys()) {
          assertEquals(excludes(a, b), together.has(`${a} ${b}`));
        }
      }
    },
    120,
  );
});

Deno.test("the clique of a DAG is the heaviest, at every stage", () => {
  const stages = [{}, { processors: 2 }, { processors: 3, stage: "post-timing" }];
  forAll(fc.tuple(fc.nat(), fc.constantFrom(...stages)), ([seed, options]) => {
    const { g } = annotatedCase(seed, 6), bounds = g.memoryBounds(options);
    const heuristic = g.memoryBounds({ ...options, method: "heuristic" });
    assert(bounds.verify() && heuristic.verify() && heuristic.lower <= bounds.lower && bounds.guarantee === "exact");
    if (bounds.objects.length <= 17) assertEquals(bounds.lower, heaviestByEnumeration(...listed(bounds)));
  });
});

Deno.test("the clique of a random exclusion graph is the heaviest", () => {
  forAll(fc.record({ objects: fc.nat(36), seed: fc.nat(), density: fc.constantFrom(0, 0.3, 0.6) }), (shape) => {
    const all = EXACT.map((method) => randomMemoryBounds({ ...shape, sizes: [1, 30], method }));
    const expected = [heaviestByEnumeration(...listed(all[0])), "exact", true];
    for (const bounds of all) assertEquals([bounds.lower, bounds.guarantee, bounds.verify()], expected);
  }, 40);
  for (const method of EXACT) {
    const cut = randomMemoryBounds({ objects: 200, density: 0.9, timeLimit: 0, method });
    assertEquals([cut.complete, cut.guarantee, cut.verify()], [false, "bound", true]);
    assertEquals(nineBuffers.memoryBounds({ method }).lower, 525);
  }
});

Deno.test("every live graph has bounds, and a deadlock is a finding", () => {
  assertEquals([graph("empty").memoryBounds().upper, graph("lone").actor("a", { memory: 7 }).memoryBounds().lower], [
    0,
    7,
  ]);
  const phased = graph("phased").actor("a", { initialTime: 1 }).actor("b")
    .channel("a", "b", { initialProduce: 2, threshold: 2, tokenSize: 10 }).memoryBounds();
  assertEquals([phased.lower, phased.upper, phased.warnings.length, phased.verify()], [30, 30, 1, true]);
  assert(generate({ actors: 3, model: "pcg", seed: 1 }).memoryBounds().verify());
  const long = graph("long").actor("a").actor("b").channel("a", "b", { produce: 1e9, tokenSize: 4 }).memoryBounds();
  assertEquals([long.lower, long.upper, long.guarantee, long.verify()], [4e9, 4e9, "bound", true]);
  const stuck = graph("stuck").actor("a").channel("a", "a").memoryBounds();
  assertEquals([stuck.lower, stuck.upper, stuck.verify()], [null, null, true]);
  assertStringIncludes(stuck.finding, "deadlocks");
});

Deno.test("a long chain needs no list of exclusions", () => {
  const names = Array.from({ length: 12_000 }, (_, i) => `a${i}`);
  const bounds = graph("chain").addActors(names.map((name) => ({ name })))
    .addChannels(names.slice(1).map((to, i) => ({ from: names[i], to, tokenSize: 1 + i % 5 }))).memoryBounds();
  assertEquals([bounds.lower, bounds.exclusions, bounds.guarantee, bounds.verify()], [9, null, "exact", true]);
});

Deno.test("verify rejects a set that is no clique, and wrong sums", () => {
  const problem = memoryProblem(nineBuffers.model, {}, "test", Budget.unlimited()),
    data = nineBuffers.memoryBounds().toJSON();
  for (const change of [{ lower: 526 }, { upper: 700 }, { clique: ["A_0->B_0", "C_0->D_0"], lower: 150 }]) {
    assertThrows(() => verifyBounds(problem, { ...data, ...change }), VerificationError);
  }
});

Deno.test("of orders that overlap iterations, the first iteration counts, with a warning", () => {
  const g = graph("line").addActors(["a", "b", "c"]).channel("a", "b", { produce: 2 }).channel("b", "c", {
    consume: 2,
  });
  const on = (order) => mapping(g, platform().processors(2)).order("p0", order).order("p1", "b^2");
  const plain = on("a c").allocateMemory();
  for (const order of ["a (a c)*", "a^2 c^2"]) {
    const allocation = on(order).allocateMemory();
    assertEquals([allocation.objects, allocation.verify(), plain.warnings], [plain.objects, true, []]);
    assertStringIncludes(allocation.warnings[0], 'overlap iterations or vary between them, on "p0"');
    assertEquals(on(order).memoryBounds().warnings, allocation.warnings);
  }
});
