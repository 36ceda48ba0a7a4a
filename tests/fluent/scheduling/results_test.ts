import { graph, mapping, platform, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";

const g = graph("<g>").actor('<b>"a"', { time: 2 }).actor("b", { time: 5 }).channel('<b>"a"', "b", {
  name: "ab",
  capacity: 2,
  tokenSize: 3,
});
const chip = platform("duo").processors(2).bus("bus", { bandwidth: 1 });
const m = mapping(g, chip).assign({ '<b>"a"': "p0", b: "p1" }).store("ab", "p1", { address: 0 });

Deno.test("idle time says what it waits for", () => {
  const { idle, firings } = m.simulate({ iterations: 3 });
  assertEquals(idle.map(({ resource, start, end, kind, name }) => `${resource} ${start}-${end} ${kind} ${name}`), [
    "p0 4-10 space ab",
    "p1 0-5 data ab",
    "bus 0-2 data ab",
    "bus 8-12 data ab",
  ]);
  assertEquals(firings.length, 9);
  const shared = g.actor("c").actor("d").channel("c", "d", { name: "cd", tokenSize: 3 });
  const line = mapping(shared, platform().processors(3).mesh({ columns: 3, bandwidth: 1 })).assign({
    '<b>"a"': "p0",
    b: "p2",
    c: "p1",
    d: "p2",
  }).order("p1-p2", "cd ab");
  assertEquals(
    line.simulate({ iterations: 1 }).idle.filter(({ kind }) => kind === "order").map((
      { resource, name },
    ) => [resource, name]),
    [["p0-p1", "p1-p2"]],
  );
});

Deno.test("a simulation counts iterations of the application, whatever its orders span", () => {
  const run = mapping(g, chip).order("p0", [['<b>"a"', 2], ["b", 2]]).simulate({ iterations: 3 });
  assertEquals([run.firings.length, String(run.period), run.periodicPhase.iterations, run.verify()], [7, "7", 2, true]);
});

Deno.test("findings name the cause", () => {
  assertEquals(m.throughput().finding, "<g> on duo has period 5, set by the load of p1.");
  assertStringIncludes(m.withCapacities({ ab: 1 }).throughput().finding, "period 10, set by the cycle");
  assertEquals(m.contention().finding, "Contention costs <g> on duo nothing: its period is 5 either way.");
  assertEquals(m.throughput().toJSON().loads, { p0: "2", p1: "5", bus: "3" });
  assertThrows(() => m.throughput({ priority: "foward" }), UsageError, 'Did you mean "forward"');
});

Deno.test("a search without time claims nothing", () => {
  const long = graph("long").actor("a").actor("b").channel("a", "b", { produce: 2003, consume: 1999, capacity: 4001 });
  const design = mapping(long, platform().processors(2)).complete({ timeLimit: 0 });
  const result = design.contention({ timeLimit: 0 });
  assertEquals([result.complete, result.loss, result.verify()], [false, null, true]);
  assertStringIncludes(result.finding, "unknown");
});

Deno.test("everything draws, and names stay text", async () => {
  const stuck = mapping(g, chip).order("p0", ["b", '<b>"a"']);
  for (
    const shown of [m, m.throughput(), m.simulate(), m.contention(), m.decisionStates(), stuck.liveness(), chip.mesh()]
  ) {
    const svg = await shown.svg();
    assert(svg.startsWith("<svg") && !svg.includes("<b>"));
    assert(Array.isArray(shown.rows()));
  }
});
