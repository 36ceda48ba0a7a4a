/** Slack and the merging of firings. */
export type { MergeOptions, MergeSweepOptions, PeriodicTasksOptions, SlackOptions } from "./options.ts";
export type { FiringMerge, MergeSweep, PeriodicTasks, Slack } from "./results.ts";
