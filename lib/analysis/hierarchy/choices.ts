/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The choices of {@link Execution}. */
export const EXECUTIONS = ["relaxed", "hierarchical"] as const;

/**
 * When the actors of a subgraph may fire (Deroui 2019).
 *
 * - `"relaxed"`: as soon as their tokens are there. Each interface passes all its tokens at once.
 * - `"hierarchical"`: a subgraph waits for all its inputs, delivers at its end, and runs one iteration at a time.
 */
export type Execution = typeof EXECUTIONS[number];
