import { FileError, graph, mapping, ModelError, parse, platform } from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";

const g = graph("trio").addActors(["a", "b", "c"]).channel("a", "b").channel("b", "c");
const open = mapping(g, platform("duo").processors(2));
const m = open.order({ p0: "a b", p1: "c" });

Deno.test("an actor in an order cannot be moved away from it", () => {
  const spread = open.replicate("a", ["p0", "p1"]).order("p0", "a b^2");
  const moves = [
    () => m.assign("a", "p1"),
    () => m.replicate("a", ["p0", "p1"]),
    () => m.order("p1", "b c"),
    () => spread.assign("a", "p0"),
    () => spread.replicate("a", ["p0", "p0", "p1"]),
  ];
  for (const move of moves) assertThrows(move, ModelError, 'is in the order of "p0"');
  assertEquals(m.assign("a", "p0").toJSON(), m.toJSON());
  assertEquals(spread.replicate("a", ["p0", "p1"]).toJSON(), spread.toJSON());
});

Deno.test("the ways to move it work", () => {
  assertEquals(m.order({ p1: "a", p0: "b c" }).places, { a: "p1", b: "p0", c: "p0" });
  assertEquals(m.order("p0", "a").assign("b", "p1").places.b, "p1");
  assertEquals(String(mapping(m.graph, m.platform).assign(m.places).assign("c", "p0").throughput().period), "3");
});

Deno.test("a file whose places contradict its orders is refused", () => {
  const text = JSON.stringify({ ...m.toJSON(), places: { a: "p1" } });
  assertThrows(() => parse(text), FileError, 'is in the order of "p0"');
});
