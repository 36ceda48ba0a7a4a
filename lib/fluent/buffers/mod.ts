/** Buffer sizing. */
export type { BufferPoint } from "../../analysis/buffers/search.ts";
export type { BufferFrontOptions, MinimalBuffersOptions } from "./options.ts";
export type { BufferFront, MinimalBuffers } from "./result.ts";
