/** Shared-memory bounds and allocation. */
export type { ByteRange, MemoryScript, ScriptBuffer, ScriptContext } from "../../analysis/memory/scripts.ts";
export type { MemoryAllocation } from "./allocation.ts";
export type {
  AllocateMemoryOptions,
  BufferMergeOptions,
  MemoryBoundsOptions,
  MemoryByProcessorsOptions,
  MemoryFootprintsOptions,
  MemoryScheduleOptions,
} from "./options.ts";
export type { BufferMerges, MemoryBounds, MemoryByProcessors, MemoryFootprints } from "./results.ts";
