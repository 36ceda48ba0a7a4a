import { FileError, load, parse } from "../../../mod.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { expectedRecords, sharedGraph, sharedTest } from "../../shared.ts";
import { assertRefused, fixture } from "../support.ts";

const MIXER = fixture("mixer.xml");
const edited = (old, replacement) => {
  assertStringIncludes(MIXER, old);
  return MIXER.replace(old, replacement);
};

Deno.test("rates, times, sizes and port order are read", () => {
  const g = parse(MIXER);
  assertEquals([g.name, g.kind, g.warnings], ["mélangeur", "csdf", []]);
  assertEquals(g.channels.map((c) => [c.name, c.from, c.to, c.produce, c.consume, c.tokens, c.tokenSize]), [
    ["samples", "entrée", "mix", [3, 3], [2], 0, 4],
    ["credit", "mix", "entrée", [1], [3, 0], 3, 16],
  ]);
  assertEquals(g.actors.map((a) => [String(a.time), a.memory]), [["10,20", 64], ["7", undefined]]);
  assertEquals(JSON.stringify(g.actors[1].times), '{"arm":["30"],"dsp":["7"],"gpu":["2"]}');
  assertEquals(g.channels.map((c) => c.fromPort), [{ name: "data", rank: 1 }, { name: "back" }]);
});

Deno.test("spelling that does not change the meaning does not change the graph", () => {
  for (
    const text of [
      MIXER.replaceAll('"', "'"),
      MIXER.replaceAll("\n", "\r\n"),
      MIXER.replaceAll(/\n */g, ""),
      `\ufeff\n\n${MIXER}`,
      MIXER.replaceAll("><", "><!-- <actor/> --><"),
      MIXER.replaceAll(/<port(.*)\/>/g, "<port$1></port>"),
      MIXER.replaceAll(/<(\/?)(?=\w)/g, "<$1s:").replace("<s:sdf3", '<s:sdf3 xmlns:s="uri:sdf3"'),
      MIXER.replaceAll("csdfP", "sdfP").replaceAll(/(<\/?)csdf/g, "$1sdf"),
      MIXER.replaceAll(/<\/?\w+|\w+=|"in"|"out"/g, (word) => word.toUpperCase()),
      MIXER.replaceAll(/="([^"]*)"/g, ' = " $1 "').replace("10,20", "10.0 , 2e1"),
      edited("2*3", "3"),
    ]
  ) {
    assertEquals(parse(text).model, parse(MIXER).model);
    assertEquals(parse(text).warnings, []);
  }
});

Deno.test("buffer sizes become capacities only on request", () => {
  const text = edited("<tokenSize", '<bufferSize sz="5" src="0" dst="0" mem="5"/><tokenSize');
  assertEquals(parse(text).channels[1].capacity, Infinity);
  assertStringIncludes(parse(text).warnings[0], "{ bufferSizes: true }");
  assertEquals(parse(text, { bufferSizes: true }).channels[1].capacity, 5);
  assertEquals(parse(text, { bufferSizes: false }).warnings, []);
  assertRefused(text.replace('sz="5"', 'sz="1"'), 14, "below its 3 initial tokens", { bufferSizes: true });
});

Deno.test("what is left out or assumed gets a warning with its line", () => {
  for (
    const [text, warning] of [
      [edited("initialTokens", "initialToken"), ':14: The attribute "initialToken" of <channel> is unknown'],
      [edited("</csdf>", "<chanel/></csdf>"), 'ignored. Did you mean "channel"?'],
      [edited('channel="credit"', 'channel="credits"'), ':28: There is no channel "credits"'],
      [edited('actor="mix"', 'actor="mux"'), 'No execution time is given for "mix"'],
      [edited("</actor>", '<port name="x" type="in" rate="1"/></actor>'), ':8: No channel uses port "x"'],
      [MIXER.replaceAll(' default="true"', ""), 'takes its time on "gpu", the last one listed'],
      [edited('type="gpu"', 'type="gpu" default="false"'), 'SDF3 ignores the value of "default"'],
      [edited('type="gpu"', 'type="arm"'), '"arm" is listed twice'],
      [edited('max="64"', 'max="-7"'), "1 state size"],
      [edited("</sdf3>", "<systemUsage/></sdf3>"), "not <systemUsage>"],
    ]
  ) assertStringIncludes(parse(text).warnings.join("\n"), warning);
});

