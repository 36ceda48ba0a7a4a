/** A chain of rate changes. */
import { type Graph, graph } from "../../mod.ts";

/**
 * Converts CD audio at 44.1 kHz to DAT audio at 48 kHz in four stages: an iteration turns 147 samples into 160.
 *
 * After Bhattacharyya, Murthy and Lee, with times from the SDF3 benchmark (Stuijk, Geilen and Basten).
 */
export const sampleRateConverter: Graph = graph("sample-rate converter", { concurrency: 1 })
  .actor("a", { time: 5 })
  .actor("b", { time: 2 })
  .actor("c", { time: 3 })
  .actor("d", { time: 1 })
  .actor("e", { time: 4 })
  .actor("f", { time: 6 })
  .channel("a", "b", { name: "ch1" })
  .channel("b", "c", { name: "ch2", produce: 2, consume: 3 })
  .channel("c", "d", { name: "ch3", produce: 2, consume: 7 })
  .channel("d", "e", { name: "ch4", produce: 8, consume: 7 })
  .channel("e", "f", { name: "ch5", produce: 5 });
