import { clearOf, widestGap } from "../../../lib/view/draw/bars_layout.ts";
import { assert, assertEquals } from "../../assert.ts";
import { fc, forAll } from "../../random.ts";

Deno.test("a value's label starts at the first place from its bar's end where no limit crosses it", () => {
  forAll(fc.tuple(fc.array(fc.nat(60), { maxLength: 5 }), fc.nat(40)), ([lines, end]) => {
    const free = (start) => lines.every((line) => line <= start || line >= start + 12);
    let first = end;
    while (!free(first)) first++;
    assertEquals(clearOf(lines, end, 12), first);
  });
});

Deno.test("a name takes the longest stretch of its bar between limits", () => {
  assertEquals(widestGap([12, 3, 90], 0, 30), [12, 30]);
  assert(widestGap([], 5, 5).every((end) => end === 5));
});
