import { parallelism } from "../../../lib/analysis/parallelism/parallelism.ts";
import { verifyParallelism } from "../../../lib/analysis/parallelism/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { makeExplicit } from "../../../lib/transform/explicit.ts";
import { graph, ModelError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { forAll, graphs } from "../../random.ts";
import { runningExample } from "../optimal/cases.ts";

/** Who runs in each tick of the periodic phase, for a strongly connected graph of serial actors that take time. */
function periodicTicks(model) {
  const { actors, channels } = makeExplicit(model).model;
  const [tokens, left, phase] = [channels.map((c) => c.tokens), actors.map(() => 0), actors.map(() => 0)];
  const [seen, ticks] = [new Map(), []];
  for (let key; !seen.has(key = [tokens, left, phase].join(";"));) {
    seen.set(key, ticks.length);
    actors.forEach(({ time }, a) => {
      if (left[a] > 0 || channels.some((c, i) => c.to === a && tokens[i] < c.consume[phase[a]])) return;
      channels.forEach((c, i) => tokens[i] -= c.to === a ? c.consume[phase[a]] : 0);
      left[a] = time[phase[a]];
    });
    ticks.push(left.map((time) => time > 0));
    actors.forEach(({ time }, a) => {
      if (left[a] === 0 || --left[a] > 0) return;
      channels.forEach((c, i) => tokens[i] += c.from === a ? c.produce[phase[a]] : 0);
      phase[a] = (phase[a] + 1) % time.length;
    });
  }
  return ticks.slice(seen.get([tokens, left, phase].join(";")));
}

Deno.test("weights equal tick-by-tick counts, and the added buffers keep the period", () => {
  forAll(graphs({ shape: "any", minTime: 1, maxPhases: 2, concurrency: [1] }), (g) => {
    const [result, { period }] = [g.parallelism(), g.throughput()];
    assert(result.verify() && result.guarantee === "exact");
    if (!period) return assertStringIncludes(result.finding, "deadlocks");
    assert(result.duration.eq(period.mul(result.iterations)));
    const [ticks, names] = [periodicTicks(result.graph.model), g.model.actors.map(({ name }) => name)];
    names.forEach((one, a) =>
      names.forEach((other, b) => {
        const counted = ticks.filter((running) => running[a] && running[b]).length;
        assert(result.overlap(one, other).mul(ticks.length).eq(result.duration.mul(counted)));
      })
    );
  }, 80);
});

Deno.test("zero and decimal times, the buffer rule, cuts and figures work", async () => {
  const g = graph("line").actor("a", { time: 0.5 }).actor("<b>", { time: 1.5 }).actor("c", { time: 0 }).channel(
    "a",
    "<b>",
  ).channel("<b>", "c");
  for (const result of [g.parallelism(), g.parallelism({ sizing: "minimal" })]) {
    assertEquals([String(result.overlap("a", "<b>").div(result.iterations)), result.verify()], ["1/2", true]);
  }
  const result = g.parallelism();
  assertEquals(
    [{ a: "x", "<b>": "y" }, { a: "x", "<b>": "x" }, { a: "x" }].map((places) => Number(result.cut(places).weight)),
    [0.5, 0, 0],
  );
  assertStringIncludes(await result.svg(), "&lt;b&gt;");
  assertEquals(result.toJSON().pairs, [{ actor: "a", other: "<b>", overlap: "1/2" }]);
  assertThrows(() => result.overlap("a", "d"), ModelError, '"d"');
  assert(graph("empty").parallelism().verify() && graph("idle").actor("a", { time: 0 }).parallelism().verify());
});

Deno.test("the verifier rejects a changed weight", () => {
  const data = parallelism(runningExample().model, "iterations", "test", Budget.unlimited());
  assertThrows(
    () => verifyParallelism({ ...data, overlap: data.overlap.with(0, 1) }),
    VerificationError,
    "another time",
  );
});
