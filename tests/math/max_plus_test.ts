import { graph, maxPlus, ModelError, Rational, UsageError } from "../../mod.ts";
import { Graph } from "../../lib/fluent/graph/graph.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { fc, forAll, graphs } from "../random.ts";

const texts = (rows) => rows.map((row) => row.map(String));
const larger = (a, b) => a === null ? b : b === null ? a : Rational.max(a, b);
const naive = (a, b) =>
  a.map((row) => b[0].map((_, j) => row.reduce((best, x, k) => larger(best, x && b[k][j] && x.add(b[k][j])), null)));
const entry = fc.constantFrom(null, null, 0, 1, -3, 7, "1/3", 0.25, 2 ** 53 - 1, -(2n ** 70n));
const squares = fc.integer({ min: 1, max: 4 }).chain((n) => {
  const exactly = { minLength: n, maxLength: n };
  return fc.array(fc.array(entry, exactly), exactly);
});

Deno.test("powers, eigenvalues and stars agree with their definitions", () => {
  forAll(squares, (rows) => {
    const a = maxPlus(rows);
    let [walks, mean] = [a.entries, null];
    for (let k = 1; k <= 5; k++, walks = naive(walks, a.entries)) {
      assertEquals(texts(a.power(k).entries), texts(walks));
      walks.forEach((row, i) => mean = larger(mean, row[i]?.div(k) ?? null));
    }
    assertEquals(String(a.eigenvalue()), String(mean));
    if (mean === null) return assertEquals(a.eigenvector(), null);
    const vector = a.eigenvector();
    assert(vector.some((x) => x?.eq(0)));
    assertEquals(a.apply(vector).map(String), vector.map((x) => String(x?.add(mean) ?? null)));
    const level = a.times(mean.neg());
    assertEquals(texts(level.star().entries), texts(level.plus(a.power(0)).power(4).entries));
    if (mean.gt(0)) assertThrows(() => a.star(), ModelError, "positive mean");
  });
});

Deno.test("the eigenvalue of a graph's matrix is its period", () => {
  forAll(graphs({ maxPhases: 3 }), (given) => {
    const g = given instanceof Graph ? given : new Graph(given);
    const { period } = g.throughput();
    if (period === null) assertThrows(() => g.matrix(), ModelError, "deadlocks");
    else assertEquals(String(g.matrix().eigenvalue() ?? 0), String(period));
  });
});

Deno.test("a matrix names its tokens and shows itself", async () => {
  const g = graph("ring").actor("a", { time: 2 }).channel("a", "a", { name: "<b>", tokens: 2 });
  assertEquals(g.matrix().rowNames, ["<b>", "<b>[2]"]);
  assertEquals(texts(g.matrix({ output: "a" }).entries), [["2", "null"]]);
  assertStringIncludes(String(g.matrix()), "eigenvalue 1");
  assertStringIncludes(await g.matrix().draw().svg(), "&lt;b&gt;");
  assertEquals(graph().matrix().entries, []);
  assertEquals(String(maxPlus([[3]]).power(10n ** 30n).at(0, 0)), String(3n * 10n ** 30n));
});

Deno.test("misuse of a matrix names the cause", () => {
  assertThrows(() => maxPlus([[1, 2], [3]]), UsageError, "entries[1]");
  assertThrows(() => maxPlus([[Infinity]]), UsageError, "entries[0][0]");
  assertThrows(() => maxPlus([[1, 2]]).power(2), UsageError, "1 × 2");
  assertThrows(() => maxPlus([[1, 2]]).times(maxPlus([[1]])), UsageError, "a row per column");
  assertThrows(() => maxPlus([[1]]).apply([1, 2]), UsageError, "one entry per column");
  assertThrows(() => maxPlus([[1]], { rows: ["a", "b"] }), UsageError, "1 different names");
});
