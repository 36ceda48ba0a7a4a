/** Longest paths between the events of a level. */
import { type Buckets, buckets, topologicalOrder } from "../../math/digraph.ts";
import type { Fraction } from "../../math/rational.ts";
import type { Edge, Events, Path } from "./events.ts";

/** The level must be live. */
export class LongestPaths {
  readonly #events: Events;
  readonly #outgoing: Buckets;
  readonly #order: Int32Array;
  readonly #lengths: readonly (bigint | undefined)[];

  /**
   * Without a period, paths stay within one iteration. With one, in ticks, an edge counts as its weight less a period
   * per iteration that it spans, and no cycle may have a larger ratio.
   */
  constructor(events: Events, period?: Fraction) {
    const within = events.edges.filter(({ height }) => height === 0n);
    const [from, to] = [within.map((edge) => edge.from), within.map((edge) => edge.to)];
    this.#events = events;
    this.#outgoing = buckets(events.nodes, events.from);
    this.#order = topologicalOrder({ nodes: events.nodes, from, to })!;
    this.#lengths = events.edges.map(({ weight, height }) =>
      period ? weight * period.den - height * period.num : height === 0n ? weight : undefined
    );
  }

  /** Returns a function that gives a longest path from `source` to an event, if there is any. */
  from(source: number): (target: number) => Path | undefined {
    const { level, nodes, edges, to } = this.#events;
    const { start, items } = this.#outgoing;
    const distance = new Array<bigint | undefined>(nodes).fill(undefined);
    const reachedBy = new Int32Array(nodes).fill(-1);
    const changed = new Uint8Array(nodes);
    distance[source] = 0n;
    changed[source] = 1;
    // Bellman and Ford's rounds. In this order, only edges that span iterations can call for another.
    for (let pending = 1; pending > 0;) {
      for (const event of this.#order) {
        if (!changed[event]) continue;
        changed[event] = 0;
        pending--;
        for (let k = start[event]; k < start[event + 1]; k++) {
          const length = this.#lengths[items[k]];
          if (length === undefined) continue;
          const next = to[items[k]];
          const reach = distance[event]! + length;
          if (distance[next] !== undefined && distance[next] >= reach) continue;
          distance[next] = reach;
          reachedBy[next] = items[k];
          pending += 1 - changed[next];
          changed[next] = 1;
        }
      }
    }
    return (target) => {
      if (distance[target] === undefined) return undefined;
      const steps: Edge[] = [];
      for (let event = target; event !== source; event = steps.at(-1)!.from) steps.push(edges[reachedBy[event]]);
      return { level, edges: steps.reverse() };
    };
  }
}
