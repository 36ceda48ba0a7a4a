/** Predecessor queries by name. */
import { LimitError, UsageError } from "../../base/errors.ts";
import { indexByName, lookUp } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { splitsOf } from "../../model/hierarchy.ts";
import { requireFiring } from "./dependencies.ts";
import { awaitedBy } from "./search.ts";
import * as dag from "./virtual_dag.ts";

const WHERE = "predecessors()";

/** The firing called `name`, as in `filter[1]/kernel[3]`. Actors' own names may hold slashes and brackets. */
export function firingNamed(scope: dag.Scope, name: string): dag.Firing {
  const { level, children } = scope.plan;
  const actors = new Map([...indexByName(level.graph.actors)].filter(([, a]) => level.nodes[a].type === "actor"));
  const split = (step: string) => (!actors.has(step) && /^(.*)\[(\d+)\]$/s.exec(step)?.slice(1)) || [step];
  const firingAt = (step: string): dag.Firing => {
    const [own, number] = split(step);
    const actor = lookUp(actors, own, "actor", WHERE);
    if (number === undefined && level.firings[actor] > 1n) {
      const example = show(`${own}[0]`);
      throw new UsageError(`${WHERE}: ${show(own)} fires ${level.firings[actor]} times. Name one, as in ${example}.`);
    }
    requireFiring({ level, actor }, Number(number ?? 0), WHERE);
    return { scope, actor, index: Number(number ?? 0) };
  };
  for (const [step, rest] of actors.has(split(name)[0]) ? [] : splitsOf(name)) {
    if (children.has(actors.get(split(step)[0]) ?? -1)) return firingNamed(dag.inside(firingAt(step)), rest);
  }
  const firing = firingAt(name);
  if (!children.has(firing.actor)) return firing;
  throw new UsageError(`${WHERE}: ${show(name)} is a subgraph. Name a firing of an actor inside it.`);
}

/** The names of the firings that `firing` waits for, in the order of their numbers. */
export function predecessors(firing: dag.Firing, semantics: dag.DagSemantics): string[] {
  const found = new Map<string, number>();
  for (const span of awaitedBy(firing, semantics)) {
    const size = (span.last - span.index + 1) * dag.sizeOf(span.scope.plan.children.get(span.actor));
    if (Math.max(size, found.size) > dag.MOST_LISTED) {
      throw new LimitError(
        `${WHERE}: ${show(dag.nameOf(firing))} waits for over ${dag.MOST_LISTED} firings. dependencies() gives the ` +
          "first and the last of them.",
      );
    }
    for (const earlier of dag.firingsIn(span)) found.set(dag.nameOf(earlier), dag.numberOf(earlier));
  }
  return [...found].sort((a, b) => a[1] - b[1]).map(([name]) => name);
}
