/** Access-contiguous buffers and dispatch scripts. */
export type { LifetimeBlock } from "../../analysis/memory/contiguous/contiguous.ts";
export type { ScriptBehaviour } from "../../analysis/memory/contiguous/interpreter.ts";
export type { TokenPeak } from "../../analysis/memory/contiguous/lifetimes.ts";
export type { BufferScheme, SchemeCost } from "../../analysis/memory/contiguous/schemes.ts";
export type { Pointer, ScriptRow, TokenCell } from "../../analysis/memory/contiguous/script.ts";
export type { SelectionRule } from "../../analysis/memory/contiguous/choices.ts";
export type { ContiguousBuffersOptions, SequentialSchedulesOptions } from "./graph_methods.ts";
export type { ContiguousLayout, DispatchOptions } from "./layout.ts";
export type { BufferSchemes, SequentialSchedules } from "./results.ts";
