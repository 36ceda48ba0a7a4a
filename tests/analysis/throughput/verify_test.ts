import { throughput } from "../../../lib/analysis/throughput/throughput.ts";
import { verifyThroughput } from "../../../lib/analysis/throughput/verify.ts";
import { Rational, VerificationError } from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { phasedGraphs } from "../../oracles/liveness.ts";
import { oraclePeriod } from "../../oracles/self_timed.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { chain, deadlocked, ring } from "./examples.ts";

const rejects = (g, data) => assertThrows(() => verifyThroughput(g.model, data), VerificationError);

/** The answer with another period, wherever the period is stated. */
function claiming(data, period) {
  const [schedules, recurrences] = [data.evidence.schedules, data.evidence.recurrences]
    .map((parts) => parts.map((part) => ({ ...part, period })));
  return { ...data, period, lowerBound: period, upperBound: period, evidence: { schedules, recurrences } };
}

Deno.test("a period that is too long or too short is rejected, whichever evidence it has", () => {
  for (const g of [ring, chain(2, { produce: 1e9, capacity: 1e9 })]) {
    for (const method of g === ring ? ["k-iter", "state-space"] : ["k-iter"]) {
      const data = throughput(g.model, { method });
      for (const period of [data.period.add("1/2"), data.period.sub("1/2")]) rejects(g, claiming(data, period));
      const hopeful = { ...claiming(data, data.period.sub("1/2")), complete: false, guarantee: "bound" };
      rejects(g, { ...hopeful, lowerBound: Rational.ZERO, criticalCycle: null });
    }
  }
});

Deno.test("a false cycle, a missing schedule and a false deadlock are rejected", () => {
  const data = throughput(ring.model);
  const cycle = data.criticalCycle;
  const early = cycle.steps.map((step) => ({ ...step, toFiring: step.toFiring - 1 }));
  rejects(ring, { ...data, criticalCycle: { ...cycle, steps: early } });
  rejects(ring, { ...data, criticalCycle: { ...cycle, steps: cycle.steps.slice(1) } });
  rejects(ring, { ...data, evidence: { schedules: [], recurrences: [] } });
  rejects(ring, throughput(deadlocked.model));
});

Deno.test("a deadlock that takes no time does not pass for period 0", () => {
  const instant = { t1: 0, t2: 0, t3: 0 };
  rejects(deadlocked.withTimes(instant), throughput(ring.withTimes(instant).model));
});

Deno.test("the evidence for a graph passes for one with other tokens only if the period is the same", () => {
  const sources = fc.oneof(graphs({ shape: "strong", maxPhases: 2 }), phasedGraphs({ capacities: false }));
  const edits = fc.tuple(sources, fc.nat(99), fc.nat(6), fc.constantFrom("k-iter", "state-space"));
  forAll(edits, ([g, pick, tokens, method]) => {
    if (g.channels.length === 0) return;
    const data = throughput(g.model, { method });
    const other = g.withTokens({ [g.channels[pick % g.channels.length].name]: tokens }).model;
    try {
      verifyThroughput(other, data);
    } catch (error) {
      if (error instanceof VerificationError) return;
      throw error;
    }
    assertEquals(data.period, oraclePeriod(other));
  }, 400);
});
