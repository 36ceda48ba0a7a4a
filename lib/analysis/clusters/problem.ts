/**
 * Packing as numbers. Items are groups of actors that move as one. A set of items takes the sum of what each takes
 * alone, with all its buffers cut, less a saving for each pair of them that share buffers.
 */
import { buckets } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import type { Cluster } from "../../model/platform.ts";
import type { MemoryWeights } from "./weights.ts";

/** Actors that move as one, by position, and the cluster that they are pinned to. */
export interface Item {
  readonly actors: readonly number[];
  readonly pin?: Cluster;
}

/** Items, their weights, and the clusters in the order in which they are used. */
export interface Problem {
  /** The pinned items come first, and item i of them is in `slots[i]`. Actors in no item count as remote. */
  readonly items: readonly Item[];
  readonly pinned: number;
  /** The pinned clusters, then the others by falling memory. */
  readonly slots: readonly Cluster[];
  /** The memory of the largest cluster. Clusters that the platform lacks are imagined to have as much. */
  readonly largest: number;
  /** Bytes that each item takes alone. */
  readonly alone: Float64Array;
  /** Bytes that a cluster takes at least if it holds the item. */
  readonly least: Float64Array;
  /** A division of the uncut memory among the items, such that every set takes at least the sum of its shares. */
  readonly share: Float64Array;
  /** The pairs of item i are at `start[i]` up to, but without, `start[i + 1]` of `neighbour` and `saving`. */
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
  readonly saving: Float64Array;
}

type Weights = Pick<Problem, "alone" | "least" | "share" | "start" | "neighbour" | "saving">;

function weigh(items: readonly Item[], { own, edges }: MemoryWeights): Weights {
  const itemOf = new Int32Array(own.length).fill(-1);
  items.forEach(({ actors }, i) => actors.forEach((a) => itemOf[a] = i));
  const fixed = Float64Array.from(items, ({ actors }) => actors.reduce((bytes, a) => bytes + own[a], 0));
  const between = edges.filter((edge) => {
    const [i, j] = [itemOf[edge.from], itemOf[edge.to]];
    if (i >= 0 && j >= 0 && i !== j) return true;
    if (i >= 0) fixed[i] += i === j ? edge.local : edge.producer;
    else if (j >= 0) fixed[j] += edge.consumer;
    return false;
  });
  const [alone, least, share] = [fixed.slice(), fixed.slice(), fixed];
  for (const { from, to, local, producer, consumer } of between) {
    alone[itemOf[from]] += producer;
    alone[itemOf[to]] += consumer;
    least[itemOf[from]] += Math.min(local, producer);
    least[itemOf[to]] += Math.min(local, consumer);
  }
  const savings = new Map<number, number>();
  for (const { from, to, local, producer, consumer } of between) {
    const [i, j] = [itemOf[from], itemOf[to]];
    // The heavier end gets all that it can, since only items over half a cluster raise the lower bound.
    const first = least[i] >= least[j] ? Math.min(local, producer) : local - Math.min(local, consumer);
    share[i] += first;
    share[j] += local - first;
    for (const key of [i * items.length + j, j * items.length + i]) {
      savings.set(key, (savings.get(key) ?? 0) + producer + consumer - local);
    }
  }
  const [keys, values] = [[...savings.keys()], [...savings.values()]];
  const { start, items: order } = buckets(items.length, keys.map((key) => Math.floor(key / items.length)));
  const neighbour = order.map((k) => keys[k] % items.length);
  return { alone, least, share, start, neighbour, saving: Float64Array.from(order, (k) => values[k]) };
}

/** The problem of putting `groups`, of which no two have the same pin, into `clusters`. */
export function toProblem(groups: readonly Item[], weights: MemoryWeights, clusters: readonly Cluster[]): Problem {
  const pins = groups.flatMap(({ pin }) => pin ?? []);
  const items = [...groups.filter(({ pin }) => pin), ...groups.filter(({ pin }) => !pin)];
  const taken = new Set(pins);
  const free = clusters.filter((cluster) => !taken.has(cluster)).sort((a, b) => b.memory - a.memory);
  const largest = clusters.reduce((most, { memory }) => Math.max(most, memory), 0);
  return { items, pinned: pins.length, slots: [...pins, ...free], largest, ...weigh(items, weights) };
}

/** The most bytes that the cluster of `item` can have. */
export function limitOf({ items, largest }: Problem, item: number): number {
  return items[item].pin?.memory ?? largest;
}

/** The bytes that may go into a slot. A pinned item that overflows is reported elsewhere, and here just fills it. */
export function roomIn({ slots, pinned, alone, largest }: Problem, slot: number): number {
  return slot < pinned ? Math.max(slots[slot].memory, alone[slot]) : slots[slot]?.memory ?? largest;
}

/** The items without a pin, in the graph's order. */
export function freeItems({ items, pinned }: Problem): number[] {
  return Array.from({ length: items.length - pinned }, (_, i) => pinned + i);
}

/** The items without a pin, by falling memory when alone. */
export function heaviestFirst(problem: Problem): number[] {
  return freeItems(problem).sort((a, b) => problem.alone[b] - problem.alone[a]);
}

/** No packing has fewer clusters: they must hold all shares, and no two shares over half a cluster go together. */
export function lowerBound(problem: Problem): number {
  const { share, slots, pinned, largest, items } = problem;
  let rest = sum(share);
  let count = 0;
  for (; count < slots.length && (count < pinned || rest > 0); count++) rest -= slots[count].memory;
  if (rest > 0 && largest > 0) count += Math.ceil(rest / largest);
  const large = share.reduce((found, bytes) => found + Number(2 * bytes > largest), 0);
  return Math.max(count, large, Math.min(1, items.length));
}
