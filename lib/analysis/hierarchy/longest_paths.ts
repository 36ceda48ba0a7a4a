/** Longest paths between the events of a level. */
import { topologicalOrder } from "../../math/digraph.ts";
import { toCount } from "../../math/integer.ts";
import { NEVER } from "../../math/max_plus.ts";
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
    const within = events.edges.filter(({ height }) => height === 0n);
    const [from, to] = [within.map((edge) => edge.from), within.map((edge) => edge.to)];
    this.#events = events;
    const lengths = events.edges.map(({ weight, height }) =>
      period ? toCount(weight * period.den - height * period.num) : height === 0n ? toCount(weight) : NEVER
    );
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
