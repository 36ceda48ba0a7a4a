/** The small hierarchies that several tests share. */
import { hierarchy } from "../../../mod.ts";

/** Deroui's figure 4.1, deduced from its constraints, with a subgraph of our own for C. */
export const bothModes = hierarchy("ABCD").addActors(["A", "B", "D"])
  .subgraph(
    "C",
    hierarchy("EFGH").input("in1").input("in2").output("out").addActors(["E", "F", "G", "H"])
      .channel("in1", "E").channel("in2", "F").channel("E", "F").channel("F", "G", { tokens: 1 })
      .channel("G", "H").channel("H", "E").channel("G", "out"),
  )
  .channel("A", "B", { produce: 2, tokens: 1 }).channel("B", "C", { toPort: "in1" }).channel("B", "D")
  .channel("D", "C", { toPort: "in2" }).channel("C", "A", { consume: 2, tokens: 1 });

/** Our own: the slow path through Y spans an iteration, so a summary of one iteration misses it. */
export const hiddenPath = hierarchy("hidden path").actor("A")
  .subgraph(
    "S",
    hierarchy("XY").input("in1").input("in2").output("out").actor("X").actor("Y", { time: 10 })
      .channel("in1", "X").channel("X", "out").channel("in2", "Y")
      .channel("Y", "X", { tokens: 1 }).channel("X", "Y", { tokens: 10 }),
  )
  .channel("A", "S", { toPort: "in1" }).channel("A", "S", { toPort: "in2" }).channel("S", "A", { tokens: 1 });

/** Desnos's figures 2.8 to 2.11, with rates deduced from the firing counts. */
export const desnos = hierarchy("AhB").parameter("N", 2).actor("A")
  .subgraph(
    "h",
    hierarchy("CD").configInput("N").input("in").output("out").addActors(["C", "D"])
      .channel("in", "C").channel("C", "D", { consume: "N" }).channel("D", "out"),
  )
  .actor("B").channel("A", "h", { produce: 3 }).channel("h", "B", { consume: 3 });

/** `levels` graphs inside each other, each of which fires the next `count` times in a row. */
export function tower(levels, count) {
  let inner = hierarchy("level0").input("in").output("out").actor("step").channel("in", "step").channel("step", "out");
  for (let level = 1; level < levels; level++) {
    inner = hierarchy(`level${level}`).input("in").output("out").subgraph("h", inner).actor("count", { time: 0 })
      .actor("next", { time: 0 }).channel("count", "next", { produce: count })
      .channel("h", "next").channel("next", "h", { tokens: 1, setter: "in", getter: "out" });
  }
  return inner;
}
