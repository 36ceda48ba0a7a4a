import { generate, LimitError, UsageError } from "../../../mod.ts";
import { strongComponents, topologicalOrder, weakComponents } from "../../../lib/math/digraph.ts";
import { sum } from "../../../lib/math/integer.ts";
import { GraphDraft } from "../../../lib/model/graph_draft.ts";
import { topology } from "../../../lib/model/graph_queries.ts";
import { assert, assertEquals, assertNotEquals, assertThrows } from "../../assert.ts";
import { runsForEver } from "../../oracles/liveness.ts";
import { fc, forAll } from "../../random.ts";

const recipes = fc.record({
  actors: fc.integer({ min: 1, max: 12 }),
  model: fc.constantFrom("sdf", "csdf", "pcg"),
  seed: fc.nat(),
  degree: fc.constantFrom([1, 3], [0, 1], 1, [0, 4], [2, 2]),
  parallelChannels: fc.boolean(),
  marking: fc.constantFrom("potentials", "potentials", "greedy", "lp", "feedback-arcs"),
}).chain((recipe) =>
  fc.constantFrom({}, { acyclic: true }, { stronglyConnected: true }, { selfLoops: true }, { normalised: true })
    .map((shape) => ({ ...recipe, ...shape }))
);

Deno.test("graphs are well formed, connected and live, and have the shape that was asked for", () => {
  forAll(recipes, (recipe) => {
    const g = generate(recipe);
    const { model } = g;
    const network = topology(model);
    assertEquals(GraphDraft.of(model).freeze(), model);
    assertEquals([model.actors.length, weakComponents(network).count], [recipe.actors, 1]);
    assert(runsForEver(g));
    if (recipe.acyclic) assert(topologicalOrder(network));
    if (recipe.stronglyConnected) assertEquals(strongComponents(network).count, 1);
    if (recipe.normalised) assert(Object.values(g.normalisation().multipliers).every((multiplier) => multiplier === 1));
    if (!recipe.selfLoops) assert(model.channels.every(({ from, to }) => from !== to));
    if (!recipe.parallelChannels) assert(model.channels.every(({ name }) => !name.includes("#")));
    for (const ends of [network.from, network.to]) {
      assert([...Map.groupBy(ends, (a) => a).values()].every(({ length }) => length <= [recipe.degree].flat().at(-1)));
    }
    if (recipe.actors > 1) assertEquals(sum(Object.values(g.consistency().cycles)), 5 * recipe.actors);
  }, 150);
});

Deno.test("a seed fixes the graph", () => {
  const make = (seed) => generate({ actors: 40, model: "pcg", seed });
  assertEquals(make(5).model, make(5).model);
  assertNotEquals(make(5).model.channels, make(6).model.channels);
  assertEquals(["sdf", "csdf", "pcg"].map((model) => generate({ model }).kind), ["sdf", "csdf", "pcg"]);
});

Deno.test("a large graph has the mean and the least degree, and passes the sufficient condition", () => {
  const g = generate({ actors: 1000, model: "csdf", normalised: true });
  const { from, to } = topology(g.model);
  assertEquals([from.length, new Set(from).size, new Set(to).size], [2000, 1000, 1000]);
  assert(g.liveness({ method: "sc2" }).live);
});

Deno.test("rates, times and the repetition sum stay in their ranges", () => {
  forAll(fc.tuple(fc.integer({ min: 2, max: 30 }), fc.nat()), ([actors, seed]) => {
    const g = generate({ actors, seed, repetitionSum: 5 * actors, degree: [0, 4], rates: [1, 9], time: [400, 1000] });
    assertEquals(g.consistency().repetitionSum, 5 * actors);
    assert(g.model.channels.every(({ produce, consume }) => [...produce, ...consume].every((r) => r >= 1 && r <= 9)));
    assert(g.model.actors.every(({ time: [time] }) => time >= 400 && time <= 1000));
  }, 40);
  assertEquals(generate({ rates: 1 }).kind, "hsdf");
  assert(generate({ actors: 30, meanRepetitions: 1e5 }).liveness().live);
});

Deno.test("contradictions and misspellings are explained", () => {
  assertThrows(() => generate({ tasks: 5 }), UsageError, 'Did you mean "actors"');
  assertThrows(() => generate({ phases: 3 }), UsageError, 'model: "csdf"');
  assertThrows(() => generate({ degree: [3, 1] }), UsageError, "[least, most]");
  assertThrows(() => generate({ acyclic: true, selfLoops: true }), UsageError, "exclude each other");
  assertThrows(() => generate({ rates: [1, 2], meanRepetitions: 9 }), UsageError, "Widen rates");
  assertThrows(
    () => generate({ actors: 100, normalised: true, meanRepetitions: 999 }),
    LimitError,
    "fewer repetitions",
  );
});
