import { MAPPING_METHODS } from "../../../lib/analysis/mapping_search/choices.ts";
import { MappingSearch } from "../../../lib/analysis/mapping_search/search.ts";
import { verifyMappingSearch } from "../../../lib/analysis/mapping_search/verify.ts";
import { Budget } from "../../../lib/math/budget.ts";
import { generate, graph, mapping, ModelError, platform, UsageError, VerificationError } from "../../../mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { on, runningExample } from "../optimal/cases.ts";

const QUICK = { population: 6, generations: 4 };

/** Every way to give the actors processors, with the first actor on p0. */
function allPlaces(g, count) {
  return g.model.actors.reduce(
    (all, { name }, a) =>
      all.flatMap((places) => Array.from({ length: a ? count : 1 }, (_, p) => ({ ...places, [name]: `p${p}` }))),
    [{}],
  );
}

Deno.test("every method agrees with an enumeration of all mappings", () => {
  forAll(fc.tuple(fc.nat(9999), fc.constantFrom([6, 2], [5, 3])), ([seed, [actors, count]]) => {
    const g = generate({ actors, seed, meanRepetitions: 2 });
    const [open, weights, places] = [on(g, count), g.parallelism(), allPlaces(g, count)];
    const cut = (assignment) => Number(weights.cut(assignment).weight);
    const fastest = Math.min(
      ...places.map((one) => Number(open.assign(one).complete({ priority: "heft" }).throughput().period)),
    );
    const comparison = open.compareMappings({ ...QUICK, seed, priority: "heft" });
    const by = Object.fromEntries(comparison.results.map((result) => [result.method, result]));
    assert(comparison.verify() && comparison.complete && Number(comparison.lowerBound) <= fastest);
    assertEquals(cut(by["max-cut"].places), Math.max(...places.map(cut)));
    for (const { name } of g.model.actors) {
      for (let p = 0; p < count; p++) assert(cut({ ...by.greedy.places, [name]: `p${p}` }) <= cut(by.greedy.places));
    }
    for (const result of comparison.results) {
      assert(Number(result.period) >= fastest && result.period.eq(result.mapping.throughput().period));
      assert(result.cut.mul(weights.iterations).eq(cut(result.places)));
    }
    assertEquals(Number(by.auto.period), fastest);
  }, 6);
});

Deno.test("any graph is mapped, and on one processor its period is its work", () => {
  forAll(
    fc.tuple(graphs({ shape: "any", maxPhases: 2, maxActors: 4 }), fc.constantFrom(...MAPPING_METHODS)),
    ([g, method]) => {
      const [solo, duo] = [1, 2].map((count) => on(g, count).findMapping({ method, ...QUICK }));
      assert(solo.verify() && duo.verify() && duo.finding.length > 0);
      if (!g.liveness().live) return assertEquals([solo.period, duo.period], [null, null]);
      assert(solo.guarantee === "exact" && solo.period.eq(solo.rows().reduce((work, row) => row.work.add(work), 0)));
    },
    50,
  );
  assertEquals(String(on(graph("empty"), 2).compareMappings().best.period), "0");
});

Deno.test("pins, co-location, types, orders and replicas are kept", () => {
  const g = generate({ actors: 7, seed: 3, meanRepetitions: 2 }).actor("filter", { time: 9, times: { dsp: 4 } });
  const chip = platform("chip").processors(3, { type: "arm" }).processor("d", { type: "dsp" });
  const open = mapping(g, chip).assign("a0", "p1").colocate("a1", "a2").order("p2", "a3").replicate("a4", ["p0", "p1"]);
  for (const { places, mapping: found } of open.compareMappings(QUICK).results.filter((result) => result.verify())) {
    assertEquals([places.a0, places.a1, places.filter, found.replicas.a4], ["p1", places.a2, "d", ["p0", "p1"]]);
    assertEquals(Object.keys(places).filter((name) => places[name] === "p2"), ["a3"]);
  }
});

Deno.test("slow links keep actors together", () => {
  const g = graph("pair").actor("a", { time: 2 }).actor("b", { time: 2 }).channel("a", "b");
  const periodWith = (latency) =>
    Number(mapping(g, platform("duo").processors(2).link("p0", "p1", { latency })).findMapping().period);
  assertEquals([periodWith(1), periodWith(50)], [2, 4]);
});

Deno.test("a seed repeats, the best so far never worsens, and a limit is reported", async () => {
  const open = on(generate({ actors: 12, seed: 5, meanRepetitions: 2 }), 3);
  const [first, again] = [0, 1].map(() => open.findMapping({ method: "hybrid-genetic", seed: 7, ...QUICK }));
  assertEquals(first.toJSON(), again.toJSON());
  assert(first.history.length > 1 && first.history.every((period, i) => i === 0 || period.le(first.history[i - 1])));
  assertFalse(open.findMapping({ method: "genetic", timeLimit: 0 }).complete);
  assertStringIncludes(await open.compareMappings({ methods: ["greedy", "genetic"], ...QUICK }).svg(), "upper bound");
  assertThrows(() => open.findMapping({ method: "gready" }), UsageError, "greedy");
  assertThrows(() => mapping(runningExample(), platform("none")).findMapping(), ModelError, '"u"');
});

Deno.test("the verifier rejects another period, bound, cut or pin", () => {
  const [open, budget] = [on(runningExample(), 2).assign("u", "p0"), Budget.unlimited()];
  const search = new MappingSearch(open.model, {}, "test", budget);
  const data = search.run("greedy", budget);
  const rejects = (given, change, reason) =>
    assertThrows(
      () => verifyMappingSearch(given.model, { ...data, ...change }, search.parallelism),
      VerificationError,
      reason,
    );
  rejects(open, { period: data.period.add(1) }, "another period");
  const crowded = new MappingSearch(open.assign(["v", "w"], "p0").model, {}, "test", budget).run("heft", budget);
  rejects(open, crowded, "gives the bound");
  rejects(open, { cut: data.cut.add(1) }, "another cut");
  rejects(on(runningExample(), 2).assign("u", "p1"), {}, "left its processor");
});
