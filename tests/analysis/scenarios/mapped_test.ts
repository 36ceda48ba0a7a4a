import { graph, ModelError, parse, platform, Rational, scenarios, VerificationError } from "../../../mod.ts";
import { scenarioLatency } from "../../../lib/analysis/scenarios/latency.ts";
import { prepare } from "../../../lib/analysis/scenarios/prepare.ts";
import { atLevels } from "../../../lib/analysis/scenarios/voltage/at_levels.ts";
import { mapScenarios } from "../../../lib/analysis/scenarios/voltage/mapped.ts";
import { Parametric } from "../../../lib/analysis/scenarios/voltage/parametric.ts";
import { verifyLatencyAt } from "../../../lib/analysis/scenarios/voltage/verify.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { execute } from "../../oracles/scenarios.ts";
import { forAll } from "../../random.ts";
import { randoms, ring } from "./cases.ts";

const duo = (switchTime) => platform().processors(2, { levels: [1, 2, 3], switchTime });
const pipe = (time) => graph("pipe", { concurrency: 1 }).actor("a", { time }).actor("b", { time: 3 }).channel("a", "b");
const modes = scenarios("modes").scenario("key", pipe(9)).scenario("delta", pipe(1));

/** A ring of two scenarios on two processors, and the time of each output of a word, token by token. */
function randomDesign(random) {
  const { parts, model } = ring(random, 2, () => ({ output: "c" }));
  const [host, switchTime] = [[0, 1, 2].map(() => random.int(0, 1)), random.int(0, 4)];
  const switching = random.pick(["change", "always"]);
  const factors = parts.map(() => [random.int(1, 3), random.int(1, 3)]);
  const turns = [0, 1].map((p) => parts[0].counts.flatMap((n, a) => host[a] === p ? Array(n).fill(a) : []));
  const byScenario = (make) => Object.fromEntries(parts.map(({ name }, s) => [name, make(s)]));
  const levels = byScenario((s) => ({ p0: factors[s][0], p1: factors[s][1] }));
  const texts = turns.flatMap((own, p) => own.length > 0 ? [[`p${p}`, own.map((a) => "abc"[a]).join(" ")]] : []);
  const orders = byScenario(() => Object.fromEntries(texts));
  const outputs = (word) => {
    const queues = [...parts[0].g.model.channels.map(({ tokens }) => Array(tokens).fill(0)), [0], [0]];
    return word.map((s, k) => {
      if (k > 0 && (switching === "always" || word[k - 1] !== s)) queues.slice(-2).forEach((q) => q[0] += switchTime);
      const times = parts[s].times.map((time, a) => time * factors[s][host[a]]);
      return execute(parts[s].g.model, times, parts[s].counts, queues, turns)[2][0];
    });
  };
  return { model, levels, outputs, map: (m) => m.mapTo(duo(switchTime), { orders, switching }) };
}

const WORDS = Array.from({ length: 256 }, (_, n) => Array.from({ length: 8 }, (_, bit) => n >> bit & 1));

Deno.test("a run on processors is that of the tokens, with levels and switching times", () => {
  forAll(randoms, (random) => {
    const [{ model, levels, outputs, map }, word] = [randomDesign(random), random.pick(WORDS)];
    const run = map(model).simulate({ sequence: word.map((s) => `s${s}`), levels });
    assertEquals(run.outputs.map(Number), outputs(word));
    assert(run.verify() && run.makespan.ge(run.outputs.at(-1)));
  }, 60);
});

Deno.test("the latency on processors is the worst over all sequences", () => {
  forAll(randoms, (random) => {
    const { model, levels, outputs, map } = randomDesign(random);
    const worst = (words, period) =>
      words.flatMap(outputs).map((time, k) => Rational.from(time).sub(period.mul(k % 8)))
        .reduce((a, b) => Rational.max(a, b));
    const free = map(model).latency({ levels });
    assertEquals([free.period, free.verify()], [map(model).throughput({ levels }).period, true]);
    assertEquals(free.latency, worst(WORDS, free.period));
    const period = Rational.of(random.int(0, 40), 2);
    const framed = map(model.expression("s1^2 (s0 + s1)^6")).latency({ levels, period });
    assertEquals([framed.latency, framed.verify()], [worst(WORDS.filter(([a, b]) => a && b), period), true]);
    if (free.period.gt(0)) assertEquals(map(model).latency({ levels, period: free.period.div(2) }).status, "overrun");
  }, 25);
});

Deno.test("the levels and the critical sequence of one answer feed the next", () => {
  const design = modes.mapTo(duo(1), { places: { a: "p0", b: "p1" } });
  const { levels, period } = design.scaleVoltage({ period: 20 });
  assertEquals(design.latency({ levels }).period, period);
  for (const model of [modes, design, modes.expression("(key delta^2)^omega")]) {
    const run = model.simulate({ sequence: model.throughput().criticalSequence });
    assert(run.sequence.includes("key") && run.verify());
  }
  assertEquals(parse(JSON.stringify(design)).application.toJSON(), modes.toJSON());
  assertEquals(design.platform.parts.length, 2);
});

Deno.test("orders that deadlock, and scenarios without orders, are named", () => {
  const stuck = modes.mapTo(duo(0), { orders: { key: { p0: "b a" } } });
  assertEquals([stuck.latency().status, stuck.latency().verify()], ["deadlock", true]);
  assertThrows(() => stuck.simulate(), ModelError, "static orders");
  const keysOnly = modes.expression("key^omega").mapTo(duo(0));
  assertThrows(() => keysOnly.simulate({ sequence: "delta" }), ModelError, '"delta"');
});

Deno.test("verify() rejects a latency that leaves out the switching time", () => {
  const parametric = new Parametric(mapScenarios(prepare(modes.model), duo(5).model, {}, "test"));
  const [{ mapped, grouping }, point] = [parametric, parametric.levels.map(() => 0)];
  const data = scenarioLatency({ ...atLevels(parametric, point), handover: undefined }, Rational.of(9), new Map());
  assertThrows(() => verifyLatencyAt(mapped, grouping, parametric.table(point), data), VerificationError);
});
