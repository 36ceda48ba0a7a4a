/** Graphs and platforms that the tests of cluster mapping share. */
import { Random } from "../../../lib/math/random.ts";
import { graph, mapping, platform } from "../../../mod.ts";
import { fc, graphs } from "../../random.ts";

/** The buffer of Figures 5.7 to 5.9 of Lesparre (2017). */
export const pair = graph("pair", { concurrency: 1 }).actor("t1").actor("t2")
  .channel("t1", "t2", { name: "a", produce: 3, consume: 2, tokens: 2, capacity: 5 });

/** A platform with one cluster per entry. */
export function chipOf(memories, network = {}) {
  return memories.reduce((chip, memory, i) => chip.cluster(`c${i}`, { memory }), platform("chip")).network(network);
}

/** Each actor in a roomy cluster of its own. */
export function apart(g, network = {}) {
  const names = g.actors.map(({ name }) => name);
  return mapping(g, chipOf(names.map(() => 1e9), network)).assign(new Map(names.map((name, i) => [name, `c${i}`])));
}

/** Actors without channels, so that packing them is bin packing. */
export function loose(sizes) {
  return graph("loose").addActors(sizes.map((memory, i) => ({ name: `a${i}`, memory })));
}

/** Graphs with capacities, token sizes and actor memory, each with a generator for further choices. Some deadlock. */
export function boundedGraphs(options) {
  return fc.tuple(graphs(options), fc.nat()).map(([drawn, seed]) => {
    const random = new Random(seed);
    let g = drawn;
    for (const { name, from, to, produce, consume, tokens } of drawn.model.channels) {
      const most = Math.max(...produce) + Math.max(...consume);
      if (from !== to) {
        g = g.withChannel(name, { capacity: tokens + random.int(most - 1, 2 * most), tokenSize: random.int(1, 3) });
      }
    }
    for (const { name } of drawn.actors) g = g.withActor(name, { memory: random.pick([0, 0, 5, 20]) });
    return { g, seed };
  });
}
