/** Generated source code. */
export type { COptions } from "./hierarchy_methods.ts";
export type { Program, ProgramOptions } from "./program.ts";
export type { SourceOptions } from "./to_source.ts";
