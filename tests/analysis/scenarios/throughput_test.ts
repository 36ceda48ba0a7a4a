import { graph, LimitError, ModelError, Rational, scenarios, UsageError, VerificationError } from "../../../mod.ts";
import { twoModes } from "../../../examples/scenarios/mod.ts";
import { prepare } from "../../../lib/analysis/scenarios/prepare.ts";
import { scenarioThroughput } from "../../../lib/analysis/scenarios/throughput.ts";
import { verifyScenarioThroughput } from "../../../lib/analysis/scenarios/verify.ts";
import { Graph } from "../../../lib/fluent/graph/graph.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { matrixOf, worstRatio } from "../../oracles/scenarios.ts";
import { forAll, graphs } from "../../random.ts";
import { randoms, ring, texts, transitionsAmong } from "./cases.ts";

const loop = (time, name = "t") => graph().actor("a", { time }).channel("a", "a", { name, tokens: 1 });

Deno.test("the two-mode example has the printed matrices and period at factor 5", () => {
  const slow = (name, [a0, a1, a2]) => [name, twoModes().graph(name).withTimes({ a0, a1, a2 })];
  const model = scenarios().scenario(...slow("s1", [50, 35, 45])).scenario(...slow("s2", [40, 15, 40]));
  assertEquals(texts(model.matrix("s1")), ["85 35", "130 80"]);
  assertEquals(texts(model.matrix("s2")), ["55 15", "95 55"]);
  assertEquals(model.matrix("s1").apply().map(Number), [85, 130]);
  assertEquals([String(model.throughput().throughput), model.throughput().criticalSequence], ["1/85", ["s1"]]);
});

Deno.test("matrices and periods of random state machines equal those of enumeration", () => {
  forAll(randoms, (random) => {
    const { parts, model } = ring(random, 3);
    const transitions = transitionsAmong(random, 3);
    const steps = parts.map(({ g, times, counts, options }) => ({
      matrix: matrixOf(g.model, times, counts),
      ...options,
    }));
    assertEquals(model.matrix("s0").entries.map((row) => row.map((x) => Number(x ?? -Infinity))), steps[0].matrix);
    const machine = transitions.reduce((m, [p, q]) => m.transition(`s${p}`, `s${q}`), model);
    const result = machine.throughput();
    assertEquals(Number(result.period ?? Infinity), worstRatio(steps, transitions));
    assert(result.verify() && machine.latency().verify() && machine.latency({ period: 7 }).verify());
  }, 100);
});

Deno.test("an SDF or CSDF graph as one scenario keeps its verdicts and its period", () => {
  forAll(graphs({ maxPhases: 3, shape: "any" }), (model) => {
    const g = model instanceof Graph ? model : new Graph(model);
    const embedded = scenarios().scenario("g", g);
    assertEquals(embedded.liveness().live, g.liveness().live);
    assertEquals(String(embedded.throughput().period), String(g.throughput().period));
    assert(embedded.throughput().verify());
  }, 100);
});

Deno.test("partial iterations hand tokens on, and a mismatch names them", () => {
  const pair = (tokens) =>
    graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 0.5 }).channel("a", "b", {
      name: "q",
      tokens,
    });
  const model = scenarios("m")
    .scenario("put", pair(0), { repetitions: { b: 0 }, reward: 0 })
    .scenario("get", pair(1), { repetitions: { a: 0 }, reward: "1/2" });
  const matched = model.transition("put", "get").transition("get", "put");
  assertEquals([String(matched.throughput().period), matched.consistency().verify()], ["4", true]);
  assertEquals([matched.matrix("put").rowNames.length, matched.matrix("put get").rowNames.length], [3, 2]);
  assertFalse(model.consistency().consistent || model.liveness().live);
  assertEquals(model.consistency().mismatches[0], { from: "put", to: "put", surplus: ["q"], missing: [] });
  assertEquals([model.throughput().period, model.throughput().verify()], [null, true]);
  assertStringIncludes(model.throughput().finding, 'scenario put leaves the token "q"');
  assertThrows(() => model.matrix("get get"), ModelError, 'get expects the token "q"');
  assert(model.expression("(put get)^9").consistency().consistent);
  assertFalse(model.expression("(put get put)^2").consistency().consistent);
});

Deno.test("the order of phases passes through a scenario without phases", () => {
  const phased = graph().actor("a", { time: [4, 1] }).channel("a", "a", { name: "t", tokens: 2 });
  const plain = graph().actor("a", { time: 1 }).channel("a", "a", { name: "t", tokens: 2 });
  const result = scenarios().scenario("phased", phased).scenario("plain", plain).throughput();
  assertEquals([String(result.period), result.verify()], ["4", true]);
});

Deno.test("deadlock, rate conflicts and stalls are findings", () => {
  const stuck = scenarios().scenario("s", graph().actor("a").channel("a", "a", { name: "t" }));
  assertEquals([stuck.consistency().consistent, stuck.liveness().status], [true, "deadlock"]);
  assertEquals([stuck.throughput().deadlock.blocked[0].channel, stuck.latency().status], ["t", "deadlock"]);
  const skewed = scenarios().scenario(
    "s",
    graph().actor("a").actor("b").channel("a", "b").channel("a", "b", { produce: 2 }),
  );
  assertEquals(skewed.throughput().conflict.scenario, "s");
  const stalled = scenarios().scenario("wait", loop(1), { reward: 0 }).scenario("work", loop(1)).throughput();
  assertEquals([stalled.status, String(stalled.throughput), stalled.criticalSequence], ["stalled", "0", ["wait"]]);
  assert([stuck.throughput(), skewed.liveness(), stalled].every((result) => result.verify() && String(result)));
});

