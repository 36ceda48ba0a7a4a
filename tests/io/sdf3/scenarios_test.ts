import { FileError, graph, load, parse, platform, scenarios } from "../../../mod.ts";
import { convolution, twoModes } from "../../../examples/scenarios/mod.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../../assert.ts";
import { expectedRecords, sharedGraph, sharedTest } from "../../shared.ts";

/** `send` leaves a token that `take` consumes while the producer fires too, at rate 0. */
const FILE = `<sdf3 type="fsmsadf"><applicationGraph name="relay"><fsmsadf>
${
  ["send", "take"].map((name, takes) =>
    `<scenariograph name="${name}">
<actor name="p" repetitions="1"><port name="o" type="out" rate="${1 - takes}"/>
  <port name="si" type="in" rate="1"/><port name="so" type="out" rate="1"/></actor>
<actor name="c" repetitions="${takes}"><port name="i" type="in" rate="1"/></actor>
<channel name="pp" srcActor="p" srcPort="so" dstActor="p" dstPort="si" initialTokens="1" persistentTokenNames="state"/>
<channel name="pc" srcActor="p" srcPort="o" dstActor="c" dstPort="i" initialTokens="${takes}"
  ${takes ? 'persistentTokenNames="data" finalTokens="0"' : 'persistentFinalTokenNames="data"'}/>
</scenariograph>`
  ).join("\n")
}
</fsmsadf><fsmsadfProperties><defaultProperties>
<actorProperties actor="p"><processor type="x" default="true"><executionTime time="3"/></processor></actorProperties>
<actorProperties actor="c"><processor type="x" default="true"><executionTime time="1"/></processor></actorProperties>
</defaultProperties><scenarios><scenario name="send" graph="send" reward="0"/><scenario name="take" graph="take">
<actorProperties actor="p"><processor type="x" default="true"><executionTime time="0.5"/></processor></actorProperties>
</scenario></scenarios></fsmsadfProperties>
<fsm initialstate="q1"><state name="q1" scenario="send"><transition destination="q2"/></state>
<state name="q2" scenario="take"><transition destination="q1"/></state></fsm></applicationGraph></sdf3>`;

const awkward = () => {
  const g = graph("<b>").actor("__proto__", { time: "1/3" }).channel("__proto__", "__proto__", {
    name: "=1+1",
    tokens: 1,
  });
  const options = { reward: 0.5, repetitions: { ["__proto__"]: 2 }, tokens: { "=1+1": "__proto__" } };
  return scenarios('<b>"x"').scenario("__proto__", g, options).scenario('<b>"x" ε', g, options);
};

sharedTest("every FSM-SADF record matches, and Markov-chain files are refused by name", () => {
  for (const { file, consistent, period, scenarios, states } of expectedRecords("fsmsadf")) {
    const model = load(sharedGraph(file));
    const result = model.throughput();
    assertEquals([model.scenarios.length, model.states.length], [scenarios, states], file);
    assertEquals([model.consistency().consistent, model.liveness().live], [consistent, consistent], file);
    assertEquals([result.period && String(result.period), result.verify()], [period, true], file);
    assertEquals(parse(JSON.stringify(model)).throughput().toJSON(), result.toJSON());
    if (!consistent) {
      assertStringIncludes(result.finding, 'expects the token "Dec", but ls before it leaves the token "VLD"');
    }
  }
  for (const { file } of expectedRecords("sadf")) {
    assertThrows(() => load(sharedGraph(file)), FileError, "Markov-chain SADF");
  }
});

Deno.test("a file's rewards, overrides, final tokens and one-sided zero rates are read", () => {
  const model = parse(FILE);
  assertEquals([String(model.throughput().period), model.warnings], ["7/2", []]);
  assertEquals(model.matrix("send").rowNames, ["state", "data"]);
});

Deno.test("a broken file names its line", () => {
  assertThrows(() => parse(FILE.replace('destination="q2"', 'destination="q3"')), FileError, ":24:");
  assertThrows(() => parse(FILE.replace('graph="send"', 'graph="sent"')), FileError, 'Did you mean "send"');
  assertThrows(() => parse(FILE.replace('Names="state"', 'Names="a,b"')), FileError, 'channel "pp" holds 1 token');
  assertThrows(() => parse('<sdf3 type="sadf"><sadf/></sdf3>'), FileError, "Markov-chain SADF");
  assertThrows(
    () => parse(JSON.stringify({ ...convolution(4).toJSON(), initial: "cm" })),
    FileError,
    "an expression already",
  );
});

Deno.test("models come back from JSON and from source", async () => {
  const models = [
    parse(FILE),
    convolution(8),
    awkward(),
    awkward().expression(`(__proto__ '<b>"x" ε'*)^omega`),
    scenarios(),
  ];
  for (const model of models) {
    assertEquals(parse(JSON.stringify(model)).toJSON(), model.toJSON());
    const rebuilt = await import(`data:text/javascript,${encodeURIComponent(model.toSource())}`);
    assertEquals(rebuilt.default.toJSON(), model.toJSON());
  }
});

Deno.test("every result draws itself, and names stay text", async () => {
  const [model, chip] = [awkward(), platform().processors(2, { levels: [1, 2] })];
  const [mapped, ordered] = [model.mapTo(chip), model.expression(`(__proto__ '<b>"x" ε')^omega`)];
  const scaled = mapped.scaleVoltage({ period: 2 });
  const mismatched = model.scenario("other", twoModes().graph("s1"));
  const shown = [
    [model, ordered, model.throughput(), model.throughput().automaton(), model.latency(), model.simulate()],
    [ordered.compaction(), model.liveness(), mismatched.consistency(), mapped, mapped.throughput(), scaled],
    [mapped.energyFront(), scaled.landscape(["__proto__", "p0"], ["__proto__", "p1"])],
  ].flat();
  for (const value of shown) {
    assertFalse((await value.svg()).includes("<b>"));
    assertFalse((await value[Symbol.for("Jupyter.display")]())["text/html"]?.includes("<b>"));
    assert(String(value).length > 0 && JSON.stringify(value) && value.rows().length > 0);
  }
});

Deno.test("a file that names no token says why nothing bounds it", () => {
  const model = parse(FILE.replace(/persistent\w+="\w+"/g, ""));
  assertEquals([String(model.throughput().period), model.warnings.length], ["0", 1]);
  assertStringIncludes(model.warnings[0], "No channel has persistentTokenNames");
});
