import { Rational } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { build, hierarchies, interpret, settledPeriod } from "../../oracles/hierarchy.ts";
import { fc, forAll } from "../../random.ts";

const EXECUTIONS = ["relaxed", "hierarchical"];
const cases = fc.tuple(hierarchies(), fc.constantFrom("multiple", "cover"));

Deno.test("liveness, latency and period equal those of the token interpreter, level by level and flattened", () => {
  let live = 0;
  forAll(cases, ([spec, totals]) => {
    const h = build(spec, { totals });
    assert(h.consistency().verify());
    assertEquals(h.liveness().live, interpret(spec, { totals }) !== null);
    assertEquals(h.flatten().liveness().live, h.liveness().live);
    if (!h.liveness().live) return assertEquals([h.throughput().period, h.latency().latency], [null, null]);
    live++;
    for (const execution of EXECUTIONS) {
      const run = (iterations) => interpret(spec, { iterations, atomic: execution === "hierarchical", totals }).ends;
      const ends = run(18);
      const [latency, throughput] = [h.latency({ execution }), h.throughput({ execution })];
      assertEquals(Number(latency.latency), ends[0], `${execution} latency`);
      assertEquals(Number(h.latency({ execution, method: "flat" }).latency), ends[0], `${execution} flat latency`);
      assertEquals(h.flatten({ execution }).throughput().period, throughput.period, `${execution} flat period`);
      assert(latency.verify() && throughput.verify());
      const agrees = (settled) => settled && throughput.period.eq(Rational.of(...settled));
      // A long start-up can look periodic, so a disagreement gets a longer run.
      assert(agrees(settledPeriod(ends)) || agrees(settledPeriod(run(600))), `${execution} period`);
    }
  }, 70);
  assert(live > 40);
});
