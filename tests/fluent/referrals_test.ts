import { answers, COMMON_QUESTIONS } from "../../lib/fluent/display/referral.ts";
import { graph, mapping, ModelError, platform, scenarios, sweep, UsageError } from "../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { MODELS } from "./files/kinds.ts";

Deno.test("every kind of model answers a common question, or says what to call instead", () => {
  for (const model of Object.values(MODELS)) {
    for (const question of COMMON_QUESTIONS.filter((one) => !answers(model, one))) {
      const { message } = assertThrows(() => model[question](), ModelError, `does not answer ${question}()`);
      assert(/\. (Call|Put) .*\(/.test(message), message);
    }
  }
  assertEquals(COMMON_QUESTIONS.filter((question) => !Object.values(MODELS).some((m) => answers(m, question))), []);
});

Deno.test("every application answers consistency, liveness and throughput", () => {
  for (const [kind, model] of Object.entries(MODELS).filter(([kind]) => kind !== "platform")) {
    const results = [model.consistency(), model.liveness({ timeLimit: 9 }), model.throughput({ timeLimit: 9 })];
    assertEquals([results[0].consistent, results[1].status, results[2].status], [true, "live", "live"], kind);
    assert(results.every((result) => result.verify()), kind);
  }
});

Deno.test("the advice can be followed", () => {
  const routes = [
    [MODELS.hierarchy, "flatten()", (model) => model.flatten()],
    [MODELS["preesm-scenario"], "mapping().complete()", (model) => model.mapping().complete()],
    [MODELS.scenarios, "graph(scenario)", (model) => model.graph("key")],
    [MODELS["mapped-scenarios"], "application.graph(scenario)", (model) => model.application.graph("key")],
    [MODELS.resources, "graph", (model) => model.graph],
    [MODELS.diagram, "toGraph()", (model) => model.toGraph()],
    [MODELS.platform, "mapping(g, platform).complete()", (model) => mapping(MODELS.graph, model).complete()],
  ];
  for (const [model, words, follow] of routes) {
    for (const question of ["simulate", "minimalBuffers", "memoryBounds"].filter((one) => !answers(model, one))) {
      assertThrows(() => model[question](), ModelError, `${words}.${question}()`);
      assert(follow(model)[question]().verify(), `${words}.${question}()`);
    }
  }
});

Deno.test("a question about processors or about a graph is referred to the model that has it", () => {
  const { platform: duo, graph: g, hierarchy: h, mapping: m, "preesm-scenario": scenario } = MODELS;
  const routes = [
    [g, "mapping(g, platform().processors(2))", "findMapping", mapping(g, duo)],
    [h, "mapping(h.flatten(), platform)", "findMapping", mapping(h.flatten(), duo)],
    [scenario, "mapping()", "findMapping", scenario.mapping()],
    [scenario, "flatten()", "bottlenecks", scenario.flatten()],
    [m, "scheduledGraph()", "bottlenecks", m.scheduledGraph()],
  ];
  for (const [model, words, question, other] of routes) {
    assertThrows(() => model[question](), ModelError, `${words}.${question}()`);
    assert(other[question]().verify(), `${words}.${question}()`);
  }
  assertThrows(() => h.latency({ from: "camera", to: "blur/kernel" }), UsageError, "flatten().latency({ from, to })");
});

Deno.test("a call that wants a graph says how to get one from any other model", () => {
  for (const [kind, model] of Object.entries(MODELS).filter(([kind]) => kind !== "graph")) {
    const { message } = assertThrows(() => mapping(model, MODELS.platform), UsageError);
    assert(/Give its|graph comes before/.test(message), `${kind}: ${message}`);
  }
});

Deno.test("static orders can deadlock a scenario model that is live", () => {
  const live = scenarios("one").scenario("only", graph().addActors(["a", "b"]).channel("a", "b"));
  const stuck = live.mapTo(platform().processors(1), { orders: { only: { p0: "b a" } } });
  const result = stuck.liveness();
  assertEquals([live.liveness().live, stuck.consistency().consistent, result.status], [true, true, "deadlock"]);
  assert(result.verify());
  assertStringIncludes(result.finding, "order");
});

Deno.test("a sweep that returns a platform is told what to call", async () => {
  const { failures } = await sweep({ n: [1] }, ({ n }) => platform().processors(n), { workers: 0 });
  assertStringIncludes(JSON.stringify(failures), "mapping(g, platform)");
});

Deno.test("a result that holds a model says to ask that", () => {
  const g = MODELS.graph;
  const open = mapping(g, platform().processors(2));
  const packed = mapping(g, platform().clusters(2, { memory: 999 })).packClusters();
  const held = [
    [open.findMapping(), "mapping"],
    [open.optimalSchedule(), "mapping"],
    [open.compareMappings({ methods: ["heft"] }), "best.mapping"],
    [MODELS["preesm-scenario"].schedule(), "mapping"],
    [packed, "mapping"],
    ...[packed.clusterMemory(), g.liveCapacities(), g.liveMarking(), g.mergeFirings(), g.parallelism()]
      .map((result) => [result, "graph"]),
    [MODELS.mapping.decisionStates(), "graph"],
  ];
  for (const [result, path] of held) {
    assertThrows(() => result.simulate(), ModelError, `Call .${path}.simulate().`);
    assert(path.split(".").reduce((holder, key) => holder[key], result).simulate().verify());
  }
  assertThrows(() => open.findMapping().toHSDF(), ModelError, "Ask its .mapping");
});

Deno.test("a sweep does not take a referral for a measure", async () => {
  const result = await sweep({ n: [1] }, () => mapping(MODELS.graph, platform().processors(1)).findMapping(), {
    workers: 0,
  });
  assertEquals(String(result.rows()[0].period), "11/3");
});
