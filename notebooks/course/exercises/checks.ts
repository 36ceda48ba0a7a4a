/** Every check of the course. */
export * from "./storage.ts";
export * from "./timing.ts";
export * from "./tokens.ts";
