/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { requireIteration } from "../../analysis/consistency/balance.ts";
export { allocate } from "../../analysis/memory/allocate.ts";
export { coarseBounds, memoryBounds, noBounds, randomBounds } from "../../analysis/memory/bounds.ts";
export { isTooLong } from "../../analysis/memory/buffer_dag.ts";
export { cacheOperations } from "../../analysis/memory/cache.ts";
export { Exclusions } from "../../analysis/memory/exclusion.ts";
export { footprints, sweepProcessors } from "../../analysis/memory/footprints.ts";
export { portExtents } from "../../analysis/memory/layout.ts";
export { mergedLayout, mergesOf } from "../../analysis/memory/merges.ts";
export { memoryProblem, stageOf } from "../../analysis/memory/problem.ts";
export { inOrders, ofMapping, onProcessors } from "../../analysis/memory/schedule.ts";
export { verifyLayout } from "../../analysis/memory/verify.ts";
export {
  verifyAllocation,
  verifyBounds,
  verifyCoarseBounds,
  verifyDeadlock,
  verifyFootprints,
  verifyListedClique,
} from "../../analysis/memory/verify_bounds.ts";
export { presentAllocation, presentBounds } from "../../view/present/memory.ts";
export { presentFootprints, presentProcessorSweep } from "../../view/present/memory_footprints.ts";
export { presentMerges } from "../../view/present/memory_merges.ts";
