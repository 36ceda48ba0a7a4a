/** The graph that any mapping runs as, on processors or on clusters. */
import { listOf, show } from "../../base/text.ts";
import { type Budget, giveUp } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import { unusedTiming } from "../../model/applications.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";
import { type Time, toTime } from "../../model/time.ts";
import { mappedGraph } from "../clusters/mapped_graph.ts";
import { type Preparation, summarise } from "../clusters/prepared.ts";
import { balance } from "../consistency/balance.ts";
import { SELF_TIMED } from "../throughput/throughput.ts";
import { type Scheduled, scheduled, type ScheduleSettings } from "./scheduled.ts";

/** What analyses of a mapping work on. */
export interface Running {
  readonly mapping: MappingModel;
  readonly graph: GraphModel;
  /** How many iterations of the application one iteration of `graph` holds. */
  readonly iterations: bigint;
  /** Present for a consistent graph on processors. */
  readonly scheduled?: Scheduled;
  /** Present on clusters. */
  readonly preparation?: Preparation;
  readonly semantics: string;
  readonly warnings: readonly string[];
}

/** Whether the actors are, or can only be, on clusters. */
export function isOnClusters({ platform, places }: MappingModel): boolean {
  const clusters = new Set(partsOf(platform, "cluster").map(({ name }) => name));
  if (clusters.size === 0) return false;
  return partsOf(platform, "processor").length === 0 || [...places.values()].some((place) => clusters.has(place));
}

/** A scheduled graph with the words that results use for it. */
export function runningOf(
  encoded: Scheduled,
  { contention = true, priority = "critical-path" }: ScheduleSettings,
): Running {
  const { design: { mapping, transfers }, graph, iterations, enforced } = encoded;
  const inForce = new Set(enforced.map(({ resource }) => resource));
  const listed = encoded.listed.filter((name) => inForce.has(name)).map(show);
  const links = contention ? "; links carry one token at a time" : "; links carry any number of tokens at once";
  const chosen = `No order was given for ${listOf(listed)}, so the list scheduler chose, by ${priority} priority. ` +
    'complete() tries more rules and keeps the orders, and priority "pipelined" overlaps iterations.';
  const unordered = encoded.design.resources.filter(({ name }) => !encoded.orders.has(name)).map(({ name }) =>
    show(name)
  );
  const hopeless = `No order of ${
    listOf(unordered)
  } could avoid the deadlock, so none is imposed, and firings may overlap there.`;
  const warnings = [
    ...listed.length > 0 ? [chosen] : [],
    ...unordered.length > 0 ? [hopeless] : [],
    ...unusedTiming(mapping),
  ];
  const semantics = `static orders${transfers.length > 0 ? links : ""}; ${SELF_TIMED}`;
  return { mapping, graph, iterations, scheduled: encoded, semantics, warnings };
}

/** An inconsistent graph has no orders, and comes back as it is, for the analysis to find that. */
export function running(mapping: MappingModel, where: string, settings: ScheduleSettings, budget: Budget): Running {
  const plain = { mapping, iterations: 1n, semantics: SELF_TIMED };
  if (isOnClusters(mapping)) {
    const { graph, prepared } = mappedGraph(mapping, where, budget.part(0.5));
    // The unsplit graph lacks the transfers, so its answers would be wrong for a design that more time could size.
    if (prepared.obstacle && !prepared.complete) giveUp();
    const obstacle = prepared.obstacle ? [`The buffers are neither sized nor split: ${prepared.obstacle}.`] : [];
    return {
      ...plain,
      graph,
      preparation: summarise(prepared),
      warnings: [...prepared.warnings, ...obstacle, ...unusedTiming(mapping)],
    };
  }
  if ("conflict" in balance(mapping.graph)) return { ...plain, graph: mapping.graph, warnings: [] };
  return runningOf(scheduled(mapping, where, settings), settings);
}

/** Stands in for a mapping whose graph was not ready within the budget. Nothing may be concluded from its `graph`. */
export function unprepared(mapping: MappingModel): Running {
  const warning = `The budget ended while the design of ${show(mapping.graph.name)} was being prepared. ` +
    "Raise timeLimit, or memoryLimit if there was time left.";
  return {
    mapping,
    graph: mapping.graph,
    iterations: 1n,
    semantics: `static orders; ${SELF_TIMED}`,
    warnings: [warning],
  };
}

/** What `ask` answers, or else `unknown` if the budget is overdue while `ask` is still building graphs. */
export function unlessOverdue<T>(mapping: MappingModel, budget: Budget, ask: () => T, unknown: (run: Running) => T): T {
  return budget.attempt(ask) ?? unknown(unprepared(mapping));
}

/** The graph with its times divided, so that its period is that of one iteration of the application. */
export function perIteration({ graph, iterations }: Pick<Running, "graph" | "iterations">): GraphModel {
  if (iterations === 1n) return graph;
  const divided = (times: readonly Time[]) => times.map((time) => toTime(Rational.from(time).div(iterations)));
  const actors = graph.actors.map(({ bestTime: _bestTime, time, initialTime, ...actor }) => (
    { ...actor, time: divided(time), ...initialTime && { initialTime: divided(initialTime) } }
  ));
  return { ...graph, actors };
}
