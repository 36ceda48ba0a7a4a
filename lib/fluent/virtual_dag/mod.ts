/** The dependencies between firings in closed form, and schedules of one iteration. */
export type { DependencyInterval, FiringPath } from "../../analysis/virtual_dag/dependencies.ts";
export type { PlacedFiring } from "../../analysis/virtual_dag/schedule.ts";
export type { OutputDelays } from "../../analysis/virtual_dag/tokens.ts";
export type { GreedyMethod, VariantCost } from "../../analysis/virtual_dag/variants.ts";
export type { DagComparison, DependencyMatrix } from "./results.ts";
export type { FiringSchedule } from "./schedule.ts";
export type { DependencyOptions, GreedyOptions, RibbonOptions, VirtualDag, VirtualDagOptions } from "./virtual_dag.ts";
