import { simulate } from "../../../lib/analysis/simulation/simulate.ts";
import { execute } from "../../../lib/analysis/simulation/trace.ts";
import { verifySimulation } from "../../../lib/analysis/simulation/verify.ts";
import { graph, ModelError, Rational, UsageError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { phasedGraphs } from "../../oracles/liveness.ts";
import { oraclePeriod, oracleStarts } from "../../oracles/self_timed.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { chain, deadlocked, inconsistent, ring, withScaledTimes } from "../throughput/examples.ts";

const startsOf = (run, actor) =>
  run.firings.filter((firing) => firing.actor === actor).map(({ start }) => String(start));
const anyGraphs = fc.oneof(graphs({ shape: "any", maxPhases: 3 }), graphs({ shape: "strong" }), phasedGraphs());

Deno.test("the thesis's ring has period 12, with t1 at 4, 10, 16 and 22", () => {
  const run = ring.simulate();
  assertEquals(String(run.period), "12");
  assertEquals(startsOf(run, "t1").slice(0, 4), ["4", "10", "16", "22"]);
  assertEquals([run.periodicPhase.iterations, String(run.periodicPhase.duration)], [1, "12"]);
  assert(run.verify());
});

Deno.test("any numbers of firings start when the oracle starts them, also beyond 2^53", () => {
  const limits = fc.array(fc.nat(12), { minLength: 5, maxLength: 5 });
  const factors = fc.constantFrom(Rational.ONE, Rational.of(1, 3), Rational.of(2n ** 49n), Rational.of(10n ** 20n));
  forAll(fc.tuple(anyGraphs, limits, factors), ([small, counts, factor]) => {
    const { model } = withScaledTimes(small, factor, 1n);
    const { starts, scale } = execute(model, counts.slice(0, model.actors.length)).trace;
    assertEquals(starts.map((own) => [...own].map((tick) => Rational.of(tick, scale))), oracleStarts(model, counts));
  }, 300);
});

Deno.test("the periodic phase has the oracle's period, and occupancy stays within capacities", () => {
  forAll(anyGraphs, (g) => {
    const run = g.simulate();
    assertEquals(String(run.period), String(oraclePeriod(g.model)));
    assertEquals(run.deadlock !== null, run.period === null);
    assert(run.complete && run.verify());
    for (const { name, capacity = Infinity } of g.model.channels) {
      assert(run.occupancy(name).every(({ tokens, space }) => 0 <= tokens && tokens <= space && space <= capacity));
    }
  }, 300);
});

Deno.test("a run until a time has exactly the firings that start before it", () => {
  forAll(fc.tuple(phasedGraphs({ minTime: 1, concurrency: [1, 2] }), fc.nat(15)), ([g, until]) => {
    const run = g.simulate({ until });
    const expected = oracleStarts(g.model, g.actors.map(() => 2 * until + 4));
    g.actors.forEach(({ name }, a) =>
      assertEquals(startsOf(run, name), expected[a].filter((t) => t.lt(until)).map(String))
    );
    assert(run.complete && run.verify());
  }, 100);
});

Deno.test("a source that nothing holds back runs as many iterations as the others", () => {
  const g = graph("open").actor("source").actor("sink", { time: 2, concurrency: 1 }).channel("source", "sink");
  assertEquals(g.simulate().runaways, ["source"]);
  const run = g.simulate({ until: 6 });
  assertEquals([startsOf(run, "source"), startsOf(run, "sink")], [["0", "0", "0"], ["1", "3", "5"]]);
  assertStringIncludes(run.warnings[0], "Nothing paces source");
});

Deno.test("occupancy tells tokens from claimed space", () => {
  const run = chain(2, { produce: 2, consume: 2, capacity: 2 }).simulate({ iterations: 1 });
  const steps = run.occupancy("a0->a1").map(({ time, tokens, space }) => [Number(time), tokens, space]);
  assertEquals(steps, [[0, 0, 2], [1, 0, 2], [3, 0, 0]]);
  assertEquals(run.peakOccupancy, { "a0->a1": 2 });
  assertThrows(() => run.occupancy("a0->a2"), ModelError, 'Did you mean "a0->a1"?');
});

Deno.test("deadlock, inconsistency, zero-time cycles and the empty graph are findings", () => {
  assertStringIncludes(deadlocked.simulate().finding, "deadlocks on the cycle");
  assertStringIncludes(inconsistent.simulate().warnings[0], "inconsistent");
  const instant = ring.withTimes({ t1: 0, t2: 0, t3: 0 });
  assertEquals([instant, graph()].map((g) => String(g.simulate().period)), ["0", "0"]);
  for (const g of [deadlocked, inconsistent, instant, graph()]) {
    for (const options of [{}, { until: 50 }, { iterations: 0 }]) assert(g.simulate(options).verify());
  }
  assertThrows(() => ring.simulate({ time: 5 }), UsageError, 'Did you mean "until"?');
});

Deno.test("a run that passes a limit is a correct beginning, and says so", () => {
  const huge = chain(2, { produce: 10 ** 12 });
  for (
    const run of [
      huge.simulate({ memoryLimit: 1 }),
      ring.simulate({ until: 1e15, memoryLimit: 1 }),
      ring.simulate({ iterations: 1e15, memoryLimit: 1 }),
    ]
  ) {
    assert(!run.complete && run.firings.length > 0 && run.verify());
  }
});

Deno.test("verify() rejects a moved firing, a lost one and a wrong period", () => {
  const data = simulate(ring.model);
  const moved = (by) => {
    const shift = (times) => times.map((own, a) => own.map((tick, n) => a === 0 && n === 1 ? tick + by : tick));
    return { trace: { ...data.trace, starts: shift(data.trace.starts), ends: shift(data.trace.ends) } };
  };
  const longer = { allowed: data.allowed.map((count) => count + 1) };
  for (const change of [moved(1), moved(-1), longer, { period: Rational.of(11) }, { makespan: Rational.ONE }]) {
    assertThrows(() => verifySimulation(ring.model, { ...data, ...change }), VerificationError);
  }
});

Deno.test("the periodic phase starts after a late firing that leaves no trace in the state", () => {
  const g = graph("late", { concurrency: 1 })
    .actor("a", { time: [29, 9] })
    .actor("fast", { time: [43, 21, 50], initialTime: [10, 0] })
    .actor("b", { time: 60 })
    .actor("c", { time: [0, 18, 29], initialTime: [40] })
    .channel("b", "c", { produce: 3, consume: [0, 1, 0], initialConsume: [0], capacity: 3 })
    .channel("c", "a", {
      produce: [1, 1, 0],
      consume: [4, 2],
      threshold: [5, 4],
      initialProduce: [2],
      tokens: 14,
      capacity: 16,
    })
    .channel("fast", "a", { produce: [0, 0, 1], consume: [1, 0], threshold: [3, 0], initialProduce: [0, 1], tokens: 3 })
    .channel("a", "b", { produce: [3, 0], consume: 3 });
  const run = g.simulate();
  run.verify();
  assertEquals([String(run.period), run.periodicPhase.start.gt(238)], ["172", true]);
});
