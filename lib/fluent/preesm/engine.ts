/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { requireConsistent } from "../../analysis/hierarchy/resolve.ts";
export { constrainedMapping } from "../../analysis/preesm/constraints.ts";
export { firstCopy, scheduledMapping } from "../../analysis/preesm/orders.ts";
export { scenarioSchedule } from "../../analysis/preesm/schedule.ts";
export { verifyScenarioSchedule } from "../../analysis/preesm/verify.ts";
export { verifyDeadlock } from "../../analysis/virtual_dag/schedule.ts";
export { readPreesmGraph } from "../../io/preesm/application.ts";
export { readPreesmScenario } from "../../io/preesm/scenario.ts";
export { readSlam } from "../../io/preesm/slam.ts";
export { deploymentRecipe } from "../../io/source/deployment_recipe.ts";
export { readTimingTable } from "../../io/timings/read.ts";
export { presentFiringSchedule } from "../../view/present/firing_schedule.ts";
export { presentScenario } from "../../view/present/preesm.ts";
