import { verifyConsistency } from "../../../lib/analysis/consistency/verify.ts";
import { consistency } from "../../../lib/analysis/consistency/consistency.ts";
import { graph, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { fc, forAll, graphs } from "../../random.ts";

const total = (rates) => rates.reduce((a, b) => a + b);

/** The first balanced vector of cycle counts up to `most`, in an order that reaches the least one first. */
function searchBalance({ actors, channels }, most, counts = []) {
  const known = channels.filter(({ from, to }) => from < counts.length && to < counts.length);
  if (known.some((c) => counts[c.from] * total(c.produce) !== counts[c.to] * total(c.consume))) return null;
  if (counts.length === actors.length) return counts;
  for (let count = 1; count <= most; count++) {
    const found = searchBalance({ actors, channels }, most, [...counts, count]);
    if (found) return found;
  }
  return null;
}

Deno.test("the verdict and the repetitions agree with exhaustive search", () => {
  const edge = fc.tuple(fc.nat(3), fc.nat(3), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 3 }));
  const verdicts = new Set();
  forAll(fc.array(edge, { maxLength: 5 }), (edges) => {
    const g = graph().addActors(["0", "1", "2", "3"])
      .addChannels(edges.map(([from, to, produce, consume]) => ({ from: `${from}`, to: `${to}`, produce, consume })));
    const result = g.consistency();
    assertEquals(result.cycles && Object.values(result.cycles), searchBalance(g.model, 27));
    assert(result.verify());
    verdicts.add(result.consistent);
  });
  assertEquals(verdicts.size, 2);
});

Deno.test("cyclo-static repetitions count every phase", () => {
  forAll(graphs({ maxPhases: 3, shape: "any" }), (g) => {
    const expected = searchBalance(g.model, 4).map((cycles, a) => cycles * g.actors[a].time.length);
    assertEquals(Object.values(g.consistency().repetitions), expected);
  });
});

Deno.test("a conflict names its cycle, also where it runs against a channel", () => {
  const { conflict } = graph().addActors(["source", "a", "b", "c"]).channel("source", "a")
    .channel("a", "b", { produce: 2 }).channel("b", "c").channel("a", "c").consistency();
  assertEquals(conflict.actors, ["a", "b", "c"]);
  assertEquals(conflict.steps.map((step) => step.forward), [true, true, false]);
  assertEquals(String(conflict.gain), "2");
});

Deno.test("counts beyond 2^53 stay exact, and names stay names", () => {
  const g = graph().addActors(["__proto__", "b", "c"]).channel("__proto__", "b", { produce: 3 ** 20 })
    .channel("b", "c", { produce: 3 ** 20 });
  assertEquals(Object.entries(g.consistency().repetitions), [["__proto__", 1], ["b", 3 ** 20], ["c", 3n ** 40n]]);
  assertEquals(JSON.parse(JSON.stringify(g.consistency())).repetitions.c, String(3n ** 40n));
});

Deno.test("the empty graph and switched-off channels are consistent", () => {
  assertEquals(graph().consistency().repetitionSum, 0);
  const g = graph().addActors(["a", "b"]).channel("a", "b", { produce: 0, consume: 0 }).channel("a", "b", {
    produce: 2,
  });
  assertEquals(g.consistency().repetitions, { a: 1, b: 2 });
});

Deno.test("verify() rejects a wrong or a needlessly large vector", () => {
  const { model } = graph().addActors(["a", "b"]).channel("a", "b", { produce: 2 });
  for (const [cycles, reason] of [[{ a: 1, b: 3 }, "does not balance"], [{ a: 2, b: 4 }, "smaller"]]) {
    const forged = { ...consistency(model), cycles, repetitions: cycles };
    assertThrows(() => verifyConsistency(model, forged), VerificationError, reason);
  }
});
