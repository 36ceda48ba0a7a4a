/** The fewest clusters, by branch and bound over the partitions of each actor's firings. */
import { plural } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { Expanded } from "../expansion/single_rate.ts";
import { type Constraints, meets, timingOf } from "./firings.ts";
import type { MergeSearch } from "./heuristic.ts";
import { type Partition, partitionOf, quotient } from "./quotient.ts";

/** For each actor, a number of clusters that it cannot go below: its work must fit into them. */
export function fewestClusters({ model, nodes }: Expanded, { period, latency }: Constraints): number[] {
  const room = period && latency ? Rational.min(period, latency) : period ?? latency;
  return [...Map.groupBy(model.actors, (_, v) => nodes[v].actor).values()].map((firings) => {
    if (!room) return 1;
    const fitting = firings.map(({ time }) => Rational.from(time[0])).filter((time) => time.le(room));
    const shared = room.gt(0) ? Number(Rational.sum(fitting).div(room).ceil()) : 0;
    return firings.length - fitting.length + Math.max(shared, Math.min(1, fitting.length));
  });
}

/** The clusters of several firings that take longer than the period, by position. */
export function overlong(
  partition: Partition,
  times: (cluster: number) => Rational,
  period: Rational | null,
): number[] {
  return [...partition.keys()].filter((g) => period && partition[g].length > 1 && times(g).gt(period));
}

function isValid(expanded: Expanded, owner: Int32Array, limits: Constraints): boolean {
  const partition = partitionOf(owner);
  const merged = quotient(expanded, partition);
  if (overlong(partition, (g) => Rational.from(merged.actors[g].time[0]), limits.period).length > 0) return false;
  const timing = timingOf(merged);
  return !Array.isArray(timing) && meets(timing, limits);
}

/**
 * Improves on `start` until no valid merge has fewer clusters. Firings join an earlier cluster or open their own, in
 * order. Later choices cannot repair an invalid merge, so the search goes no deeper there.
 */
export function mergeExhaustively(
  expanded: Expanded,
  limits: Constraints,
  start: Partition,
  budget: Budget,
): MergeSearch {
  const { nodes, firstNode } = expanded;
  const fewest = fewestClusters(expanded, limits);
  const later = fewest.map(() => 0);
  for (let a = fewest.length - 2; a >= 0; a--) later[a] = later[a + 1] + fewest[a + 1];
  const owner = Int32Array.from(nodes.keys());
  /** Per depth: the next cluster to try, and the clusters opened before it. */
  const [next, opened] = [new Int32Array(nodes.length + 1), new Int32Array(nodes.length + 1)];
  let best = start;
  budget.status = () => plural(best.length, "node");
  for (let v = 0; v >= 0;) {
    if (v === nodes.length) {
      best = partitionOf(owner);
      v--;
      continue;
    }
    const [{ actor }, u] = [nodes[v], next[v]++];
    owner[v] = v;
    if (u > v) v--;
    if (u > v || owner[u] !== u) continue;
    opened[v + 1] = opened[v] + Number(u === v);
    if (Math.max(opened[v + 1], opened[firstNode[actor]] + fewest[actor]) + later[actor] >= best.length) continue;
    if (budget.tick(10 * nodes.length)) return { partition: best, complete: false };
    owner[v] = u;
    if (u < v && !isValid(expanded, owner, limits)) continue;
    v++;
    next[v] = firstNode[nodes[v]?.actor];
  }
  return { partition: best, complete: true };
}
