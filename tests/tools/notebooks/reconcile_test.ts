import { reconcile } from "../../../tools/notebooks/reconcile.ts";
import { assertEquals, assertStringIncludes } from "../../assert.ts";
import { code, printed } from "./cells.ts";

const PLAIN = { skipped: new Set<number>(), timings: false };
const cells = [code("answer", [printed("42")]), code("time", [printed("1 ms")], ["timing"])];
const textsOf = (result) => result.cells.map((cell) => cell.outputs[0]?.text);

Deno.test("a new measured time is not stale, and alone it is not stored", () => {
  const result = reconcile(cells, [[printed("42")], [printed("2 ms")]], PLAIN);
  assertEquals([result.stale, textsOf(result)], [[], ["42", "1 ms"]]);
});

Deno.test("measured times are stored on request, and along with another change", () => {
  const asked = reconcile(cells, [[printed("42")], [printed("2 ms")]], { ...PLAIN, timings: true });
  assertEquals(textsOf(asked), ["42", "2 ms"]);
  const changed = reconcile(cells, [[printed("43")], [printed("2 ms")]], PLAIN);
  assertEquals([changed.stale.map(({ cell }) => cell), textsOf(changed)], [[0], ["43", "2 ms"]]);
});

Deno.test("a timing cell that was never run is stale", () => {
  const result = reconcile([code("time", [], ["timing"])], [[printed("2 ms")]], PLAIN);
  assertEquals([result.stale.length, textsOf(result)], [1, ["2 ms"]]);
});

Deno.test("a skipped cell keeps its output", () => {
  const result = reconcile(cells, [[], [printed("2 ms")]], { ...PLAIN, skipped: new Set([0]) });
  assertEquals([result.stale, textsOf(result)], [[], ["42", "1 ms"]]);
});

Deno.test("a timing cell may not show a machine path either", () => {
  const { problems } = reconcile(cells, [[printed("42")], [printed("/home/ada/log")]], PLAIN);
  assertEquals(problems.map(({ cell }) => cell), [1]);
});

Deno.test("a cell that should throw and does not is a problem", () => {
  const { problems } = reconcile([code("1", [], ["raises-exception"])], [[]], PLAIN);
  assertStringIncludes(problems[0].message, "nothing was thrown");
});
