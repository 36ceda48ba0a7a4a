/**
 * The examples of the shared-memory papers.
 *
 * @module
 */
export { nineBuffers, runningExample } from "./running.ts";
export { sobel, sobelScripts, type SobelShape } from "./sobel.ts";
