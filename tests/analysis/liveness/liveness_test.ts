import { graph, UsageError, VerificationError } from "../../../mod.ts";
import { liveness } from "../../../lib/analysis/liveness/liveness.ts";
import { verifyLiveness } from "../../../lib/analysis/liveness/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { pair, phasedGraphs, ring, runsForEver } from "../../oracles/liveness.ts";
import { forAll } from "../../random.ts";

const freed = (g, { capacities, tokens }) => g.withCapacities(capacities).withTokens(tokens);

Deno.test("agrees with firing one phase at a time, and every remedy works", () => {
  const seen = { live: 0, deadlock: 0 };
  forAll(phasedGraphs({ shape: "any", maxExtraChannels: 6 }), (g) => {
    for (const method of ["auto", "execution"]) {
      const result = g.liveness({ method });
      assertEquals(result.live, runsForEver(g));
      assert(result.verify());
      if (!result.live) assert(runsForEver(freed(g, result.remedy)));
      seen[result.status]++;
    }
  }, 500);
  assert(seen.live > 100 && seen.deadlock > 100);
});

Deno.test("SC1 and SC2 give the same mean, and prove only what is true", () => {
  const seen = { proven: 0, unproven: 0 };
  forAll(phasedGraphs({ shape: "strong" }), (g) => {
    const [first, second] = [g.liveness({ method: "sc1" }), g.liveness({ method: "sc2" })];
    assertEquals([first.live, String(first.cycleMean)], [second.live, String(second.cycleMean)]);
    if (first.live !== null) assertEquals(first.live, runsForEver(g));
    assert(first.verify() && second.verify());
    if (first.cycleMean) seen[first.cycleMean.lt(0) ? "proven" : "unproven"]++;
  }, 400);
  assert(seen.proven > 30 && seen.unproven > 30);
});

Deno.test("no token of a remedy is spare", () => {
  forAll(phasedGraphs({ shape: "strong", capacities: false }), (g) => {
    const { remedy } = g.liveness();
    for (const [name, count] of Object.entries(remedy?.tokens ?? {})) {
      assert(!runsForEver(freed(g, remedy).withTokens({ [name]: count - 1 })));
    }
  });
});

Deno.test("Benazouz et al., Figure 1: capacity 7 is proven live, and 6 deadlocks", () => {
  const buffer = (capacity) => pair({ produce: [2, 3, 1], consume: [2, 5], capacity });
  assertEquals(String(buffer(7).liveness({ method: "sc1" }).cycleMean), "-1/2");
  const failed = buffer(6).liveness({ method: "sc2" });
  assertEquals([failed.live, failed.status, String(failed.cycleMean), failed.complete], [null, "unknown", "0", true]);
  const exact = buffer(6).liveness();
  assertEquals(exact.remedy, { capacities: { ab: 7 }, tokens: {} });
  assertEquals(exact.starvedCycle.links.map((link) => link.needs), ["tokens", "space"]);
  assertStringIncludes(String(exact), "a lacks space for 1 token on ab");
});

Deno.test("Lesparre, Figure 2.16b: live, but not by the sufficient condition", () => {
  const g = (tokens) =>
    ring([{ produce: 15, consume: 10, tokens }, { produce: 10, consume: 6 }, { produce: 6, consume: 15 }]);
  assertEquals([g(20).liveness({ method: "sc1" }).live, g(20).liveness().live], [null, true]);
  assertEquals(g(25).liveness({ method: "sc1" }).live, true);
});

