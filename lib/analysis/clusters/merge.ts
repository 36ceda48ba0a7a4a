/** The matching heuristic (Lesparre 2017, 6.8.4): merge clusters in pairs, round after round, until none fit together. */
import type { Budget } from "../../math/budget.ts";
import { maximumWeightMatching } from "../../math/matching.ts";
import { type Problem, roomIn } from "./problem.ts";
import { loadsOf } from "./solution.ts";

/** A cluster in the making. */
interface Node {
  readonly items: readonly number[];
  readonly bytes: number;
  /** The memory of its cluster, if it is pinned. */
  readonly room?: number;
}

/** For each node, what it saves with each of the others that it shares buffers with. */
function savingsAmong({ items, start, neighbour, saving }: Problem, nodes: readonly Node[]): Map<number, number>[] {
  const nodeOf = new Int32Array(items.length).fill(-1);
  nodes.forEach((node, v) => node.items.forEach((item) => nodeOf[item] = v));
  return nodes.map((node, v) => {
    const saved = new Map<number, number>();
    for (const item of node.items) {
      for (let k = start[item]; k < start[item + 1]; k++) {
        const u = nodeOf[neighbour[k]];
        if (u >= 0 && u !== v) saved.set(u, (saved.get(u) ?? 0) + saving[k]);
      }
    }
    return saved;
  });
}

/** Merges the pairs of one maximum-weight matching, where an edge weighs the memory of a union that fits. */
function mergeOnce(problem: Problem, unsorted: readonly Node[], memory: number, budget: Budget): Node[] {
  // Many matchings weigh the same. Fullest first makes the solver pair each node with the fullest one that fits.
  const nodes = unsorted.toSorted((a, b) => b.bytes - a.bytes);
  const savings = savingsAmong(problem, nodes);
  const bytes = Float64Array.from(nodes, (node) => node.bytes);
  const pinned = nodes.flatMap((node, v) => node.room === undefined ? [] : [v]);
  const union = (v: number, u: number): number => bytes[v] + bytes[u] - (savings[v].get(u) ?? 0);
  // Empty unions weigh 1, since a weight of 0 means that there is no edge.
  const weight = (v: number, u: number): number => {
    const [mine, theirs] = [nodes[v].room, nodes[u].room];
    const fits = (mine === undefined || theirs === undefined) && union(v, u) <= (mine ?? theirs ?? memory);
    return fits ? union(v, u) || 1 : 0;
  };
  const fill = (v: number, row: Float64Array): void => {
    const [own, limit] = [bytes[v], nodes[v].room ?? memory];
    for (let u = 0; u < row.length; u++) row[u] = own + bytes[u] <= limit ? own + bytes[u] || 1 : 0;
    for (const u of savings[v].keys()) row[u] = weight(v, u);
    for (const u of pinned) row[u] = weight(v, u);
  };
  const { mate } = maximumWeightMatching({ nodes: nodes.length, fill, ceilings: bytes.map((b) => b || 1) }, budget);
  return nodes.flatMap((node, v) => {
    if (mate[v] < v) return mate[v] < 0 ? [node] : [];
    const other = nodes[mate[v]];
    return [{ items: node.items.concat(other.items), bytes: union(v, mate[v]), room: node.room ?? other.room }];
  });
}

/** What a spent budget leaves to do, in linear time: each node joins the one before it if their sum fits. */
function pileUp(nodes: readonly Node[], memory: number): Node[] {
  const piles: { items: number[]; bytes: number; room?: number }[] = [];
  for (const { items, bytes, room } of nodes.toSorted((a, b) => a.items[0] - b.items[0])) {
    const last = piles.at(-1);
    if (!last || room !== undefined || last.bytes + bytes > (last.room ?? memory)) {
      piles.push({ items: [...items], bytes, room });
    } else {
      for (const item of items) last.items.push(item);
      last.bytes += bytes;
    }
  }
  return piles;
}

function mergeAll(problem: Problem, nodes: readonly Node[], memory: number, budget: Budget): readonly Node[] {
  for (;;) {
    const merged = mergeOnce(problem, nodes, memory, budget);
    if (budget.reason) return pileUp(merged, memory);
    if (merged.length === nodes.length) return merged;
    nodes = merged;
  }
}

/** The sizes of the clusters without a pin, falling, and how many there are of each. */
function tiers({ slots, pinned, largest }: Problem): [memory: number, count: number][] {
  const counts = new Map<number, number>();
  for (const { memory } of slots.slice(pinned)) counts.set(memory, (counts.get(memory) ?? 0) + 1);
  return counts.size > 0 ? [...counts] : [[largest, 0]];
}

/**
 * Merges the bins of a partition. The thesis has equal clusters. With unequal ones, we merge for the largest size,
 * keep as many results as there are such clusters, and start over with the other bins for the next size.
 */
export function merge(problem: Problem, binOf: Int32Array, budget: Budget): Int32Array {
  const loads = loadsOf(problem, binOf);
  let waiting = [...Map.groupBy(binOf.keys(), (item) => binOf[item])].map(([bin, items], v): Node => (
    { items, bytes: loads[bin], room: v < problem.pinned ? roomIn(problem, v) : undefined }
  ));
  const result = new Int32Array(binOf.length).fill(-1);
  let count = 0;
  const keep = ({ items }: Node): void => {
    for (const item of items) result[item] = count;
    count++;
  };
  const sizes = tiers(problem);
  for (const [tier, [memory, available]] of sizes.entries()) {
    const merged = mergeAll(problem, waiting, memory, budget);
    const next = budget.spent() ? undefined : sizes[tier + 1];
    const tooLarge = new Set(waiting.filter(({ bytes }) => next && bytes > next[0]).map(({ items }) => items[0]));
    const urgent = new Set(merged.filter(({ items }) => items.some((item) => tooLarge.has(item))));
    const free = merged.filter(({ room }) => room === undefined)
      .sort((a, b) => Number(urgent.has(b)) - Number(urgent.has(a)) || b.bytes - a.bytes);
    merged.filter(({ room }) => room !== undefined).concat(next ? free.slice(0, available) : free).forEach(keep);
    waiting = waiting.filter(({ items }) => result[items[0]] < 0);
    if (waiting.length === 0) break;
  }
  return result;
}
