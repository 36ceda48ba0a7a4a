/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The ways to choose levels. */
export const SCALING_METHODS = ["heuristic", "exact", "static", "state-space"] as const;

/** A way to choose levels. */
export type ScalingMethod = typeof SCALING_METHODS[number];
