import { graph, ModelError, Rational, UsageError, VerificationError } from "../../../mod.ts";
import { blockingThroughput } from "../../../lib/analysis/semantics/questions.ts";
import { bufferSavings, verifySavings } from "../../../lib/analysis/semantics/savings.ts";
import { Translation } from "../../../lib/analysis/semantics/translation.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { interpret } from "../../oracles/blocking.ts";
import { fc, forAll, graphs } from "../../random.ts";

/** The running example of Mirzazad et al. The times of a and c are fitted to its printed results. */
const example = graph("example", { concurrency: 1 })
  .actor("a", { time: 100 }).actor("b", { time: 300 }).actor("c", { time: 200 })
  .channel("a", "b", { name: "ab", produce: 20, consume: 50 })
  .channel("a", "c", { name: "ac", produce: 10, consume: 50 })
  .channel("b", "c", { name: "bc", produce: 10, consume: 20 })
  .portOrder("c", ["bc", "ac"]);

const [STALL, TOKENS] = [{ buffers: "stall-at-finish" }, { buffers: "token-by-token" }];
const sized = (ab, ac, bc, g = example) => g.withCapacities({ ab, ac, bc });
const periodOf = (g, options) => String(g.throughput(options).period);
const summary = (points) => points.map(({ size, period }) => `${size}:${period}`).join(" ");

Deno.test("the running example has the printed periods", () => {
  assertEquals([{}, { buffers: "claim-at-start" }, STALL].map((o) => periodOf(sized(60, 50, 20), o)), [
    "1300",
    "1300",
    "800",
  ]);
  assertEquals(periodOf(sized(60, 70, 20), STALL), "600");
  const run = sized(60, 50, 20).simulate(STALL);
  const stateAt = (now) => [
    ["ab", "ac", "bc"].map((channel) => run.occupancy(channel).findLast(({ time }) => time.le(now)).tokens),
    run.firings.filter(({ start, end }) => start.le(now) && end.gt(now)).map((f) => `${f.actor} ${f.end.sub(now)}`),
  ];
  assertEquals([stateAt(1100), String(run.periodicPhase.duration)], [stateAt(300), "800"]);
  assertEquals([STALL, TOKENS].map((options) => periodOf(sized(60, 50, 1), options)), ["null", "800"]);
  assertEquals(periodOf(sized(1, 1, 1), TOKENS), "null");
  assertEquals(example.minimalBuffers({ ...STALL, period: 1e6 }).capacities, { ab: 60, ac: 50, bc: 20 });
});

Deno.test("port order changes what buffers are needed", () => {
  assertEquals(periodOf(sized(40, 30, 10, example.portOrder("c", ["ac", "bc"])), TOKENS), "600");
  assertEquals(periodOf(sized(40, 30, 10), TOKENS), "null");
});

Deno.test("the three fronts and the savings are those worked out for the example", () => {
  const savings = example.bufferSavings();
  const fronts = {
    "claim-at-start": "130:1300 140:1200 150:1100 170:1000 180:900 200:800 210:700 230:600",
    "stall-at-finish": "130:800 140:700 150:600",
    "token-by-token": "42:1100 51:1000 61:900 81:800 91:700 111:600",
  };
  for (const [buffers, expected] of Object.entries(fronts)) assertEquals(summary(savings.points(buffers)), expected);
  const front = example.bufferFront(TOKENS);
  assertEquals([summary(front.points), front.points.at(-1).capacities], [fronts[TOKENS.buffers], {
    ab: 40,
    ac: 70,
    bc: 1,
  }]);
  assertEquals([savings.localArrays, savings.levels.map(({ factor }) => factor).join()], [
    160,
    "50/37,20/13,65/21,65/21",
  ]);
  assertEquals(String(savings.levels[0].factorWithLocalArrays), "150/271");
  assert(savings.verify() && front.semantics.startsWith("token-by-token"));
});

Deno.test("the transformed example has 14 actors and 19 channels", () => {
  const transformed = sized(60, 50, 1).implementationGraph();
  assertEquals([transformed.actors.length, transformed.channels.length, periodOf(transformed)], [14, 19, "800"]);
});

Deno.test("results speak of the application's own actors and channels", async () => {
  const { criticalCycle } = sized(60, 50, 20).throughput(STALL);
  assertEquals([criticalCycle.actors.toSorted(), String(criticalCycle.time.div(criticalCycle.iterations))], [[
    "a",
    "b",
    "c",
  ], "800"]);
  assertStringIncludes(example.throughput(TOKENS).finding, "set by actor b");
  const run = sized(60, 50, 1).simulate({ ...TOKENS, iterations: 2 });
  const first = (actor, kind) => run.stalls.find((stall) => stall.actor === actor && stall.kind === kind);
  assertEquals(Object.values(first("b", "read")).join(), "b,0,read,ab,0,300");
  assertEquals(Object.values(first("a", "write")).join(), "a,5,write,ac,600,900");
  assertEquals([run.firings.length, run.peakOccupancy.ac, run.occupancy("ac")[1].tokens], [16, 50, 10]);
  assertStringIncludes(await run.svg(), "write stall");
});

/** Connected graphs with small capacities on all buffers, and a drawn port order for the first actor. */
const boundedGraphs = (options) =>
  fc.tuple(graphs({ minTime: 1, maxActors: 4, maxExtraChannels: 2, ...options }), fc.infiniteStream(fc.nat(9)))
    .map(([g, numbers]) => {
      const buffers = g.channels.filter(({ from, to }) => from !== to);
      const ports = buffers.filter(({ from, to }) => from === "a0" || to === "a0").map(({ name }) => name);
      return g.withCapacities(new Map(buffers.map(({ name, tokens }) => [name, tokens + 1 + numbers.next().value])))
        .portOrder("a0", numbers.next().value > 4 ? ports.reverse() : ports);
    });

