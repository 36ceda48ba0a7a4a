/** Mapping search and optimal schedules. */
export type { UppaalOptions } from "../../io/uppaal/scheduling.ts";
export type { FoundMapping, MappingComparison } from "./mappings.ts";
export type {
  CompareMappingsOptions,
  FastestScheduleOptions,
  FindMappingOptions,
  OptimalScheduleOptions,
  ParallelismOptions,
  ProcessorFrontOptions,
  ProcessorsNeededOptions,
  ReachGoal,
  StatePattern,
} from "./options.ts";
export type { Parallelism, ParallelismCut } from "./parallelism.ts";
export type { ProcessorFront, ProcessorsNeeded } from "./processors.ts";
export type { FastestSchedule, OptimalSchedule, Reachability } from "./schedules.ts";
export type { UppaalModel } from "./uppaal.ts";
