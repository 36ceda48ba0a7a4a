import { graph, LimitError, ModelError, VerificationError } from "../../../mod.ts";
import { normalisation, verifyNormalisation } from "../../../lib/analysis/normalisation/normalisation.ts";
import { precedences, verifyPrecedences } from "../../../lib/analysis/normalisation/precedences.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { pair, phasedGraphs, ring, runsForEver } from "../../oracles/liveness.ts";
import { forAll } from "../../random.ts";

Deno.test("Benazouz et al., Figure 3, from its totals: the multipliers, and an SDF collapse that SC1 cannot prove", () => {
  const g = graph("figure 3").addActors(["t1", "t2", "t3", "t4"])
    .channel("t1", "t2", { produce: 2, consume: 3, tokens: 3 })
    .channel("t2", "t3", { produce: 5, consume: 2, tokens: 1 })
    .channel("t3", "t1", { produce: 3, consume: 5, tokens: 2 })
    .channel("t1", "t4", { produce: 5, consume: 6 })
    .channel("t4", "t2", { produce: 4, consume: 5, tokens: 7 });
  const { multipliers, rates } = g.normalisation();
  assertEquals([Object.values(multipliers), Object.values(rates)], [[5, 3, 2, 2, 3], [10, 15, 6, 12]]);
  assertEquals(g.normalise().channels.map(({ tokens }) => tokens), [15, 3, 4, 0, 21]);
  assertEquals([String(g.liveness({ method: "sc1" }).cycleMean), g.liveness().live], ["5/4", true]);
});

Deno.test("rescaling can be undone, and changes neither liveness nor precedences", () => {
  forAll(phasedGraphs({ shape: "any" }), (g) => {
    const result = g.normalisation();
    assert(result.verify());
    assertEquals(g.normalise().denormalise(result.multipliers).model, g.model);
    for (const other of [g.normalise(), g.denormalise(), g.withUsefulTokens()]) {
      assertEquals(runsForEver(other), runsForEver(g));
      for (const { name } of g.channels) assertEquals(other.precedences(name).pairs, g.precedences(name).pairs);
    }
    for (const { name } of g.channels) {
      assert(g.precedences(name).verify() && g.precedences(name, { firings: 40 }).verify());
    }
  }, 100);
});

Deno.test("Lesparre, single arcs: useful tokens and precedences", () => {
  assertEquals([7, 4].map((tokens) => pair({ produce: 6, consume: 3, tokens }).withUsefulTokens().channels[0].tokens), [
    6,
    3,
  ]);
  const { pairs } = pair({ produce: 3, consume: 2, tokens: 2 }).precedences("ab");
  assertEquals(pairs, [{ producer: 0, consumer: 1 }, { producer: 1, consumer: 2 }]);
  assertEquals(pair({ threshold: 3 }).precedences("ab").pairs, [{ producer: 2, consumer: 0 }]);
});

Deno.test("the SDF collapse sums rates and times, and keeps a concurrency loop usable", () => {
  const g = pair({ produce: [2, 3, 1], consume: [2, 5] }).withTimes({ a: [1, 0.5, 2] }).channel("a", "a", { tokens: 1 })
    .toSDF();
  assertEquals([g.kind, g.model.channels[0].produce, String(g.model.actors[0].time), g.liveness().live], [
    "sdf",
    [6],
    "7/2",
    true,
  ]);
  assertThrows(() => pair({ threshold: 2 }).toSDF(), ModelError, "threshold");
});

Deno.test("what cannot be rescaled is explained", () => {
  const [p, q] = [2 ** 31 - 1, 2 ** 31 + 11];
  const wide = ring([{ produce: p, consume: p }, { produce: q, consume: q }]);
  assertEquals(wide.normalisation().rates.t1, BigInt(p) * BigInt(q));
  assertThrows(() => wide.normalise(), LimitError, "2^53");
  assertThrows(() => pair({ produce: 4, consume: 6 }).denormalise({ ab: 4 }), ModelError, "divisor of 2");
  assertThrows(() => pair({ produce: 2 }).channel("b", "a").normalise(), ModelError, "inconsistent");
});

Deno.test("verify() rejects tampered multipliers and pairs", () => {
  const { model } = pair({ produce: 3, consume: 2 });
  const [scaled, ordered] = [normalisation(model, ""), precedences(model, 0, undefined, "")];
  assertThrows(
    () => verifyNormalisation(model, { ...scaled, multipliers: { ab: 2 } }),
    VerificationError,
    "not normalised",
  );
  assertThrows(
    () => verifyNormalisation(model, { ...scaled, multipliers: { ab: 2 }, rates: { a: 6, b: 4 } }),
    VerificationError,
    "smaller",
  );
  assertThrows(
    () => verifyPrecedences(model, 0, { ...ordered, pairs: ordered.pairs.slice(0, 1) }),
    VerificationError,
    "lacks",
  );
  assertThrows(
    () => verifyPrecedences(model, 0, { ...ordered, pairs: [{ producer: 1, consumer: 0 }] }),
    VerificationError,
    "does not await",
  );
});
