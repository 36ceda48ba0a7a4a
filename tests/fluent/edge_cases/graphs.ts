/** The graphs at the edge of what a model can be. */
import { graph } from "../../../mod.ts";

/** An element and an attribute that no output may hold unescaped. */
export const MARKUP = `<x-evil evil="1">'&amp;</x-evil>`;

const pair = (name, time, back) =>
  graph(name, { concurrency: 1 }).actor("a", { time }).actor("b", { time })
    .channel("a", "b", { produce: 2, tokenSize: 4 })
    .channel("b", "a", { tokenSize: 4, ...back });

export const EDGE_GRAPHS = {
  "the empty graph": graph("empty"),
  "a lone actor": graph("lone").actor("a", { time: 2 }),
  "disconnected parts": pair("parts", 1, { consume: 2, tokens: 2 }).actor("c", { time: 3 }).actor("d").actor("e")
    .channel("d", "e", { consume: 2 }),
  "zero times": pair("instant", 0, { consume: 2, tokens: 2 }),
  "a deadlock": pair("stuck", 1, { consume: 2, tokens: 1 }),
  "inconsistent rates": pair("uneven", 1, { consume: 3, tokens: 6 }),
  "awkward names": graph(`${MARKUP} */ ]]> --> \\`, { concurrency: 1 })
    .actor("__proto__", { time: 2 }).actor(MARKUP, { time: 1 }).actor("=1+1", { time: 3 })
    .channel("__proto__", MARKUP, { name: `=2+2 ${MARKUP}`, produce: 2, tokenSize: 4 })
    .channel(MARKUP, "=1+1", { name: "__proto__", consume: 2, tokenSize: 4 })
    .channel("=1+1", "__proto__", { name: "constructor", tokens: 2, tokenSize: 4 }),
};
