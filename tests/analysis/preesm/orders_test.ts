import { hierarchy, ModelError, platform, preesmScenario } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { example } from "../../io/preesm/support.ts";
import { build, hierarchies } from "../../oracles/hierarchy.ts";
import { fc, forAll } from "../../random.ts";

Deno.test("as a mapping, a schedule keeps its processors, and its first iteration takes no longer", () => {
  const drawn = fc.tuple(hierarchies(), fc.integer({ min: 1, max: 3 }), fc.constantFrom("relaxed", "hierarchical"));
  let live = 0;
  forAll(drawn, ([spec, count, execution]) => {
    const schedule = preesmScenario(build(spec), platform().processors(count)).schedule({
      execution,
      transfers: false,
    });
    if (schedule.deadlock) return assertThrows(() => schedule.mapping, ModelError, "deadlocks");
    const { places } = schedule.mapping;
    assert(schedule.firings.every(({ firing, processor }) => processor === null || places[firing] === processor));
    assert(schedule.mapping.simulate({ iterations: 1 }).makespan.le(schedule.makespan));
    live++;
  }, 40);
  assert(live > 10);
});

Deno.test("the mapping of a scenario's schedule obeys its constraints, or there is a reason", () => {
  const scenario = example("scenario");
  const { mapping, makespan } = scenario.schedule();
  assert(mapping.throughput().period.le(makespan) && mapping.places.show === "Core0");
  assertThrows(() => scenario.schedule({ copies: true }).mapping, ModelError, "Leave out the option copies");
  const pair = hierarchy("pair").actor("a").actor("b").channel("a", "b", { tokenSize: 80 });
  const slow = preesmScenario(pair, platform().processors(2).link("p0", "p1", { bandwidth: 8 }), {
    constraints: { a: "p0", b: "p1" },
  });
  assertEquals(slow.schedule().mapping.orders, { p0: "a", p1: "b" });
  assertThrows(() => slow.schedule({ transfers: false }).mapping, ModelError, "period 10, and not 2");
});
