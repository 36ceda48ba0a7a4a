/** The heaviest closed set of a digraph, as a minimum cut (Picard 1976), by Dinic's algorithm. Nothing here recurses. */
import { buckets, type Digraph } from "./digraph.ts";

/**
 * The set of largest total `weights` that holds, with each node, all nodes that have an edge to it; as a 1 per member.
 * `stop` is told of the work done, and if it answers true the result is `undefined`. Exact for safe integers.
 */
export function heaviestClosure(
  { nodes, from, to }: Digraph,
  weights: ArrayLike<number>,
  stop: (work: number) => boolean = () => false,
): Uint8Array | undefined {
  // Arc e runs against edge e without limit; arc e + edges runs along it, and can take back that flow.
  const edges = from.length;
  const tails = Int32Array.from({ length: 2 * edges }, (_, arc) => arc < edges ? to[arc] : from[arc - edges]);
  const twin = (arc: number) => arc < edges ? arc + edges : arc - edges;
  const room = new Float64Array(2 * edges).fill(Infinity, 0, edges);
  const { start, items } = buckets(nodes, tails);
  const excess = Float64Array.from(weights);
  const [level, queue, path] = [new Int32Array(nodes), new Int32Array(nodes), new Int32Array(nodes)];

  /** Sets the distances to the nodes in deficit, and says whether a node with excess has one. */
  const measure = (): boolean => {
    let [count, reached] = [0, false];
    level.fill(-1);
    for (let v = 0; v < nodes; v++) if (excess[v] < 0) level[queue[count++] = v] = 0;
    for (let i = 0; i < count; i++) {
      for (let v = queue[i], k = start[v]; k < start[v + 1]; k++) {
        const arc = twin(items[k]), w = tails[arc];
        if (level[w] >= 0 || room[arc] === 0) continue;
        level[queue[count++] = w] = level[v] + 1;
        reached ||= excess[w] > 0;
      }
    }
    return reached;
  };

  /** Sends the excess of `source` down the levels, and returns the steps taken. */
  const drain = (source: number, cursor: Int32Array): number => {
    let steps = 0;
    for (let v = source, depth = 0; excess[source] > 0; steps++) {
      if (excess[v] < 0) {
        let amount = Math.min(excess[source], -excess[v]);
        for (let i = 0; i < depth; i++) amount = Math.min(amount, room[path[i]]);
        for (let i = 0; i < depth; i++) room[path[i]] -= amount, room[twin(path[i])] += amount;
        excess[source] -= amount;
        excess[v] += amount;
        [v, depth] = [source, 0];
      } else if (level[v] > 0 && cursor[v] < start[v + 1]) {
        const arc = items[cursor[v]], w = tails[twin(arc)];
        if (room[arc] > 0 && level[w] === level[v] - 1) path[depth++] = arc, v = w;
        else cursor[v]++;
      } else if (depth === 0) break;
      else cursor[v = tails[path[--depth]]]++;
    }
    return steps;
  };

  while (measure()) {
    if (stop(nodes + edges)) return undefined;
    const cursor = start.slice(0, nodes);
    for (let v = 0; v < nodes; v++) if (excess[v] > 0 && level[v] > 0 && stop(drain(v, cursor))) return undefined;
  }
  return Uint8Array.from(level, (distance) => Number(distance < 0));
}
