/** Shared-memory bounds and allocation. */
export type { Attempt } from "../../analysis/memory/allocate.ts";
export type { NamedObject } from "../../analysis/memory/bounds.ts";
export type { CacheOperation } from "../../analysis/memory/cache.ts";
export type { Footprint, FootprintPoint, Technique as MemoryTechnique } from "../../analysis/memory/footprints.ts";
export type { Refusal as MatchRefusal } from "../../analysis/memory/groups.ts";
export type { BufferMatch, MergedBuffer, MergedPart } from "../../analysis/memory/merges.ts";
export type { Extent, ObjectKind } from "../../analysis/memory/objects.ts";
export type { ByteRange, MemoryScript, ScriptBuffer, ScriptContext } from "../../analysis/memory/scripts.ts";
export type { AllocatedFiring, AllocatedObject, AllocatedPort, MemoryAllocation } from "./allocation.ts";
export type {
  AllocateMemoryOptions,
  BufferMergeOptions,
  MemoryBoundsOptions,
  MemoryByProcessorsOptions,
  MemoryFootprintsOptions,
  MemoryScheduleOptions,
  SharedMemoryOptions,
} from "./options.ts";
export { randomMemoryBounds, type RandomMemoryBoundsOptions } from "./random.ts";
export type { BufferMerges, MemoryBounds, MemoryByProcessors, MemoryFootprints } from "./results.ts";
export type { Allocator, FitOrder } from "../../analysis/memory/choices.ts";
export type { CliqueMethod } from "../../analysis/memory/choices.ts";
export { type Stage as MemoryStage } from "../../analysis/memory/choices.ts";
