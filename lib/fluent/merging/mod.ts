/** Slack and the merging of firings. */
export type { FiringGraphTiming } from "../../analysis/merging/firings.ts";
export type { FiringCluster, MergeStatus } from "../../analysis/merging/merge.ts";
export type { FiringSlack } from "../../analysis/merging/slack.ts";
export type { SweepBuffers, SweepPoint } from "../../analysis/merging/sweep.ts";
export type { PeriodicTask } from "../../analysis/merging/tasks.ts";
export type { MergeOptions, MergeSweepOptions, PeriodicTasksOptions, SlackOptions } from "./options.ts";
export type { FiringMerge, MergeSweep, PeriodicTasks, Slack } from "./results.ts";
export type { MergeMethod } from "../../analysis/merging/choices.ts";
