/** The adders and the FIR filter of Desnos (2014), chapter 7. The rates are our own, deduced from its prose. */
import { type Behaviour, type Hierarchy, hierarchy } from "../../mod.ts";

const adder = (name: string) =>
  hierarchy(name, { persistence: "reset" }).configInput("N", 4).input("in", { rate: "N" }).output("sum");

/** Adds N tokens one after the other, starting from a token of value 0. The output keeps the last partial sum. */
export const sequentialAdder: Hierarchy = adder("sequential adder")
  .actor("add")
  .actor("copy", { kind: "broadcast", time: 0 })
  .channel("in", "add")
  .channel("copy", "add", { tokens: 1 })
  .channel("add", "copy")
  .channel("copy", "sum");

// Before stage i, ceil(N / 2^i) values are left, and all but an odd one are added in pairs.
const paired = "2 * floor(ceil(N / 2^i) / 2)";
const stages = (each: string) => ({ phases: "floor(log2(N)) + 1", each });

/**
 * Adds N ≥ 2 tokens in a tree: in each phase, `mux` hands `add` as many pairs as it can. The last sum is not needed
 * again, so `mux` drops an initial token in its place, which balances the cycle.
 */
export const cascadeAdder: Hierarchy = adder("cascade adder")
  .actor("mux", { time: 0 })
  .actor("add")
  .actor("copy", { kind: "broadcast", time: 0 })
  .channel("in", "mux", { consume: stages(`if(i == 0, ${paired}, if(i == 1, N % 2, 0))`) })
  .channel("copy", "mux", { consume: stages(`if(i == 0, 1, ${paired} - if(i == 1, N % 2, 0))`), tokens: 1 })
  .channel("mux", "add", { produce: stages(paired), consume: 2 })
  .channel("add", "copy")
  .channel("copy", "sum");

/** A filter of `taps` coefficients that takes one sample per iteration. Its history waits on the parent's self-loop. */
export function fir(sum: Hierarchy = cascadeAdder): Hierarchy {
  const step = hierarchy("FIR step")
    .configInput("taps")
    .input("sample")
    .input("coefs", { rate: "taps" })
    .input("before", { rate: "taps - 1" })
    .output("after", { rate: "taps - 1" })
    .output("out")
    .addActors(["delays", "multiply"])
    .subgraph("sum", sum, { parameters: { N: "taps" } })
    .channel("sample", "delays")
    .channel("before", "delays", { consume: "taps - 1" })
    .channel("delays", "multiply", { produce: "taps" })
    .channel("delays", "after", { produce: "taps - 1" })
    .channel("coefs", "multiply")
    .channel("multiply", "sum")
    .channel("sum", "out");
  return hierarchy("FIR")
    .parameter("taps", 4)
    .input("x")
    .input("coefs", { rate: "taps" })
    .output("y")
    .subgraph("step", step)
    .channel("x", "step", { toPort: "sample" })
    .channel("coefs", "step", { toPort: "coefs" })
    .channel("step", "step", { fromPort: "after", toPort: "before", tokens: "taps - 1" })
    .channel("step", "y", { fromPort: "out" });
}

/** What the actors of the adders compute, for `execute()`. */
export const adderActors: Readonly<Record<"add", Behaviour<number>>> = {
  add: (inputs) => [[inputs.flat().reduce((a, b) => a + b)]],
};

/** What the actors of the cascade adder compute. */
export const cascadeActors: Readonly<Record<"add" | "mux", Behaviour<number>>> = {
  ...adderActors,
  mux: ([fresh, sums], { firing }) => [firing === 0 ? fresh : [...fresh, ...sums]],
};

/** What the filter's own actors compute. Add those of its adder. */
export const firActors: Readonly<Record<"delays" | "multiply", Behaviour<number>>> = {
  delays: ([[sample], history]) => [[sample, ...history], [sample, ...history].slice(0, -1)],
  multiply: ([[sample], [coefficient]]) => [[sample * coefficient]],
};