Deno.test("only what a run reaches and repeats sets the period", () => {
  const model = scenarios().scenario("slow", loop(9)).scenario("fast", loop(2n ** 60n + 1n)).scenario("unit", loop(1));
  const reached = model.transition("fast", "fast").transition("slow", "unit").transition("unit", "unit").initial(
    "slow",
  );
  assertEquals(String(reached.throughput().period), "1");
  assertStringIncludes(reached.throughput().warnings[0], '"fast"');
  assertEquals(String(reached.initial("fast").throughput().period), String(2n ** 60n + 1n));
  assertEquals(String(model.expression("slow* unit^omega").throughput().period), "1");
  assertThrows(() => model.transition("slow", "unit").throughput(), ModelError, "closes a cycle");
  assertThrows(() => model.expression("slow unit").throughput(), ModelError, "(slow unit)^omega");
  assertEquals([String(scenarios().throughput().period), scenarios().latency().status], ["0", "silent"]);
});

Deno.test("scenarios with many tokens, which are solved on their firings, keep the period of their matrices", () => {
  forAll(randoms, (random) => {
    const wide = () =>
      graph().actor("a", { time: random.int(0, 9) / 2 }).actor("b", { time: random.int(0, 9), concurrency: 1 })
        .channel("a", "b", { produce: 3, capacity: 20 });
    const model = scenarios().scenario("x", wide(), { reward: 0 }).scenario("y", wide());
    const turns = model.transition("x", "y").transition("y", "x");
    assertEquals(String(turns.throughput().period), String(model.matrix("x y").eigenvalue()));
    assert(turns.throughput().verify() && turns.latency().verify() && model.throughput().verify());
  }, 10);
});

Deno.test("a ring of 20,000 states is built and solved", () => {
  let model = scenarios().scenario("x", loop(1)).scenario("y", loop(20_001));
  for (let q = 0; q < 20_000; q++) model = model.state(`q${q}`, q === 7 ? "y" : "x");
  for (let q = 0; q < 20_000; q++) model = model.transition(`q${q}`, `q${(q + 1) % 20_000}`);
  assertStringIncludes(model.throughput().finding, "at worst 2 per scenario, when it repeats x^7 y x^19992");
});

Deno.test("the builder names the place of a mistake", () => {
  const [g, model] = [loop(1), twoModes()];
  assertThrows(() => model.scenario("s1", g), ModelError, "taken");
  assertThrows(() => model.scenario("s", g, { tokens: { u: "x" } }), ModelError, 'unknown channel "u"');
  assertThrows(() => model.scenario("s", g, { tokens: { t: ["x", "y"] } }), ModelError, "holds 1 token");
  assertThrows(() => model.scenario("s", g, { repetitions: { b: 1 } }), ModelError, 'unknown actor "b"');
  assertThrows(() => model.scenario("s", g, { reward: 1, output: "a" }), UsageError, "not both");
  assertThrows(() => model.scenario("s", g.channel("a", "a", { tokens: 1e9 })), LimitError, "tokens pass the limit");
  assertThrows(() => model.transition("s1", "s3"), ModelError, 'unknown scenario "s3"');
  assertThrows(() => model.transition("s1", "s2").state("q", "s1"), ModelError, "states before transitions");
  assertThrows(() => model.expression("s1^omega").initial("s1"), ModelError, "an expression already");
  assertThrows(() => model.latency({ start: { t2: 1 } }), ModelError, 'unknown token "t2"');
});

Deno.test("verify rejects a wrong period, cycle or verdict", () => {
  for (const { model } of [twoModes(), twoModes().expression("(s1 + s2)^omega")]) {
    const data = scenarioThroughput(prepare(model), Budget.unlimited());
    const step = { ...data.cycle[0], state: "s2", scenario: "s2", delay: Rational.of(11) };
    const changes = [
      { period: Rational.of(18) },
      { period: Rational.of(11), cycle: [step] },
      { period: Rational.ZERO, cycle: [] },
      { status: "deadlock", period: null, deadlock: { scenario: "s1", blocked: [] } },
      { status: "inconsistent", period: null, mismatches: [{ from: "s1", to: "s2" }] },
    ];
    for (const change of changes) {
      assertThrows(() => verifyScenarioThroughput(model, { ...data, ...change }), VerificationError);
    }
  }
});

Deno.test("the time limit also ends the matrices and their powers, and leaves later answers right", () => {
  const wide = (tokens) => scenarios().scenario("s", graph().actor("a", { time: 6, concurrency: tokens }));
  const cut = wide(1500).expression("(s^1000000000)^omega").throughput({ timeLimit: 0 });
  assertEquals([cut.status, cut.period, cut.complete], ["unknown", undefined, false]);
  const model = wide(60).expression("(s^1000)^omega");
  assertEquals(model.throughput({ timeLimit: 0 }).period, undefined);
  assertEquals(String(model.throughput().period), "1/10");
});
