import { hoist } from "../../../lib/view/draw/guides.ts";
import { assert, assertEquals } from "../../assert.ts";
import { fc, forAll } from "../../random.ts";

const flag = fc.record({ x: fc.nat(300), width: fc.integer({ min: 10, max: 120 }), onLine: fc.boolean() });

Deno.test("labels above a chart stay in their room, apart, and off the lines that rise past them", () => {
  forAll(fc.array(flag, { maxLength: 6 }), (flags) => {
    const placed = hoist(flags, 320);
    for (const a of placed) {
      assert(a.left >= 0 && a.left + a.width <= 320);
      for (const b of placed.filter((other) => other !== a)) {
        if (a.row === b.row) assert(a.left + a.width < b.left || b.left + b.width < a.left);
        if (a.row < b.row && b.onLine && Math.abs(a.x - b.x) > 1) assert(b.x < a.left || b.x > a.left + a.width);
      }
    }
  });
});

Deno.test("two lines both get their label, however close they are", () => {
  forAll(fc.tuple(fc.nat(600), fc.nat(600)), (xs) => {
    assertEquals(hoist(xs.map((x) => ({ x, width: 90, onLine: true })), 624).length, 2);
  });
  for (let x = 0; x <= 590; x++) {
    assertEquals(hoist([x, x + 10].map((x) => ({ x, width: 90, onLine: true })), 624).length, 2, `at ${x}`);
  }
});
