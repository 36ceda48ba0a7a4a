/** Longest paths between the events of a level. */
import { topologicalOrder } from "../../math/digraph.ts";
import { toCount } from "../../math/integer.ts";
import { NEVER, type Stamp } from "../../math/max_plus.ts";
import { longestPaths } from "../../math/max_plus_paths.ts";
import type { Fraction } from "../../math/rational.ts";
import type { Edge, Events, Path } from "./events.ts";

/** The level must be live. */
export class LongestPaths {
  readonly #events: Events;
  readonly #search: ReturnType<typeof longestPaths>;

  /**
   * Without a period, paths stay within one iteration. With one, in ticks, an edge counts as its weight less a period
   * per iteration that it spans, and no cycle may have a larger ratio.
   */
  constructor(events: Events, period?: Fraction) {
    const [from, to, lengths]: [number[], number[], Stamp[]] = [[], [], []];
    events.edges.forEach(({ weight, height }, e) => {
      const within = height === 0n;
      if (within) from.push(events.from[e]), to.push(events.to[e]);
      lengths.push(period ? toCount(weight * period.den - height * period.num) : within ? toCount(weight) : NEVER);
    });
    this.#events = events;
    this.#search = longestPaths(events, lengths, topologicalOrder({ nodes: events.nodes, from, to })!);
  }

  /** Returns a function that gives a longest path from `source` to an event, if there is any. */
  from(source: number): (target: number) => Path | undefined {
    const { level, edges } = this.#events;
    const { distance, reachedBy } = this.#search([[source, 0]]);
    return (target) => {
      if (distance[target] === NEVER) return undefined;
      const steps: Edge[] = [];
      for (let event = target; event !== source; event = steps.at(-1)!.from) steps.push(edges[reachedBy[event]]);
      return { level, edges: steps.reverse() };
    };
  }
}
