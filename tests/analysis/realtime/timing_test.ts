import { compile } from "../../../lib/analysis/realtime/compile.ts";
import { COMPUTE, DATA } from "../../../lib/analysis/realtime/system.ts";
import { timing } from "../../../lib/analysis/realtime/timing.ts";
import { traceOf } from "../../../lib/analysis/realtime/trace.ts";
import { verifyTiming } from "../../../lib/analysis/realtime/verify.ts";
import { verifyTrace } from "../../../lib/analysis/realtime/verify_trace.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { graph, mapping, platform, timeSlots, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { ends, scenario } from "./designs.ts";

const pair = (name, first, second, channel = {}) =>
  graph(name).actor(`${name}1`, first).actor(`${name}2`, second).channel(`${name}1`, `${name}2`, {
    capacity: channel.produce ?? 1,
    ...channel,
  });

/** X computes for `time` and transfers for 4. Y computes for 3 and transfers for 1. */
function race(time, bus = {}) {
  const chip = platform().processors(3).bus("bus", { writeTime: 1, ...bus });
  const [x, y] = [pair("x", time, { time: 0 }, { produce: 4, consume: 4 }), pair("y", { time: 3 }, { time: 0 })];
  return mapping([x, y], chip).order("p0", "x1").order("p1", "y1").order("p2", "x2 y2").storeAll("p2")
    .application("y", { sink: "y1" }).trigger("x", { period: 20 }).trigger("y", { period: 20 });
}

Deno.test("the worst case of the anomaly is 8, where the end points give 6", () => {
  const worst = (time) => Number(race(time).timing().application("y").latency.worst);
  assertEquals([worst({ bestTime: 1, time: 5 }), worst({ time: 1 }), worst({ time: 5 })], [8, 6, 4]);
  const witness = race({ bestTime: 1, time: 5 }).timing().witness({ application: "y" });
  const { start, end } = witness.steps.findLast(({ actor, activity }) => actor === "x1" && activity === "compute");
  assert(witness.verify() && end.sub(start).eq(3) && witness.value.eq(8));
});

Deno.test("scenario S2 has the reference periods, attempts and baselines", () => {
  const result = scenario("S2").timing({ deadline: { jpeg: 201199, sobel: 1411 } });
  const { jpeg, sobel } = result.applications;
  assertEquals([ends(jpeg.period)[1], ends(sobel.period)], [201200, [625, 1411]]);
  assertEquals([jpeg.baseline, sobel.baseline].map(Number), [201560, 6769]);
  assertEquals(Object.values(result.attempts).map(({ most }) => most), [1, 2, 2, 1, 2, 2, 2, 2]);
  assertEquals([jpeg.meetsDeadline, sobel.meetsDeadline, result.meetsDeadline], [false, true, false]);
  assertEquals([result.buses.bus, jpeg.restoresTokens, result.guarantee], [
    { requests: 2, contended: true },
    true,
    "exact",
  ]);
  assert(result.verify());
});

Deno.test("loads and penalties of the scenarios", () => {
  const alone = (name) => Number(scenario("S2").isolate(name).timing().application().period.worst);
  assertEquals([alone("jpeg"), alone("sobel"), ends(scenario("S1").timing().application("jpeg").period)[1]], [
    201188,
    625,
    159581,
  ]);
  const penalties = (name) => scenario(name).timingBounds().buses.map(({ penalty }) => Number(penalty));
  assertEquals([penalties("S2"), penalties("S4")], [[12, 768], [384, 960, 1024, 1088]]);
  const [s3] = Object.values(scenario("S3").timing().applications);
  assert(s3.period.best.le(126552) && s3.period.worst.ge(126552) && s3.overlaps && s3.restoresTokens === false);
});

Deno.test("closed forms for each arbiter", () => {
  const row = (arbitration) =>
    scenario("S2", { arbitration }).timingBounds().buses.map(({ wait, textbook }) =>
      [wait, textbook].map((t) => t && Number(t))
    );
  assertEquals(row("fcfs"), [[6, 774], [768, 774]]);
  assertEquals(row("round-robin"), row("fcfs"));
  assertEquals(row("fixed-priority"), [[6, 773], [null, null]]);
  for (const { baseline, period } of Object.values(scenario("S2", { arbitration: "tdma" }).timing().applications)) {
    assert(baseline.gt(period.worst));
  }
  assertEquals(row("tdma"), [[1536, 1536], [774, 1536]]);
  const shared = mapping(
    [graph("x").actor("x", { time: 2 }), graph("y").actor("y", { time: 5 })],
    platform().processors(1, { scheduler: "round-robin" }),
  );
  assertEquals(Object.values(shared.order("p0", "x y").timingBounds().actors).map(Number), [7, 7]);
});

