import { singleRate } from "../../../lib/analysis/expansion/single_rate.ts";
import { graph, LimitError, ModelError } from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { oraclePeriod, oracleRepetitions, oracleStarts } from "../../oracles/self_timed.ts";
import { forAll, graphs } from "../../random.ts";
import { chain, inconsistent, ring } from "../throughput/examples.ts";

Deno.test("with rates 3 and 2 and two tokens, the consumer's second firing awaits the producer's first", () => {
  const g = graph("arc").addActors(["a", "b"]).channel("a", "b", {
    name: "c",
    produce: 3,
    consume: 2,
    tokens: 2,
    tokenSize: 8,
  });
  const describe = ({ channels }) => channels.map((c) => `${c.from}>${c.to} ${c.produce} ${c.tokens} ${c.tokenSize}`);
  assertEquals(describe(g.toSingleRate()), ["a_1>b_0 2 2 8", "a_0>b_1 2 0 8", "a_0>b_2 1 0 8", "a_1>b_2 1 0 8"]);
  assertEquals(describe(g.toHSDF()), ["a_1>b_0 1 1 16", "a_0>b_1 1 0 16", "a_0>b_2 1 0 8", "a_1>b_2 1 0 8"]);
});

Deno.test("in both expansions every firing starts when it does in the graph, and the period stays", () => {
  forAll(graphs({ shape: "any", maxPhases: 3, maxActors: 4, maxCycles: 3, concurrency: [1, 2, Infinity] }), (g) => {
    const repetitions = oracleRepetitions(g.model);
    const starts = oracleStarts(g.model, repetitions.map((count) => 2 * count));
    const expected = starts.flatMap((own, a) =>
      Array.from({ length: repetitions[a] }, (_, firing) => own.filter((_, n) => n % repetitions[a] === firing))
    );
    for (const expanded of [g.toHSDF(), g.toSingleRate()]) {
      assertEquals(oracleStarts(expanded.model, expected.map(() => 2)), expected);
      assertEquals(expanded.throughput().period, oraclePeriod(g.model));
    }
    assertEquals(g.toHSDF().kind, "hsdf");
  }, 150);
});

Deno.test("the ranges follow every single token from its producer to its consumer", () => {
  forAll(graphs({ maxPhases: 3 }), ({ model }) => {
    const [{ edges }, repetitions] = [singleRate(model), oracleRepetitions(model)];
    model.channels.forEach(({ from, to, produce, consume, tokens }, c) => {
      const stream = (rates, firings) =>
        Array.from({ length: firings }, (_, n) => Array.from({ length: rates[n % rates.length] }, (_, i) => [n, i]))
          .flat();
      const [made, taken] = [stream(produce, repetitions[from]), stream(consume, repetitions[to])];
      const expected = taken.map((reader, place) => {
        const distance = Math.max(0, Math.ceil((tokens - place) / made.length));
        return [place, ...made[place - tokens + distance * made.length], ...reader, distance];
      });
      const found = edges.filter((edge) => edge.channel === c).flatMap((e) =>
        Array.from(
          { length: e.count },
          (_, i) => [e.first + i, e.producer, e.producerOffset + i, e.consumer, e.consumerOffset + i, e.distance],
        )
      );
      assertEquals(found, expected);
    });
  }, 100);
});

Deno.test("an expansion that is too large, or does not exist, is refused with the reason", () => {
  assertThrows(() => chain(2, { produce: 1e9 }).toHSDF(), LimitError, "1000000001 actors");
  assertThrows(() => ring.toSingleRate({ maxActors: 8 }), LimitError, "Raise maxActors");
  assertThrows(() => inconsistent.toHSDF(), ModelError, "inconsistent");
  assertThrows(() => ring.withChannel("t1->t2", { threshold: 3 }).toHSDF(), ModelError, "has a threshold");
  assertEquals(graph().toHSDF().actors, []);
});

Deno.test("the DAG keeps the part of a channel that is not delayed, and a deadlock has none", () => {
  const pair = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 2, tokens: 1 });
  assertEquals(pair.toDAG().channels.map(({ from, to, produce, tokens }) => [from, to, produce, tokens]), [
    ["a_0", "b_0", [1], 0],
  ]);
  assertThrows(() => pair.channel("b", "a").toDAG(), ModelError, "deadlocks");
  forAll(graphs({ maxActors: 4 }), (g) => {
    if (!g.liveness().live) return void assertThrows(() => g.toDAG(), ModelError, "deadlocks");
    const dag = g.toDAG();
    assertEquals([dag.actors.length, dag.liveness().live], [g.toHSDF().actors.length, true]);
  });
});
