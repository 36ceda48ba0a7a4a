/** The slack-based merging heuristic of Ali et al. (2017). */
import { plural } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { strongComponents, topologicalOrder } from "../../math/digraph.ts";
import type { GraphModel } from "../../model/graph.ts";
import { topology } from "../../model/graph_queries.ts";
import type { Expanded } from "../expansion/single_rate.ts";
import type { Constraints } from "./firings.ts";
import { Merger } from "./merger.ts";
import { type Partition, partitionOf } from "./quotient.ts";

/** What a search for a merge found. */
export interface MergeSearch {
  readonly partition: Partition;
  readonly complete: boolean;
}

/** The actors breadth first, ignoring the channels on cycles that hold tokens. */
export function actorOrder(model: GraphModel): number[] {
  const { component } = strongComponents(topology(model));
  const forward = model.channels.filter(({ from, to, tokens }) =>
    from !== to && (tokens === 0 || component[from] !== component[to])
  );
  // With phases, a cycle can be live without tokens.
  const order = topologicalOrder(topology({ ...model, channels: forward }));
  return order ? [...order] : [...model.actors.keys()].sort((a, b) => component[a] - component[b]);
}

/** Tries the pairs of one actor's clusters in order, and returns the clusters that are left. */
function mergePairs(merger: Merger, clusters: readonly number[], filtered: boolean): number[] {
  const { budget, clusters: { owner } } = merger;
  // In a chain, all but neighbours are dependent.
  const chain = clusters.every((v, i) => i === 0 || merger.precedes(clusters[i - 1], v));
  clusters.forEach((u, i) => {
    for (let j = i + 1; owner[u] === u && j < clusters.length && !budget.tick(); j++) {
      const v = clusters[j];
      if (owner[v] !== v) continue;
      const merged = (!filtered || (merger.covers(u, v) && merger.covers(v, u))) && merger.merge(u, v);
      if (chain && !merged) break;
    }
  });
  return clusters.filter((v) => owner[v] === v);
}

/** Merges actor by actor until nothing changes. With `filtered`, only pairs whose slacks cover each other are tried. */
export function mergeGreedily(
  model: GraphModel,
  expanded: Expanded,
  limits: Constraints,
  filtered: boolean,
  budget: Budget,
): MergeSearch {
  const { firstNode, nodes } = expanded;
  const merger = new Merger(expanded, limits, budget);
  const clusters = actorOrder(model).map((a) =>
    Array.from({ length: (firstNode[a + 1] ?? nodes.length) - firstNode[a] }, (_, n) => firstNode[a] + n)
  );
  const count = () => clusters.reduce((total, { length }) => total + length, 0);
  budget.status = () => plural(count(), "node");
  for (let before = Infinity; count() < before && !budget.spent();) {
    before = count();
    clusters.forEach((own, i) => clusters[i] = mergePairs(merger, own, filtered));
  }
  return { partition: partitionOf(merger.clusters.owner), complete: budget.reason === undefined };
}
