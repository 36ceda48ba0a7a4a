/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The ways to bound the channels that have no capacity. */
export const BUFFER_RULES = ["iterations", "minimal"] as const;

/**
 * Both keep the period. `"iterations"` gives the channels between strongly connected parts room for 1, 2, 4 or more
 * iterations. `"minimal"` takes the smallest buffers, as `minimalBuffers()` finds them.
 */
export type BufferRule = typeof BUFFER_RULES[number];
