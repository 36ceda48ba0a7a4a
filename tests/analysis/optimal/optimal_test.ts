import { optimalSchedule } from "../../../lib/analysis/optimal/optimal.ts";
import { verifyOptimal } from "../../../lib/analysis/optimal/verify.ts";
import { verifyCyclic, verifyFirings } from "../../../lib/analysis/optimal/verify_schedule.ts";
import { Rational } from "../../../lib/math/rational.ts";
import {
  generate,
  graph,
  LimitError,
  mapping,
  ModelError,
  platform,
  UsageError,
  VerificationError,
} from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { shortestMakespan, shortestPeriod } from "../../oracles/unit_tick.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { on, runningExample, tinyMappings } from "./cases.ts";

function period(m, options?) {
  const result = m.optimalSchedule(options);
  assert(result.verify() && result.complete);
  return String(result.period);
}

const makespans = (m) =>
  [1, 2, 3, 4].map((iterations) => m.fastestSchedule({ iterations })).map((r) => r.verify() && Number(r.makespan));

Deno.test("the running example has periods 21, 21/2, 9 and 9, and its fastest iterations", () => {
  const mappings = [1, 2, 3, 4].map((count) => on(runningExample(), count));
  assertEquals(mappings.map((m) => period(m)), ["21", "21/2", "9", "9"]);
  assertEquals(mappings.map(makespans), [[21, 42, 63, 84], [12, 22, 33, 43], [11, 20, 29, 38], [11, 20, 29, 38]]);
  assertEquals(mappings[1].optimalSchedule().schedule.iterations, 2);
});

Deno.test("the running example keeps period 9 on processors that each run one actor", () => {
  const g = runningExample({ times: { u: { a: 2 }, v: { b: 2 }, w: { c: 3 } } });
  const m = mapping(
    g,
    platform("typed").processors(2, { type: "a" }).processors(1, { type: "b" }).processors(1, { type: "c" }),
  );
  assertEquals([period(m), makespans(m)], ["9", [14, 23, 32, 41]]);
});

Deno.test("a processor idles on purpose where every eager schedule is slower", () => {
  // After a, only the long job is ready on p0. Starting it would hold up c, which closes the critical cycle.
  const g = graph("wait").actor("a", { time: 1 }).actor("b", { time: 1 }).actor("c", { time: 1 }).actor("d", {
    time: 4,
  })
    .actor("long", { time: 3 }).channel("a", "b").channel("b", "c").channel("c", "d").channel("d", "a", { tokens: 1 })
    .channel("a", "long").channel("long", "a", { tokens: 1 });
  const m = on(g, 2).assign(["a", "c", "long"], "p0").assign(["b", "d"], "p1");
  assertEquals([period(m), String(shortestPeriod(m)), String(shortestPeriod(m, { mayIdle: false }))], ["7", "7", "9"]);
});

Deno.test("periods and makespans equal those of a tick-by-tick search", () => {
  let [compared, searched] = [0, 0];
  forAll(tinyMappings({ shape: "strong", maxPhases: 2 }), (m) => {
    const [result, expected] = [m.optimalSchedule(), shortestPeriod(m, { most: 1500 })];
    assert(result.verify() && result.guarantee === "exact");
    if (expected === undefined) return;
    assertEquals(String(result.period), String(expected));
    [compared, searched] = [compared + 1, searched + Number(result.proof === "search")];
  }, 150);
  assert(compared > 90 && searched > 2);
  forAll(tinyMappings({ shape: "any", maxPhases: 2, maxActors: 3 }), (m) => {
    const [result, expected] = [m.fastestSchedule({ iterations: 2 }), shortestMakespan(m, 2, 1000)];
    assert(result.verify() && result.complete);
    if (expected !== undefined) assertEquals(String(result.makespan), String(expected));
  }, 60);
});

Deno.test("co-location gives the best of all ways to pin the group", () => {
  forAll(
    graphs({ shape: "strong", minTime: 1, maxCycles: 2, maxActors: 4 }).filter((g) => g.actors.length > 2),
    (g) => {
      assertEquals(period(on(g, 3).colocate("a0", "a2")), period(on(g, 3).assign(["a0", "a2"], "p1")));
    },
    30,
  );
  const g = graph("four").addActors([5, 4, 3, 2].map((time, a) => ({ name: `a${a}`, time })));
  assertEquals(period(on(g, 3).colocate("a0", "a3").colocate("a1", "a2")), "7");
});

Deno.test("any graph gets a schedule that replays, between its bounds", () => {
  forAll(
    fc.tuple(graphs({ shape: "any", maxPhases: 2, maxCycles: 3 }), fc.integer({ min: 1, max: 3 })),
    ([g, count]) => {
      const [result, free] = [on(g, count).optimalSchedule({ tolerance: 0.05, timeLimit: 1 }), g.throughput().period];
      assert(result.verify());
      assert(free === null ? result.period === null : result.lowerBound.ge(free));
      if (!free) return;
      const counts = Object.values(g.consistency().repetitions).map((n) => 3 * n * result.schedule.iterations);
      verifyFirings(on(g, count).model, result.unroll({ rounds: 3 }), counts);
    },
    80,
  );
});

