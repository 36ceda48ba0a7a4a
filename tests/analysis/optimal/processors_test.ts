import { graph } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes } from "../../assert.ts";
import { forAll, graphs } from "../../random.ts";
import { runningExample } from "./cases.ts";

Deno.test("the running example needs 3 processors, where self-timed execution takes 4", async () => {
  const [front, needed] = [runningExample().processorFront(), runningExample().processorsNeeded()];
  assertEquals(front.points.map(({ period }) => String(period)), ["21", "21/2", "9"]);
  assertEquals([needed.processors, needed.selfTimedProcessors, front.selfTimedProcessors], [3, 4, 4]);
  assert(front.verify() && needed.verify() && needed.schedule.verify());
  assertStringIncludes(await front.svg(), "self-timed");
  const counts = [21, 20, "21/2", 10, 8].map((period) => runningExample().processorsNeeded({ period }).processors);
  assertEquals(counts, [1, 2, 2, 3, null]);
});

Deno.test("the front starts at the work, never rises, and agrees with processorsNeeded()", () => {
  forAll(graphs({ shape: "strong", maxActors: 4, maxCycles: 2 }), (g) => {
    const front = g.processorFront({ maxProcessors: 3 });
    assert(front.verify() && front.complete);
    assertEquals(front.points.length > 0, g.liveness().live);
    for (const { processors, period } of front.points) {
      assert(processors > 1 ? period.ge(front.work.div(processors)) : period.eq(front.work));
      const needed = g.processorsNeeded({ period });
      assert(needed.verify());
      assertEquals(needed.processors, front.points.find((point) => point.period.eq(period)).processors);
    }
  }, 30);
});

Deno.test("a graph that nothing paces gains from every processor", () => {
  const g = graph("lone").actor("a", { time: 6 });
  assertEquals(g.processorFront({ maxProcessors: 3 }).points.map(({ period }) => Number(period)), [6, 3, 2]);
  assertEquals([g.processorsNeeded().processors, g.processorsNeeded({ period: 1 }).processors], [null, 6]);
  assertEquals(graph("empty").processorsNeeded().processors, 0);
});
