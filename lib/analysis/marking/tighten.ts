/** Takes back the tokens that rounding, or a poor choice of potentials, has added in vain. */
import TinyQueue from "npm:tinyqueue@3.0.0";
import type { Budget } from "../../math/budget.ts";
import { buckets } from "../../math/digraph.ts";
import type { Setting, System } from "./system.ts";

/** The edges looked at for all levers together, and the fewest that one lever may use. */
const MOST_STEPS = 1e6;
const LEAST_SHARE = 30;

interface Reached {
  readonly node: number;
  readonly distance: bigint;
}

/**
 * Lowers the levers one by one, the dearest first, and keeps the potentials feasible.
 *
 * A lever can fall by the slack of the tightest cycle through it, which Dijkstra's search on the slacks finds. Where
 * that search is cut short, its radius still is a safe amount.
 */
export function tighten({ constraints, levers }: System, { levels, potentials }: Setting, budget: Budget): void {
  const { nodes, from, to } = constraints;
  const weight = [...constraints.weight];
  levers.forEach(({ edge, unit }, i) => weight[edge] -= unit * levels[i]);
  const { start, items } = buckets(nodes, from);
  const settledFor = new Int32Array(nodes).fill(-1);
  const price = levers.map(({ buffer, unit }) => buffer.weight * buffer.step / Number(unit));
  const order = levers.map((_, i) => i).filter((i) => levels[i] > 0n).sort((a, b) => price[b] - price[a]);
  let steps = MOST_STEPS;

  /** The nodes nearest to the head of `edge`, and a radius within which there are no others, nor its tail. */
  const explore = (edge: number, radius: bigint, share: number): { reached: Reached[]; radius: bigint } => {
    const reached: Reached[] = [];
    const queue = new TinyQueue<Reached>(
      [{ node: to[edge], distance: 0n }],
      (a, b) => a.distance < b.distance ? -1 : 1,
    );
    for (let next = queue.pop(); next && next.distance < radius; next = queue.pop()) {
      const { node, distance } = next;
      if (settledFor[node] === edge) continue;
      if (node === from[edge] || share <= 0) return { reached, radius: distance };
      settledFor[node] = edge;
      reached.push(next);
      const base = distance - potentials[node];
      for (let k = start[node]; k < start[node + 1]; k++, share--, steps--) {
        const head = to[items[k]];
        if (settledFor[head] === edge) continue;
        const further = base + potentials[head] - weight[items[k]];
        if (further < radius) queue.push({ node: head, distance: further });
      }
    }
    return { reached, radius };
  };

  order.forEach((i, done) => {
    if (budget.tick(20)) return;
    const { edge, unit } = levers[i];
    const slack = potentials[to[edge]] - potentials[from[edge]] - weight[edge];
    const share = Math.max(LEAST_SHARE, 3 * steps / (order.length - done));
    const { reached, radius } = explore(edge, unit * levels[i] - slack, share);
    const drop = (radius + slack) / unit;
    const rise = drop * unit - slack;
    for (const { node, distance } of reached) if (distance < rise) potentials[node] += rise - distance;
    weight[edge] += drop * unit;
    levels[i] -= drop;
  });
}
