/** Scenario-aware dataflow: state machines, expressions and voltage scaling. */
export type { CriticalStep } from "../../analysis/scenarios/automaton.ts";
export type { CompactPart } from "../../analysis/scenarios/compaction.ts";
export type { TokenMismatch } from "../../analysis/scenarios/prepare.ts";
export type { ScenarioFiring } from "../../analysis/scenarios/run.ts";
export type { ScenarioStatus } from "../../analysis/scenarios/throughput.ts";
export type { ScenarioOptions } from "../../model/scenario_draft.ts";
export type { ScenarioState } from "../../model/scenarios.ts";
export {
  type ExpressionLike,
  type ExpressionParameters,
  type ScenarioExpression,
  scenarioExpression,
} from "./expression.ts";
export type {
  Compaction,
  ScenarioConsistency,
  ScenarioLatency,
  ScenarioLiveness,
  ScenarioRun,
  ScenarioThroughput,
} from "./results.ts";
export {
  type ScenarioLatencyOptions,
  type ScenarioRunOptions,
  Scenarios,
  scenarios,
  type ScenarioThroughputOptions,
} from "./scenarios.ts";
export type { Controller, ControllerMove } from "../../analysis/scenarios/voltage/controller.ts";
export type { EnergyModel, EnergyUse } from "../../analysis/scenarios/voltage/energy.ts";
export type { Switching } from "../../analysis/scenarios/voltage/mapped.ts";
export type { CycleExpression, CycleTerm, LevelTable } from "../../analysis/scenarios/voltage/parametric.ts";
export type { ScalingStep } from "../../analysis/scenarios/voltage/scaling.ts";
export { MappedScenarios } from "./mapped.ts";
export type {
  EnergyFrontOptions,
  Levels,
  LevelSearchOptions,
  ScalingOptions,
  ScenarioMappingOptions,
} from "./voltage_options.ts";
export type { EnergyFront, MappedScenarioThroughput, SymbolicCycle, VoltageScaling } from "./voltage_results.ts";
export type { ScalingMethod } from "../../analysis/scenarios/voltage/choices.ts";
