/** Mapping search and optimal schedules. */
export type { MappingMethod } from "../../analysis/mapping_search/choices.ts";
export type { Proof as ScheduleProof } from "../../analysis/optimal/bounds.ts";
export type { Snapshot as ExecutionState, Witness as ReachWitness } from "../../analysis/optimal/reach.ts";
export type { CyclicSchedule, ScheduledFiring } from "../../analysis/optimal/timetable.ts";
export type { BufferRule } from "../../analysis/parallelism/choices.ts";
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
export type { ProcessorFront, ProcessorPoint, ProcessorsNeeded } from "./processors.ts";
export type { FastestSchedule, OptimalSchedule, Reachability, UppaalModel } from "./schedules.ts";
