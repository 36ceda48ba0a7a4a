/**
 * Classic signal-processing applications as graphs, ready to be asked a question.
 *
 * Their rates, times and sizes are those of the SDF3 benchmark (Stuijk, Geilen and Basten, TU Eindhoven), under the
 * same actor and channel names. Sizes are in bytes: an eighth of the benchmark's numbers, which count bits (512 for a
 * block of 8 by 8 samples). A self-loop that carries state of a known size is a channel; one that only keeps an actor
 * from overlapping itself is `concurrency: 1`.
 *
 * @example
 * ```ts
 * import { h263Decoder } from "@sluice/sluice/examples";
 * console.assert(h263Decoder.consistency().repetitions?.idct === 594);
 * ```
 *
 * @module
 */
export { h263Decoder, h263Encoder } from "./h263.ts";
export { modem } from "./modem.ts";
export { mp3Decoder, mp3DecoderBlocks, mp3Playback } from "./mp3.ts";
export { sampleRateConverter } from "./sample_rate_converter.ts";
export { satellite } from "./satellite.ts";
