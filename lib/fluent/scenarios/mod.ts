/** Scenario-aware dataflow: state machines, expressions and voltage scaling. */
export type { ScenarioOptions } from "../../model/scenario_draft.ts";
export {
  type ExpressionLike,
  type ExpressionParameters,
  type ScenarioExpression,
  scenarioExpression,
} from "./expression.ts";
export type { ScenarioLatencyOptions, ScenarioRunOptions } from "./questions.ts";
export type {
  Compaction,
  ScenarioConsistency,
  ScenarioLatency,
  ScenarioLiveness,
  ScenarioRun,
  ScenarioThroughput,
} from "./results.ts";
export { Scenarios, scenarios, type ScenarioThroughputOptions } from "./scenarios.ts";
export type { EnergyModel } from "../../analysis/scenarios/voltage/energy.ts";
export { MappedScenarios } from "./mapped.ts";
export type { EnergyFrontOptions, Levels, ScalingOptions, ScenarioMappingOptions } from "./voltage_options.ts";
export type { EnergyFront, MappedScenarioThroughput, VoltageScaling } from "./voltage_results.ts";
