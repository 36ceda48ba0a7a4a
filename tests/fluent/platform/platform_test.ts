import { ModelError, platform, UsageError } from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";

const names = (p) => p.model.parts.map((part) => part.name);

Deno.test("numbered parts continue after those that exist", () => {
  const duo = platform().processors(2, { type: "arm" });
  assertEquals(names(duo.processors(1, { type: "dsp" }).clusters(2, { memory: 8 })), ["p0", "p1", "p2", "c0", "c1"]);
  assertEquals(names(duo), ["p0", "p1"]);
});

Deno.test("a bus joins the processors and memories before it", () => {
  const { parts } = platform().processors(2).memory("ram").bus().processor("late").model;
  assertEquals(parts.find((part) => part.kind === "bus").connects, ["p0", "p1", "ram"]);
});

Deno.test("mistakes in a platform are named", () => {
  const duo = platform("duo").processors(2);
  assertThrows(() => duo.memory("p0"), ModelError, 'already has a processor "p0"');
  assertThrows(() => duo.link("p0", "p2"), ModelError, 'unknown processor "p2"');
  assertThrows(() => duo.link("p0", "p0"), ModelError, "to itself");
  assertThrows(() => duo.clusters(2), UsageError, "memory is missing");
  assertThrows(() => duo.network({ bandwith: 2 }), UsageError, 'Did you mean "bandwidth"?');
  assertThrows(() => duo.processors(0), UsageError, "the count");
});
