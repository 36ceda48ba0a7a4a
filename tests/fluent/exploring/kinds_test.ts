import { compare, UsageError } from "../../../mod.ts";
import { assertBaseline, AssertionError, recordBaseline } from "../../../testing.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { MODELS } from "../files/kinds.ts";

const { platform, ...designs } = MODELS;
const slower = MODELS.resources.withCapacities({ cores: 1 });

Deno.test("compare() takes every model with a period, and gives a reason for what one lacks", async () => {
  const result = compare(designs);
  assert(result.verify() && await result.svg());
  const byKind = Object.fromEntries(result.designs.map((design) => [design.name, design]));
  for (const [kind, model] of Object.entries(designs)) {
    assertEquals(byKind[kind].period.value, model.throughput().period);
  }
  for (const kind of ["scenarios", "mapped-scenarios"]) {
    assertEquals(byKind[kind].latency.value, MODELS[kind].latency().latency);
    assertStringIncludes(byKind[kind].memory.reason, "one scenario");
  }
  assertEquals([byKind.resources.latency.value, byKind.resources.memory.value], [null, null]);
  const [drawn, translated] = compare(MODELS.diagram, MODELS.diagram.toGraph()).designs;
  assertEquals([drawn.latency, drawn.memory], [translated.latency, translated.memory]);
  assertStringIncludes(compare(designs, { from: "a", to: "b" }).designs[4].latency.reason, "between two actors");
  assertThrows(() => compare(platform, MODELS.graph), UsageError, "Put a graph on it");
});

Deno.test("differences name the pool, block or scenario, and not the application that both share", () => {
  const changed = (...pair) => compare(...pair).differences.map(({ what }) => what);
  assertEquals(changed(MODELS.resources, slower), ["pool cores: capacity"]);
  assertEquals(changed(MODELS.graph, MODELS.resources), ["pool cores", "pool heap"]);
  assertEquals(changed(MODELS.diagram, MODELS.diagram.block("more")), ["block more"]);
  assert(changed(MODELS.scenarios, MODELS["mapped-scenarios"]).every((what) => !/scenario|state/.test(what)));
});

Deno.test("a baseline holds every kind of model", () => {
  const file = Deno.makeTempFileSync({ suffix: ".json" });
  try {
    recordBaseline(designs, file);
    assertBaseline(designs, file, { strict: true });
    assertThrows(() => assertBaseline({ resources: slower }, file), AssertionError, "pool cores: capacity 2 → 1");
    const coarse = MODELS.scenarios.quantised(7);
    assertThrows(() => assertBaseline({ scenarios: coarse }, file), AssertionError, "the period rose");
  } finally {
    Deno.removeSync(file);
  }
});
