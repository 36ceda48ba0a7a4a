import { periodicSchedule } from "../../../lib/analysis/periodic/periodic.ts";
import { Timetable } from "../../../lib/analysis/periodic/unroll.ts";
import { verifyPeriodic } from "../../../lib/analysis/periodic/verify.ts";
import { verifyTrace } from "../../../lib/analysis/simulation/verify.ts";
import { graph, ModelError, Rational, UsageError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { phasedGraphs } from "../../oracles/liveness.ts";
import { oraclePeriodicPeriod } from "../../oracles/periodic.ts";
import { oraclePeriod } from "../../oracles/self_timed.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { deadlocked, inconsistent, phasedRing, ring, withTinyTokens } from "../throughput/examples.ts";

const anyGraphs = fc.oneof(
  graphs({ shape: "strong", maxActors: 4 }),
  graphs({ maxPhases: 2 }),
  phasedGraphs({ maxActors: 3 }),
);

Deno.test("the thesis's SDF ring has a one-periodic schedule of period 18, and a K-periodic one of 12", () => {
  const { period, starts, intervals } = ring.periodicSchedule();
  assertEquals([period, Object.values(starts), Object.values(intervals)].map(String), ["18", "7,0,3/2", "9,6,9/2"]);
  assertEquals(String(ring.periodicSchedule({ k: { t1: 2, t2: 3, t3: 4 } }).period), "12");
  assertEquals(ring.periodicSchedule().unroll({ iterations: 2 }).length, 18);
});

Deno.test("its CSDF ring has period 9 under all three schedules", () => {
  const k = phasedRing.consistency().cycles;
  const results = [phasedRing.simulate(), phasedRing.periodicSchedule(), phasedRing.periodicSchedule({ k })];
  assertEquals(results.map(({ period }) => String(period)), ["9", "9", "9"]);
  assertEquals(String(Object.values(results[1].intervals)), "9/2,3,9/4");
});

Deno.test("any blocks give the oracle's period, and whole iterations the self-timed one", () => {
  forAll(
    fc.tuple(anyGraphs, fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 5, maxLength: 5 })),
    ([g, drawn]) => {
      const [best, k] = [oraclePeriod(g.model), drawn.slice(0, g.actors.length)];
      const data = periodicSchedule(g.model, k);
      assertEquals(String(data.period), String(best && oraclePeriodicPeriod(g.model, k)));
      verifyPeriodic(g.model, data);
      const whole = g.periodicSchedule({ k: g.consistency().cycles });
      assertEquals(String(whole.period), String(best));
      assert(whole.verify());
    },
    250,
  );
});

Deno.test("token counts beyond 2^53 change nothing", () => {
  forAll(
    fc.tuple(graphs({ shape: "strong", maxPhases: 2, maxCycles: 7 }), fc.integer({ min: 1, max: 5 })),
    ([g, k]) => {
      const result = withTinyTokens(g).periodicSchedule({ k });
      assertEquals(result.period, g.periodicSchedule({ k }).period);
      assert(result.verify());
    },
    100,
  );
});

Deno.test("an unrolled schedule, with its initial phases, never lacks a token or space", () => {
  forAll(phasedGraphs(), (g) => {
    const { schedule, prologue, period } = periodicSchedule(g.model, g.actors.map(() => 1));
    if (!schedule || period.eq(0)) return;
    const timetable = new Timetable(g.model, schedule, prologue);
    verifyTrace(g.model, timetable.trace(Infinity, timetable.begins.add(period.mul(3))), false);
  });
});

Deno.test("no schedule is a finding", () => {
  const tight = graph("tight", { concurrency: 1 }).addActors(["a", "b", "c"])
    .channel("a", "b", { produce: 15, consume: 10, tokens: 20 })
    .channel("b", "c", { produce: 10, consume: 6 })
    .channel("c", "a", { produce: 6, consume: 15 });
  assertEquals([tight.periodicSchedule().status, tight.throughput().status], ["infeasible", "live"]);
  assertStringIncludes(tight.periodicSchedule().finding, "no one-periodic schedule");
  for (const g of [tight, deadlocked, inconsistent]) {
    const result = g.periodicSchedule();
    assertEquals([result.period, result.starts, result.unroll(), result.verify()], [null, null, [], true]);
  }
  assertEquals(String(graph().periodicSchedule().period), "0");
  const unknown = ring.periodicSchedule({ k: 1e12 });
  assertEquals([unknown.status, unknown.period, unknown.complete], ["unknown", undefined, false]);
});

Deno.test("bad blocks are refused", () => {
  assertThrows(() => ring.periodicSchedule({ k: 0 }), UsageError, "k must be a whole number of 1 or more");
  assertThrows(() => ring.periodicSchedule({ k: { t4: 2 } }), ModelError, 'unknown actor "t4"');
});

Deno.test("verify() rejects a period that is too short or too long, a moved start and a false infeasibility", () => {
  const data = periodicSchedule(ring.model, [1, 1, 1]);
  const claiming = (period) => ({ period, schedule: { ...data.schedule, period } });
  const early = {
    schedule: { ...data.schedule, sums: data.schedule.sums.map((value, i) => i === 0 ? value - 1 : value) },
  };
  for (
    const change of [claiming(Rational.of(17)), claiming(Rational.of(19)), early, {
      status: "infeasible",
      period: null,
    }]
  ) {
    assertThrows(() => verifyPeriodic(ring.model, { ...data, ...change }), VerificationError);
  }
});

Deno.test("a graph that deadlocks is called so, and not just infeasible", () => {
  const g = graph().actor("a").actor("b").channel("a", "b", { produce: 3, consume: 2, capacity: 3 });
  const result = g.periodicSchedule();
  assertEquals([result.status, result.period], ["deadlock", null]);
  result.verify();
});