Deno.test("the costs of the motor controller's actors, where the thesis prints 1114 for 1144", () => {
  const table = [
    [0, 52, 6, 1144],
    [9, 0, 1, 207],
    [16, 10, 4, 588],
    [4, 9, 2, 290],
    [41, 4, 6, 1031],
    [25, 12, 5, 839],
    [12, 20, 4, 716],
  ];
  const tiles = platform().processors(2).memory("ram");
  const cost = (chip, reads, writes) => {
    const g = reads.reduce(
      (g, n) => g.channel("env", "a", { produce: n, consume: n, tokens: n }),
      graph("g").actor("a", { time: 0 }).actor("env"),
    );
    const all = writes.reduce((g, n) => g.channel("a", "env", { produce: n, consume: n }), g);
    const { steps } = mapping(all, chip).assign({ a: "p0", env: "p1" }).storeAll("ram").application("g", {
      source: "a",
      sink: "a",
    })
      .trigger("g", { period: 100_000 }).timing().witness({ side: "best" });
    const own = steps.filter(({ actor, buses, start }) => actor === "a" && buses.length > 0 && start.lt(200_000));
    return own.reduce((total, { start, end }) => total + Number(end.sub(start)), 0);
  };
  for (const [reads, writes, transfers, beats] of table) {
    assertEquals(
      cost(
        tiles.bus("sri", { transfer: "single-beat", readTime: 23, writeTime: 22 }),
        reads ? [reads] : [],
        writes ? [writes] : [],
      ),
      beats,
    );
    assertEquals(cost(tiles.dma("dma", { latency: 268 }), [], Array(transfers).fill(1)), 536 * transfers);
  }
});

Deno.test("time slots reproduce the thesis's sums", () => {
  const two = timeSlots({ a: [54529, 59895], b: [85001, 44236] }, { switchTime: 1000, deadline: 160000 });
  assertEquals([Number(two.bound), Number(two.longestSwitchTime), two.meetsDeadline, two.verify()], [
    146896,
    7552,
    true,
    true,
  ]);
  const mean = (values) => 100 * values.reduce((total, ratio) => total + ratio - 1, 0) / values.length;
  assertEquals(Math.round(mean([140863, 117439, 141734, 119466].map((shared) => 146896 / shared))), 14);
  const groups = { a: [135400, 171000, 135400, 69600], b: [107850, 64500, 66950, 37300] };
  const four = Number(timeSlots(groups, { switchTime: 1000 }).bound);
  assertEquals([four, Math.round(mean(Object.values(groups).flat().map((alone) => four / alone)))], [280850, 256]);
  const [jpeg, sobel] = ["jpeg", "sobel"].map((name) => scenario("S2").isolate(name).timing());
  assertEquals(Number(timeSlots({ jpeg, sobel }).bound), 201188 + 625);
});

Deno.test("the repetition vector of figure 2.3 sets the period of one tile, with every overhead", () => {
  const links = [[1, 2, 2, 2], [2, 3, 3, 1], [4, 2, 1, 3, 3], [3, 4, 1, 1], [4, 3, 1, 1, 1], [4, 5, 1, 3]];
  const g = graph("g").addActors([1, 2, 3, 4, 5].map((n) => ({ name: `a${n}`, bestTime: 0.5, time: n })))
    .addChannels(
      links.map(([from, to, produce, consume, tokens]) => ({
        from: `a${from}`,
        to: `a${to}`,
        produce,
        consume,
        tokens,
      })),
    );
  assertEquals(Object.values(g.consistency().repetitions), [1, 1, 3, 3, 1]);
  const chip = platform().processors(1, { schedulerTime: 2, driverTime: [1, 3], accessTime: 0.25 });
  const { period } = mapping(g, chip).order("p0", "a1 a2 (a3 a4)^3 a5").timing().application();
  const [firings, ports, tokens] = [9, 26, 34];
  assertEquals(ends(period), [4.5 + 2 * firings + ports + tokens / 4, 29 + 2 * firings + 3 * ports + tokens / 4]);
});

Deno.test("a deadlock is found although polling goes on, also under the DMA capacity rule", () => {
  const g = pair("g", {}, {}, { produce: 2, consume: 3, capacity: 3 });
  for (const pollTime of [5, undefined]) {
    const result = mapping(g, platform().processors(2, { pollTime }).memory("ram").dma("dma", { latency: 1 }))
      .assign({ g1: "p0", g2: "p1" }).storeAll("ram").timing({ deadline: 100 });
    assertEquals(result.deadlock.map(({ needs }) => needs).sort(), ["space", "tokens"]);
    assertEquals([result.live, result.meetsDeadline, result.application().period.bound], [false, false, null]);
    assert(result.verify() && result.witness().verify());
  }
});

