/** The fragments that the text of Arrestier et al. (2019) determines. */
import { graph, hierarchy } from "../../../mod.ts";

export const figure5 = graph("figure 5").actor("B").actor("D").channel("B", "D", { produce: 4, consume: 3 });

/** E fires four times into an interface of rate 3. */
export const figure8 = hierarchy("figure 8", { totals: "cover" })
  .subgraph(
    "H",
    hierarchy("H").output("out", { rate: 3 }).actor("F").actor("E").channel("F", "E", { produce: 4 }).channel(
      "E",
      "out",
    ),
  )
  .actor("G").channel("H", "G", { consume: 3 });

/** The text leaves E's rate open. */
export function figure9(rate = 1) {
  const b = hierarchy("B").output("out", { rate: 2 }).actor("F").actor("E")
    .channel("F", "E", { produce: 3 }).channel("E", "out", { produce: rate });
  const h = hierarchy("H").output("out", { rate: 3 }).subgraph("B", b).channel("B", "out");
  return hierarchy("figure 9", { totals: "cover" }).subgraph("H", h).actor("A").channel("H", "A", { consume: 2 });
}
