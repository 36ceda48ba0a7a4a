/** Hierarchical and parameterised graphs. */
export { generateHierarchy, Hierarchy, hierarchy, type HierarchyDrawOptions } from "./hierarchy.ts";
export type { InterfaceUse, LevelInfo } from "../../analysis/hierarchy/consistency.ts";
export type { DepthCost } from "../../analysis/hierarchy/cost.ts";
export type { FlattenOptions } from "../../analysis/hierarchy/flatten.ts";
export type { GenerateHierarchyOptions } from "../../analysis/hierarchy/generate.ts";
export type { SpeedupPoint } from "../../analysis/hierarchy/speedup.ts";
export type { SinkHazard } from "../../analysis/hierarchy/hazards.ts";
export type { LevelVerdict } from "../../analysis/hierarchy/live.ts";
export type { Route, RouteStep } from "../../analysis/hierarchy/route.ts";
export type { PeriodMethod as HierarchyPeriodMethod } from "../../analysis/hierarchy/throughput.ts";
export type { Execution as ExecutionMode } from "../../analysis/hierarchy/choices.ts";
export type { WorkShare } from "../../analysis/hierarchy/workload.ts";
export type { HierarchySemantics, InterfaceTotals, Persistence } from "../../model/hierarchy.ts";
export type {
  DelayEndOptions,
  Expression,
  HierarchyOptions,
  NestedActorOptions,
  NestedChannelOptions,
  ParameterOptions,
  PhasedExpression,
  SubgraphOptions,
} from "../../model/hierarchy_options.ts";
export type { InterfaceOptions } from "./builder.ts";
export type { HierarchyConsistency, HierarchyLiveness } from "./level_results.ts";
export type { HierarchyLatencyOptions, HierarchyThroughputOptions, SpeedupOptions } from "./static_methods.ts";
export type { FlatteningCost, HierarchyLatency, HierarchyThroughput, Speedup, Workload } from "./timing_results.ts";
export type { Behaviour, FiringContext } from "../../analysis/pisdf/behaviour.ts";
export type { QuasiStaticStep } from "../../analysis/pisdf/quasi_static.ts";
export type { Configuration } from "../../analysis/pisdf/schedulability.ts";
export type { ExecuteOptions } from "./dynamic_methods.ts";
export type { HierarchyRun, QuasiStaticSchedule, Schedulability } from "./dynamic_results.ts";