Deno.test("bridges in both directions can deadlock", () => {
  const chip = platform().processors(2).memory("m0").memory("m1").bus("b0", { connects: ["p0", "m0"], latency: 1 })
    .bus("b1", { connects: ["p1", "m1"], latency: 1 }).bridge("b0", "b1").bridge("b1", "b0");
  const result = mapping([pair("x", {}, {}), pair("y", {}, {})], chip).order("p0", "x1 x2").order("p1", "y1 y2")
    .store("x1->x2", "m1").store("y1->y2", "m0").timing();
  assertEquals(result.deadlock.map(({ needs }) => needs), ["bus", "bus"]);
  assert(result.verify());
});

Deno.test("pollers of higher priority can starve the tile that they wait for", () => {
  const g = graph("g").actor("a").actor("b").actor("c").channel("a", "b").channel("b", "c");
  const under = (arbitration) =>
    mapping(
      g,
      platform().processors(3, { pollTime: 1 }).memory("ram").bus("bus", { arbitration, checkTime: 2, latency: 1 }),
    )
      .assign({ a: "p2", b: "p1", c: "p0" }).storeAll("ram").timing();
  const starved = under("fixed-priority");
  assertEquals([starved.live, starved.deadlock, starved.application().starves, starved.application().period.worst], [
    false,
    null,
    true,
    null,
  ]);
  assert(starved.verify() && starved.witness().verify() && under("round-robin").live);
});

Deno.test("jitter accumulates, and an overloaded trigger loses releases", () => {
  const lone = (time) =>
    mapping(graph("g").actor("a", { time }), platform().processors(1)).assign("a", "p0").trigger("g", {
      period: 10,
      jitter: 2,
    });
  const [easy, late] = [lone(4).timing().application(), lone(25).timing()];
  assertEquals([ends(easy.period), ends(easy.latency), easy.missesReleases, easy.overlaps], [
    [10, 12],
    [4, 4],
    false,
    false,
  ]);
  assertEquals([late.application().missesReleases, late.application().overlaps, ends(late.application().latency)[1]], [
    true,
    true,
    50,
  ]);
  assertStringIncludes(late.warnings[0], "can be lost");
  const verdict = (time, options) => lone(time).timing({ deadline: 1000, ...options }).meetsDeadline;
  assertEquals([verdict(4), verdict(25), verdict(25, { metric: "period" })], [true, false, true]);
  assertStringIncludes(lone(25).timing({ deadline: 1000 }).finding, "can lose a release");
  assertStringIncludes(timeSlots({ late }).warnings[0], "can be lost");
});

Deno.test("an unfinished search gives seen values and a safe bound, and no guarantee from the former", () => {
  const exact = scenario("S2").timing().application("sobel").period;
  const cut = (deadline) => scenario("S2").timing({ timeLimit: 0, deadline: { sobel: deadline } });
  const partial = cut(1500);
  const { best, worst, worstSeen, bound } = partial.application("sobel").period;
  assertEquals([partial.complete, partial.guarantee, partial.live, best, worst], [false, "bound", null, null, null]);
  assert(worstSeen.le(exact.worst) && bound.ge(exact.worst) && partial.verify());
  assertEquals([partial.meetsDeadline, cut(600).meetsDeadline, cut(bound).meetsDeadline], [null, false, true]);
  assertStringIncludes(partial.finding, "no guarantee");
  assertEquals(scenario("S3", { checkTime: 1 }).timing({ memoryLimit: 1 }).complete, false);
});

Deno.test("verification rejects a wrong value and a tampered trace", () => {
  const system = compile(race({ bestTime: 1, time: 5 }).model, "test");
  const data = timing(system, {}, Budget.unlimited(), "test");
  const { y } = data.applications;
  for (const change of [1, -1]) {
    const latency = { ...y.latency, worst: y.latency.worst.add(change) };
    assertThrows(
      () => verifyTiming(system, { ...data, applications: { ...data.applications, y: { ...y, latency } } }),
      VerificationError,
    );
  }
  const trace = traceOf(system, data.evidence.seen[1].latency.worst.path, {
    application: 1,
    metric: "latency",
    side: "worst",
  });
  const altered = (phase, change) => ({
    ...trace,
    marks: trace.marks.map((mark) => mark.phase === phase && mark.tile === 1 ? change(mark) : mark),
  });
  assertThrows(
    () => verifyTrace(system, altered(DATA, (mark) => ({ ...mark, time: mark.time - 1 }))),
    VerificationError,
    "cannot take",
  );
  assertThrows(
    () => verifyTrace(system, altered(COMPUTE, (mark) => ({ ...mark, task: 0 }))),
    VerificationError,
    "skips a step",
  );
  assertThrows(
    () => verifyTrace({ ...system, fifos: system.fifos.map((fifo) => ({ ...fifo, capacity: 3 })) }, trace),
    VerificationError,
    "goes ahead",
  );
  const slotted = { ...system, buses: [{ ...system.buses[0], policy: "tdma", slot: 4 }] };
  assertThrows(() => verifyTrace(slotted, trace), VerificationError, "slot");
});
