/** What a mapping has decided about clusters. */
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { actorGroups } from "../../model/mapping_groups.ts";
import { type Cluster, partsOf } from "../../model/platform.ts";
import type { Item } from "./problem.ts";

/** The platform's clusters. Throws if there are none. */
export function clustersOf({ platform }: MappingModel, where: string): Cluster[] {
  const clusters = partsOf(platform, "cluster");
  if (clusters.length > 0) return clusters;
  throw new ModelError(
    `${where}: platform ${show(platform.name)} has no clusters. Add them as in .clusters(16, { memory: 2_000_000 }).`,
  );
}

/** The groups of co-located actors, with their pins. Throws if one is pinned to a processor. */
export function pinnedGroups(mapping: MappingModel, where: string): Item[] {
  const byName = new Map(partsOf(mapping.platform, "cluster").map((cluster) => [cluster.name, cluster]));
  return actorGroups(mapping, where).map(({ actors, place }) => {
    if (place === undefined || byName.has(place)) return { actors, pin: byName.get(place ?? "") };
    throw new ModelError(
      `${where}: actor ${show(mapping.graph.actors[actors[0]].name)} is on the processor ${show(place)}. ` +
        `Assign it to a cluster, or leave it to packClusters().`,
    );
  });
}

/** The cluster of each actor that is assigned, or co-located with one that is. */
export function clusterPerActor(mapping: MappingModel, where: string): (Cluster | undefined)[] {
  const clusterOf = mapping.graph.actors.map((): Cluster | undefined => undefined);
  for (const { actors, pin } of pinnedGroups(mapping, where)) for (const a of actors) clusterOf[a] = pin;
  return clusterOf;
}
