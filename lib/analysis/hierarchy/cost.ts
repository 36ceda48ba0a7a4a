/** What flattening would cost, against analysing each level once (Deroui 2019, table 4.1). */
import type { Outcome } from "../../base/outcome.ts";
import { bigSum, type Count, toCount } from "../../math/integer.ts";
import type { Nest, Resolved } from "./resolve.ts";

/** The firings that an analysis visits when subgraphs are opened down to one depth. Interfaces fire too. */
export interface DepthCost {
  /** How many levels of subgraphs are open. */
  readonly depth: number;
  /** The actors of the flat single-rate graph. */
  readonly flat: Count;
  /** The firings of one iteration of each distinct graph down to that depth. */
  readonly hierarchical: Count;
}

/** The answer to the cost question. */
export interface CostData extends Outcome {
  readonly depths: readonly DepthCost[];
}

/** The size of the flat graph per depth, without building it. */
export function flatteningCost({ top, warnings }: Resolved): CostData {
  const depths: DepthCost[] = [];
  const seen = new Set<Nest>();
  let [finished, distinct] = [0n, 0n];
  for (let front = new Map([[top, 1n]]); front.size > 0;) {
    const next = new Map<Nest, bigint>();
    for (const [level, repeats] of front) {
      if (!seen.has(level)) distinct += bigSum(level.firings);
      seen.add(level);
      level.nodes.forEach(({ child }, a) => {
        if (child) next.set(child, (next.get(child) ?? 0n) + repeats * level.firings[a]);
        else finished += repeats * level.firings[a];
      });
    }
    depths.push({
      depth: depths.length,
      flat: toCount(finished + bigSum(next.values())),
      hierarchical: toCount(distinct),
    });
    front = next;
  }
  return { guarantee: "exact", complete: true, semantics: "an interface counts as a firing", warnings, depths };
}
