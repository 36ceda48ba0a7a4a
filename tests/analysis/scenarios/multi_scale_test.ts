import {
  graph,
  LimitError,
  ModelError,
  Rational,
  scenarioExpression,
  scenarios,
  UsageError,
  VerificationError,
} from "../../../mod.ts";
import { convolution, downSampler, upSampler } from "../../../examples/scenarios/mod.ts";
import { scenarioLatency } from "../../../lib/analysis/scenarios/latency.ts";
import { prepare } from "../../../lib/analysis/scenarios/prepare.ts";
import { verifyScenarioLatency } from "../../../lib/analysis/scenarios/verify.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { execute, wordsOf } from "../../oracles/scenarios.ts";
import { forAll } from "../../random.ts";
import { expressionText, randoms, ring, texts } from "./cases.ts";

/** The output times of a word, by the oracle. All scenarios have the same channels. */
function outputTimes(model, word, output) {
  const byName = new Map(model.model.scenarios.map((scenario) => [scenario.name, scenario]));
  const queues = model.model.scenarios[0].graph.channels.map(({ tokens }) => Array(tokens).fill(0));
  return word.flatMap((name) => {
    const { graph: { actors }, graph, repetitions } = byName.get(name);
    const counts = actors.map(({ name: actor }) =>
      repetitions?.get(actor) ?? model.graph(name).consistency().repetitions[actor]
    );
    return execute(
      graph,
      actors.map(({ time }) => time[0]),
      counts,
      queues,
    )[actors.findIndex((a) => a.name === output)];
  });
}

const lateness = (times, period) => Math.max(...times.map((time, k) => time - k * period));

Deno.test("the convolution has the printed and deduced matrices", () => {
  const model = convolution(9, 11);
  assertEquals(texts(model.matrix("ri")), ["2 . .", "4 2 .", ". . 0"]);
  assertEquals(texts(model.matrix("cm")), ["2 . .", "6 4 .", "13 11 2"]);
  assertEquals(texts(model.matrix("ro")), ["0 . .", ". 3 .", ". 9 2"]);
  assertEquals(["ri", "cm", "ro"].map((name) => texts(model.outputMatrix(name))), [[], ["13 11 2"], [". 9 2"]]);
  assertEquals(texts(model.matrix("ri^18 (ri^2 cm^7 ro^2)^9 ro^18")), ["198 . .", "434 432 .", "440 438 198"]);
  assert(model.throughput().throughput.eq("99/432"));
  assertEquals(model.simulate({ length: 22 }).outputs.map(Number), [53, 57]);
  assertEquals(Object.values(model.latency({ period: 5 }).vector).map(Number), [53, 51, 2]);
  assertEquals(Number(model.latency({ period: 5, start: { y: 10.5 } }).latency), 61.5);
  assertEquals(Number(model.expression("cm ro").latency({ period: 5 }).latency), 13);
  assertEquals(model.latency({ period: 4 }).status, "overrun");
});

Deno.test("the rows of Table 1 match", () => {
  const rows = [
    [convolution(8), "64/284", 49, 5],
    [convolution(32), "1024/4220", 145, 5],
    [convolution(128), "16384/66044", 529, 5],
    [convolution(512), "262144/1050620", 2065, 5],
    [convolution(2048), "4194304/16785404", 8209, 5],
    [downSampler(512), "65536/655616", 2063, 11],
    [downSampler(1024), "262144/2621952", 4111, 11],
    [upSampler(128), "65536/213247", 271, 4],
    [upSampler(512), "1048576/3408895", 1039, 4],
  ];
  for (const [model, throughput, latency, period] of rows) {
    const [fast, late] = [model.throughput(), model.latency({ period })];
    assert(fast.throughput.eq(throughput) && fast.verify() && late.verify());
    assertEquals([Number(late.latency), Number(fast.period.ceil())], [latency, period]);
  }
  assertEquals(Number(upSampler(128).latency().latency).toFixed(2), "333.02");
});

Deno.test("the convolution follows its closed forms, also beyond 2^53", () => {
  for (const [W, H] of [[9n, 11n], [640n, 480n], [10n ** 12n, 10n ** 11n]]) {
    const model = convolution(W, H);
    assert(model.throughput().period.eq(Rational.of(10n * (W + H - 2n) + 4n * (W - 2n) * (H - 2n), W * H)));
    assert(model.latency({ period: 5 }).latency.eq(4n * W + 17n));
  }
});

Deno.test("small frames give the output times of a simulation of every firing", () => {
  for (const model of [convolution(5, 4), upSampler(3, 4), downSampler(4, 6)]) {
    const [word] = wordsOf(model.model.expression, 3);
    const [times, run] = [outputTimes(model, word, "wr"), model.simulate({ length: word.length })];
    assertEquals(run.outputs.map(Number), times);
    assertEquals(Number(model.latency({ period: 12 }).latency), lateness(times, 12));
    assert(run.verify() && model.throughput({ compact: false }).period.eq(model.throughput().period));
  }
});

