/** MP3 audio: a stereo decoder at two grain sizes, and a player. */
import { type Graph, graph } from "../../mod.ts";

const GRANULE = 576;
const BLOCK = 6;

/** How finely the three stages between stereo processing and synthesis are split, and their times per firing. */
interface Grain {
  readonly blocksPerGranule: number;
  readonly blocksPerAliasReduction: number;
  readonly aliasReduction: number;
  readonly imdct: number;
  readonly frequencyInversion: number;
}

function decoder(name: string, grain: Grain): Graph {
  const { blocksPerGranule: granule, blocksPerAliasReduction: group } = grain;
  let g = graph(name)
    .actor("huffman", { time: 75_988, times: { arm: 236_070, encoder: 75_988 }, memory: 6_068 })
    .actor("stereo", { times: { arm: 73_618 }, memory: 68 })
    .channel("huffman", "huffman", { name: "ch14", tokens: 1, tokenSize: 1_024 });
  for (const side of [0, 1]) {
    const [req, reorder, alias, imdct, invert, synth] = ["req", "reorder", "aliasreduct", "IMDCT", "freqinv", "synth"]
      .map((stage) => stage + side);
    const ch = (left: number): string => `ch${left + side}`;
    g = g
      .actor(req, { times: { arm: 139_325 }, memory: 104 })
      .actor(reorder, { times: { arm: 69_385 }, memory: 2_352 })
      .actor(alias, { times: { arm: grain.aliasReduction }, memory: 636 })
      .actor(imdct, { times: { arm: grain.imdct }, memory: 10 })
      .actor(invert, { times: { arm: grain.frequencyInversion }, memory: 16 })
      .actor(synth, { time: 933_069, times: { arm: 1_866_138, synth: 933_069 }, memory: 3_736 })
      .channel("huffman", req, { name: ch(0), produce: 2, tokenSize: GRANULE })
      .channel(req, reorder, { name: ch(2), tokenSize: GRANULE })
      .channel(reorder, "stereo", { name: ch(4), tokenSize: GRANULE })
      .channel("stereo", alias, { name: ch(6), produce: granule, consume: group, tokenSize: BLOCK })
      .channel(alias, imdct, { name: ch(8), produce: group, tokenSize: BLOCK })
      .channel(imdct, invert, { name: ch(10), tokenSize: BLOCK })
      .channel(invert, synth, { name: ch(12), consume: granule, tokenSize: BLOCK })
      .channel(req, req, { name: ch(15), tokens: 1, tokenSize: 64 })
      // These two pass a stage by.
      .channel(req, "stereo", { name: ch(17), tokenSize: GRANULE })
      .channel("stereo", imdct, { name: ch(19), produce: granule, tokenSize: BLOCK });
  }
  return g;
}

/**
 * An MP3 decoder whose actors after `huffman` each handle a whole granule. An iteration is a frame of two granules, and
 * times are processor cycles. Figures from the SDF3 benchmark (Stuijk, Geilen and Basten).
 */
export const mp3Decoder: Graph = decoder("MP3 decoder", {
  blocksPerGranule: 1,
  blocksPerAliasReduction: 1,
  aliasReduction: 13_088,
  imdct: 711_744,
  frequencyInversion: 157_184,
});

/**
 * The same decoder with each granule split into 96 blocks, which gives it more parallelism and far more buffer sizes to
 * choose from. Figures from the SDF3 benchmark (Stuijk, Geilen and Basten).
 */
export const mp3DecoderBlocks: Graph = decoder("MP3 decoder by blocks", {
  blocksPerGranule: 96,
  blocksPerAliasReduction: 3,
  aliasReduction: 409,
  imdct: 7_414,
  frequencyInversion: 4_912,
});

/**
 * An MP3 player: the decoder, a sample-rate converter from 48 to 44.1 kHz, post-processing, and the digital-to-analogue
 * converter with room for two samples. After Wiggers et al., as in the SDF3 benchmark (Stuijk, Geilen and Basten).
 */
export const mp3Playback: Graph = graph("MP3 playback", { concurrency: 1 })
  .actor("mp3", { time: 7_510 })
  .actor("src", { time: 10_000 })
  .actor("app", { time: 22 })
  .actor("dac", { time: 22 })
  .channel("mp3", "src", { name: "ch0", produce: 1_152, consume: 480 })
  .channel("src", "app", { name: "ch1", produce: 441 })
  .channel("app", "dac", { name: "ch2" })
  .channel("dac", "app", { name: "ch3", tokens: 2 });
