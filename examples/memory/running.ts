/** The running example of Desnos, Pelcat, Nezan and Aridhi (2015). Its rates are deduced from the paper's text. */
import { type Graph, graph } from "../../mod.ts";

const chain = graph("example").actor("A").actor("B").actor("C").actor("D").actor("E")
  .channel("A", "B", { produce: 200, consume: 100 })
  .channel("B", "C", { produce: 150, consume: 150 })
  .channel("C", "D", { produce: 50, consume: 50 })
  .channel("D", "E", { produce: 25, consume: 50 });

/** The whole graph, in which C keeps 75 bytes of state. The paper's times and working memories are not known. */
export const runningExample: Graph = chain.channel("C", "C", { produce: 75, consume: 75, tokens: 75 });

/** Its nine buffers alone, as in the paper's figure 8: the state passes from C's first firing to its second only. */
export const nineBuffers: Graph = graph("example")
  .actor("A").actor("B").actor("C", { time: [1, 1] }).actor("D").actor("E")
  .channel("A", "B", { produce: 200, consume: 100 })
  .channel("B", "C", { produce: 150, consume: 150 })
  .channel("C", "C", { produce: [75, 0], consume: [0, 75] })
  .channel("C", "D", { produce: 50, consume: 50 })
  .channel("D", "E", { produce: 25, consume: 50 });
