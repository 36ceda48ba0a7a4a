/** Access-contiguous buffers and dispatch scripts. */
export type { ScriptBehaviour } from "../../analysis/memory/contiguous/interpreter.ts";
export type { BufferScheme } from "../../analysis/memory/contiguous/schemes.ts";
export type { ContiguousBuffersOptions, SequentialSchedulesOptions } from "./graph_methods.ts";
export type { ContiguousLayout, DispatchOptions } from "./layout.ts";
export type { BufferSchemes, SequentialSchedules } from "./results.ts";