Deno.test("Lesparre, Figure 3.17: all 136 placements of 15 tokens pass, and 40 of the 120 of 14 deadlock", () => {
  const placements = (total) =>
    Array.from({ length: total + 1 }, (_, x) =>
      Array.from({ length: total + 1 - x }, (_, y) =>
        ring([
          { initialProduce: [2], produce: 6, consume: 4, threshold: 5, tokens: x },
          { produce: 4, consume: [2, 1], tokens: y },
          { produce: [1, 2], initialConsume: [6], consume: 6, tokens: total - x - y },
        ]))).flat();
  assertEquals(placements(15).filter((g) => g.liveness({ method: "sc2" }).live).length, 136);
  assertEquals(placements(14).filter((g) => g.liveness({ method: "sc2" }).live).length, 0);
  assertEquals(placements(14).filter((g) => !g.liveness().live).length, 40);
});

Deno.test("tokens below a step do not count", () => {
  const g = ring([{ produce: 2, consume: 2, tokens: 1 }, { produce: 2, consume: 2, tokens: 1 }]);
  assertEquals([g.liveness({ method: "sc1" }).live, g.liveness().live], [null, false]);
});

Deno.test("a producer may have to run many iterations ahead of an initial phase", () => {
  const g = (capacity) => pair({ initialConsume: [1000], capacity });
  assertEquals([g(999).liveness().live, g(1000).liveness({ method: "execution" }).live], [false, true]);
  assert(g(1000).liveness({ method: "execution" }).verify());
});

Deno.test("empty, lone and inconsistent graphs are findings", () => {
  assertEquals([graph().liveness().live, graph().actor("__proto__").liveness().live], [true, true]);
  const loop = graph().actor("x").channel("x", "x", { name: "__proto__" }).liveness();
  assertEquals(Object.entries(loop.remedy.tokens), [["__proto__", 1]]);
  const result = pair({ produce: 2 }).channel("b", "a", { tokens: 9 }).liveness();
  assertEquals([result.live, result.status, result.verify()], [false, "inconsistent", true]);
  assertThrows(() => graph().liveness({ method: "sc3" }), UsageError, "sc1");
});

Deno.test("counts beyond 2^53 stay exact", () => {
  const big = 2 ** 52;
  const g = (tokens) => ring([{ produce: big, consume: 1 }, { produce: 1, consume: big, tokens }]);
  assertEquals(g(big).liveness({ method: "execution" }).live, true);
  const result = g(big - 1).liveness({ method: "execution" });
  assertEquals([result.remedy.tokens, result.verify()], [{ a1: 1 }, true]);
});

Deno.test("a long execution is avoided by default, and unknown when cut short", () => {
  const g = pair({ produce: 1e12, consume: 1e12 + 1, capacity: 2e12 });
  assert(g.liveness().live && g.liveness().verify());
  const cut = g.liveness({ method: "execution", timeLimit: 0.01 });
  assertEquals([cut.live, cut.status, cut.complete], [null, "unknown", false]);
});

Deno.test("where execution is too long for a remedy, the sufficient condition gives one", () => {
  const result = pair({ produce: 1e12, consume: 1e12 + 1, capacity: 5 }).liveness({ timeLimit: 0.05 });
  assert(result.remedy.capacities.ab < 3e12 && result.verify());
});

Deno.test("a ring of 15,000 actors needs one token", () => {
  const result = ring(new Array(15_000).fill({})).liveness();
  assertEquals([result.starvedCycle.actors.length, Object.values(result.remedy.tokens)], [15_000, [1]]);
  assert(result.finding.length < 200 && result.verify());
});

Deno.test("verify() rejects tampered evidence", () => {
  const [dead, live] = [3, 4].map((capacity) => pair({ produce: 2, consume: 3, capacity }).model);
  const [deadlock, proof] = [liveness(dead, Budget.unlimited()), liveness(live, Budget.unlimited(), "sc1")];
  assertThrows(() => verifyLiveness(live, deadlock), VerificationError, "does not block");
  assertThrows(() => verifyLiveness(dead, proof), VerificationError, "prove nothing");
  assertThrows(() => verifyLiveness(dead, { ...proof, weights: [] }), VerificationError, "stops after");
  assertThrows(() => verifyLiveness(dead, { ...deadlock, remedy: { tokens: {}, capacities: {} } }), VerificationError);
});
