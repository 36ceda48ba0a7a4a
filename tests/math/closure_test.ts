import { heaviestClosure } from "../../lib/math/closure.ts";
import { assert, assertEquals } from "../assert.ts";
import { fc, forAll } from "../random.ts";

Deno.test("the closure is closed, and no closed set is heavier", () => {
  const weights = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 8, maxLength: 8 });
  forAll(fc.tuple(weights, fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 12 })), ([weights, edges]) => {
    const closed = (set) => edges.every(([a, b]) => set[a] >= set[b]);
    const weigh = (set) => weights.reduce((total, weight, v) => total + weight * set[v], 0);
    const all = Array.from({ length: 256 }, (_, bits) => weights.map((_, v) => bits >> v & 1));
    const graph = { nodes: 8, from: edges.map(([a]) => a), to: edges.map(([, b]) => b) };
    const found = heaviestClosure(graph, weights).members;
    assert(closed(found) && closed(heaviestClosure(graph, weights, () => true).members));
    assertEquals(weigh(found), Math.max(...all.filter(closed).map(weigh)));
  }, 100);
});
