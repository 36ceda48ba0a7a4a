import { FileError, parse } from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { assertWarns } from "../preesm/support.ts";
import { assertRefused, fixture } from "../support.ts";

const [mixer, relay, mapped] = ["mixer.xml", "relay.xml", "mapped.xml"].map(fixture);
const lineOf = (text, words) => text.split("\n").findIndex((line) => line.includes(words)) + 1;

Deno.test("prefixed attributes, comments and empty sections change nothing", () => {
  for (const text of [mixer, relay, mapped]) {
    const prefixed = text.replace(/(?<=<\/?)(?=\w)| (?=(?!version|encoding)\w+=")/g, "$&s:")
      .replace("<s:sdf3", '<s:sdf3 xmlns:s="urn:sdf3"');
    const remarked = text.replace(/<actor [^>]*[^/]>/g, '<!-- <actor name="old"/> -->$&<![CDATA[ ]]>')
      .replace("<channel ", '<channel editor:colour="red" ');
    for (const form of [prefixed, remarked]) {
      assertEquals([parse(form).toJSON(), parse(form).warnings], [parse(text).toJSON(), parse(text).warnings]);
    }
  }
});

Deno.test("what is not read gives a warning with its line", () => {
  const line = lineOf(mixer, "initialTokens");
  const cases = [
    [mixer.replace("initialTokens", "s:initialTokens"), `:${line}: The attribute "s:initialTokens"`],
    [mixer.replace(' initialTokens="3"/>', '/> initialTokens="3"'), `:${line}: The text "initialTokens=`],
    [mixer.replace(/time="\d+"/, 'time="2,5"'), 'actor "mix" has a comma, but its rates have none'],
    [mapped.replace('<tokenSize sz="8"/>', '$&<tokenSize sz="4"/>'), "replaces an earlier 8"],
    [mapped.replace('<tokenSize sz="8"/>', '<bufferSize size="4"/>'), '"size" of <bufferSize>'],
    [relay.replace("</sdf3>", "<architectureGraph/>$&"), "and not <architectureGraph>"],
    [mixer.replace('actor="entrée"', 'actor="entre\u0301e"'), "how accents are stored"],
  ];
  for (const [text, words] of cases) assertWarns(parse(text), words);
});

Deno.test("a flood of one warning hides no other", () => {
  const stale = '<actorProperties actor="gone"/>'.repeat(80);
  const read = parse(mixer.replace("<actorProperties", `${stale}$&`).replace('actor="mix"', 'actor="gone"'));
  assertWarns(read, 'No execution time is given for "mix"');
  assertEquals(read.warnings.slice(51), ["And 31 more warnings."]);
});

Deno.test("separators in numbers and double bindings are refused with their line", () => {
  const cases = [
    [mixer, 'rate="2"', 'rate="2,000"', "Write 2000"],
    [mapped, 'Regime="true"', 'Regime="yes"', 'must be "true" or "false"'],
    [mapped, '<state actor="c"', '<state actor="a"', 'The actor "a" is already bound to "t0"'],
    [mapped, '<state actor="c"', '<state actor="b" startOfPeriodicRegime="1"/>$&', "already starts"],
    [mapped, "</mapping>", '<connection name="l"><channel name="ab"/></connection>$&', 'already bound to "k"'],
    [mixer, 'srcActor="mix"', 'srcActor="mix\u200b"', "hidden characters"],
  ];
  for (const [text, old, changed, words] of cases) assertRefused(text.replace(old, changed), lineOf(text, old), words);
  assertRefused(relay.replace("0.5", "0,5"), lineOf(relay, '<actor name="p"'), 'In scenario "fast"');
});

Deno.test("the limit on rates and times counts all graphs of a file", () => {
  const graph = (loops) => ({
    actors: [{ name: "a", time: Array(10_000).fill(1) }],
    channels: Array(loops).fill({ from: "a", to: "a" }),
  });
  // The second has 49,990,000 entries.
  const scenarios = [{ name: "small", graph: graph(1) }, { name: "large", graph: graph(4998) }];
  const text = JSON.stringify({ format: "sluice", version: 1, kind: "scenarios", scenarios });
  assertThrows(() => parse(text), FileError, "50000000 rates and times in a file");
});

Deno.test("Turbine's XML has the thresholds of its text files", () => {
  const xml = (rate) =>
    `<sdf3 type="pcg"><applicationGraph name="g"><csdf name="g" type="pcg">
    <actor name="a"><port type="in" name="i" rate="1:2;2*3:4,6"/><port type="out" name="o" rate="${rate}"/></actor>
    <channel srcActor="a" srcPort="o" dstActor="a" dstPort="i" initialTokens="9"/></csdf>
    <csdfProperties><actorProperties actor="a"><processor default="true"><executionTime time="2.0;1.0,1.5,3.0"/>
    </processor></actorProperties></csdfProperties></applicationGraph></sdf3>`;
  const [read, text] = [parse(xml("1;4,4,4")), parse("g PCG\n1 1\na 1 2;1,1.5,3\n(a,a) 9 1;4,4,4 1:2;3:4,3:4,6\n")];
  assertEquals([read.model.channels[0].threshold, read.model.channels[0].initialThreshold], [[4, 4, 6], [2]]);
  assertEquals(read.throughput().period, text.throughput().period);
  assertRefused(xml("1;4:5,4,4"), 2, "of an output has a threshold");
});
