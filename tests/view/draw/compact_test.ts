import { compactPolyline, fromDocument } from "../../../lib/view/draw/compact.ts";
import { assertEquals } from "../../assert.ts";

Deno.test("a polyline loses its repeated and straight-on points, but not its turns", () => {
  assertEquals(compactPolyline("1,2L1,2L2.1,2L3.3,2L3.3,9L3.3,4L5,5"), "M1,2h2.3v7v-5l1.7,1");
});

Deno.test("a run of plain rectangles becomes one path, and text is left alone", () => {
  const text = "<text>1.23456 class=&quot;x&quot;</text>";
  const rectangles = '<rect x="1.04" y="2" width="3" height="4" />'.repeat(8);
  const picture = fromDocument(
    `<svg width="20" height="10">${rectangles}<text class="a">1.23456 class="x"</text></svg>`,
  );
  assertEquals(picture, { width: 20, height: 10, body: `<path d="${"M1,2h3v4h-3z".repeat(8)}"/>${text}` });
});
