import { curveSteps, layOutLanes } from "../../../lib/view/draw/gantt_layout.ts";
import { assert, assertEquals } from "../../assert.ts";
import { fc, forAll } from "../../random.ts";

const stretches = (most) =>
  fc.array(fc.tuple(fc.nat(most), fc.integer({ min: 1, max: 9 })), { minLength: 1, maxLength: 8 });
const barsOf = (pairs) => pairs.map(([start, length]) => ({ lane: "a", start, end: start + length }));

Deno.test("a lane has as many rows as bars overlap, and loses no bar", () => {
  forAll(stretches(20), (pairs) => {
    const bars = barsOf(pairs);
    const { lanes: [{ rows }], merged } = layOutLanes({ title: "", bars }, [0, 30], 600);
    const peak = Math.max(
      ...bars.map((bar) => bars.filter(({ start, end }) => start <= bar.start && bar.start < end).length),
    );
    assertEquals([rows.length, rows.flat().length, merged], [peak, bars.length, false]);
    for (const row of rows) assert(row.every((block, i) => i === 0 || row[i - 1].end <= block.start));
  });
});

Deno.test("merged bars cover every bar, and keep its mark", () => {
  forAll(stretches(60), (pairs) => {
    const bars = barsOf(pairs).map((bar, i) => ({ ...bar, marked: i === 0, group: `g${i % 2}` }));
    const blocks = layOutLanes({ title: "", bars }, [0, 70], 10).lanes[0].rows.flat();
    for (const bar of bars) {
      assert(blocks.some(({ start, end, marked }) => start <= bar.start && bar.end <= end && (marked || !bar.marked)));
    }
  });
});

Deno.test("a thinned curve keeps its extremes and its last value", () => {
  forAll(fc.array(fc.nat(1000), { minLength: 1, maxLength: 300, size: "max" }), (values) => {
    const steps = curveSteps({ name: "", times: values.map((_, i) => i), values }, [0, values.length], 5);
    const kept = steps.map(([, value]) => value);
    assert(steps.length <= 16);
    assertEquals([Math.min(...kept), Math.max(...kept), kept.at(-1)], [
      Math.min(...values),
      Math.max(...values),
      values.at(-1),
    ]);
  });
});
