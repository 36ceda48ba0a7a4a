import { minimise, ParetoSet } from "../../lib/math/pareto.ts";
import { assertEquals } from "../assert.ts";
import { fc, forAll } from "../random.ts";

const asGood = (a, b) => a.every((value, d) => value <= b[d]);

Deno.test("a Pareto set keeps the first of the undominated items, in order, in one to four dimensions", () => {
  const vectors = (n) => fc.array(fc.array(fc.nat(5), { minLength: n, maxLength: n }), { minLength: 1, maxLength: 30 });
  forAll(fc.integer({ min: 1, max: 4 }).chain(vectors), (items) => {
    const set = new ParetoSet(items[0].map((_, d) => minimise((item) => item[d])));
    items.forEach((item, i) => {
      const covered = items.slice(0, i).some((other) => asGood(other, item));
      assertEquals([set.covers(item), set.add(item)], [covered, !covered]);
    });
    const kept = items.filter((a, i) => !items.some((b, j) => asGood(b, a) && (j < i || !asGood(a, b))));
    assertEquals(set.items.map((item) => items.indexOf(item)), kept.sort().map((item) => items.indexOf(item)));
  });
});
