import { graphToDot, phaseText } from "../../lib/io/dot.ts";
import { loadGraphviz } from "../../lib/view/draw/libraries.ts";
import { graph } from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { modelOf, textsOf } from "../view/support.ts";

Deno.test("phases are written as runs, after any initial ones", () => {
  assertEquals(phaseText([4]), "4");
  assertEquals(phaseText([1, 1, 0, 0, 0, 2], [5]), "(5)[1,1,3×0,2]");
  assertEquals(phaseText([1, 2, 3, 4, 5, 6], undefined, 5), "[1,2,3,… of 6]");
});

Deno.test("Graphviz reads the DOT back with every name as it was", async () => {
  const names = ['<b>"x"', "end\\", "\\N", "a&amp;b", "node", "a -> b; }", "é→"];
  let g = graph('"g"');
  for (const name of names) g = g.actor(name);
  for (const name of names) g = g.channel(names[0], name, { produce: 2, consume: 3, tokens: 4, capacity: 9 });
  const svg = (await loadGraphviz()).renderString(graphToDot(modelOf(g)), { format: "svg" });
  const texts = textsOf(svg.replaceAll("&#45;", "-"));
  const count = (wanted) => texts.filter((text) => text === wanted).length;
  assertEquals(names.map(count), names.map(() => 1));
  assertEquals(["2", "3", "● 4", "capacity 9"].map(count), [7, 7, 7, 7]);
});
