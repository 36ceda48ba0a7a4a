/** Hierarchical and parameterised graphs. */
export { generateHierarchy, Hierarchy, hierarchy, type HierarchyDrawOptions } from "./hierarchy.ts";
export type { FlattenOptions } from "../../analysis/hierarchy/flatten.ts";
export type { GenerateHierarchyOptions } from "../../analysis/hierarchy/generate.ts";
export type { HierarchySemantics } from "../../model/hierarchy.ts";
export type {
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
export type { ExecuteOptions } from "./dynamic_methods.ts";
export type { HierarchyRun, QuasiStaticSchedule, Schedulability } from "./dynamic_results.ts";
