import { generate, graph, UsageError, VerificationError } from "../../../mod.ts";
import { liveCapacities } from "../../../lib/analysis/marking/marking.ts";
import { verifyTokens } from "../../../lib/analysis/marking/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { Rational } from "../../../lib/math/rational.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { pair, phasedGraphs, ring, runsForEver } from "../../oracles/liveness.ts";
import { fc, forAll, graphs } from "../../random.ts";

const METHODS = ["auto", "lp", "milp", "potentials", "greedy"];

/** All ways to put `total` tokens on the named channels. */
function placements([name, ...rest], total) {
  if (rest.length === 0) return [{ [name]: total }];
  return Array.from(
    { length: total + 1 },
    (_, own) => placements(rest, total - own).map((others) => ({ [name]: own, ...others })),
  ).flat();
}

Deno.test("sized graphs run, unless no capacities could make them", () => {
  forAll(fc.tuple(phasedGraphs(), fc.constantFrom(...METHODS)), ([g, method]) => {
    const result = g.liveCapacities({ method });
    const lifted = Object.fromEntries(g.channels.filter((c) => c.from !== c.to).map((c) => [c.name, Infinity]));
    assertEquals(result.status, runsForEver(g.withCapacities(lifted)) ? "feasible" : "deadlock");
    if (result.graph) assert(runsForEver(result.graph) && result.size >= result.lowerBound);
    assert(result.verify());
  }, 250);
});

Deno.test("marked graphs run", () => {
  forAll(fc.tuple(phasedGraphs({ shape: "strong" }), fc.constantFrom(...METHODS, "feedback-arcs")), ([g, method]) => {
    const result = g.liveMarking({ method });
    assert(runsForEver(result.graph) && result.verify());
  }, 150);
});

Deno.test("no size is below the enumerated minimum, which the default nearly always finds", () => {
  let [cases, optimal] = [0, 0];
  forAll(graphs({ maxActors: 3, maxExtraChannels: 1, maxPhases: 2, maxCycles: 3 }), (g) => {
    const { size, capacities, lowerBound } = g.liveCapacities();
    const names = Object.keys(capacities ?? {});
    if (names.length === 0) return;
    const spare = (total) => total - g.channels.reduce((sum, c) => sum + (c.from === c.to ? 0 : c.tokens), 0);
    const fits = (total) =>
      spare(total) >= 0 &&
      placements(names, spare(total)).some((space) =>
        runsForEver(g.withCapacities(
          new Map(names.map((name) => [
            name,
            space[name] + g.channels.find((c) => c.name === name).tokens,
          ])),
        ))
      );
    assert(!fits(lowerBound - 1));
    cases++;
    optimal += Number(size === lowerBound || !fits(size - 1));
  }, 40);
  assert(optimal >= 0.9 * cases && cases > 10);
});

Deno.test("the MILP finds the least marking that passes the sufficient condition", () => {
  forAll(graphs({ shape: "strong", maxActors: 3, maxExtraChannels: 1, maxPhases: 2, maxCycles: 3 }), (g) => {
    const [whole, relaxed] = [g.liveMarking({ method: "milp" }), g.liveMarking({ method: "lp" })];
    assert(whole.size <= relaxed.size && whole.graph.liveness({ method: "sc1" }).live);
    const names = Object.keys(whole.tokens);
    if (whole.size === 0) return;
    assert(!placements(names, whole.size - 1).some((tokens) => g.withTokens(tokens).liveness({ method: "sc2" }).live));
  }, 30);
});

Deno.test("capacities and markings for a period reach it", () => {
  const seen = { feasible: 0, infeasible: 0, deadlock: 0 };
  const methods = fc.constantFrom("lp", "milp", "potentials");
  forAll(
    fc.tuple(phasedGraphs({ maxActors: 4 }), fc.integer({ min: 1, max: 150 }), methods, fc.boolean()),
    ([g, halves, method, marks]) => {
      const options = { period: Rational.of(halves, 2), method };
      const result = marks ? g.liveMarking(options) : g.liveCapacities(options);
      seen[result.status]++;
      assert(result.verify());
      if (result.graph) assert(result.graph.throughput().period.le(options.period));
      if (!marks && result.bestPeriod) {
        assert(
          g.liveCapacities({ period: result.bestPeriod }).status !== "infeasible",
        );
      }
    },
    150,
  );
  assert(seen.feasible > 30 && seen.infeasible > 10);
});

