/** The star of a sparse max-plus matrix times a vector, which is a search for longest paths. */
import { buckets, type Digraph } from "./digraph.ts";
import { delayed, NEVER, type Stamp } from "./max_plus.ts";

/** The longest paths from some start. */
export interface Reach {
  /** Per node, or `NEVER` where no path leads. */
  readonly distance: readonly Stamp[];
  /** The last edge of each node's path, or -1. */
  readonly reachedBy: Int32Array;
}

/**
 * Returns a function from the stamps at which paths may start to the longest paths. No cycle may be positive.
 *
 * It runs Bellman and Ford's rounds through `order`, so only edges that lead against that order call for another.
 */
export function longestPaths(
  { nodes, from, to }: Digraph,
  lengths: readonly Stamp[],
  order: Iterable<number> = Int32Array.from({ length: nodes }, (_, node) => node),
): (starts: Iterable<readonly [node: number, stamp: Stamp]>) => Reach {
  const { start, items } = buckets(nodes, from);
  return (starts) => {
    const distance = new Array<Stamp>(nodes).fill(NEVER);
    const reachedBy = new Int32Array(nodes).fill(-1);
    const changed = new Uint8Array(nodes);
    let pending = 0;
    const raise = (node: number, reach: Stamp, edge: number): void => {
      if (reach <= distance[node]) return;
      distance[node] = reach;
      reachedBy[node] = edge;
      pending += 1 - changed[node];
      changed[node] = 1;
    };
    for (const [node, stamp] of starts) raise(node, stamp, -1);
    while (pending > 0) {
      for (const node of order) {
        if (!changed[node]) continue;
        changed[node] = 0;
        pending--;
        for (let k = start[node]; k < start[node + 1]; k++) {
          raise(to[items[k]], delayed(distance[node], lengths[items[k]]), items[k]);
        }
      }
    }
    return { distance, reachedBy };
  };
}