Deno.test("periods, verdicts and computations agree with an interpreter of sequential tasks", () => {
  forAll(fc.oneof(boundedGraphs({}), boundedGraphs({ maxPhases: 3, maxCycles: 2 })), (g) => {
    const names = new Set([...g.actors, ...g.channels].map(({ name }) => name));
    const [stalling, aware] = [STALL, TOKENS, { ...TOKENS, readTime: 1, writeTime: 2 }].map((options) => {
      const [{ period, starts }, result] = [interpret(g.model, options), g.throughput(options)];
      assertEquals([result.period, g.implementationGraph(options).throughput().period], [period, period]);
      assert(
        result.verify() && result.criticalCycle.steps.every((s) => [s.name, s.from, s.to].every((n) => names.has(n))),
      );
      const run = g.simulate({ ...options, iterations: 2 });
      for (const { actor, firing, start } of run.firings) assert(start.eq(starts[actor.slice(1)][firing] ?? start));
      const verdict = g.liveness({ buffers: options.buffers });
      assert(run.verify() && verdict.verify() && verdict.live === (period !== null) && verdict.finding);
      assert(
        verdict.live ||
          Object.keys({ ...verdict.remedy.tokens, ...verdict.remedy.capacities }).every((n) => names.has(n)),
      );
      return period;
    });
    // The paper's Theorem 4: token-by-token access is never slower at equal capacities.
    assert(stalling === null || aware.le(stalling));
  }, 80);
});

Deno.test("fronts agree with trying all capacities, and end at the same period", () => {
  forAll(
    graphs({ minTime: 1, maxActors: 3, maxExtraChannels: 1, maxCycles: 3, shape: "acyclic", concurrency: [1] }),
    (g) => {
      for (const options of [STALL, TOKENS]) {
        const front = g.bufferFront(options);
        assertEquals(front.bestPeriod, g.throughput().period);
        const most = front.points.at(-1).size;
        if (most > 12) continue;
        const trials = g.channels.reduce(
          (partial, { name, tokens }) =>
            partial.flatMap(({ size, capacities }) =>
              Array.from({ length: most - size }, (_, i) => i + 1).filter((capacity) => capacity >= tokens)
                .map((capacity) => ({ size: size + capacity, capacities: { ...capacities, [name]: capacity } }))
            ),
          [{ size: 0, capacities: {} }],
        ).map(({ size, capacities }) => ({
          size,
          period: interpret(g.withCapacities(capacities).model, options).period,
        }))
          .filter(({ period }) => period).sort((a, b) => a.size - b.size || a.period.compare(b.period));
        const best = trials.reduce((kept, trial) => kept.at(-1)?.period.le(trial.period) ? kept : [...kept, trial], []);
        assertEquals(summary(front.points), summary(best));
      }
    },
    30,
  );
});

Deno.test("packets let a FIFO be smaller than a token", () => {
  const frames = graph("frames").actor("a").actor("b").channel("a", "b", { tokenSize: 100, tokens: 1, capacity: 2 });
  const { tokens, capacity, tokenSize } = frames.toPackets(32).channels[0];
  assertEquals([tokens, capacity, tokenSize], [4, 8, 32]);
  const empty = frames.withTokens({ "a->b": 0 }).toPackets(32);
  assertEquals([STALL, TOKENS].map((options) => empty.minimalBuffers({ ...options, unit: "bytes" }).size), [128, 32]);
});

Deno.test("odd graphs are findings under every semantics", () => {
  const inconsistent = example.channel("a", "b", { name: "__proto__" });
  const switchedOff = example.channel("c", "a", { name: "a->a:sync", produce: 0, consume: 0 }).actor("a:sync");
  for (
    const g of [
      graph("empty"),
      graph("lone").actor("a", { time: 0 }),
      inconsistent,
      switchedOff,
      example.channel("c", "a", { produce: 5 }),
    ]
  ) {
    for (const options of [STALL, TOKENS]) {
      const results = [g.throughput(options), g.simulate(options), g.liveness(options), g.minimalBuffers(options)];
      for (const result of results) assert(result.verify() && !/:(sync|read|write|take|put)/.test(result.finding));
    }
  }
  assertStringIncludes(inconsistent.bufferSavings().finding, "inconsistent");
  assertStringIncludes(graph("empty").bufferSavings().finding, "no buffers");
});

Deno.test("misuse names the remedy, and an ignored concurrency is a warning", () => {
  assertThrows(() => example.throughput({ buffers: "token-by-tokens" }), UsageError, 'Did you mean "token-by-token"');
  assertThrows(() => example.throughput({ readTime: 1 }), UsageError, 'buffers: "token-by-token"');
  const window = example.withChannel("ab", { threshold: 70 });
  assertThrows(() => window.throughput(TOKENS), ModelError, "stall-at-finish");
  assertEquals(periodOf(window, STALL), "600");
  assertStringIncludes(example.withActor("b", { concurrency: 2 }).throughput(STALL).warnings[0], "counts as 1");
});

Deno.test("verify rejects tampered periods and savings", () => {
  const found = blockingThroughput(new Translation(sized(60, 50, 20).model, STALL, "test"), {}, Budget.unlimited());
  found.data.period = Rational.of(700);
  assertThrows(found.verify, VerificationError);
  const data = bufferSavings(example.model, {}, Budget.unlimited());
  const [level] = data.levels;
  for (const change of [{ factor: Rational.ONE }, { sizes: { ...level.sizes, "claim-at-start": 1 } }]) {
    assertThrows(() => verifySavings(example.model, { ...data, levels: [{ ...level, ...change }] }), VerificationError);
  }
});
