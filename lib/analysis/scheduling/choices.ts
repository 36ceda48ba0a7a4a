/** The words that options of this topic accept. They stand apart so that checking an option loads no engine. */

/** The rules by which the list scheduler picks among ready firings. */
export const PRIORITIES = ["critical-path", "forward", "reverse", "heft", "pipelined"] as const;

/**
 * Which ready firing goes first. `"critical-path"`: the one with the longest chain of work behind it. `"forward"`: the
 * actor nearest the inputs. `"reverse"`: the actor nearest the outputs. `"heft"`: as the first, but firings are placed
 * strictly by that rank, each in the first gap that fits. `"pipelined"`: a prefix lets early actors run ahead, so that
 * the loop holds firings of several iterations; that takes more buffer space.
 */
export type Priority = typeof PRIORITIES[number];
