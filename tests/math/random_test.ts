import { Random } from "../../lib/math/random.ts";
import { assert, assertEquals, assertNotEquals } from "../assert.ts";

const draw = (random, count) => Array.from({ length: count }, () => random.int(1, 6));

Deno.test("the seed, and only the seed, decides the sequence", () => {
  assertEquals(draw(new Random(1), 20), draw(new Random(1), 20));
  assertNotEquals(draw(new Random(1), 20), draw(new Random(2), 20));
  assertNotEquals(draw(new Random(1), 20), draw(new Random(1 + 2 ** 32), 20));
});

Deno.test("a die shows all its faces about equally often", () => {
  const faces = Map.groupBy(draw(new Random(7), 60_000), (face) => face);
  assertEquals([...faces.keys()].sort(), [1, 2, 3, 4, 5, 6]);
  for (const throws of faces.values()) assert(Math.abs(throws.length - 10_000) < 400);
});
