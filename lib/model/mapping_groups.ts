/** Pins and co-location resolved into the units that a search may move. */
import { ModelError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import { weakComponents } from "../math/digraph.ts";
import { actorFinder } from "./graph_queries.ts";
import type { MappingModel } from "./mapping.ts";

/** Actors that share a place. */
export interface ActorGroup {
  /** Their positions in the graph. */
  readonly actors: readonly number[];
  /** The place, if one of them has been assigned. */
  readonly place?: string;
}

/** Every actor in exactly one group, ordered by their first actors. Throws if a group is assigned to two places. */
export function actorGroups({ graph, places, together }: MappingModel, where: string): ActorGroup[] {
  const find = actorFinder(graph, where);
  const from = together.flatMap((names) => names.map(() => find(names[0])));
  const to = together.flatMap((names) => names.map(find));
  const { count, component } = weakComponents({ nodes: graph.actors.length, from, to });
  const groups = Array.from({ length: count }, (): { actors: number[]; place?: string } => ({ actors: [] }));
  const pinnedBy: string[] = [];
  graph.actors.forEach(({ name }, a) => {
    const [group, place] = [groups[component[a]], places.get(name)];
    group.actors.push(a);
    if (place === undefined) return;
    if (group.place !== undefined && group.place !== place) {
      throw new ModelError(
        `${where}: actors ${show(pinnedBy[component[a]])} and ${show(name)} are co-located, but assigned to ` +
          `${show(group.place)} and ${show(place)}. Assign them to one place, or drop the co-location.`,
      );
    }
    [group.place, pinnedBy[component[a]]] = [place, name];
  });
  return groups;
}
