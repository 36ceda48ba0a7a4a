import { graph, mapping, platform, Rational, VerificationError } from "../../../mod.ts";
import { latencyFront } from "../../../lib/analysis/latency/front.ts";
import { LATENCY_METHODS, latencySchedule } from "../../../lib/analysis/latency/schedule.ts";
import { verifyLatencyFront, verifyLatencySchedule } from "../../../lib/analysis/latency/verify_schedule.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { oracleLatency } from "../../oracles/latency.ts";
import { oraclePeriod } from "../../oracles/self_timed.ts";
import { AB, forLiveGraphs, ring } from "./cases.ts";

const run = (method, period?) => ring.latencySchedule({ ...AB, method, period });
const summary = ({ latency, period }) => `${latency} at ${period}`;
const firstFive = ({ responses }, key) => responses.slice(0, 5).map((response) => response[key]).join();

Deno.test("the counterexample cannot have both optima", () => {
  assertEquals(summary(run("unlimited-processors")), "2 at 3");
  assertEquals(summary(run("self-timed")), "5 at 3/2");
  assertEquals(firstFive(run("self-timed"), "completion"), "2,5,5,8,8");
  assertEquals(summary(run("heuristic")), "5 at 3/2");
  assertEquals(firstFive(run("heuristic"), "release"), "0,3,3,6,6");
  assertEquals(summary(run("single-processor")), "4 at 5");
});

Deno.test("a periodic source beats the heuristic", () => {
  const front = ring.latencyFront(AB);
  assertEquals(front.points.map(summary), ["7/2 at 3/2", "2 at 3"]);
  for (const [period, latency] of [[1.5, 3.5], [2, 3], [2.5, 2.5], [3, 2]]) {
    assert(run("periodic", period).latency.eq(latency) && front.latencyAt(period).eq(latency));
    assert(front.periodFor(latency).eq(period));
  }
  assertEquals([front.latencyAt(1), front.periodFor(1)], [null, null]);
});

Deno.test("a period out of reach is a finding with the best one", () => {
  for (const method of ["periodic", "heuristic"]) {
    const result = run(method, 1);
    assertEquals([result.feasible, String(result.period), result.verify()], [false, "3/2", true]);
    assertStringIncludes(result.finding, "cannot keep a period of 1");
  }
});

Deno.test("the throughput constraint gets the tokens that it needs", () => {
  const lone = graph("lone").actor("b", { time: 5 }).latencyGraph({ from: "b", to: "b", period: 2 });
  assertEquals([lone.channels.at(-1).tokens, String(lone.throughput().period)], [4, "2"]);
});

Deno.test("a source that runs away has no bound on its self-timed latency", () => {
  const g = graph("pair", { concurrency: 1 }).actor("a").actor("b", { time: 2 }).channel("a", "b");
  const result = g.latencySchedule({ ...AB, method: "self-timed" });
  assertEquals([result.latency, result.verify()], [null, true]);
  assertStringIncludes(result.finding, "has no bound");
});

Deno.test("a mapping takes the single-processor order", () => {
  const { order, period } = run("single-processor");
  assertEquals(mapping(ring, platform("one").processors(1)).order("p0", order).throughput().period, period);
});

Deno.test("the front agrees with the unfolded firings, and no scheme beats it", () => {
  forLiveGraphs((g, ends, from, to) => {
    const front = g.latencyFront(ends);
    if (front.status !== "live" || front.offset > 8) return;
    assert(front.verify());
    const [{ delays, work }, best] = [oracleLatency(g.model, from, to, 40), oraclePeriod(g.model)];
    for (const period of [best, best.add("1/3"), best.mul(2), ...front.points.map((point) => point.period)]) {
      const worst = delays.map((delay, k) => delay.sub(period.mul(k))).reduce((a, b) => Rational.max(a, b));
      assertEquals(front.latencyAt(period), worst);
    }
    const requests = LATENCY_METHODS.map((method) => ({ method, ...method === "random-order" && { tries: 3 } }))
      .concat(["periodic", "heuristic"].map((method) => ({ method, period: best.add("1/2") })));
    for (const request of requests) {
      const schedule = g.latencySchedule({ ...ends, ...request });
      const { latency, period, order } = schedule;
      assert(schedule.complete && schedule.verify());
      assert(latency === null || latency.ge(order ? work : front.latencyAt(period)));
      if (request.method === "heuristic") assertEquals(period, request.period ?? best);
    }
  }, 70);
});

Deno.test("verify rejects tampered schedules and fronts", () => {
  const [ends, budget, one] = [{ from: 0, to: 1 }, Budget.unlimited(), Rational.ONE];
  for (const method of LATENCY_METHODS) {
    const { data } = latencySchedule(ring.model, ends, { method }, budget);
    const early = { ...data.trace, ends: data.trace.starts };
    for (const change of [{ latency: data.latency.sub(1) }, { period: one }, { trace: early }, { offset: 1 }]) {
      assertThrows(() => verifyLatencySchedule(ring.model, ends, { ...data, ...change }), VerificationError);
    }
  }
  const data = latencyFront(ring.model, ends, budget);
  const [first, last] = data.points;
  for (
    const points of [[first], [last], [{ ...first, latency: one }, last], [first, { ...last, period: one.mul(4) }]]
  ) {
    assertThrows(() => verifyLatencyFront(ring.model, ends, { ...data, points }), VerificationError);
  }
});

Deno.test("the figures show the path, the arrows and the schemes", async () => {
  assertStringIncludes(await ring.latency(AB).svg(), "latency path");
  assertStringIncludes(await run("periodic").svg(), "latency 7/2");
  assertStringIncludes(await ring.latencyFront({ ...AB, compare: ["self-timed"] }).svg(), "self-timed");
});
