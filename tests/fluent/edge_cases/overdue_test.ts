/** What large models answer when the budget ends before they are prepared. */
import { graph, LimitError, mapping, platform, scenarios } from "../../../mod.ts";
import { Budget, checkpoint } from "../../../lib/math/budget.ts";
import { assertFits, AssertionError, assertPeriod } from "../../../testing.ts";
import { assert, assertEquals, assertFalse, assertThrows } from "../../assert.ts";
import { KINDS } from "./calls.ts";
import { CHAINS, manyFirings } from "./large.ts";

/** Runs `work` on a clock that gains a minute at every reading. */
function late(work) {
  const { now } = performance;
  let time = now.call(performance);
  performance.now = () => time += 60_000;
  try {
    return work();
  } finally {
    performance.now = now;
  }
}

/** The result says that it is incomplete, holds up, and shows itself. */
async function assertCutShort(result) {
  assertFalse(result.complete);
  assert(result.verify());
  const shown = String(result) + JSON.stringify(result) + await result.svg();
  assertFalse(/\bNaN\b|\bundefined\b/.test(shown), String(result));
}

/** The first half of the actors on one cluster and the rest on another, with a slow network between. */
function onClusters(g) {
  const chip = platform().clusters(2, { memory: 1e9 }).network({ latency: 70 });
  return mapping(g, chip).assign(new Map(g.actors.map(({ name }, a, all) => [name, 2 * a < all.length ? "c0" : "c1"])));
}

const LENGTH = 21_000;
const long = CHAINS.serial(LENGTH);
const onBus = KINDS["mapping on a bus"].make(long);

Deno.test("a checkpoint ends only a long attempt of an overdue search", () => {
  const steps = (count) => () => (checkpoint(count), "done");
  assertEquals(Budget.unlimited().attempt(steps(1e9)), "done");
  assertEquals(new Budget("", { timeLimit: 1e6 }).part(0).attempt(steps(1e9)), "done");
  late(() => {
    const budget = new Budget("");
    assertEquals([100, 1e9].map((count) => budget.part(0.5).attempt(steps(count))), ["done", undefined]);
    assertEquals([budget.admits(100), budget.admits(1e9), steps(1e9)()], [true, false, "done"]);
    assertEquals(budget.attempt(() => budget.attempt(steps(1e9)) ?? "outer"), "outer");
    assertThrows(() => budget.attempt(() => BigInt("x")), SyntaxError);
  });
});

Deno.test("questions about a large mapping give up while they prepare, and claim nothing", async () => {
  const [period, live, run, latency, front, least, stages] = late(() => [
    onBus.throughput(),
    onBus.liveness(),
    onBus.simulate(),
    onBus.latency({ from: "a0", to: "a9" }),
    onBus.bufferFront(),
    onBus.minimalBuffers({ period: 1e6 }),
    onBus.contention(),
  ]);
  assertEquals([period.status, period.period, String(period.lowerBound)], ["unknown", undefined, "0"]);
  assertEquals([live.live, run.period, run.firings, latency.latency], [null, undefined, [], undefined]);
  assertEquals([front.status, front.points, least.status], ["unknown", [], "unknown"]);
  assertEquals(stages.stages.map(({ period, actors }) => [period, actors]), new Array(4).fill([undefined, null]));
  for (const result of [period, live, run, latency, front, least, stages]) {
    await assertCutShort(result);
    assert(result.warnings.some((warning) => warning.includes("Raise timeLimit")), String(result));
  }
});

Deno.test("buffers on clusters that were not sized in time give no answer about the unsplit graph", async () => {
  const design = onClusters(CHAINS.serial(6000));
  const results = late(() => [design.throughput(), design.liveness(), design.simulate()]);
  assertEquals([results[0].period, results[1].live, results[2].firings], [undefined, null, []]);
  for (const result of results) await assertCutShort(result);
  // The graph alone has period 7, and the one transfer takes 70.
  assertThrows(() => late(() => assertPeriod(design, { atMost: 7 })), AssertionError);
});

Deno.test("a design does not fit while it is unknown whether it runs", () => {
  const stuck = onClusters(CHAINS.bounded(LENGTH).channel("a1", "a0", { capacity: 1 }));
  assertThrows(() => late(() => assertFits(stuck)), AssertionError, "it is not proven to run");
});

Deno.test("a small mapping is prepared however late it is", () => {
  const small = KINDS["mapping on a bus"].make(CHAINS.serial(5));
  assertEquals(String(late(() => small.throughput()).period), String(small.throughput().period));
});

