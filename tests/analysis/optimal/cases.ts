/** Graphs and mappings that the tests of optimal schedules share. */
import { graph, mapping, platform } from "../../../mod.ts";
import { fc, graphs } from "../../random.ts";

/** The running example of Ahmad et al. (2014), with the capacities of their Figure 2 by default. */
export function runningExample({ capacity = 6, times = {} } = {}) {
  return graph("example")
    .actor("u", { time: 2, times: times.u }).actor("v", { time: 2, times: times.v, concurrency: 1 })
    .actor("w", { time: 3, times: times.w })
    .channel("u", "v", { name: "uv", produce: 1, consume: 2, capacity: 2 })
    .channel("v", "w", { name: "vw", produce: 3, consume: 2, capacity });
}

/** `g` on `count` equal processors. */
export const on = (g, count) => mapping(g, platform("chip").processors(count));

/** Tiny random graphs on equal, typed or pinned processors. */
export function tinyMappings(options) {
  const drawn = graphs({ maxActors: 4, maxExtraChannels: 2, maxCycles: 2, minTime: 1, maxTime: 4, ...options });
  return fc.tuple(drawn, fc.constantFrom("two", "two", "three", "typed", "pinned"), fc.nat(999)).map(
    ([g, kind, seed]) => {
      if (kind === "pinned") {
        return on(g, 2).assign("a0", "p0").assign(`a${seed % g.actors.length}`, seed % g.actors.length ? "p1" : "p0");
      }
      if (kind !== "typed") return on(g, kind === "two" ? 2 : 3);
      const { actors, channels } = g.model;
      const typed = graph("typed").addActors(actors.map(({ name, time, concurrency }, a) => {
        const other = time.map((t) => 1 + (t + seed + a) % 4);
        return { name, time, concurrency, times: (seed >> a) % 4 ? { x: time, y: other } : { x: time } };
      })).addChannels(channels.map((c) => ({ ...c, from: actors[c.from].name, to: actors[c.to].name })));
      return mapping(typed, platform("mixed").processor("px", { type: "x" }).processor("py", { type: "y" }));
    },
  );
}
