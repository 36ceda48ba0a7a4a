/** Buffer semantics. */
export type { Stall } from "../../analysis/semantics/execution.ts";
export type { BufferSaving } from "../../analysis/semantics/savings.ts";
export type { BufferSemantics } from "../../transform/implementation.ts";
export type { BufferSemanticsOptions } from "./options.ts";
export type { BlockingSimulation } from "./results.ts";
export type { BufferSavings, BufferSavingsOptions } from "./savings.ts";
