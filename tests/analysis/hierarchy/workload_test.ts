import { resolve } from "../../../lib/analysis/hierarchy/resolve.ts";
import { speedup, verifySpeedup } from "../../../lib/analysis/hierarchy/speedup.ts";
import { verifyWorkload } from "../../../lib/analysis/hierarchy/verify_levels.ts";
import { workload } from "../../../lib/analysis/hierarchy/workload.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { hierarchy, ModelError, Rational, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { build, hierarchies } from "../../oracles/hierarchy.ts";
import { fc, forAll } from "../../random.ts";

// The repetitions are those of Deroui's table 5.1; the channels are our own.
const G = hierarchy("IJ").input("in").addActors(["I", "J"]).channel("in", "I").channel("I", "J", { consume: 2 });
const C = hierarchy("EFGH").input("in").addActors(["E", "F", "H"]).subgraph("G", G)
  .channel("in", "E").channel("E", "F").channel("F", "H").channel("E", "G", { produce: 2 });
const top = hierarchy("ABCD").addActors(["A", "B", "D"]).subgraph("C", C)
  .channel("A", "B", { produce: 2 }).channel("B", "C").channel("B", "D");

Deno.test("the workload is that of Deroui's figure 5.1, with its two misprinted shares corrected", () => {
  const result = top.workload();
  const rows = new Map(result.rows().map((row) => [row.actor, row]));
  assertEquals([result.total, rows.get("C").time, rows.get("C/G").time].map(String), ["23", "9", "3"]);
  assertEquals([rows.get("C/G/I").firings, rows.get("C/G/J").firings], [8, 4]);
  assertEquals(["C", "C/G", "C/G/I", "C/G/J"].map((path) => rows.get(path).percent), [78.26, 52.17, 34.78, 17.39]);
  assert(result.verify() && hierarchy("empty").workload().verify());
});

Deno.test("a profile runs from the workload on one processor to the latency on enough", () => {
  forAll(fc.tuple(hierarchies(), fc.constantFrom("relaxed", "hierarchical")), ([spec, execution]) => {
    const h = build(spec);
    if (!h.liveness().live) return assertThrows(() => h.speedup(), ModelError, "deadlocks");
    const result = h.speedup({ execution });
    const { points } = result;
    assertEquals([points[0].makespan, points.at(-1).makespan], [h.workload().total, h.latency({ execution }).latency]);
    // Graham's bound for list schedules.
    assert(points.every(({ makespan, lowerBound }) => makespan.le(lowerBound.mul(2))) && result.verify());
  }, 40);
});

Deno.test("a subgraph has a profile of its own", () => {
  const profile = top.speedup({ subgraph: "C/G" });
  assertEquals([profile.points.map(({ makespan }) => String(makespan)), profile.maxParallelism], [["3", "2"], 2]);
  assertEquals(top.speedup({ processors: [64, 1] }).points.map(({ processors }) => processors), [1, 64]);
  assertEquals(top.speedup({ timeLimit: 0 }).complete, false);
  assertThrows(() => top.speedup({ subgraph: "C/H" }), ModelError, 'unknown subgraph "H"');
});

Deno.test("verify rejects a wrong total, and a schedule on too few processors", () => {
  const resolved = resolve(top.model);
  assertThrows(() => verifyWorkload(resolved, { ...workload(resolved), total: Rational.of(22) }), VerificationError);
  const { data, evidence } = speedup(resolved.top, { processors: [3] }, Budget.unlimited());
  assertThrows(
    () => verifySpeedup({ ...data, points: [{ ...data.points[0], processors: 2 }] }, evidence),
    VerificationError,
  );
});
