/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { requireConsistent } from "../../analysis/hierarchy/resolve.ts";
export { settle } from "../../analysis/hierarchy/settle.ts";
export { dataInputs, dependencies, locate } from "../../analysis/virtual_dag/dependencies.ts";
export { dagGraph, explicitDag } from "../../analysis/virtual_dag/explicit.ts";
export { asOneLevel } from "../../analysis/virtual_dag/of_graph.ts";
export { firingNamed, predecessors } from "../../analysis/virtual_dag/predecessors.ts";
export { ribbon } from "../../analysis/virtual_dag/ribbon.ts";
export { verifyDeadlock } from "../../analysis/virtual_dag/schedule.ts";
export { OUTPUT_DELAYS } from "../../analysis/virtual_dag/tokens.ts";
export { GREEDY_METHODS, runVariant, verifyVariant } from "../../analysis/virtual_dag/variants.ts";
export { verifyDependencies, verifyPredecessors } from "../../analysis/virtual_dag/verify.ts";
export { presentFiringSchedule } from "../../view/present/firing_schedule.ts";
export {
  presentComparison,
  presentDependencies,
  presentRibbon,
  presentVirtualDag,
} from "../../view/present/virtual_dag.ts";
export { firingCount } from "../../analysis/hierarchy/consistency.ts";
export { requireSmall, storedBy, virtualDag } from "../../analysis/virtual_dag/virtual_dag.ts";
