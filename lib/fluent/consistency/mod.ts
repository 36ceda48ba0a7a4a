/** Consistency and the repetition vector. */
export type { ConflictStep, RateConflict } from "../../analysis/consistency/consistency.ts";
export type { Consistency } from "./result.ts";
