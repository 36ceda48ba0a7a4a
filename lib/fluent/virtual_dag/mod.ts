/** The dependencies between firings in closed form, and schedules of one iteration. */
export type { DagComparison, DependencyMatrix } from "./results.ts";
export type { FiringSchedule } from "./schedule.ts";
export type { DependencyOptions, GreedyOptions, RibbonOptions, VirtualDag, VirtualDagOptions } from "./virtual_dag.ts";
