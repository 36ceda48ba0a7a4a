import { generate, graph, load, Rational, UsageError, VerificationError } from "../../../mod.ts";
import { minimalLatency } from "../../../lib/analysis/latency/minimal.ts";
import { verifyLatency } from "../../../lib/analysis/latency/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { oracleLatency } from "../../oracles/latency.ts";
import { expectedRecords, sharedGraph, sharedTest } from "../../shared.ts";
import { AB, forLiveGraphs, ring } from "./cases.ts";

const pair = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 });

Deno.test("the counterexample has minimal latency 2, along a and b", () => {
  const result = ring.latency(AB);
  assertEquals([String(result.latency), result.offset, result.needed], ["2", 0, { a: 2, b: 2, c: 0 }]);
  assertEquals(result.path.map(({ actor }) => actor), ["a", "b"]);
  assert(result.verify());
});

sharedTest("every published minimal latency is matched", () => {
  const records = expectedRecords("sdf", "csdf").filter(({ latency }) => latency);
  assert(records.length >= 7);
  for (const { file, latency: { from, to, value } } of records) {
    const result = load(sharedGraph(file)).latency({ from, to });
    assertEquals(String(result.latency), String(value), file);
    assert(result.verify());
  }
});

Deno.test("latency, offset and needed work agree with the unfolded firings", () => {
  forLiveGraphs((g, ends, from, to) => {
    const [result, expected] = [g.latency(ends), oracleLatency(g.model, from, to, 24)];
    assert(result.verify());
    if (result.offset >= 24) return;
    if (!expected) return assertEquals([result.status, result.latency], ["independent", null]);
    const { latency, offset, singleProcessor, path } = result;
    assertEquals(
      [latency, offset, singleProcessor].join(),
      [expected.delays[0], expected.offset, expected.work].join(),
    );
    assertEquals([path[0].actor, path.at(-1).actor, path.at(-1).end].join(), [ends.from, ends.to, latency].join());
    path.forEach(({ start }, i) => assert(start.eq(path[i - 1]?.end ?? 0)));
  }, 200);
});

Deno.test("graphs with initial phases and thresholds are measured in their steady state", () => {
  const late = graph("late").actor("a", { time: 2 }).actor("b", { time: 3, initialTime: [50] })
    .channel("a", "b", { initialConsume: [4], threshold: 3 });
  assertEquals([String(late.latency(AB).latency), late.latency(AB).offset], ["5", -6]);
  for (let seed = 0; seed < 20; seed++) {
    const g = generate({ actors: 4, model: "pcg", seed });
    const result = g.latency({ from: g.actors[0].name, to: g.actors[3].name });
    assert(result.verify());
    assertEquals(result.path.at(-1)?.end ?? null, result.latency);
  }
});

Deno.test("an independent destination, deadlock and inconsistency are findings", async () => {
  const cases = [
    [pair.channel("b", "a"), "independent", "b does not depend on a"],
    [pair.channel("a", "b").channel("b", "a"), "deadlock", "deadlocks on the cycle"],
    [pair.channel("a", "b").channel("a", "b", { produce: 2 }), "inconsistent", "is inconsistent"],
  ];
  for (const [g, status, words] of cases) {
    for (const result of [g.latency(AB), g.latencySchedule(AB), g.latencyFront(AB)]) {
      assertEquals([result.status, result.latency ?? null, result.verify()], [status, null, true]);
      assertStringIncludes(result.finding, words);
    }
  }
  assertStringIncludes(await cases[0][0].latency(AB).svg(), "source and destination");
});

Deno.test("a capacity makes a producer depend on its consumer", () => {
  const result = pair.channel("b", "a", { capacity: 4 }).latency(AB);
  assertEquals([String(result.latency), result.offset], ["5", 4]);
});

Deno.test("times and token counts of any size stay exact", () => {
  const g = pair.withTimes({ a: 0.1, b: 2n ** 70n }).channel("a", "b", { produce: 2, tokens: 10 ** 15 });
  assertEquals(g.latency(AB).latency, Rational.of(2n ** 71n).add("1/10"));
  assertEquals(g.latency(AB).offset, 5 * 10 ** 14);
  assert(g.latency(AB).verify());
});

Deno.test("a long chain needs no recursion, and names are free", () => {
  const names = Array.from({ length: 20_000 }, (_, i) => ["src", "__proto__", "dst"][i] ?? `n${i}`);
  const chain = graph("chain").addActors(names.map((name) => ({ name })))
    .addChannels(names.slice(1).map((to, i) => ({ from: names[i], to })));
  const result = chain.latency({ from: "src", to: names.at(-1) });
  assertEquals([String(result.latency), result.path.length, result.needed["__proto__"]], ["20000", 20_000, 1]);
});

Deno.test("a limit gives bounds", () => {
  const result = pair.channel("a", "b", { produce: 1e12 }).latency({ ...AB, memoryLimit: 1 });
  assertEquals([result.status, result.complete, result.latency], ["unknown", false, undefined]);
  assertEquals(String(result.singleProcessor), "3000000000002");
  assert(result.lowerBound.gt(1000) && result.verify());
});

Deno.test("bad options name the remedy", () => {
  assertThrows(() => ring.latency(), UsageError, 'latency({ from: "a", to: "b" })');
  assertThrows(() => ring.latency({ source: "a", to: "b" }), UsageError, 'Did you mean "from"');
  assertThrows(() => ring.latency({ from: "a", to: "z" }), Error, 'unknown actor "z"');
  assertThrows(() => ring.latency({ ...AB, period: 2 }), UsageError, "latencySchedule");
  assertThrows(() => ring.latencySchedule({ ...AB, method: "four-phase", period: 2 }), UsageError, "takes no period");
});

Deno.test("verify rejects tampered latencies", () => {
  const ends = { from: 0, to: 1 };
  const { data } = minimalLatency(ring.model, ends, Budget.unlimited());
  const changes = [
    { latency: Rational.of(1) },
    { singleProcessor: Rational.of(3) },
    { offset: 1 },
    { prologue: { a: 0, b: 0, c: 1 } },
    { needed: { a: 2, b: 2, c: 1 } },
    { status: "independent", latency: null },
    { status: "deadlock", latency: null },
  ];
  for (const change of changes) {
    assertThrows(() => verifyLatency(ring.model, ends, { ...data, ...change }), VerificationError);
  }
});