Deno.test("unbounded channels, separate parts, zero times and extreme numbers get exact answers", () => {
  const mixer = (a, b) =>
    graph("mixer", { concurrency: 1 }).actor("a", { time: a }).actor("b", { time: b }).channel("a", "b", {
      produce: 20,
      consume: 50,
    });
  assertEquals([1, 2].map((count) => period(on(mixer(100, 300), count))), ["1100", "600"]);
  assertEquals(period(on(mixer(0.1, 0.25), 2)), "1/2");
  assertEquals(period(on(mixer(10n ** 20n + 1n, 7), 2)), "500000000000000000005");
  assertEquals([period(on(mixer(0, 0), 2)), period(on(mixer(0, 3), 2)), period(on(graph("empty"), 1))], [
    "0",
    "6",
    "0",
  ]);
  assertEquals(period(on(graph("lone").actor("__proto__", { time: 5 }), 3)), "5/3");
  const apart = graph("apart", { concurrency: 1 }).actor("a", { time: 5 }).actor("b", { time: 3 }).actor("c", {
    time: 7,
  });
  assertEquals(period(on(apart, 2)), "15/2");
  const full = graph("full").actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b").channel("b", "a", {
    tokens: 1e15,
  });
  assertEquals(period(on(full, 2)), "5/2");
});

Deno.test("processors of different speeds share the work by the priced bound", () => {
  const g = graph("lone").actor("a", { time: 2, times: { fast: 2, slow: 3 } });
  const result = mapping(g, platform("mixed").processor("f", { type: "fast" }).processor("s", { type: "slow" }))
    .optimalSchedule();
  assertEquals([String(result.period), result.guarantee, result.verify()], ["6/5", "exact", true]);
});

Deno.test("a search without time returns a schedule and a bound", () => {
  const g = generate({ actors: 10, concurrency: Infinity, acyclic: true, time: [400, 1000] });
  for (const result of [on(g, 6).optimalSchedule({ timeLimit: 0 }), on(g, 6).fastestSchedule({ timeLimit: 0 })]) {
    assert(result.verify() && result.lowerBound.lt(result.period ?? result.makespan));
    assertEquals([result.complete, result.guarantee], [false, "bound"]);
    assertStringIncludes(String(result), "above the best");
  }
});

Deno.test("deadlock is a finding, and misuse an error that names its cause", () => {
  const stuck = on(runningExample({ capacity: 3 }), 2);
  assertEquals([period(stuck), stuck.fastestSchedule().makespan], ["null", null]);
  assertStringIncludes(stuck.optimalSchedule().finding, "deadlocks");
  const typed = runningExample({ times: { u: { dsp: 2 } } });
  assertThrows(() => mapping(typed, platform("p").processors(2, { type: "arm" })).optimalSchedule(), ModelError, '"u"');
  assertThrows(() => on(runningExample().channel("w", "u"), 2).optimalSchedule(), ModelError, "inconsistent");
  assertThrows(() => on(runningExample(), 2).fastestSchedule({ iterations: 1e9 }), LimitError, "firings");
  assertThrows(() => on(runningExample(), 2).optimalSchedule({ timelimit: 1 }), UsageError, "timeLimit");
  assertStringIncludes(on(runningExample(), 2).order("p0", "u^2 v").optimalSchedule().warnings[0], "set aside");
});

Deno.test("the verifier rejects tampered schedules and bounds", () => {
  const { model } = on(runningExample(), 2);
  const data = optimalSchedule(model);
  const { firings, duration } = data.schedule;
  const rejects = (change, reason) =>
    assertThrows(() => verifyCyclic(model, { ...data.schedule, ...change }), VerificationError, reason);
  const each = (change) => ({ firings: firings.map((firing) => ({ ...firing, ...change(firing) })) });
  rejects({ duration: duration.sub(1) }, "");
  rejects({ firings: firings.slice(1) }, "exactly");
  rejects({ handover: { p0: "p1" } }, "permutation");
  rejects(each(() => ({ processor: "p0" })), "overlaps");
  rejects(each(({ end }) => ({ end: end.sub(1) })), "its time");
  rejects(
    each(({ actor, start, end }) => actor === "u" && { start: start.add(duration), end: end.add(duration) }),
    "tokens",
  );
  assertThrows(
    () => verifyOptimal(on(runningExample(), 2).assign("w", "p0").model, data),
    VerificationError,
    "may not run",
  );
  assertThrows(
    () => verifyOptimal(on(runningExample(), 3).model, { ...data, proof: "cycle" }),
    VerificationError,
    "bound",
  );
  assertThrows(
    () => verifyOptimal(model, { ...data, period: Rational.of(11), guarantee: "bound" }),
    VerificationError,
    "another period",
  );
  assertFalse(data.prices === null);
});

Deno.test("an acyclic graph with long, unrelated times reaches its load bound, and the search ends", () => {
  for (let seed = 1; seed <= 12; seed++) {
    const shape = { actors: 5, repetitionSum: seed % 4 === 0 ? 300 : 14, acyclic: true, time: [100, 9999], seed };
    const g = generate({ ...shape, concurrency: seed % 3 === 0 ? 1 : Infinity });
    const best = mapping(g, platform("chip").processors(3 + seed % 3)).optimalSchedule();
    assertEquals([best.guarantee, best.proof === "search", best.verify()], ["exact", false, true]);
  }
});
