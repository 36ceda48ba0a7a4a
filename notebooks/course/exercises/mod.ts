/** The exercises of the course. Every check computes its answer from the graph that it is given. */
export * as check from "./checks.ts";
export { TODO } from "./verdict.ts";
