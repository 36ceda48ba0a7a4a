/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { hierarchyConsistency } from "../../analysis/hierarchy/consistency.ts";
export { flatteningCost } from "../../analysis/hierarchy/cost.ts";
export { flatten, INTERFACE_MODES } from "../../analysis/hierarchy/flatten.ts";
export { generateHierarchyChecks, randomHierarchy } from "../../analysis/hierarchy/generate.ts";
export { hierarchyLatency, LATENCY_METHODS } from "../../analysis/hierarchy/latency.ts";
export { hierarchyLiveness, requireLive } from "../../analysis/hierarchy/live.ts";
export { byPath, levelAt, requireConsistent, resolve, strayTimings } from "../../analysis/hierarchy/resolve.ts";
export { retime } from "../../analysis/hierarchy/retime.ts";
export { speedup, verifySpeedup } from "../../analysis/hierarchy/speedup.ts";
export { toStatic } from "../../analysis/hierarchy/static.ts";
export { hierarchyThroughput, PERIOD_METHODS } from "../../analysis/hierarchy/throughput.ts";
export {
  verifyCost,
  verifyLevels,
  verifyLevelVerdicts,
  verifyWorkload,
} from "../../analysis/hierarchy/verify_levels.ts";
export { verifyLatency, verifyPeriod } from "../../analysis/hierarchy/verify_timing.ts";
export { workload } from "../../analysis/hierarchy/workload.ts";
export { execute } from "../../analysis/pisdf/execute.ts";
export { quasiStaticSchedule } from "../../analysis/pisdf/quasi_static.ts";
export { schedulability, verifySchedulability } from "../../analysis/pisdf/schedulability.ts";
export { verifyQuasiStatic, verifyRun } from "../../analysis/pisdf/verify.ts";
export { hierarchyRecipe } from "../../io/source/hierarchy_recipe.ts";
export { Instance } from "../../transform/hierarchy/instance.ts";
export { explainHierarchyConsistency, explainHierarchyLiveness } from "../../view/explain/hierarchy.ts";
export {
  presentHierarchy,
  presentHierarchyConsistency,
  presentHierarchyLatency,
  presentHierarchyLiveness,
  presentHierarchyThroughput,
} from "../../view/present/hierarchy.ts";
export {
  presentQuasiStatic,
  presentRun,
  presentSchedulability,
  scheduleListing,
} from "../../view/present/hierarchy_dynamic.ts";
export { presentCost, presentSpeedup, presentWorkload } from "../../view/present/hierarchy_work.ts";
