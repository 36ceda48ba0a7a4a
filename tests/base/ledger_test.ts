import { Ledger } from "../../lib/base/ledger.ts";
import { assertEquals, assertThrows } from "../assert.ts";
import { fc, forAll } from "../random.ts";

const lists = { thaw: (model) => [...model], freeze: (draft) => [...draft] };

Deno.test("every version keeps its value, whatever is edited, read or fails later", () => {
  forAll(fc.array(fc.tuple(fc.nat(), fc.constantFrom("edit", "edit", "read", "fail")), { size: "medium" }), (steps) => {
    const versions = [{ ledger: new Ledger(lists, []), expected: [] }];
    steps.forEach(([pick, action], i) => {
      const { ledger, expected } = versions[pick % versions.length];
      if (action === "read") assertEquals(ledger.model, expected);
      if (action === "edit") {
        versions.push({ ledger: ledger.edited((draft) => draft.push(i)), expected: [...expected, i] });
      }
      if (action === "fail") assertThrows(() => ledger.edited((draft) => draft.push(i).missing()), TypeError);
    });
    for (const { ledger, expected } of versions) assertEquals(ledger.model, expected);
  });
});

Deno.test("a chain runs each edit once", () => {
  let edits = 0;
  let ledger = new Ledger(lists, []);
  for (let i = 0; i < 1000; i++) ledger = ledger.edited((draft) => draft.push(edits++));
  assertEquals([ledger.model.length, edits], [1000, 1000]);
});