Deno.test("scenario φ of figure 4 has the printed matrices, throughput and latency", () => {
  const g = graph("φ").actor("P", { time: 4 }).actor("Q", { time: 2 }).actor("R", { time: 2 })
    .channel("P", "P", { name: "w", tokens: 1 }).channel("P", "Q")
    .channel("Q", "R", { name: "x", produce: 2, tokens: 1 }).channel("R", "Q", { name: "y", consume: 2, tokens: 1 })
    .channel("R", "R", { name: "z", tokens: 1 });
  const model = scenarios().scenario("φ", g, { output: "R" }).expression("φ^ω");
  assertEquals(texts(model.matrix("φ")), ["4 . . .", "6 4 2 4", "8 6 4 6", "8 6 4 6"]);
  assertEquals(texts(model.outputMatrix("φ")), [". 2 . 2", "8 6 4 6"]);
  assertEquals([String(model.throughput().throughput), String(model.latency().latency)], ["1/3", "5"]);
});

Deno.test("compaction keeps the throughput of random expressions", () => {
  forAll(randoms, (random) => {
    const model = ring(random, 3).model.expression(
      `${expressionText(random, 1)} (s0 ${expressionText(random, 3)})^omega`,
    );
    const [short, long] = [model.throughput(), model.throughput({ compact: false })];
    assertEquals(String(short.period), String(long.period));
    assert(short.verify() && long.verify() && model.compaction().verify() && model.latency().verify());
  }, 60);
});

Deno.test("the latency of random expressions is the worst of their words", () => {
  forAll(randoms, (random) => {
    const stars = random.next() < 0.5;
    const text = `s1 ${expressionText(random, stars ? 1 : 3, stars)} ${expressionText(random, 1, stars)}`;
    const model = ring(random, 3, () => ({ output: "b" })).model.expression(text);
    const period = random.int(1, 20);
    const words = wordsOf(model.model.expression, 4);
    if (words.length > 100) return;
    const result = model.latency({ period });
    assert(result.verify());
    if (result.status === "overrun") return assert(text.includes("*"));
    assertEquals(
      Number(result.latency),
      Math.max(...words.map((word) => lateness(outputTimes(model, word, "b"), period))),
    );
  }, 100);
});

Deno.test("only choices with one reward merge", () => {
  const model = convolution(4);
  assertEquals(
    model.expression("(ri ri (cm + ro)^1000000 (ri + cm) ro*)^omega").compaction().expression,
    "(S1 (S2 + S3) S4*)^omega",
  );
  assertEquals(model.expression("(cm + ro)^omega").throughput().criticalSequence, ["cm"]);
  const uneven = model.expression("(cm (ri + cm)^1000000)^omega");
  assertThrows(() => uneven.throughput(), LimitError, "one reward");
  assertEquals(uneven.latency({ period: 1e7 }).status, "live");
});

Deno.test("expressions read back, and a malformed one names its column", () => {
  forAll(randoms, (random) => {
    const expression = scenarioExpression(expressionText(random, 4));
    assertEquals(scenarioExpression(String(expression)).pattern, expression.pattern);
  });
  assertEquals(
    String(scenarioExpression("a").or("'b c'", "ε").star().followedBy("d^(2(1)+1e1)").omega()),
    '((a + "b c" + ())* d^12)^omega',
  );
  const mistakes = {
    "a (b": "column 5",
    "a) b": "column 2",
    "a + ": "scenario is missing",
    "a^": "needs a count",
    '"a': "never closed",
    "(a*)^omega": "empty sequence",
    "a^omega b": "never ends",
    "a^omega + b": '"b" ends',
    "": "column 1",
  };
  for (const [text, part] of Object.entries(mistakes)) assertThrows(() => scenarioExpression(text), UsageError, part);
  assertThrows(() => scenarioExpression("(".repeat(1e5)), UsageError, "nest deeper");
  assertThrows(() => scenarioExpression("a^W"), ModelError, 'unknown parameter "W"');
  assertThrows(() => downSampler(5), ModelError, "W = 5");
  assertThrows(() => convolution(4).expression("cn"), ModelError, 'Did you mean "cm"');
});

Deno.test("verify rejects a wrong latency", () => {
  const { model } = convolution(8);
  const data = scenarioLatency(prepare(model), Rational.of(5), new Map());
  for (
    const change of [{ latency: Rational.of(48) }, { latency: null, status: "overrun" }, { period: Rational.of(4) }]
  ) {
    assertThrows(() => verifyScenarioLatency(model, { ...data, ...change }), VerificationError);
  }
});
