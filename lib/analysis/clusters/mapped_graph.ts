/** From a mapping onto clusters to the graph that runs there. */
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { splitBuffers } from "../../transform/split.ts";
import { withMargins } from "./margins.ts";
import { clusterPerActor } from "./places.ts";
import { prepare } from "./prepare.ts";
import type { Prepared } from "./prepared.ts";
import { cutEdges } from "./transfers.ts";

/** The prepared graph with a transfer actor in each buffer between two clusters; `null` unless every actor has one. */
export function withTransfers(mapping: MappingModel, prepared: Prepared, where: string): GraphModel | null {
  const cut = cutEdges(mapping, prepared, where);
  if (!cut) return null;
  return splitBuffers(prepared.graph, new Map(cut.map(({ channel, split }) => [channel, split])));
}

/**
 * The graph that `clusterMemory()` counts: buffers sized if need be, and split where they are cut. The application's
 * actors keep their positions and repetitions. A graph whose buffers cannot be sized comes back as it is, with the
 * reason in `prepared.obstacle`. Throws if an actor has no cluster.
 */
export function mappedGraph(
  mapping: MappingModel,
  where: string,
  budget: Budget,
): { graph: GraphModel; prepared: Prepared } {
  const open = clusterPerActor(mapping, where).indexOf(undefined);
  if (open >= 0) {
    const actor = show(mapping.graph.actors[open].name);
    throw new ModelError(`${where}: actor ${actor} has no cluster. Assign it, or use packClusters().mapping.`);
  }
  const prepared = withMargins(mapping, prepare(mapping, undefined, budget), where, budget);
  return { graph: withTransfers(mapping, prepared, where) ?? mapping.graph, prepared };
}
