import { graph } from "../../../mod.ts";
import { chain, deadlocked, inconsistent, ring } from "../../analysis/throughput/examples.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes } from "../../assert.ts";

Deno.test("executions and schedules draw their actors, channels and repeating stretch", async () => {
  for (const [result, stretch] of [[ring.simulate(), "periodic phase"], [ring.periodicSchedule(), "one iteration"]]) {
    const svg = await result.svg();
    for (const text of ["t3", "t1-&gt;t2", "Channel occupancy", stretch]) assertStringIncludes(svg, text);
  }
  assertEquals(ring.simulate({ iterations: 1 }).rows().length, 9);
  assertEquals(ring.periodicSchedule().rows().map(({ every }) => String(every)), ["9", "6", "9/2"]);
});

Deno.test("every kind of answer has a figure in which names stay text", async () => {
  const odd = graph("<b>").actor('<b>"x"', { concurrency: 1 }).actor("__proto__").channel('<b>"x"', "__proto__");
  for (const g of [odd, deadlocked, inconsistent]) {
    for (const result of [g.throughput(), g.simulate(), g.periodicSchedule()]) {
      const svg = await result.svg();
      assertStringIncludes(svg, "<svg");
      assertFalse(svg.includes("<b>"));
      assertEquals(JSON.parse(JSON.stringify(result)).finding, result.finding);
    }
  }
});

Deno.test("a long run is drawn in part, and says so", async () => {
  const svg = await chain(2, { capacity: 1 }).simulate({ iterations: 60_000 }).svg();
  assertStringIncludes(svg, "Only the beginning");
  assert(svg.length < 500_000);
});

Deno.test("a run that stops before its periodic phase is complete shades none", async () => {
  const g = graph("g").actor("a", { concurrency: 1 }).actor("b", { time: 2 }).channel("a", "b");
  assertFalse((await g.simulate({ iterations: 1 }).svg()).includes("periodic phase"));
  assertStringIncludes(await g.simulate().svg(), "periodic phase");
});
