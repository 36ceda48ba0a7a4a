import { generate, graph, mapping, ModelError, platform } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { forAll } from "../../random.ts";
import { assertRunsLikeOracle, cases, drawing, duo } from "./support.ts";

const trio = platform("trio").processors(3);
const chain = graph("chain").actor("a", { time: 3 }).actor("b", { time: 4 }).actor("c", { time: 1 })
  .channel("a", "b", { name: "ab" }).channel("b", "c", { name: "bc" });

function dealt(g, chip, place) {
  return mapping(g, chip).assign(Object.fromEntries(g.model.actors.map(({ name }, a) => [name, `p${place(a)}`])));
}

const busiest = ({ loads }) => Math.max(...Object.values(loads).map(Number));

Deno.test("stages that share a processor no longer wait for the stage between them", () => {
  for (const g of [chain, chain.withCapacities({ ab: 2, bc: 2 })]) {
    const placed = mapping(g, duo).assign({ a: "p0", b: "p1", c: "p0" });
    assertEquals(String(placed.throughput().period), "8");
    assertEquals(String(placed.throughput({ priority: "pipelined" }).period), "4");
    assertEquals(String(assertRunsLikeOracle(mapping(g, duo).complete({ priority: "pipelined" })).period), "4");
    const found = mapping(g, duo).findMapping();
    assertEquals([String(found.period), found.guarantee, found.verify()], ["4", "exact", true]);
  }
});

Deno.test("complete() gives a prefix only if asked, and what cannot take one says how to avoid it", () => {
  assert(mapping(chain, duo).complete().allocateMemory().verify());
  assertThrows(() => mapping(chain, duo).findMapping().mapping.decisionStates(), ModelError, "pass it a priority");
  assert(mapping(chain, duo).findMapping({ priority: "critical-path" }).mapping.decisionStates().verify());
});

Deno.test("pipelined orders keep the busiest processor of an acyclic graph busy", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const g = generate({ actors: 8, repetitionSum: 24, acyclic: true, seed });
    const answer = dealt(g, trio, (a) => (a + seed) % 3).throughput({ priority: "pipelined" });
    assertEquals(Number(answer.period), busiest(answer));
  }
});

Deno.test("pipelined orders deadlock only if the graph does, and run as the oracle does", () => {
  forAll(cases(), ({ g, numbers }) => {
    const draw = drawing(numbers);
    const design = dealt(g, trio, () => draw(3)).complete({ priority: "pipelined" });
    assertEquals(design.liveness().live, g.liveness().live);
    if (g.liveness().live) assertRunsLikeOracle(design);
  }, 40);
});

Deno.test("a threshold that asks for more than later firings do still gets orders that run", () => {
  for (
    const [seed, chip] of [[1, trio], [1, trio.bus("bus", { latency: 0.25 })], [4, trio.bus("bus", { latency: 1 })]]
  ) {
    const placed = dealt(generate({ actors: 10, repetitionSum: 40, model: "pcg", seed }), chip, (a) => (a + seed) % 3);
    for (const priority of ["critical-path", "pipelined"]) {
      const answer = placed.throughput({ priority });
      assert(answer.status === "live" && Number(answer.period) >= busiest(answer));
    }
  }
});
