import { jsonText } from "../../../lib/io/json/envelope.ts";
import { graph, parse } from "../../../mod.ts";
import { assertEquals, assertStringIncludes } from "../../assert.ts";
import { assertRefused, fixture } from "../support.ts";

const VERSION_1 = fixture("version1.json");

// The fixture must never change: files like it are in users' hands.
Deno.test("a file of version 1 keeps its meaning and its layout", () => {
  const expected = graph("café", { concurrency: 1 })
    .actor("a", { time: ["1/10", "1/3"], initialTime: 5, bestTime: [0, "1/4"], memory: 64 })
    .actor("b", { time: 7, times: { arm: 30, dsp: 7 }, concurrency: Infinity, kind: "fork" })
    .actor("c", { time: 2n ** 53n + 1n, concurrency: 2, role: "transfer" })
    .channel("a", "b", { name: "ab", produce: [2, 0], capacity: 6, tokenSize: 4, threshold: 2, initialProduce: 1 })
    .withChannel("ab", { fromPort: "out" })
    .channel("b", "a", { name: "ba", tokens: 4, initialThreshold: 1, role: "order" })
    .channel("b", "c", { name: "bc", consume: 2, toPort: { name: "in", rank: 0, access: "read-only" } });
  assertEquals(parse(VERSION_1).model, expected.model);
  assertEquals(jsonText(expected.toJSON()), VERSION_1);
});

Deno.test("numbers are read with all their digits", () => {
  const g = parse(VERSION_1.replace('"9007199254740993"', "9007199254740993").replace("0.1", "0.10000000000000000001"));
  assertEquals(String(g.actors[2].time), "9007199254740993");
  assertEquals(String(g.actors[0].time[0]), "10000000000000000001/100000000000000000000");
  assertRefused(VERSION_1.replace('"tokens": 4', '"tokens": 4.00000000000000000001'), 14, "whole number");
});

Deno.test("a newer version, another kind and other JSON are refused", () => {
  assertRefused(
    VERSION_1.replace('"version": 1', '"version": 2'),
    1,
    "version 2, but this Sluice reads up to version 1",
  );
  assertRefused(VERSION_1.replace('"version": 1,', ""), 1, '"version" must be');
  assertRefused(VERSION_1.replace('"graph"', '"grpah"'), 1, 'Did you mean "graph"?');
  assertRefused('{ "name": "x" }', 1, "not a Sluice model");
  assertRefused(JSON.stringify(graph().consistency()), 1, "result of an analysis");
});

Deno.test("a default time that rests on the order of keys gets a warning", () => {
  assertStringIncludes(
    parse(VERSION_1.replace('"time": 7, ', "")).warnings[0],
    ':9: Actor "b" takes its time on "arm"',
  );
});

Deno.test("text around the JSON is named as the cause", () => {
  for (const start of ["```json", "// saved today"]) {
    assertRefused(`${start}\n${VERSION_1}`, 1, "Remove all that surrounds");
  }
});

Deno.test("mistakes name their line", () => {
  for (
    const [old, replacement, line, words] of [
      ['"tokens"', '"token"', 14, 'Did you mean "tokens"?'],
      ['"channels"', '"chanels"', 1, 'Did you mean "channels"?'],
      ['"tokens": 4', '"tokens": 4, "tokens": 5', 14, "given twice"],
      ['"tokens": 4', '"tokens": -4', 14, "0 or more"],
      ['"to": "c"', '"to": "d"', 15, 'unknown actor "d"'],
      ['"name": "c"', '"name": "a"', 10, "already defined on line 8"],
      ['"name": "c", ', "", 10, "actors[2]: name"],
      ["[1, 1]", "[1, 1, 1]", 14, "has 2 phases"],
      ['"transfer" }', '"transfer" },', 11, "a comma too many"],
      ['"actors"', '// note\n"actors"', 7, "no comments"],
      ['"café"', '"café', 5, "no closing quote"],
      ["  ]\n}\n", "", 16, "Check that it is complete"],
      ["[2, 0]", "[".repeat(100_000), 13, "limit of 200 levels"],
    ]
  ) assertRefused(VERSION_1.replace(old, replacement), line, words);
});
