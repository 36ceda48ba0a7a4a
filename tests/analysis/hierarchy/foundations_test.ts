/** The flat examples on which the theses of Deroui and Desnos build. */
import { graph } from "../../../mod.ts";
import { assertEquals } from "../../assert.ts";

Deno.test("Deroui's figure 3.2 has the repetitions 3, 4 and 2", () => {
  const g = graph().addActors(["A", "B", "C"]).channel("A", "B", { produce: 4, consume: 3 })
    .channel("B", "C", { consume: 2 }).channel("C", "A", { produce: 3, consume: 2 });
  assertEquals(g.consistency().repetitions, { A: 3, B: 4, C: 2 });
});

Deno.test("Deroui's figure 4.1 has period 4, a periodic schedule of period 8, and latency 7", () => {
  const g = graph().addActors(["A", "B", "C", "D"]).channel("A", "B", { produce: 2, tokens: 1 })
    .channel("B", "C").channel("B", "D").channel("D", "C").channel("C", "A", { consume: 2, tokens: 1 });
  assertEquals(g.consistency().repetitions, { A: 1, B: 2, C: 2, D: 2 });
  const times = [g.throughput().period, g.toHSDF().throughput().period, g.periodicSchedule().period];
  assertEquals([...times, g.simulate({ iterations: 1 }).makespan].map(String), ["4", "4", "8", "7"]);
});

Deno.test("Desnos's figure 2.3(b) has seven firings, and figure 3.7 needs four places", () => {
  const g = graph().addActors(["A", "B", "C", "D"]).channel("A", "B", { produce: 3, tokens: 1 }).channel("A", "C")
    .channel("C", "C", { tokens: 2 }).channel("B", "D", { produce: 2, consume: 3 }).channel("C", "D", {
      produce: 4,
      consume: 2,
    });
  assertEquals([g.consistency().repetitions, g.toSingleRate().actors.length], [{ A: 1, B: 3, C: 1, D: 2 }, 7]);
  const pair = graph().addActors(["A", "B"]).channel("A", "B", { produce: 2, consume: 3 });
  assertEquals([3, 4].map((capacity) => pair.withCapacities({ "A->B": capacity }).liveness().live), [false, true]);
});
