import { graph, load, ModelError, parse } from "../../../mod.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { sharedGraph, sharedTest } from "../../shared.ts";
import { assertRefused, fixture } from "../support.ts";

const PHASED = fixture("phased.tur");
const withoutComments = (text) => text.split("\n").filter((line) => !line.includes("#")).join("\n");

Deno.test("initial phases and thresholds are read", () => {
  const expected = graph("détecteur").actor("0", { initialTime: 4, time: [1.5, 2] }).actor("1", { time: 0.25 })
    .channel("0", "1", { initialProduce: 5, produce: [2, 1], threshold: 2 })
    .channel("1", "0", { tokens: 4, initialThreshold: 1, consume: [1, 2], threshold: [1, 3] });
  assertEquals(parse(PHASED).model, expected.model);
  assertEquals(parse(PHASED).warnings, []);
});

Deno.test("stray spaces, line ends, letter case and a title do not change the graph", () => {
  for (
    const text of [
      PHASED.replaceAll("\n", " \r\n\r\n  "),
      PHASED.replaceAll("\n", "\r"),
      PHASED.replaceAll(" ", "\t").replaceAll(/[,;:()]/g, " $& "),
      withoutComments(PHASED).replace("PCG", "pcg").trim(),
      `My detector\n${PHASED}`,
    ]
  ) assertEquals(parse(text).model, parse(PHASED).model);
});

Deno.test("mistakes name their line", () => {
  for (
    const [old, replacement, line, words] of [
      ["2 2", "2 3", 4, "states 2 tasks and 3 arcs, but has 2 and 2"],
      ["1:2\n", "1:2 # why\n", 4, "anywhere in it is a comment"],
      ["(1,0)", "(1,2)", 10, 'unknown task "2"'],
      ["1 3 0.25", "0 3 0.25", 7, "already defined on line 6"],
      ["1 3 0.25", "1 0.25", 7, "Expected the 3 fields"],
      ["0.25", "0,25", 9, "has 2 phases by its durations on line 7, but this arc lists 1"],
      ["5;2,1", "2,1", 9, "1 initial phase"],
      ["1:2", "2:1", 9, "threshold is below consume"],
      ["PCG", "CSDF", 6, "declare PCG"],
    ]
  ) assertRefused(PHASED.replace(old, replacement), line, words);
  assertRefused("x SDF\n1 0\n0 1 2,5", 3, "Write a decimal with a point");
});

Deno.test("repetition factors that do not balance get a warning", () => {
  assertStringIncludes(parse(PHASED.replace("1 3 0.25", "1 2 0.25")).warnings[0], ":9: The stated repetition factors");
});

Deno.test("Turbine sees capacities and limits as arcs", () => {
  const g = parse(PHASED).withName("my graph").withCapacities({ "0->1": 9 }).withActor("0", { concurrency: 1 });
  assertEquals(withoutComments(g.toTurbine()).split("\n"), [
    "my_graph PCG",
    "2 4",
    "0 1 4;1.5,2",
    "1 3 0.25",
    "(0,1) 0 5;2,1 1:2",
    "(1,0) 4 1 0:1;1,2:3",
    "(1,0) 9 1 5;2,1",
    "(0,0) 1 1;1,1 1;1,1",
    "",
  ]);
});

Deno.test("what Turbine cannot express is refused with a remedy", () => {
  assertThrows(() => graph().actor("a", { time: "1/3" }).toTurbine(), ModelError, "save as .json");
  assertThrows(() => graph().actor("a").channel("a", "a", { produce: 2 }).toTurbine(), ModelError, "inconsistent");
});

sharedTest("Turbine's own files are read, and balance as they state", () => {
  for (
    const [file, kind, actors, channels] of [["BlackScholes", "csdf", 41, 81], ["simpl_BlackScholes", "sdf", 14, 13]]
  ) {
    const g = load(sharedGraph(`turbine/${file}.tur`));
    assertEquals([g.kind, g.actors.length, g.channels.length, g.warnings], [kind, actors, channels, []]);
    assertEquals(parse(g.toTurbine()).model, g.model);
  }
});
