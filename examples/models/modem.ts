/** A receiver with two feedback loops. */
import { type Graph, graph } from "../../mod.ts";

/** A complex value travels as two tokens. */
const complex = { produce: 2, consume: 2 };

/**
 * A voice-band modem with an adaptive equaliser and carrier recovery. Every firing takes one time unit.
 *
 * After Bhattacharyya, Murthy and Lee, as in the SDF3 benchmark (Stuijk, Geilen and Basten).
 */
export const modem: Graph = graph("modem", { concurrency: 1 })
  .addActors(["in", "filt", "hil", "eq", "mul1", "deci", "deco", "out"])
  .addActors(["fork1", "biq", "bi", "add", "ac", "fork2", "conj", "mul2"])
  // From samples to symbols.
  .channel("in", "filt", { name: "l" })
  .channel("filt", "hil", { name: "m", consume: 8 })
  .channel("hil", "eq", { name: "n", produce: 2, consume: 4 })
  .channel("eq", "mul1", { name: "o", ...complex })
  .channel("mul1", "deci", { name: "j", ...complex })
  .channel("deci", "deco", { name: "q", ...complex })
  .channel("deco", "out", { name: "r" })
  // The loop that tracks the carrier's phase.
  .channel("deci", "fork1", { name: "s", tokens: 1 })
  .channel("fork1", "biq", { name: "a" })
  .channel("fork1", "bi", { name: "b" })
  .channel("biq", "add", { name: "c" })
  .channel("bi", "add", { name: "d" })
  .channel("add", "ac", { name: "e" })
  .channel("ac", "fork2", { name: "f", produce: 2 })
  .channel("fork2", "mul1", { name: "h", consume: 2 })
  // The loop that adapts the equaliser.
  .channel("fork2", "conj", { name: "g", consume: 2 })
  .channel("conj", "mul2", { name: "i", ...complex })
  .channel("deci", "mul2", { name: "p", ...complex })
  .channel("mul2", "eq", { name: "k", ...complex, tokens: 2 });
