/** Buffer semantics. */
export type { BufferSemantics } from "../../transform/implementation.ts";
export type { BufferSemanticsOptions } from "./options.ts";
export type { BlockingSimulation } from "./results.ts";
export type { BufferSavings, BufferSavingsOptions } from "./savings.ts";
