/** H.263 video at QCIF resolution. One iteration is one frame, and times are processor cycles. */
import { type Graph, graph } from "../../mod.ts";

const MACROBLOCKS_PER_FRAME = 99;
const BLOCKS_PER_FRAME = 6 * MACROBLOCKS_PER_FRAME;

const BLOCK = 64;
const MACROBLOCK = 6 * BLOCK;
const FRAME = MACROBLOCKS_PER_FRAME * MACROBLOCK;

/**
 * The H.263 decoder: variable-length decoding, inverse quantisation, inverse DCT and motion compensation.
 *
 * Figures from the SDF3 benchmark (Stuijk, Geilen and Basten). `vld` and `mc` take their times on accelerators;
 * `withProcessorType("arm")` gives those on a plain core.
 */
export const h263Decoder: Graph = graph("H.263 decoder")
  .actor("vld", { time: 13_009, times: { arm: 26_018, encoder: 13_009 }, memory: 1_356 })
  .actor("iq", { times: { arm: 559 }, memory: 50 })
  .actor("idct", { times: { arm: 486 }, memory: 50 })
  .actor("mc", { time: 5_479, times: { arm: 10_958, motion: 5_479 }, memory: 1_000 })
  .channel("vld", "iq", { name: "vld2iq", produce: BLOCKS_PER_FRAME, tokenSize: BLOCK })
  .channel("iq", "idct", { name: "iq2idct", tokenSize: BLOCK })
  .channel("idct", "mc", { name: "idct2mc", consume: BLOCKS_PER_FRAME, tokenSize: BLOCK })
  // State that one firing hands to the next. For mc it is the previous frame.
  .channel("vld", "vld", { name: "vld2vld", tokens: 1, tokenSize: 1_024 })
  .channel("iq", "iq", { name: "iq2iq", tokens: 1, tokenSize: BLOCK })
  .channel("mc", "mc", { name: "mc2mc", tokens: 1, tokenSize: FRAME });

/**
 * The H.263 encoder. It decodes its own macroblocks again, because the next frame is predicted from the result.
 *
 * After Oh and Ha, with figures from the SDF3 benchmark (Stuijk, Geilen and Basten).
 */
export const h263Encoder: Graph = graph("H.263 encoder")
  .actor("motion_estimation", { time: 191_074, times: { arm: 382_419, motion: 191_074 }, memory: 39_544 })
  .actor("mb_encoding", { times: { arm: 8_409 }, memory: 2_216 })
  .actor("vlc", { time: 13_009, times: { arm: 26_018, encoder: 13_009 }, memory: 1_356 })
  .actor("mb_decoding", { times: { arm: 6_264 }, memory: 864 })
  .actor("motion_compensation", { time: 5_678, times: { arm: 11_356, motion: 5_678 }, memory: 2_796 })
  .channel("motion_compensation", "motion_estimation", { name: "mc2me", tokens: 1, tokenSize: FRAME })
  .channel("motion_estimation", "mb_encoding", {
    name: "me2mbc",
    produce: MACROBLOCKS_PER_FRAME,
    tokenSize: MACROBLOCK,
  })
  .channel("mb_encoding", "vlc", { name: "mbc2vlc", consume: MACROBLOCKS_PER_FRAME, tokenSize: MACROBLOCK })
  .channel("mb_encoding", "mb_decoding", { name: "mbc2mbd", tokenSize: MACROBLOCK })
  .channel("mb_decoding", "motion_compensation", {
    name: "mbd2mc",
    consume: MACROBLOCKS_PER_FRAME,
    tokenSize: MACROBLOCK,
  })
  .channel("vlc", "vlc", { name: "vlc2vlc", tokens: 1, tokenSize: 1_024 })
  .channel("motion_compensation", "motion_compensation", { name: "mc2mc", tokens: 1, tokenSize: FRAME });
