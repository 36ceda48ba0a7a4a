import { flattenSettled } from "../../../lib/analysis/hierarchy/flatten.ts";
import { hierarchyLatency } from "../../../lib/analysis/hierarchy/latency.ts";
import { resolve } from "../../../lib/analysis/hierarchy/resolve.ts";
import { settle } from "../../../lib/analysis/hierarchy/settle.ts";
import { hierarchyThroughput } from "../../../lib/analysis/hierarchy/throughput.ts";
import { verifyLatency, verifyPeriod } from "../../../lib/analysis/hierarchy/verify_timing.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { generateHierarchy, hierarchy, LimitError, Rational, UsageError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { build, hierarchies, interpret, settledPeriod } from "../../oracles/hierarchy.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { bothModes, hiddenPath, tower } from "./fixtures.ts";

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

Deno.test("the two execution modes have the periods that Deroui prints for figure 4.6", () => {
  const period = (options) => String(bothModes.throughput(options).period);
  assertEquals([period({ method: "schedule-replace" }), period({ execution: "hierarchical", method: "flat" })], [
    "7",
    "7",
  ]);
  assertEquals([period({}), period({ method: "flat" }), period({ method: "evaluate-schedule-replace" })], [
    "4",
    "4",
    "4",
  ]);
  assertEquals(EXECUTIONS.map((execution) => String(bothModes.latency({ execution }).latency)), ["5", "13"]);
  assertEquals(String(bothModes.throughput().throughput), "1/4");
});

Deno.test("Evaluate-Schedule-Replace errs on both sides, and says that it is an estimate", () => {
  const estimate = hiddenPath.throughput({ method: "evaluate-schedule-replace" });
  assertEquals([String(estimate.period), estimate.guarantee, estimate.lowerBound], ["2", "heuristic", null]);
  assertEquals([String(hiddenPath.throughput().period), hiddenPath.throughput().guarantee], ["6", "exact"]);
  const lanes = hierarchy("lanes").input("a").input("b").output("x").output("y").actor("slow", { time: 5 }).actor(
    "fast",
  )
    .channel("a", "slow").channel("slow", "x").channel("b", "fast").channel("fast", "y");
  const crossed = hierarchy("crossed").subgraph("h", lanes)
    .channel("h", "h", { fromPort: "y", toPort: "a", tokens: 5 }).channel("h", "h", {
      fromPort: "x",
      toPort: "b",
      tokens: 1,
    });
  assertEquals(String(crossed.throughput().period), "1");
  assert(crossed.throughput({ method: "evaluate-schedule-replace" }).period.gt(1));
});

Deno.test("relaxing never slows a hierarchy, one processor is slowest, and retiming keeps the relaxed period", () => {
  let moved = 0;
  forAll(hierarchies({ persistence: ["private", "private", "private", "reset", "permanent"] }), (spec) => {
    const h = build(spec);
    if (!h.liveness().live) return;
    const [relaxed, atomic] = EXECUTIONS.map((execution) => h.latency({ execution }).latency);
    assert(relaxed.le(atomic) && atomic.le(h.workload().total) && h.workload().verify() && h.flatteningCost().verify());
    const { period } = h.throughput();
    assert(period.le(h.throughput({ execution: "hierarchical" }).period));
    assertEquals(h.retimed().throughput().period, period);
    assert(h.throughput({ method: "evaluate-schedule-replace" }).period.ge(0));
    if (JSON.stringify(h.retimed()) !== JSON.stringify(h.toStatic())) moved++;
  }, 150);
  assert(moved > 5);
});

Deno.test("retiming hands a ready output up, once per firing of the subgraph", () => {
  const tokens = bothModes.retimed().flatten({ depth: 0 }).channels.find(({ name }) => name === "C->A").tokens;
  assertEquals(tokens, 1 + 2);
});

Deno.test("a critical path is a real path of the flat graph, as long as the latency", () => {
  forAll(hierarchies(), (spec) => {
    const h = build(spec);
    if (!h.liveness().live) return;
    const { latency, criticalPath } = h.latency();
    const flat = flattenSettled(settle(resolve(h.model).top), { perFiring: true });
    const position = new Map(flat.actors.map(({ name }, a) => [name, a]));
    const reaches = (from, to) =>
      flat.channels.some((c) =>
        c.from === from && c.tokens === 0 && (c.to === to || (flat.actors[c.to].role && reaches(c.to, to)))
      );
    const nodes = criticalPath.steps.map(({ firing }) => position.get(firing));
    assert(nodes.every((node, i) => i === 0 || reaches(nodes[i - 1], node)));
    assertEquals(Rational.sum(nodes.map((node) => flat.actors[node].time[0])), latency);
  }, 80);
});

