import { THROUGHPUT_METHODS } from "../../../lib/analysis/throughput/throughput.ts";
import { assertEquals } from "../../assert.ts";
import { phasedGraphs } from "../../oracles/liveness.ts";
import { oraclePeriod } from "../../oracles/self_timed.ts";
import { forAll, graphs } from "../../random.ts";

function agreesWithOracle(g) {
  const expected = String(oraclePeriod(g.model));
  for (const method of THROUGHPUT_METHODS) {
    const result = g.throughput({ method });
    assertEquals(String(result.period), expected, method);
    result.verify();
  }
}

Deno.test("every method gives the oracle's period on SDF and CSDF graphs of any shape", () => {
  for (const shape of ["any", "connected", "strong"]) {
    for (const maxPhases of [1, 3]) forAll(graphs({ shape, maxPhases }), agreesWithOracle, 150);
  }
});

Deno.test("so it does with capacities, thresholds and initial phases", () => {
  forAll(phasedGraphs(), agreesWithOracle, 500);
});
