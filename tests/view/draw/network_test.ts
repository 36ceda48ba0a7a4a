import { summarise } from "../../../lib/view/draw/network_summary.ts";
import { networkFigure } from "../../../lib/view/figures.ts";
import { graph } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes } from "../../assert.ts";
import { textsOf } from "../support.ts";

function ring(count, marked, group = (_) => undefined) {
  const nodes = Array.from({ length: count }, (_, i) => ({ id: `n${i}`, group: group(i) }));
  const edges = nodes.map(({ id }, i) => ({ from: id, to: `n${(i + 1) % count}`, marked }));
  return { title: "ring", nodes, edges };
}

Deno.test("a graph shows its times, rates, thresholds, tokens, capacities and limits", async () => {
  const g = graph().actor("a", { time: [1, 2, 2, 2], concurrency: 2 }).actor("b", { time: 0.5 })
    .channel("a", "b", { produce: [3, 0, 0, 0], consume: 2, threshold: 4, tokens: 17, capacity: 20 });
  const texts = textsOf(await g.svg());
  for (const text of ["t = [1,3×2]", "2 at a time", "t = 1/2", "[3,3×0]", "2 ≥4", "17", "capacity 20"]) {
    assert(texts.includes(text), `${text} is not among ${texts}`);
  }
});

Deno.test("consistency shows the repetitions, or the conflicting cycle", async () => {
  const g = graph().actor("a").actor("b").channel("a", "b", { produce: 7 });
  assert(textsOf(await g.consistency().svg()).includes("×7"));
  assert(textsOf(await g.channel("b", "a").consistency().svg()).includes("conflicting cycle"));
});

Deno.test("a marked cycle of 100,000 nodes is folded, and still closes", () => {
  const { nodes, edges, omitted } = summarise(ring(100_000, true), 28);
  assert(nodes.length <= 28);
  assertEquals(nodes.at(-1).label, `${(100_001 - nodes.length).toLocaleString("en")} more nodes`);
  const ids = nodes.map(({ id }) => id).sort();
  assertEquals([edges.map(({ from }) => from).sort(), edges.map(({ to }) => to).sort()], [ids, ids]);
  assertStringIncludes(omitted.join(), "of 100,000 nodes");
});

Deno.test("a short marked cycle deep inside a large network is drawn whole", () => {
  const spec = ring(5000, false);
  const cycle = [["n4000", "n17"], ["n17", "n2500"], ["n2500", "n4000"]].map(([from, to]) => ({
    from,
    to,
    marked: true,
  }));
  const { edges } = summarise({ ...spec, edges: [...spec.edges, ...cycle] }, 28);
  assertEquals(edges.filter(({ marked }) => marked), cycle);
});

Deno.test("a large network in few groups becomes a node per group", () => {
  const { nodes, edges } = summarise(ring(900, false, (i) => `g${Math.floor(i / 300)}`), 28);
  assertEquals(nodes.map(({ id, details }) => `${id} ${details}`), ["g0 300 nodes", "g1 300 nodes", "g2 300 nodes"]);
  assertEquals(edges.length, 3);
});

Deno.test("thousands of parallel edges are bundled", async () => {
  const edges = Array.from({ length: 3000 }, () => ({ from: "a", to: "b" }));
  const svg = await networkFigure({ title: "t", nodes: [{ id: "a" }, { id: "b" }], edges }).svg();
  assert(textsOf(svg).includes("3000 edges"));
});

Deno.test("every layout draws every node", async () => {
  for (const layout of ["right", "down", "spring", "circle"]) {
    const texts = textsOf(await networkFigure({ ...ring(5, false), layout, undirected: true }).svg());
    assertEquals(texts, ["ring", "n0", "n1", "n2", "n3", "n4"]);
  }
});
