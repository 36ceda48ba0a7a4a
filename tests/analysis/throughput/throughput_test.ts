import { PeriodEvaluator } from "../../../lib/analysis/throughput/evaluator.ts";
import { THROUGHPUT_METHODS } from "../../../lib/analysis/throughput/throughput.ts";
import { makeExplicit } from "../../../lib/transform/explicit.ts";
import { generate, graph, load, Rational, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { phasedGraphs } from "../../oracles/liveness.ts";
import { oraclePeriod } from "../../oracles/self_timed.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { expectedRecords, sharedGraph, sharedTest } from "../../shared.ts";
import { chain, deadlocked, inconsistent, ring, twoGroups, withScaledTimes, withTinyTokens } from "./examples.ts";

function assertPeriod(g, expected, methods = THROUGHPUT_METHODS) {
  for (const method of methods) {
    const result = g.throughput({ method });
    assertEquals([String(result.period), result.guarantee], [String(expected), "exact"], method);
    assert(result.verify());
  }
}

const agreesWithOracle = (g) => assertPeriod(g, oraclePeriod(g.model));

Deno.test("every method gives the oracle's period on SDF and CSDF graphs of any shape", () => {
  for (const shape of ["any", "connected", "strong"]) {
    for (const maxPhases of [1, 3]) forAll(graphs({ shape, maxPhases }), agreesWithOracle, 80);
  }
});

Deno.test("so it does with capacities, thresholds, initial phases and switched-off channels", () => {
  forAll(phasedGraphs(), agreesWithOracle, 250);
});

Deno.test("so it does with fractions, and with times and token counts beyond 2^53", () => {
  const factors = fc.constantFrom(Rational.of(1, 10), Rational.of(2n ** 48n), Rational.of(10n ** 30n, 7n));
  forAll(fc.tuple(graphs({ shape: "strong", maxPhases: 2 }), factors), ([g, factor]) => {
    const period = oraclePeriod(g.model);
    assertPeriod(withScaledTimes(withTinyTokens(g), factor), period && period.mul(factor));
    // Times that differ in their last digits make transients endless, so here the verifier is the only reference.
    const nearTies = withScaledTimes(g, factor, 1n);
    assertPeriod(nearTies, nearTies.throughput().period, ["k-iter", "cycle-ratio"]);
  }, 150);
});

Deno.test("the methods agree where K-Iter needs several rounds", () => {
  const drawn = graphs({ shape: "strong", maxCycles: 90, maxPhases: 2, maxActors: 4 });
  const generated = fc.tuple(fc.nat(9999), fc.constantFrom("sdf", "csdf", "pcg"))
    .map(([seed, model]) => generate({ actors: 8, seed, model, meanRepetitions: 25, stronglyConnected: true }));
  forAll(
    fc.oneof(drawn, generated),
    (g) => assertPeriod(g, g.throughput({ method: "state-space" }).period, ["k-iter"]),
    100,
  );
});

Deno.test("an evaluator follows changing tokens, and more of them off its cycle gain nothing", () => {
  const changes = fc.array(fc.tuple(fc.nat(99), fc.nat(12)), { minLength: 4, maxLength: 4 });
  forAll(fc.tuple(graphs({ shape: "strong", maxPhases: 2 }), changes), ([g, edits]) => {
    let { model } = makeExplicit(g.model);
    const evaluator = new PeriodEvaluator(model);
    const withTokens = (count) => ({
      ...model,
      channels: model.channels.map((c, i) => ({ ...c, tokens: count(c, i) })),
    });
    for (const [pick, tokens] of edits) {
      const changed = pick % model.channels.length;
      evaluator.setTokens(changed, tokens);
      model = withTokens((channel, c) => c === changed ? tokens : channel.tokens);
      const { period, cycle } = evaluator.evaluate();
      assertEquals(period, oraclePeriod(model));
      const relaxed = withTokens((channel, c) => channel.tokens + (cycle?.channels.includes(c) ? 0 : 50));
      assertEquals(new PeriodEvaluator(relaxed).evaluate().period, period);
    }
  }, 60);
});

Deno.test("the critical cycle says when it waits for space or for a concurrency limit", () => {
  const free = chain(2).throughput();
  assertEquals(free.criticalCycle.links, [{ kind: "concurrency", name: "a1", from: "a1", to: "a1" }]);
  assertEquals([String(free.throughput), free.finding], ["1/2", "chain has period 2, set by actor a1."]);
  const bounded = chain(2, { capacity: 1 }).throughput();
  assertEquals(bounded.criticalCycle.links.map(({ kind }) => kind).sort(), ["data", "space"]);
  assertEquals([bounded.criticalCycle.channels, bounded.toJSON().period], [["a0->a1"], "3"]);
  assertStringIncludes(String(bounded), "space on a0->a1");
});

Deno.test("no cycle, deadlock and inconsistency are findings", () => {
  const summary = (result) => [result.status, String(result.period), String(result.throughput), result.verify()];
  for (const g of [graph(), graph().actor("__proto__"), ring.withTimes({ t1: 0, t2: 0, t3: 0 })]) {
    assertEquals(summary(g.throughput()), ["live", "0", "null", true]);
  }
  assertEquals(summary(deadlocked.throughput()), ["deadlock", "null", "0", true]);
  assertEquals(summary(deadlocked.withTimes({ t1: 0, t2: 0, t3: 0 }).throughput()), ["deadlock", "null", "0", true]);
  assertEquals(summary(inconsistent.throughput()), ["inconsistent", "null", "null", true]);
  assertEquals(inconsistent.throughput().conflict.channels.length, 3);
  assertThrows(() => ring.throughput({ method: "statespace" }), UsageError, 'Did you mean "state-space"?');
});

Deno.test("long runs of firings and repetition counts beyond 2^53 cost nothing", () => {
  assertPeriod(chain(2, { produce: 1e15, capacity: 1e15 }), 2n * 10n ** 15n + 1n, ["auto", "cycle-ratio"]);
  assertPeriod(chain(5, { produce: 1e9 }), 5n * 10n ** 36n);
});

Deno.test("a bounded chain of 20,000 actors needs no recursion", () => {
  assertPeriod(chain(20_000, { capacity: 1 }), 13, ["auto"]);
});

Deno.test("a search that is cut short gives true bounds, and reads as neither exact nor deadlocked", () => {
  const g = twoGroups(10_007, 9001);
  const { period } = g.throughput();
  const unknown = chain(2000, { capacity: 1 }).throughput({ timeLimit: 0 });
  const bounded = g.throughput({ method: "k-iter", memoryLimit: 1 });
  assertEquals([unknown.status, unknown.period, unknown.upperBound], ["unknown", undefined, null]);
  assertEquals([bounded.status, bounded.period], ["live", bounded.upperBound]);
  assert(bounded.upperBound.ge(period));
  assertStringIncludes(bounded.finding, "lies between");
  for (const result of [unknown, bounded]) {
    assertEquals([result.complete, result.guarantee], [false, "bound"]);
    assert(result.lowerBound.le(period) && result.verify());
  }
});

sharedTest("every reference graph has its consistency, repetition sum, deadlock verdict and period", () => {
  for (const { file, consistent, repetitionSum, deadlock, period } of expectedRecords("sdf", "csdf")) {
    const g = load(sharedGraph(file));
    assertEquals([g.consistency().consistent, g.consistency().repetitionSum], [consistent, repetitionSum], file);
    const result = g.throughput(period === null ? { timeLimit: 0.1 } : {});
    if (period === null) assert(result.status !== "deadlock" && result.lowerBound.gt(0), file);
    else assertEquals([result.status === "deadlock", String(result.period)], [deadlock, period], file);
    if (period === null || repetitionSum < 60_000) assert(result.verify(), file);
  }
});

Deno.test("an iteration of 2^40 firings gives verified bounds within a small limit", () => {
  const rate = 2 ** 40;
  const g = graph().actor("a", { time: 2 }).actor("b", { concurrency: 2 })
    .channel("a", "b", { produce: rate, capacity: rate });
  const result = g.throughput({ timeLimit: 0.1 });
  assertEquals([result.complete, result.lowerBound.le(rate / 2 + 2), result.upperBound.ge(rate / 2 + 2)], [
    false,
    true,
    true,
  ]);
  result.verify();
});
