/**
 * Assertions that guard designs under `deno test`. Each passes only on what is proven, and a failure explains its cause.
 *
 * @module
 */
// The library's modules must load in the order that its main entry point gives them.
import "./mod.ts";

export * from "./lib/fluent/testing/mod.ts";
