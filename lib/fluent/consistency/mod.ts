/** Consistency and the repetition vector. */
export type { Consistency } from "./result.ts";