Deno.test("Benazouz et al., Figure 1: 7 tokens of capacity, and 12 as SDF", () => {
  const g = pair({ produce: [2, 3, 1], consume: [2, 5] });
  for (const method of METHODS) assertEquals(g.liveCapacities({ method }).capacities, { ab: 7 });
  assertEquals([g.toSDF().liveCapacities().size, g.liveCapacities().guarantee], [12, "exact"]);
});

Deno.test("Lesparre, the SDF ring: 8 normalised tokens are proven live, and period 18 is its one-periodic best", () => {
  const g = ring([{ produce: 3, consume: 2, tokens: 4 }, { produce: 4, consume: 3, tokens: 3 }, {
    produce: 1,
    consume: 2,
  }])
    .withTimes({ t1: 2, t2: 3, t3: 1 }).withConcurrency(1);
  assertEquals(g.normalise().liveMarking({ method: "milp" }).size, 8);
  const tooFast = g.liveCapacities({ period: 17 });
  assertEquals([tooFast.status, String(tooFast.bestPeriod), tooFast.graph], ["infeasible", "18", null]);
  assert(g.liveCapacities({ period: 18 }).verify());
});

Deno.test("Lesparre, the CSDF ring: five normalised tokens suffice", () => {
  const g = ring([{ produce: [3], consume: [1, 1] }, { produce: [3, 1], consume: [1, 1, 1] }, {
    produce: [0, 1, 0],
    consume: [2],
  }]);
  assertEquals(g.normalise().liveMarking({ method: "milp" }).size, 5);
});

Deno.test("tokens go where they take the fewest bytes, and chosen channels alone change", () => {
  const g = ring([{ tokenSize: 9 }, { tokenSize: 2 }, { tokenSize: 5 }]);
  for (const method of METHODS) assertEquals(g.liveMarking({ method, unit: "bytes" }).tokens, { a1: 0, a2: 1, a3: 0 });
  assertEquals(g.liveMarking({ channels: ["a3"] }).tokens, { a3: 1 });
  assertEquals(g.liveMarking({ channels: [] }).status, "deadlock");
});

Deno.test("where fixed tokens fail the sufficient condition, the program gives way to execution and says so", () => {
  const g = ring([{ produce: 15, consume: 10, tokens: 20 }, { produce: 10, consume: 6 }, { produce: 6, consume: 15 }]);
  const result = g.liveCapacities({ method: "lp" });
  assertEquals([result.methods, result.verify()], [["greedy"], true]);
  assertStringIncludes(result.warnings[0], "does not apply");
});

Deno.test("a spent budget still gives live values", () => {
  const g = generate({ actors: 300, model: "csdf", seed: 3 });
  for (const method of METHODS) {
    const result = g.liveCapacities({ method, timeLimit: 0 });
    assert(!result.complete && result.graph.liveness().live);
  }
});

Deno.test("empty and inconsistent graphs are findings, and misuse is an error", () => {
  assertEquals([graph().liveCapacities().size, graph().actor("a").liveMarking({ period: 1 }).size], [0, 0]);
  assertEquals(pair({ produce: 2 }).channel("b", "a").liveMarking().status, "inconsistent");
  assertThrows(() => pair().liveCapacities({ method: "greedy", period: 4 }), UsageError, "knows no time");
  assertThrows(() => pair().liveCapacities({ period: 0 }), UsageError, "above 0");
});

Deno.test("verify() rejects tampered values and schedules", () => {
  const { model } = pair({ produce: 2, consume: 3 }).withConcurrency(1);
  const data = liveCapacities(model, { period: Rational.of(3) }, Budget.unlimited());
  const rejects = (changes, reason) =>
    assertThrows(() => verifyTokens(model, { ...data, ...changes }, "capacities"), VerificationError, reason);
  rejects({ capacities: { ab: 3 }, size: 3 }, "stops after");
  rejects({ capacities: { ab: data.size - 1 }, size: data.size - 1 }, "too early");
  rejects({ period: Rational.of(2) }, "too early");
  rejects({ status: "infeasible", bestPeriod: Rational.of(4) }, "within reach");
  rejects({ size: 1 }, "add up");
});
