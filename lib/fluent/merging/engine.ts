/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { mergeFirings } from "../../analysis/merging/merge.ts";
export { slack } from "../../analysis/merging/slack.ts";
export { mergeSweep, SWEEP_BUFFERS } from "../../analysis/merging/sweep.ts";
export { periodicTasks } from "../../analysis/merging/tasks.ts";
export { verifyMerge, verifySlack, verifySweep, verifyTasks } from "../../analysis/merging/verify.ts";
export { presentMerge, presentSweep } from "../../view/present/merging.ts";
export { presentSlack, presentTasks } from "../../view/present/slack.ts";
