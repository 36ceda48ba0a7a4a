/** The heaviest closed set of a digraph, as a minimum cut (Picard 1976), by push and relabel (Goldberg and Tarjan 1988). */
import { buckets, type Digraph } from "./digraph.ts";

/**
 * The set of largest total `weights` that holds, with each node, all nodes that have an edge to it; as a 1 per member.
 * `stop` is told of the work done. If it answers true, the set is closed but not `proven`. Exact for safe integers.
 */
export function heaviestClosure(
  { nodes, from, to }: Digraph,
  weights: ArrayLike<number>,
  stop: (work: number) => boolean = () => false,
): { members: Uint8Array; proven: boolean } {
  // Arc 2e runs against edge e without limit; arc 2e + 1 runs along it, and can take back that flow.
  const [tails, room] = [new Int32Array(2 * from.length), new Float64Array(2 * from.length)];
  for (let e = 0; e < from.length; e++) tails[2 * e] = to[e], tails[2 * e + 1] = from[e], room[2 * e] = Infinity;
  const { start, items } = buckets(nodes, tails);
  const excess = Float64Array.from(weights);
  const [level, order, queued] = [new Int32Array(nodes), new Int32Array(nodes), new Uint8Array(nodes)];

  /** Sets each level to the distance from a node in deficit, or to `nodes`. Returns those with excess, furthest first. */
  const measure = (): number[] => {
    const active: number[] = [];
    let count = 0;
    level.fill(nodes);
    for (let v = 0; v < nodes; v++) if (excess[v] < 0) level[order[count++] = v] = 0;
    for (let i = 0; i < count; i++) {
      for (let v = order[i], k = start[v]; k < start[v + 1]; k++) {
        const arc = items[k] ^ 1, w = tails[arc];
        if (level[w] < nodes || room[arc] === 0) continue;
        level[order[count++] = w] = level[v] + 1;
        if (excess[w] > 0) active.push(w);
      }
    }
    return active.reverse();
  };

  /** Pushes the excess of a node one level down, raises the node if some is left, and queues all that then have some. */
  const discharge = (v: number, queue: number[]): void => {
    const enqueue = (w: number) => excess[w] > 0 && !queued[w] && level[w] < nodes && (queued[w] = 1, queue.push(w));
    let lowest = nodes;
    for (let k = start[v]; k < start[v + 1] && excess[v] > 0; k++) {
      const arc = items[k], w = tails[arc ^ 1];
      if (room[arc] > 0 && level[w] < level[v]) {
        const amount = Math.min(excess[v], room[arc]);
        room[arc] -= amount, room[arc ^ 1] += amount;
        excess[v] -= amount, excess[w] += amount;
        enqueue(w);
      }
      if (room[arc] > 0 && level[w] < lowest) lowest = level[w];
    }
    if (excess[v] > 0) level[v] = Math.min(nodes, lowest + 1);
    queued[v] = 0;
    enqueue(v);
  };

  let queue = measure();
  for (const size = nodes + tails.length; queue.length > 0 && !stop(size); queue = measure()) {
    queued.fill(0);
    for (const v of queue) queued[v] = 1;
    for (let next = 0, work = 0; next < queue.length && work < size; next++) {
      work += 1 + start[queue[next] + 1] - start[queue[next]];
      discharge(queue[next], queue);
    }
  }
  return { members: Uint8Array.from(level, (distance) => Number(distance === nodes)), proven: queue.length === 0 };
}
