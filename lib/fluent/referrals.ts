/** For each kind of model, what to call in place of the common questions that it does not answer. */
import { answers, refer } from "./display/referral.ts";
import { Hierarchy } from "./hierarchy/hierarchy.ts";
import { Mapping } from "./mapping/mapping.ts";
import { Platform } from "./platform/platform.ts";
import { PreesmScenario } from "./preesm/scenario.ts";
import { Diagram } from "./realtime/diagram.ts";
import { ResourceGraph } from "./resources/resource_graph.ts";
import { MappedScenarios } from "./scenarios/mapped.ts";
import { Scenarios } from "./scenarios/scenarios.ts";

refer(Hierarchy, "A hierarchy", (question) => `Call flatten().${question}().`);

refer(
  PreesmScenario,
  "A PREESM scenario",
  (question) => `Call mapping().complete().${question}() on its platform, or flatten().${question}() without it.`,
);

refer(Scenarios, "A scenario model", (question) => `Call graph(scenario).${question}() for one scenario.`);

refer(
  MappedScenarios,
  "A mapped scenario model",
  (question) =>
    "Call throughput() for its period. Without the processors, call " +
    `${answers(Scenarios.prototype, question) ? "" : "graph(scenario)."}` +
    `${question}() on the model that mapTo() was called on.`,
);

refer(ResourceGraph, "A graph with pools", (question) => {
  const instead = question === "simulate" || question === "latency"
    ? "throughput() for its best schedule"
    : "front() for the sizes of its pools";
  return `Call ${instead}, or graph.${question}() to leave the pools out.`;
});

refer(
  Mapping,
  "A mapping",
  (question) =>
    `Call simulate({ iterations: 1 }).makespan for one iteration, timing() for the worst case on shared buses, or ` +
    `graph.${question}({ from, to }) on unlimited processors.`,
);

refer(Platform, "A platform", (question) => {
  const call = question === "latency" ? "simulate({ iterations: 1 }).makespan" : `${question}()`;
  return `Put a graph on it: mapping(g, platform).complete().${call}.`;
});

refer(Diagram, "A block diagram", (question) => `Call toGraph().${question}().`);
