/** A scenario's schedule as static orders on the graph with an actor per firing. */
import { bucket, buckets, topologicalOrder } from "../../math/digraph.ts";
import type { Deployment } from "../../model/deployment.ts";
import type { GraphModel } from "../../model/graph.ts";
import { timeOn } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { MappingDraft } from "../../model/mapping_draft.ts";
import { foldNames } from "../../model/order.ts";
import { partsOf } from "../../model/platform.ts";
import type { FiringScheduleData } from "../virtual_dag/schedule.ts";
import { constrainedMapping } from "./constraints.ts";

/** The first firing that the schedule gives more than its actor's time, for copying. */
export function firstCopy(
  { firings }: FiringScheduleData,
  graph: GraphModel,
  { platform }: Deployment,
): string | undefined {
  const types = new Map(partsOf(platform, "processor").map(({ name, type }) => [name, type]));
  return firings.find(({ processor, start, end }, a) =>
    processor !== null && !end.sub(start).eq(timeOn(graph.actors[a], types.get(processor))![0])
  )?.firing;
}

/** The mapping of `graph` in which each processor repeats its part of the schedule. */
export function scheduledMapping(
  { firings, processors }: FiringScheduleData,
  graph: GraphModel,
  deployment: Deployment,
): MappingModel {
  const within = graph.channels.filter(({ tokens }) => tokens === 0);
  const dag = { nodes: firings.length, from: within.map(({ from }) => from), to: within.map(({ to }) => to) };
  const [sorted, incoming] = [Array.from(topologicalOrder(dag)!), buckets(dag.nodes, dag.to)];
  const places: string[] = new Array(dag.nodes);
  // A firing that needs no processor directly follows the last one that it waits for, where it delays nothing.
  for (const a of sorted) {
    const last = Array.from(bucket(incoming, a), (e) => dag.from[e]).find((b) => firings[b].end.eq(firings[a].start));
    places[a] = firings[a].processor ?? (last === undefined ? processors[0] : places[last]);
  }
  sorted.sort((a, b) => firings[a].start.compare(firings[b].start) || firings[a].end.compare(firings[b].end));
  const [draft, sequences] = [
    new MappingDraft(constrainedMapping(graph, deployment)),
    Map.groupBy(sorted, (a) => places[a]),
  ];
  for (const processor of processors.filter((name) => sequences.has(name))) {
    const loop = foldNames(sequences.get(processor)!.map((a) => graph.actors[a].name));
    draft.order(processor, { prefix: [], loop }, "The mapping of a schedule");
  }
  return draft.freeze();
}
