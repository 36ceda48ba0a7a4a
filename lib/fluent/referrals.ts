/** For each kind of model, and each result that holds one, what to call in place of the common questions that it does not answer. */
import { ClusterMemory, ClusterPacking } from "./clusters/results.ts";
import { answers, refer, referResult } from "./display/referral.ts";
import { Graph } from "./graph/graph.ts";
import { Hierarchy } from "./hierarchy/hierarchy.ts";
import { LiveCapacities } from "./liveness/tokens.ts";
import { Mapping } from "./mapping/mapping.ts";
import { FiringMerge } from "./merging/results.ts";
import { Platform } from "./platform/platform.ts";
import { PreesmScenario } from "./preesm/scenario.ts";
import { PreesmSchedule } from "./preesm/schedule.ts";
import { Diagram } from "./realtime/diagram.ts";
import { ResourceGraph } from "./resources/resource_graph.ts";
import { MappedScenarios } from "./scenarios/mapped.ts";
import { Scenarios } from "./scenarios/scenarios.ts";
import { DecisionStates } from "./scheduling/results.ts";
import { FoundMapping, MappingComparison } from "./search/mappings.ts";
import { Parallelism } from "./search/parallelism.ts";
import { OptimalSchedule } from "./search/schedules.ts";

refer(Graph, "A graph", {
  mapping: (question) => `Put it on a platform: mapping(g, platform().processors(2)).${question}().`,
  schedule: "Call simulate() or periodicSchedule() on unlimited processors, sequentialSchedules() on one, or " +
    "mapping(g, platform).optimalSchedule() on several.",
});

refer(Mapping, "A mapping", {
  graph: (question) =>
    `Call scheduledGraph().${question}() to keep its orders, or graph.${question}() to leave the platform out.`,
  schedule:
    "Call simulate() to run its orders, findMapping() to choose them, or optimalSchedule() for the best of all.",
  asGraph: "Give its .graph, or scheduledGraph() to keep its orders.",
});

refer(Platform, "A platform", {
  graph: (question) =>
    answers(Mapping.prototype, question)
      ? `Put a graph on it: mapping(g, platform).complete().${question}().`
      : `Call ${question}() on a graph.`,
  mapping: (question) => `Put a graph on it: mapping(g, platform).${question}().`,
  schedule: "Put a graph on it: mapping(g, platform).optimalSchedule().",
  asGraph: "The graph comes before the platform.",
});

refer(Hierarchy, "A hierarchy", {
  graph: (question) => `Call flatten().${question}().`,
  mapping: (question) => `Put it on a platform: mapping(h.flatten(), platform).${question}().`,
  schedule: "Call virtualDag().schedule({ processors }), or preesmScenario(h, platform).schedule().",
  asGraph: "Give its flatten().",
});

refer(PreesmScenario, "A PREESM scenario", {
  graph: (question) =>
    answers(Mapping.prototype, question)
      ? `Call mapping().complete().${question}() on its platform, or flatten().${question}() without it.`
      : `Call flatten().${question}().`,
  mapping: (question) => `Call mapping().${question}().`,
  asGraph: "Give its flatten(), or call its mapping() to keep its own platform.",
});

refer(Scenarios, "A scenario model", {
  graph: (question) => `Call graph(scenario).${question}() for one scenario.`,
  mapping: (question) =>
    `Call mapTo(platform) for all scenarios, or mapping(s.graph(scenario), platform).${question}() for one.`,
  schedule: "Call simulate() for a run, or mapTo(platform).orders for static orders.",
  asGraph: "Give its graph(scenario). To put all scenarios on a platform, call its mapTo(platform).",
});

refer(MappedScenarios, "A mapped scenario model", {
  graph: (question) => `Call application.graph(scenario).${question}() for one scenario without the processors.`,
  mapping: (question) => `Call mapping(m.application.graph(scenario), m.platform).${question}() for one scenario.`,
  schedule: "Call simulate() for a run; orders holds its static orders.",
  asGraph: "Give its application.graph(scenario).",
});

refer(ResourceGraph, "A graph with pools", {
  graph: (question) => {
    const sizes = /buffer|memory|capacit|processor/i.test(question);
    const instead = sizes ? "front() for the sizes of its pools" : "throughput() for its best schedule";
    return `Call ${instead}, or graph.${question}() to leave the pools out.`;
  },
  mapping: (question) => `Call mapping(r.graph, platform).${question}(), which leaves the pools out.`,
  schedule: "Call throughput(), whose result has the best schedule found.",
  asGraph: "Give its .graph, which leaves the pools out.",
});

refer(Diagram, "A block diagram", {
  graph: (question) => `Call toGraph().${question}().`,
  mapping: (question) => `Put it on a platform: mapping(d.toGraph(), platform).${question}().`,
  schedule: "Call toGraph().simulate().",
  asGraph: "Give its toGraph().",
});

for (const result of [FoundMapping, ClusterPacking, OptimalSchedule, PreesmSchedule]) {
  referResult(result, "mapping", Mapping);
}
for (const result of [LiveCapacities, FiringMerge, ClusterMemory, DecisionStates, Parallelism]) {
  referResult(result, "graph", Graph);
}
referResult(MappingComparison, "best.mapping", Mapping);