Deno.test("a late search for a large mapping still places every actor, and starts no second method", async () => {
  const open = KINDS["open mapping"].make(long);
  const [completed, compared] = late(() => [open.complete(), open.compareMappings()]);
  assertEquals([Object.keys(completed.places).length, completed.orders], [LENGTH, {}]);
  assertEquals(completed.warnings.map((warning) => warning.includes("left the orders open")), [true]);
  assertEquals(late(() => completed.complete()).warnings, completed.warnings);
  assertEquals(completed.complete({ priority: "forward" }).warnings, []);
  assertEquals(compared.results.map(({ places, period }) => [Object.keys(places).length, period]), [[
    LENGTH,
    undefined,
  ]]);
  assert(compared.lowerBound.eq(4 * LENGTH / 2), "half of the work bounds the period on two processors");
  assert(compared.warnings.some((warning) => warning.includes("could start")));
  await assertCutShort(compared);
});

Deno.test("late cluster counts end after the first packings", async () => {
  const chip = mapping(CHAINS.bounded(1000), platform().clusters(2, { memory: 1e6 }));
  const memories = Array.from({ length: 50 }, (_, i) => 1e6 + i);
  const counts = late(() => chip.clusterCounts({ memories, methods: ["first-fit"] }));
  assertEquals(counts.points.map(({ count }) => count), new Array(20).fill(1));
  assert(counts.warnings.some((warning) => warning.includes("20 of 50 packings")));
  await assertCutShort(counts);
});

Deno.test("late buffer questions about a large graph are unknown", async () => {
  const [front, savings] = late(() => [long.bufferFront(), long.bufferSavings()]);
  assertEquals([front.status, front.points, savings.levels], ["unknown", [], []]);
  for (const result of [front, savings]) await assertCutShort(result);
});

Deno.test("late latency questions about a large graph are unknown", async () => {
  for (const method of ["latency", "latencySchedule", "latencyFront"]) {
    const result = late(() => long[method]({ from: "a0", to: "a9" }));
    assertEquals(result.status, "unknown");
    await assertCutShort(result);
  }
});

Deno.test("a long multirate chain gets its first schedule on one processor", () => {
  const g = CHAINS.multirate(3000);
  const schedule = mapping(g, platform().processors(1)).optimalSchedule({ timeLimit: 0 });
  assertEquals(Number(schedule.period), g.actors.reduce((work, _, a) => work + (1 + a % 7) * (1 + a % 2), 0));
  assert(schedule.verify());
});

Deno.test("late comparisons of memory end after their first allocation", async () => {
  const g = CHAINS.serial(1500);
  const [techniques, sweep] = late(() => [g.memoryFootprints(), g.memoryByProcessors()]);
  assertEquals([techniques.footprints[0].technique, sweep.points.length], ["separate", 1]);
  assertFalse(techniques.footprints.some(({ technique }) => technique === "merged"));
  for (const result of [techniques, sweep]) await assertCutShort(result);
});

Deno.test("too many memory objects are refused before the expansion, unless the graph deadlocks", () => {
  const wide = graph("wide").actor("a").actor("b").channel("a", "b", { produce: 30_001 });
  for (const method of ["allocateMemory", "bufferMerges", "memoryFootprints", "memoryByProcessors"]) {
    assertThrows(() => wide[method](), LimitError, "at least 30001 memory objects, and the limit is 30000");
  }
  assertEquals(wide.channel("a", "a").allocateMemory().bytes, null);
});

Deno.test("the throughput of mapped scenarios keeps to its budget", async () => {
  const g = graph("burst").actor("a", { time: 2 }).actor("b", { time: 1 }).channel("a", "b", { produce: 2000 });
  const mapped = scenarios("one").scenario("burst", g).mapTo(platform().processors(1));
  const cut = mapped.throughput({ timeLimit: 0 });
  assertEquals([cut.status, cut.period, cut.symbolicCycle], ["unknown", undefined, null]);
  await assertCutShort(cut);
  assertEquals(String(mapped.throughput().period), "2002");
});

Deno.test("the latency of scenarios keeps to its budget", async () => {
  const g = graph("burst", { concurrency: 1 }).actor("a", { time: 2 }).actor("b").channel("a", "b", { produce: 2000 });
  const plain = scenarios("one").scenario("burst", g);
  for (const model of [plain, plain.mapTo(platform().processors(1))]) {
    for (const period of [undefined, 5000]) {
      const cut = model.latency({ period, timeLimit: 0 });
      assertEquals([cut.status, cut.latency], ["unknown", undefined]);
      await assertCutShort(cut);
    }
    assertEquals(String(model.latency().latency), "2002");
  }
});

Deno.test("verify() ends on many firings, with many tokens or with huge rates", () => {
  assert(scenarios("many").scenario("s", manyFirings(3)).throughput().verify());
  assert(manyFirings(999_999_937).bufferSavings({ timeLimit: 0.3 }).verify());
});
