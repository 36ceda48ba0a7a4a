import { FileError, graph, UsageError } from "../../../mod.ts";
import { assertBaseline, AssertionError, recordBaseline } from "../../../testing.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { Scratch } from "../../tools/scratch.ts";

const g = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3.5 }).channel("a", "b");

Deno.test("a regression fails with its cause and the change; an improvement only if strict", () => {
  using scratch = new Scratch();
  const file = scratch.path("baseline.json");
  recordBaseline(g, file, { from: "a", to: "b" });
  const content = JSON.parse(Deno.readTextFileSync(file));
  assertEquals([content.version, content.designs.pair.period, content.designs.pair.latency], [1, "7/2", "11/2"]);
  assertBaseline(g, content, { strict: true });
  const [slower, faster] = [g.withTimes({ b: 3.85 }), g.withTimes({ b: 3 })];
  for (
    const part of ["period rose from 7/2 to 77/20 (+10%)", "set by actor b", "latency rose", "actor b: time 3.5 →"]
  ) {
    assertThrows(() => assertBaseline(slower, file), AssertionError, part);
  }
  assertBaseline(slower, file, { tolerance: 0.1 });
  assertBaseline(faster, file);
  assertThrows(() => assertBaseline(faster, file, { strict: true }), AssertionError, "fell");
  assertThrows(() => assertBaseline(g.channel("b", "a"), file), AssertionError, "deadlocks");
  assertThrows(() => assertBaseline({ other: g }, file), AssertionError, "other is not in the baseline");
});

Deno.test("a missing, foreign, newer or emptied baseline never passes, and a bad design is not recorded", () => {
  using scratch = new Scratch();
  const file = scratch.write("baseline.json", "{}");
  assertThrows(() => assertBaseline(g, scratch.path("none.json")), FileError, "recordBaseline()");
  assertThrows(() => assertBaseline(g, file), FileError, "not a baseline");
  const format = "sluice-baseline";
  assertThrows(() => assertBaseline(g, { format, version: 2 }), UsageError, "version 2");
  assertThrows(() => assertBaseline(g, { format, version: 1, designs: { pair: {} } }), UsageError, "period");
  assertThrows(() => recordBaseline(g.channel("b", "a"), file), AssertionError, "deadlocks");
  assertEquals(Deno.readTextFileSync(file), "{}");
});
