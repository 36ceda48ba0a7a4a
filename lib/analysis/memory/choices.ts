/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The allocators. */
export const ALLOCATORS = ["auto", "first-fit", "best-fit", "placement", "optimal", "separate"] as const;

/**
 * `"auto"` tries the next three in all orders, and improves on the best for a fixed amount of work.
 * `"optimal"` goes on
 * searching until the time limit. `"separate"` gives every object or merged block addresses of its own.
 */
export type Allocator = typeof ALLOCATORS[number];

/** The orders in which first-fit and best-fit take the objects. */
export const FIT_ORDERS = ["largest-first", "schedule", "stable-sets"] as const;

/** By falling size; by the time of their birth, as a heap would get them; or in sets that may all share. */
export type FitOrder = typeof FIT_ORDERS[number];

/** The exact clique algorithms that Desnos compares. */
export const CLASSIC_METHODS = ["ostergard", "yamaguchi"] as const;

/** The ways to find the clique. */
export const CLIQUE_METHODS = ["auto", "exact", "heuristic", ...CLASSIC_METHODS] as const;

/**
 * `"exact"` searches for the heaviest clique until the time limit, and `"auto"` for a fixed amount of work, which
 * suffices unless there are many delays. `"heuristic"` is the quadratic one of Desnos et al. `"ostergard"` and
 * `"yamaguchi"` are the slower exact algorithms that they compare, for up to 2,000 objects.
 */
export type CliqueMethod = typeof CLIQUE_METHODS[number];

/** The stages, by rising knowledge of the execution. */
export const STAGES = ["pre-scheduling", "post-scheduling", "post-timing"] as const;

/** What is taken as known: only the graph, also the order on each processor, or also every start and end time. */
export type Stage = typeof STAGES[number];
