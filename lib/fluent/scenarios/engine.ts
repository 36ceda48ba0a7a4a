/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { compaction } from "../../analysis/scenarios/compaction.ts";
export { scenarioMatrix, settle } from "../../analysis/scenarios/execution.ts";
export { scenarioLatency } from "../../analysis/scenarios/latency.ts";
export { prepare, requireEndless, requireLive, settleOrConflict } from "../../analysis/scenarios/prepare.ts";
export { MOST_RUN_EVENTS, randomSequence, runScenarios } from "../../analysis/scenarios/run.ts";
export { expressionMatrix } from "../../analysis/scenarios/steps.ts";
export { scenarioThroughput, weightedOf } from "../../analysis/scenarios/throughput.ts";
export {
  verifyCompaction,
  verifyFitness,
  verifyScenarioLatency,
  verifyScenarioRun,
  verifyScenarioThroughput,
} from "../../analysis/scenarios/verify.ts";
export { atLevels, fromTheStart } from "../../analysis/scenarios/voltage/at_levels.ts";
export { quadraticEnergy } from "../../analysis/scenarios/voltage/energy.ts";
export { energyFront } from "../../analysis/scenarios/voltage/front.ts";
export { landscape } from "../../analysis/scenarios/voltage/landscape.ts";
export { mapScenarios } from "../../analysis/scenarios/voltage/mapped.ts";
export { Parametric } from "../../analysis/scenarios/voltage/parametric.ts";
export { sampleEnergy } from "../../analysis/scenarios/voltage/sample.ts";
export { parametricFor, scaleVoltage } from "../../analysis/scenarios/voltage/scaling.ts";
export {
  verifyLatencyAt,
  verifyLevels,
  verifyMapped,
  verifyRunAt,
  verifyScaling,
} from "../../analysis/scenarios/voltage/verify.ts";
export { readFsmSadf, refuseMarkovSadf } from "../../io/sdf3/scenarios.ts";
export { scenarioRecipe } from "../../io/source/scenario_recipe.ts";
export { quantised } from "../../transform/quantise.ts";
export {
  presentAutomaton,
  presentFitness,
  presentObstacle,
  presentScenarios,
  presentScenarioThroughput,
} from "../../view/present/scenarios.ts";
export { presentCompaction, presentPattern } from "../../view/present/scenarios_expression.ts";
export { presentScenarioLatency, presentScenarioRun } from "../../view/present/scenarios_run.ts";
export {
  expressionText,
  orderText,
  presentEnergyFront,
  presentLandscape,
  presentMapped,
  presentScaling,
} from "../../view/present/voltage.ts";
