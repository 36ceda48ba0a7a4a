/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The searches over firing orders. */
export const RESOURCE_METHODS = ["combined", "iteration", "time"] as const;

/** `"iteration"`: earlier iterations get their units first. `"time"`: iterations interleave. `"combined"`: both. */
export type ResourceMethod = typeof RESOURCE_METHODS[number];
