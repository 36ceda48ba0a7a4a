/**
 * The examples of the shared-memory papers.
 *
 * @module
 */
export { preesmScripts, splitScript } from "./preesm.ts";
export { nineBuffers, runningExample } from "./running.ts";
export { sobel, sobelScripts, type SobelShape } from "./sobel.ts";
