/** The two-dimensional inverse DCT with clipping of Piat, Bhattacharyya and Raulet (2009). It has no times. */
import { type Behaviour, type Hierarchy, hierarchy } from "../../mod.ts";

/** One 8×8 block makes two passes through a row transform and a transposition. The rates follow the paper's listing. */
export const idct2d: Hierarchy = hierarchy("idct2d", { persistence: "reset" })
  .input("blockIn", { rate: 64 })
  .output("blockOut", { rate: 64 })
  .actor("trig", { time: 0 })
  .addActors(["mux", "idct", "trans"])
  .channel("blockIn", "mux", { consume: 64 })
  .channel("trans", "mux", { produce: 64, consume: 64, tokens: 64 })
  .channel("trig", "mux", { produce: 2 })
  .channel("mux", "idct", { produce: 64, consume: 8 })
  .channel("idct", "trans", { produce: 8, consume: 64 })
  .channel("trans", "blockOut", { produce: 64 });

/** The transform, and then clipping. The paper gives no rate for `sign`; here it is one token per block. */
export const idct2dClip: Hierarchy = hierarchy("idct2d_clip")
  .input("block", { rate: 64 })
  .input("sign")
  .output("samples", { rate: 64 })
  .subgraph("idct2d", idct2d)
  .actor("clip")
  .channel("block", "idct2d")
  .channel("idct2d", "clip", { consume: 64 })
  .channel("sign", "clip")
  .channel("clip", "samples", { produce: 64 });

function inverseDct(row: readonly number[]): number[] {
  const wave = (x: number, u: number) => Math.cos((2 * x + 1) * u * Math.PI / 16) * (u === 0 ? Math.SQRT1_2 : 1) / 2;
  return row.map((_, x) => row.reduce((total, value, u) => total + value * wave(x, u), 0));
}

/** What the actors compute, for `execute()`. */
export const idctActors: Readonly<Record<"trig" | "mux" | "idct" | "trans" | "clip", Behaviour<number>>> = {
  trig: () => [[0, 1]],
  mux: ([fresh, fedBack, [pass]]) => [pass === 0 ? fresh : fedBack],
  idct: ([row]) => [inverseDct(row)],
  trans: ([block]) => {
    const transposed = block.map((_, i) => block[8 * (i % 8) + Math.floor(i / 8)]);
    return [transposed, transposed];
  },
  clip: ([block, [signed]]) => [block.map((value) => Math.min(255, Math.max(signed ? -256 : 0, Math.round(value))))],
};
