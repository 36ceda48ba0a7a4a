import { runningExample, sobel, sobelScripts } from "../../../examples/memory/mod.ts";
import { graph, mapping, ModelError, platform, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { forAll, graphs } from "../../random.ts";

const duo = platform("duo").processors(2);

Deno.test("a mapping's orders, given or listed, are the schedule", () => {
  const ordered = mapping(runningExample, duo).order("p0", "A B^2").order("p1", "(C D)^2 E");
  const schedule = [["A", "B", "B"], ["C", "D", "C", "D", "E"]];
  assertEquals(ordered.allocateMemory().firings, runningExample.allocateMemory({ schedule }).firings);
  assertEquals(ordered.memoryBounds().exclusions, runningExample.memoryBounds({ schedule }).exclusions);
  const listed = mapping(sobel(), duo).replicate("Sobel", ["p0", "p1", "p0"]).complete();
  assert(listed.memoryFootprints({ scripts: sobelScripts() }).verify());
  assertEquals(listed.allocateMemory().firings.find(({ name }) => name === "Sobel_1").processor, "p1");
});

Deno.test("times follow the processor's type, and decimal ones stay exact", () => {
  const g = graph("typed").actor("a", { times: { slow: 0.3, fast: 0.1 } }).actor("b", { time: 0.2 }).channel("a", "b");
  const on = (type) => mapping(g, platform("one").processor("p", { type })).order("p", "a b").allocateMemory();
  assertEquals(["slow", "fast"].map((type) => on(type).firings[1].end), [0.5, 0.3]);
});

Deno.test("orders that deadlock are a finding", () => {
  const pair = graph("pair").actor("a").actor("b").channel("a", "b");
  assertStringIncludes(mapping(pair, duo).order("p0", "b a").allocateMemory().finding, "deadlocks under this schedule");
  assertThrows(() => pair.allocateMemory({ schedule: [["a"]] }), ModelError, 'leaves out "b_0"');
  assertThrows(() => pair.allocateMemory({ schedule: [["a", "a", "b"]] }), ModelError, '"a_0" twice');
});

Deno.test("options that contradict each other say what to change", () => {
  const wrong = [
    [{ stage: "post-timing" }, "needs a schedule"],
    [{ processors: 2, schedule: [["Source"]] }, "Leave one out"],
    [{ merge: true, forks: false }, "one buffer per port"],
    [{ order: "schedule" }, "first-fit"],
    [{ alignement: 4 }, 'Did you mean "alignment"?'],
  ];
  for (const [options, remedy] of wrong) assertThrows(() => sobel().allocateMemory(options), UsageError, remedy);
});

Deno.test("the fewest tokens are the least over all sequential schedules", () => {
  forAll(graphs({ maxActors: 3, maxCycles: 3, concurrency: [Infinity] }), (g) => {
    const { repetitions } = g.consistency(), result = g.memoryFootprints();
    const least = (fired) => {
      const tokens = g.channels.map((c) => c.tokens + fired[c.from] * c.produce[0] - fired[c.to] * c.consume[0]);
      const held = tokens.reduce((a, b) => a + b, 0),
        open = Object.keys(fired).filter((a) => fired[a] < repetitions[a]);
      const ready = open.filter((a) => g.channels.every((c, i) => c.to !== a || tokens[i] >= c.consume[0]));
      const during = (a) => g.channels.reduce((total, c) => total + (c.from === a ? c.produce[0] : 0), held);
      return open.length
        ? Math.min(...ready.map((a) => Math.max(during(a), least({ ...fired, [a]: fired[a] + 1 }))))
        : held;
    };
    assertEquals(
      result.bytes["fewest-tokens"] ?? Infinity,
      least(Object.fromEntries(g.actors.map(({ name }) => [name, 0]))),
    );
    assert(result.verify());
  }, 25);
});

Deno.test("merged Sobel needs the same memory on any number of processors", () => {
  const sweep = sobel().memoryByProcessors({ processors: [3, 1], scripts: sobelScripts() });
  assertEquals(sweep.points.map(({ processors, bytes, makespan }) => [processors, bytes, makespan]), [[1, 222, 8], [
    3,
    222,
    6,
  ]]);
  assert(sweep.verify());
});

Deno.test("every result draws itself, with names as text", async () => {
  const name = '<b>"x"',
    g = graph(name).actor(name, { time: 0 }).actor("__proto__", { time: 0 }).channel(name, "__proto__", { produce: 2 });
  for (
    const result of [
      g.memoryBounds(),
      g.allocateMemory(),
      g.bufferMerges(),
      g.memoryFootprints(),
      g.memoryByProcessors(),
    ]
  ) {
    const svg = await result.svg();
    assertFalse(svg.includes("<b>") || svg.includes("NaN"));
    assert(result.verify() && result.rows().length > 0 && JSON.stringify(result).includes("guarantee"));
  }
});
