/** Generated source code. */
export type { SourceOptions } from "./to_source.ts";
