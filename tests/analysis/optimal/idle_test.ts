import { generate, graph, mapping, platform, Rational } from "../../../mod.ts";
import { gapsBefore } from "../../../lib/analysis/optimal/idle.ts";
import { assert, assertEquals, assertStringIncludes } from "../../assert.ts";

const duo = platform("duo").processors(2);

Deno.test("idle time names the tokens or the space that the next firing waits for", async () => {
  const g = graph("pair").actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b", {
    name: "ab",
    capacity: 1,
  });
  const best = mapping(g, duo).assign({ a: "p0", b: "p1" }).optimalSchedule();
  const gaps = gapsBefore(g.model, best.unroll({ rounds: 2 }), Rational.ZERO);
  assertEquals(
    gaps.slice(0, 3).map(({ processor, start, end, kind, name }) => `${processor} ${start}-${end} ${kind} ${name}`),
    ["p1 0-2 data ab", "p0 2-5 space ab", "p1 5-7 data ab"],
  );
  assertStringIncludes(await best.svg(), "waits for space");
});

Deno.test("gaps and firings fill each lane, and one round tells the same as the schedule written out", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const g = generate({ actors: 4, repetitionSum: 8, seed, model: seed % 2 ? "sdf" : "csdf" });
    const best = mapping(g, platform("trio").processors(3)).optimalSchedule({ tolerance: 0.3 });
    const [firings, { firings: round, duration }] = [best.unroll({ rounds: 3 }), best.schedule];
    const gaps = gapsBefore(g.model, firings, Rational.ZERO, round, duration);
    assertEquals(gaps, gapsBefore(g.model, firings, Rational.ZERO));
    for (const lane of Map.groupBy([...gaps, ...firings], ({ processor }) => processor).values()) {
      lane.sort((x, y) => x.start.compare(y.start) || x.end.compare(y.end));
      assert(lane.every(({ start }, i) => start.eq(lane[i - 1]?.end ?? 0)));
    }
  }
});
