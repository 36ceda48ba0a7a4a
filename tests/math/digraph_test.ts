import { strongComponents, topologicalOrder, weakComponents } from "../../lib/math/digraph.ts";
import { assert, assertEquals } from "../assert.ts";
import { fc, forAll } from "../random.ts";

const digraphs = fc.tuple(fc.integer({ min: 1, max: 8 }), fc.array(fc.tuple(fc.nat(99), fc.nat(99))))
  .map(([nodes, edges]) => ({ nodes, from: edges.map(([a]) => a % nodes), to: edges.map(([, b]) => b % nodes) }));

/** Warshall's closure: whether a path of one or more edges leads from a to b. */
function paths({ nodes, from, to }) {
  const path = Array.from({ length: nodes }, () => new Array(nodes).fill(false));
  from.forEach((a, e) => path[a][to[e]] = true);
  for (let k = 0; k < nodes; k++) for (const row of path) row.forEach((_, b) => row[b] ||= row[k] && path[k][b]);
  return path;
}

Deno.test("components and orders agree with the transitive closure", () => {
  forAll(digraphs, (g) => {
    const path = paths(g);
    const joined = paths({ nodes: g.nodes, from: [...g.from, ...g.to], to: [...g.to, ...g.from] });
    const [strong, weak] = [strongComponents(g).component, weakComponents(g).component];
    for (let a = 0; a < g.nodes; a++) {
      for (let b = 0; b < a; b++) {
        assertEquals(strong[a] === strong[b], path[a][b] && path[b][a]);
        assertEquals(weak[a] === weak[b], joined[a][b]);
      }
    }
    assert(g.from.every((a, e) => strong[a] <= strong[g.to[e]]));
    const order = topologicalOrder(g);
    assertEquals(order === null, path.some((row, a) => row[a]));
    if (order) assert(g.from.every((a, e) => order.indexOf(a) < order.indexOf(g.to[e])));
  });
});

Deno.test("a ring of 200,000 nodes needs no stack", () => {
  const from = Int32Array.from({ length: 200_000 }, (_, v) => v);
  assertEquals(strongComponents({ nodes: from.length, from, to: from.map((v) => (v + 1) % from.length) }).count, 1);
});
