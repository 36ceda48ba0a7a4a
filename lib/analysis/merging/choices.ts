/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The ways to search for a merge. */
export const MERGE_METHODS = ["slack", "greedy", "exhaustive"] as const;

/** `"slack"` is the paper's heuristic, `"greedy"` drops its filter on slack, and `"exhaustive"` finds the optimum. */
export type MergeMethod = typeof MERGE_METHODS[number];
