/** Reading and writing files. */
export { load, parse } from "./load.ts";
export type { LoadOptions } from "./options.ts";
