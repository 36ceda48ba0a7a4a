/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { requireIteration } from "../../analysis/consistency/balance.ts";
export { requireBalancedPools, resourceConsistency } from "../../analysis/resources/consistency.ts";
export { resourceFront } from "../../analysis/resources/front.ts";
export { MOST_LEVELS, topOf } from "../../analysis/resources/grid.ts";
export { resourceLiveness } from "../../analysis/resources/liveness.ts";
export { netOf } from "../../analysis/resources/net.ts";
export { replay } from "../../analysis/resources/replay.ts";
export { describeSolution, lowerBoundOf, relax, resourceThroughput } from "../../analysis/resources/throughput.ts";
export {
  verifyReplay,
  verifyResourceConsistency,
  verifyResourceFront,
  verifyResourceLiveness,
  verifyResourceThroughput,
} from "../../analysis/resources/verify.ts";
export { resourcesRecipe } from "../../io/source/resources_recipe.ts";
export {
  presentReplay,
  presentResourceConsistency,
  presentResourceLiveness,
  presentResources,
  presentResourceThroughput,
} from "../../view/present/resources.ts";
export { presentResourceFront } from "../../view/present/resources_front.ts";
