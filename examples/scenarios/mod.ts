/**
 * Scenario models from the papers, as builder code.
 *
 * @module
 */
export { convolution, downSampler, upSampler } from "./images.ts";
export { twoModes } from "./two_modes.ts";