Deno.test("warnings show with the graph, and stay with a changed one", () => {
  const g = parse(edited("initialTokens", "initialToken")).withTokens({ samples: 1 });
  assertStringIncludes(String(g), 'Warning: <text>:14: The attribute "initialToken"');
});

Deno.test("mistakes in the model name their line", () => {
  assertRefused(edited('dstActor="mix"', 'dstActor="mixx"'), 13, 'unknown actor "mixx". Did you mean "mix"?');
  assertRefused(edited('srcPort="data"', 'srcPort="date"'), 13, 'Did you mean "data"?');
  assertRefused(edited('srcPort="data"', 'srcPort="back"'), 13, "needs an output");
  assertRefused(edited(' srcPort="data"', ""), 13, 'lacks the attribute "srcPort"');
  assertRefused(edited("</csdf>", `${MIXER.split("\n")[12]}</csdf>`), 15, "another channel already uses");
  assertRefused(edited('actor name="mix"', 'actor name="entrée"'), 9, "already defined on line 5");
  assertRefused(edited('name="credit"', 'name="samples"'), 14, "already defined on line 13");
  assertRefused(edited('name="data" type="out"', 'name="back" type="out"'), 7, "already defined on line 6");
  assertRefused(edited('type="in"', 'type="inout"'), 6, '"in" or "out"');
  for (const rate of ["-2", "1.5", "x", "2,"]) assertRefused(edited('rate="2"', `rate="${rate}"`), 10, "whole");
  assertRefused(edited('rate="2"', 'rate="2.000"'), 10, "may mean 2 or 2000");
  assertRefused(edited('rate="2"', 'rate="0"'), 13, "consume is 0 in every phase");
  assertRefused(edited("2*3", "3*2"), 13, 'Actor "entrée" has 2 phases');
  assertRefused(edited('time="7"', 'time="-7"'), 25, "0 or more");
  assertRefused(edited("</csdf>", "</csdf><csdf/>"), 15, "already has a <csdf>");
});

Deno.test("a comma in the time of an SDF graph is not taken for phases", () => {
  const sdf = MIXER.replaceAll("csdf", "sdf").replace("2*3", "6").replace("3,0", "3");
  assertRefused(sdf, 5, "Write a decimal with a point");
  assertEquals(String(parse(sdf.replace("10,20", "10.20")).actors[0].time), "51/5");
});

Deno.test("a semicolon ends initial phases, as in Kiter", () => {
  const text = edited('rate="2"', 'rate="4,0;2"');
  assertRefused(text, 13, "Separate phases with commas");
  const g = parse(text.replace('time="7"', 'time="2*1;7"'));
  assertEquals([String(g.actors[1].initialTime), g.channels[0].initialConsume], ["1,1", [4, 0]]);
  assertStringIncludes(g.warnings[0], "initial phases, as in Kiter");
});

Deno.test("run lengths and phases have limits", () => {
  assertRefused(edited("2*3", "999999999*1"), 7, "limit of 1000000 phases");
  const loops = (make) => Array.from({ length: 60 }, (_, i) => make(i)).join("");
  const wide = `<sdf3><applicationGraph><csdf><actor name="a">
    ${loops((i) => `<port name="i${i}" type="in" rate="1"/><port name="o${i}" type="out" rate="1"/>`)}</actor>
    ${loops((i) => `<channel srcActor="a" srcPort="o${i}" dstActor="a" dstPort="i${i}"/>`)}
    </csdf></applicationGraph></sdf3>`;
  assertThrows(() => parse(wide.replace('rate="1"', 'rate="1000000*1"')), FileError, "50000000 rates and times");
});

sharedTest("every reference graph has its recorded size and repetition sum", () => {
  for (const { file, actors, channels, repetitionSum } of expectedRecords("sdf", "csdf")) {
    const g = load(sharedGraph(file));
    const found = [g.model.actors.length, g.model.channels.length, String(g.consistency().repetitionSum)];
    assertEquals(found, [actors, channels, String(repetitionSum)], file);
  }
});
