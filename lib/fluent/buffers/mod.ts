/** Buffer sizing. */
export type { SizingOptions } from "../../analysis/buffers/problem.ts";
export type { BufferPoint, FrontCorner, SizingStatus } from "../../analysis/buffers/search.ts";
export type { BufferFrontOptions, MinimalBuffersOptions } from "./options.ts";
export type { BufferFront, MinimalBuffers } from "./result.ts";
