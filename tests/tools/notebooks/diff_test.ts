import { diffOutputs } from "../../../tools/notebooks/diff.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { displayed, printed } from "./cells.ts";

Deno.test("the order of keys is no difference", () => {
  const [first, second] = [{ a: 1, b: 2 }, { b: 2, a: 1 }].map((value) => displayed({ "application/json": value }));
  assertEquals(diffOutputs([first], [second]), undefined);
});

Deno.test("a diff shows only the changed lines", () => {
  assertEquals(diffOutputs([printed("a\nb\nc\n")], [printed("a\nB\nc\n")]), "- b\n+ B");
});

Deno.test("a missing output and reordered lines are differences", () => {
  assertEquals(diffOutputs([], [printed("a")]), "+ [stdout]\n+ a");
  assertEquals(diffOutputs([printed("a\nb")], [printed("b\na")]), "- a\n+ b");
});

Deno.test("a diff stays short, and starts a long line near the change", () => {
  const svg = (colour) => displayed({ "image/svg+xml": `${"x".repeat(9000)}${colour}${"y".repeat(9000)}` });
  assertMatch(diffOutputs([svg("red")], [svg("blue")]), /^- …x{20}redy+…\n\+ …x{20}bluey+…$/);
  assert(diffOutputs([printed("a\n".repeat(999))], [printed("b\n".repeat(999))]).length < 100);
});