Deno.test("phases, capacities, limits and fractional times inside a repeated subgraph match the flat graph", () => {
  forAll(fc.tuple(graphs({ maxPhases: 3, maxActors: 3, maxCycles: 2 }), fc.nat(3), fc.nat(40)), ([g, tokens, room]) => {
    const cycles = g.consistency().cycles;
    const [first, last] = [g.actors[0], g.actors.at(-1)];
    const body = hierarchy("body").input("in", { rate: cycles.a0 }).output("out")
      .addActors(
        g.actors.map(({ name, time, concurrency }) => ({ name, time: time.map((t) => t.div(3)), concurrency })),
      )
      .addChannels(
        g.channels.map((channel, c) => ({ ...channel, capacity: c === 0 ? channel.tokens + room : Infinity })),
      )
      .channel("in", "a0", { consume: first.time.map((_, phase) => Number(phase === 0)) }).channel(last.name, "out");
    const h = hierarchy("top").actor("a", { time: [3, 1] }).subgraph("h", body, {
      concurrency: room % 2 ? 1 : Infinity,
    })
      .channel("a", "h", { produce: cycles.a0, capacity: 3 * cycles.a0 }).channel("h", "a", { tokens: 1 + tokens });
    assertEquals(h.flatten().liveness().live, h.liveness().live);
    for (const execution of EXECUTIONS) {
      assert(h.throughput({ execution }).verify() && h.latency({ execution }).verify());
    }
  }, 60);
});

Deno.test("a hierarchy of one level has the period of the same graph", () => {
  forAll(graphs({ maxPhases: 3, shape: "any" }), (g) => {
    const h = hierarchy("same").addActors(g.actors.map(({ name, time, concurrency }) => ({ name, time, concurrency })))
      .addChannels(g.channels);
    assertEquals([h.throughput().period, h.liveness().live], [g.throughput().period, g.liveness().live]);
    assertEquals(h.consistency().repetitions, g.consistency().repetitions);
  }, 100);
});

Deno.test("times stay exact far beyond 2^53, with a critical path that is too long to list", () => {
  const h = hierarchy("top").subgraph("h", tower(13, 30)).channel("h", "h", { tokens: 1 });
  const firings = 30n ** 12n;
  for (const execution of EXECUTIONS) {
    const { latency, criticalPath } = h.latency({ execution });
    assertEquals([String(latency), criticalPath.steps.length], [String(firings), 1000]);
    assertEquals(String(h.throughput({ execution }).period), String(firings));
  }
  assert(h.latency({ execution: "hierarchical" }).verify() && h.throughput({ execution: "hierarchical" }).verify());
  assertThrows(() => h.latency().verify(), LimitError, "too large");
});

Deno.test("a level with a billion firings still gets its period, and a clear error for its latency", () => {
  const h = hierarchy("wide").actor("a").actor("b", { concurrency: 1 }).channel("a", "b", { produce: 1e9 });
  assertEquals([String(h.throughput().period), h.throughput().method], ["1000000000", "flat"]);
  assertThrows(() => h.latency(), LimitError, 'actor "b" fires 1000000000 times');
});

Deno.test("without time, the period is unknown and not guessed", () => {
  const result = generateHierarchy({ seed: 9 }).throughput({ timeLimit: 0 });
  assertEquals([result.period, result.complete, result.guarantee], [undefined, false, "bound"]);
  assert(result.verify());
  assertThrows(
    () => bothModes.throughput({ method: "schedule-replace", execution: "relaxed" }),
    UsageError,
    "is for hierarchical",
  );
});

Deno.test("verify rejects a wrong period, latency or status", () => {
  const resolved = resolve(bothModes.model);
  for (const execution of EXECUTIONS) {
    const period = hierarchyThroughput(resolved, { execution }, Budget.unlimited());
    const latency = hierarchyLatency(resolved, { execution }, Budget.unlimited());
    const wrong = Rational.of(3);
    for (
      const change of [{ period: wrong }, { period: wrong, lowerBound: wrong, criticalCycle: null }, {
        status: "deadlock",
        period: null,
      }]
    ) {
      assertThrows(() => verifyPeriod(resolved, { ...period, ...change }), VerificationError);
    }
    const criticalPath = { ...latency.criticalPath, time: wrong, steps: [], length: 1 };
    assertThrows(
      () => verifyLatency(resolved, { ...latency, latency: wrong, criticalPath }),
      VerificationError,
      "flat graph takes",
    );
  }
});
