/** Generated source code. */
export type { ProgramUpdate } from "../../io/source/program_file.ts";
export type { ElementType } from "../../io/source/choices.ts";
export type { COptions } from "./hierarchy_methods.ts";
export type { Program, ProgramOptions } from "./program.ts";
export type { SourceOptions } from "./to_source.ts";
