/** The times of an actor in a hierarchy, after the timings that its own graph and those above give it. */
import { type HierarchyModel, type NestedActor, type Phased, splitsOf, type Timing } from "./hierarchy.ts";
import { actorsByName, descend } from "./hierarchy_rules.ts";

/** An actor's default time, if it has one of its own, and its times per type of processor. */
export interface ActorTimes {
  readonly time: Phased | undefined;
  readonly times: ReadonlyMap<string, Phased>;
}

/** Applies timings in turn. One without a type sets the default time, and that of every type so far. */
export function timesAfter(actor: NestedActor, timings: readonly Timing[]): ActorTimes {
  const times = new Map(actor.times);
  let { time } = actor;
  for (const timing of timings) {
    for (const type of timing.type === undefined ? times.keys() : [timing.type]) times.set(type, timing.time);
    if (timing.type === undefined) time = timing.time;
  }
  return { time, times };
}

const indexes = new WeakMap<HierarchyModel, Map<string, Timing[]>>();

function timingsFor(model: HierarchyModel, path: string): Timing[] {
  if (!indexes.has(model)) indexes.set(model, Map.groupBy(model.timings, (timing) => timing.path));
  const own = indexes.get(model)!.get(path) ?? [];
  const actors = actorsByName(model);
  for (const [step, rest] of actors.has(path) ? [] : splitsOf(path)) {
    const subgraph = actors.get(step)?.subgraph;
    if (subgraph) return [...timingsFor(subgraph, rest), ...own];
  }
  return own;
}

/** The times of the actor at `path`; none if there is no such actor. */
export function timesAt(model: HierarchyModel, path: string): ActorTimes {
  const { graph, rest } = descend(model, path);
  const actor = actorsByName(graph).get(rest);
  return actor && !actor.subgraph ? timesAfter(actor, timingsFor(model, path)) : { time: undefined, times: new Map() };
}
