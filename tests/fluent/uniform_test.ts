import { graph, hierarchy, mapping, platform, preesmScenario, scenarios, UsageError } from "../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";

const duo = platform("duo").processors(2);
const ring = (start, back) =>
  start.actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b").channel("b", "a", back);

/** The same ring of two actors as every kind of application that can hold it. */
function everyKind(back) {
  const [g, h] = [ring(graph("ring"), back), ring(hierarchy("ring"), back)];
  const modes = scenarios("ring").scenario("only", g);
  return Object.entries({
    graph: g,
    mapping: mapping(g, duo).assign({ a: "p0", b: "p1" }),
    hierarchy: h,
    nested: hierarchy("top").subgraph("inner", h),
    preesm: preesmScenario(h, duo),
    scenarios: modes,
    mapped: modes.mapTo(duo),
    pools: g.pool("cores", { capacity: 2, hold: 1 }),
  });
}

const CASES = [
  [{ tokens: 1 }, { status: "live", period: "5", throughput: "1/5", lowerBound: "5", upperBound: "5" }],
  [{}, { status: "deadlock", period: "null", throughput: "0", lowerBound: "null", upperBound: "null" }],
  [
    { tokens: 1, produce: 2 },
    { status: "inconsistent", period: "null", throughput: "null", lowerBound: "null", upperBound: "null" },
  ],
];

Deno.test("every kind of application gives the same core members for the same graph", () => {
  for (const [back, expected] of CASES) {
    const { status } = expected;
    for (const [kind, model] of everyKind(back)) {
      const [consistency, liveness, throughput] = [model.consistency(), model.liveness(), model.throughput()];
      const found = Object.fromEntries(Object.keys(expected).map((key) => [key, String(throughput[key])]));
      assertEquals(found, expected, kind);
      assertEquals([liveness.status, liveness.live], [status, status === "live"], kind);
      assertEquals(consistency.consistent, status !== "inconsistent", kind);
      for (const { conflict } of [consistency, liveness, throughput]) {
        assertEquals(conflict && conflict.channels.length, status === "inconsistent" ? 2 : null, kind);
      }
    }
  }
});

Deno.test("an estimate of a period bounds nothing", () => {
  const estimate = ring(hierarchy(), { tokens: 1 }).throughput({ method: "evaluate-schedule-replace" });
  assertEquals([String(estimate.period), estimate.lowerBound, estimate.upperBound], ["5", null, null]);
});

Deno.test("a hierarchy explains its consistency and liveness, at the level at fault", () => {
  const nested = (back) =>
    hierarchy("top").actor("feed")
      .subgraph("inner", ring(hierarchy("ring"), back).input("in", { rate: 2 }).channel("in", "a"))
      .channel("feed", "inner");
  const live = String(nested({ tokens: 1 }).consistency().explain());
  for (const part of ["ring at inner", "feed × 2", "a × 2", "input in", "6 firings"]) assertStringIncludes(live, part);
  assertStringIncludes(String(nested({ tokens: 1 }).liveness().explain()), "top is live");
  const stuck = String(nested({}).liveness().explain());
  for (const part of ["about ring at inner", "Find who waits for whom", "deadlocks"]) assertStringIncludes(stuck, part);
  for (const result of [nested({ produce: 2 }).consistency(), nested({ produce: 2 }).liveness()]) {
    assertStringIncludes(String(result.explain()), "Follow the balance equations round a cycle");
  }
});

Deno.test("a result without a derivation says which have one", () => {
  const h = ring(hierarchy(), { tokens: 1 });
  assertThrows(() => h.throughput().explain(), UsageError, "after flatten()");
  assert(h.flatten().throughput().explain().toMarkdown().length > 0);
});
