import { graph, ModelError, parse } from "../../../mod.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";

const pair = graph("pair").actor("a", { time: [1, 2], concurrency: 2 }).actor("b", { times: { arm: 5, dsp: 3 } })
  .channel("a", "b", { name: "c", produce: [2, 1], consume: 3, tokens: 1, capacity: 5 });

/** The file as tools see it that pass over our notes. */
const asOthersRead = (g) => parse(g.toSDF3().replaceAll(/<\?sluice.*?\?>/g, ""));

Deno.test("other tools see capacities and limits as channels", () => {
  assertEquals(asOthersRead(pair).channels.map((c) => [c.from, c.to, c.produce, c.consume, c.tokens]), [
    ["a", "b", [2, 1], [3], 1],
    ["b", "a", [3], [2, 1], 4],
    ["a", "a", [1, 1], [1, 1], 2],
  ]);
});

Deno.test("the default time is on the last processor, which alone is marked", () => {
  for (const g of [pair, pair.withTimes({ b: 9 })]) {
    const last = Object.values(asOthersRead(g).actors[1].times).at(-1);
    assertEquals([last, asOthersRead(g).actors[1].time], [g.actors[1].time, g.actors[1].time]);
    assertEquals(g.toSDF3().match(/default="true"/g).length, 2);
  }
});

Deno.test("a marked channel that was edited keeps the meaning that it has for other tools", () => {
  const xml = pair.toSDF3();
  assertEquals(parse(xml.replace('initialTokens="4"', 'initialTokens="9"')).channels[0].capacity, 10);
  const skewed = parse(xml.replace('name="c:space:out" type="out" rate="3"', 'name="c:space:out" type="out" rate="4"'));
  assertEquals(skewed.channels.map((c) => c.capacity), [Infinity, Infinity]);
  assertStringIncludes(skewed.warnings[0], "It stays a channel");
  assertEquals(parse(xml.replace('initialTokens="2"', 'initialTokens="0"')).channels.length, 2);
});

Deno.test("what SDF3 cannot express is refused with a remedy", () => {
  assertThrows(() => pair.withChannel("c", { threshold: 4 }).toSDF3(), ModelError, "threshold. Save it as .json");
  assertThrows(() => pair.withActor("a", { initialTime: 1 }).toSDF3(), ModelError, "initial phases");
  assertThrows(() => pair.withTimes({ a: [0.5, "1/3"] }).toSDF3(), ModelError, "Multiply all times by 6");
  assertThrows(() => pair.actor("bell\x07").toSDF3(), ModelError, "control character");
});
