/** The paper's example, and random models with pools. */
import { graph } from "../../../mod.ts";
import { fc, graphs } from "../../random.ts";

/** Figure 2 of Yang et al. (2011). The times of B and C, C's release and the concurrency are deduced from its states. */
export function example(memory, processors, concurrency = 1) {
  return graph("example", { concurrency })
    .actor("A", { time: 1 }).actor("B", { time: 2 }).actor("C", { time: 2 })
    .channel("A", "B", { name: "ch1", produce: 2, consume: 3 }).channel("B", "C", { name: "ch2", consume: 2 })
    .pool("memory", { capacity: memory, claim: { A: 2, B: 1 }, release: { B: 3, C: 2 } })
    .pool("processors", { capacity: processors, hold: 1 });
}

/** Graphs with a shared buffer of up to `room` free units, and up to three processors. */
export function pooled(options = {}, room = 10) {
  const drawn = graphs({ maxActors: 3, maxExtraChannels: 1, maxCycles: 2, maxTime: 4, ...options });
  return fc.tuple(drawn, fc.nat(room), fc.integer({ min: 1, max: 3 })).map(([g, free, capacity]) => {
    const open = g.sharedBuffer("memory").pool("processors", { capacity, hold: 1 });
    return open.withCapacities({ memory: open.model.pools[0].occupied + free });
  });
}
