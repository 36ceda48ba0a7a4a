/**
 * Hierarchical and parameterised applications, ready to be asked a question or run.
 *
 * @example
 * ```ts
 * import { idct2dClip } from "@sluice/sluice/examples/hierarchies";
 * console.assert(idct2dClip.consistency().repetitions?.["idct2d/idct"] === 16);
 * ```
 *
 * @module
 */
export { adderActors, cascadeActors, cascadeAdder, fir, firActors, sequentialAdder } from "./fir.ts";
export { idct2d, idct2dClip, idctActors } from "./idct.ts";
export { pusch } from "./pusch.ts";
