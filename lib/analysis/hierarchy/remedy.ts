/** The remedies of a hierarchy's levels as one, with channels by path. */
import { listOf, show } from "../../base/text.ts";
import type { Count } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { pathTo } from "../../model/hierarchy.ts";
import type { LivenessData } from "../liveness/liveness.ts";
import type { Remedy } from "../liveness/remedy.ts";
import { type Nest, perLevel, type Resolved } from "./resolve.ts";

const MOST_CHANGES = 100_000;

/** The channels of a level's `graph` whose tokens are not the user's to choose: added ones, and those that are set. */
export function fixedChannels({ instance }: Nest, graph: GraphModel): Set<string> {
  const free = instance.definition.channels.filter(({ setter, getter }) => !setter && !getter);
  return new Set(graph.channels.map(({ name }) => name)).difference(new Set(free.map(({ name }) => name)));
}

/** What frees every use of every level that deadlocks, or else why nothing is offered. */
export function remedyByPath(
  { top, levels }: Resolved,
  answers: readonly (LivenessData | null)[],
  fixed: readonly ReadonlySet<string>[],
): Remedy | string {
  const remedies = new Map(levels.map((level, i) => [level, answers[i]?.remedy]));
  for (const [i, level] of levels.entries()) {
    const tied = Object.keys(remedies.get(level)?.tokens ?? {}).filter((name) => fixed[i].has(name));
    if (tied.length === 0) continue;
    return `No remedy is given: in ${show(level.graph.name)}, a setter, getter or configuration actor fixes the ` +
      `tokens of ${listOf(tied.map(show))}. Feed that actor from outside the starved cycle.`;
  }
  const size: (level: Nest) => number = perLevel((level) => {
    const { tokens = {}, capacities = {} } = remedies.get(level) ?? {};
    const own = Object.keys(tokens).length + Object.keys(capacities).length;
    return level.nodes.reduce((sum, { child }) => sum + (child ? size(child) : 0), own);
  });
  if (levels.length > 1 && size(top) > MOST_CHANGES) {
    return `No remedy is given: it would name over ${MOST_CHANGES} channels. Change the subgraph itself before its use.`;
  }
  const [capacities, tokens]: [string, Count][][] = [[], []];
  const uses = [{ level: top, path: "" }];
  for (const { level, path } of uses) {
    const own = remedies.get(level);
    for (const [name, value] of Object.entries(own?.capacities ?? {})) capacities.push([pathTo(path, name), value]);
    for (const [name, value] of Object.entries(own?.tokens ?? {})) tokens.push([pathTo(path, name), value]);
    level.nodes.forEach(({ child }, a) => {
      if (child && size(child) > 0) uses.push({ level: child, path: pathTo(path, level.graph.actors[a].name) });
    });
  }
  return { capacities: Object.fromEntries(capacities), tokens: Object.fromEntries(tokens) };
}
