import { graph, LimitError, mapping, platform } from "../../../mod.ts";
import { on, runningExample } from "../../analysis/optimal/cases.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { fastestTrace } from "../../oracles/uppaal.ts";

function fastestTick(m, iterations = 1) {
  const { xml, queries } = m.toUppaal({ iterations });
  return fastestTrace(xml, queries[0]).tick;
}

Deno.test("the automata of the running example have its fastest traces and its deadlock", () => {
  assertEquals([1, 2].map((count) => fastestTick(on(runningExample(), count))), [21, 12]);
  const [live, stuck] = [4, 3].map((capacity) => on(runningExample({ capacity }), 1).toUppaal());
  assertEquals([live, stuck].map(({ xml }) => fastestTrace(xml, "false").deadlock), [false, true]);
  assertEquals([live.queries[0], fastestTrace(live.xml, live.queries[1]).tick], ["A[] not deadlock", 21]);
  assertFalse(live.xml.includes("counter"));
});

Deno.test("phases, types, pins, co-location and decimal times carry over", () => {
  const g = graph("mixed", { concurrency: 1 }).actor("a", { time: [0.5, 1] }).actor("b", {
    time: 2,
    times: { x: 2, y: 1 },
  })
    .actor("c", { time: 1.5, times: { x: 1.5 } }).channel("a", "b", { produce: [1, 0] }).channel("a", "c", {
      produce: [0, 1],
    });
  const m = mapping(g, platform("chip").processor("px", { type: "x" }).processor("py", { type: "y" }));
  for (const one of [m, m.assign("a", "py"), m.colocate("a", "b"), m.colocate("b", "c")]) {
    assertEquals(fastestTick(one), 2 * Number(one.fastestSchedule().makespan));
  }
});

Deno.test("any names become distinct identifiers, and both files are saved", async () => {
  const names = ["int", "a b", "a_b", '*/ <b>"x"', "é\u0001"];
  const g = names.reduce((built, name) => built.actor(name, { time: 1 }), graph("*/ clock x;")).channel(
    names[3],
    "int",
    { name: "*/ &" },
  );
  assertEquals(fastestTick(on(g, 1)), 5);
  const [model, folder] = [on(g, 1).toUppaal({ queries: ["A[] buff_x\n<= 2"] }), Deno.makeTempDirSync()];
  try {
    for (const file of ["m.xml", "m.q"]) await model.save(`${folder}/${file}`);
    assertEquals(Deno.readTextFileSync(`${folder}/m.xml`), model.xml);
    assertStringIncludes(Deno.readTextFileSync(`${folder}/m.q`), "\nA[] buff_x <= 2\n");
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
  assertFalse(model.xml.includes("<b>") || model.xml.includes("*/ clock"));
});

Deno.test("what UPPAAL cannot hold is refused, and what differs is said", () => {
  assertThrows(() => on(graph("slow").actor("a", { time: 2 ** 31 }), 1).toUppaal(), LimitError, '"a"');
  assert(on(graph("phased").actor("a", { time: [3, 1] }), 2).toUppaal().warnings[0].includes("overtake"));
});
