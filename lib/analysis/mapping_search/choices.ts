/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The ways to search for a mapping. */
export const MAPPING_METHODS = [
  "load-balancing",
  "heft",
  "greedy",
  "max-cut",
  "genetic",
  "hybrid-genetic",
  "auto",
] as const;

/**
 * `"load-balancing"` and `"heft"` are the baselines. `"greedy"` and `"max-cut"` separate actors that run side by side:
 * by greedy partition and refinement, or as well as possible. `"genetic"` evolves mappings by their throughput, and
 * `"hybrid-genetic"` also improves the cut of each. `"auto"` moves and swaps actors, from the best quick answer.
 */
export type MappingMethod = typeof MAPPING_METHODS[number];
