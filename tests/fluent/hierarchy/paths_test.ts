import { graph, hierarchy, ModelError, parse, platform, preesmScenario, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { build, hierarchies, interpret } from "../../oracles/hierarchy.ts";
import { forAll } from "../../random.ts";

const stuck = hierarchy("stuck").input("in").output("out").actor("kernel", { time: 5 }).actor("state")
  .channel("in", "kernel", { name: "feed", tokenType: "pixel" }).channel("kernel", "out", { name: "drain" })
  .channel("kernel", "state", { name: "save" }).channel("state", "kernel", { name: "load" });
const twice = hierarchy("app").actor("read").subgraph("left", stuck).subgraph("right", stuck)
  .channel("read", "left").channel("left", "right").channel("right", "read", { name: "back", tokens: 1 });
const cured = (h, { capacities, tokens } = h.liveness().remedy) => h.withCapacities(capacities).withTokens(tokens);

Deno.test("a name that matches nothing is an error with the nearest one, and for a timing a warning", () => {
  for (const h of [twice, preesmScenario(twice, platform().processor("p0", { type: "arm" }))]) {
    assertStringIncludes(h.withTimes({ raed: 1 }).warnings.join(), 'Did you mean "read"?');
    assertStringIncludes(h.withTimes({ "left/kernal": 1 }, { type: "arm" }).warnings.join(), 'Did you mean "kernel"?');
    assertThrows(() => h.withTokens({ "right/laod": 1 }), ModelError, 'Did you mean "right/load"?');
    assertThrows(() => h.withCapacities({ save: 1 }), ModelError, 'Did you mean "left/save"?');
    assertThrows(() => h.withTokenSizes({ pixl: 3 }), ModelError, 'Did you mean "pixel"?');
  }
  assertStringIncludes(twice.withTimesFrom([{ actor: "raed", time: 1 }]).warnings[0], "raed");
});

Deno.test("a timing in a file that matches nothing is a warning, and stays in the source", () => {
  const json = JSON.stringify(twice.withTimes({ "left/state": 7 })).replace("left/state", "left/gone");
  assertStringIncludes(parse(json).warnings[0], "left/gone");
  assertStringIncludes(parse(json).toSource(), "left/gone");
});

Deno.test("channels change by path, for that use of a subgraph only", () => {
  const half = twice.withTokens({ "left/load": 1 });
  assertEquals([twice.liveness().path, half.liveness().path], ["left", "right"]);
  const both = half.withChannel("right/load", { tokens: 2 }).withCapacities({ "right/save": 3 });
  const flat = new Map(both.flatten().channels.map((channel) => [channel.name, channel]));
  assertEquals([flat.get("left/load").tokens, flat.get("right/load").tokens], [1, 2]);
  assertEquals(parse(JSON.stringify(both)).toJSON(), both.toJSON());
});

Deno.test("the remedy frees every use of every level, and equal uses still share their graph", () => {
  const h = twice.withTokens({ back: 0 }).withCapacities({ "read->left": 0 });
  const { remedy } = h.liveness();
  assertEquals([Object.keys(remedy.capacities), Object.keys(remedy.tokens).length], [["read->left"], 3]);
  assertStringIncludes(String(h.liveness()), "The remedy frees them all");
  assertEquals([cured(h).liveness().live, cured(h).liveness().levels.length], [true, 2]);
});

Deno.test("the remedy frees random hierarchies that deadlock when run", () => {
  let inside = 0;
  forAll(hierarchies(), (spec) => {
    if (interpret(spec) !== null) return;
    const h = build(spec);
    assert(cured(h).liveness().live && cured(h).flatten().liveness().live);
    if (h.liveness().path) inside++;
  }, 150);
  assert(inside > 3, String(inside));
});

Deno.test("a remedy keeps off the tokens that a setter writes, or says why there is none", () => {
  const set = hierarchy("set").actor("init").actor("a").actor("b").channel("a", "b", { tokens: 1, setter: "init" });
  const fed = set.channel("b", "init", { name: "again" });
  assertEquals([fed.liveness().remedy.tokens, cured(fed).liveness().live], [{ again: 1 }, true]);
  const own = hierarchy("own").actor("a").actor("b").channel("a", "b", { tokens: 1, setter: "b" }).liveness();
  assertEquals([own.live, own.remedy, own.verify()], [false, null, true]);
  assertStringIncludes(own.warnings[0], "No remedy is given");
});

Deno.test("a subgraph with too many uses gets no remedy, quickly", () => {
  let h = hierarchy("dead").actor("a").channel("a", "a");
  for (let i = 0; i < 60; i++) h = hierarchy(`level${i}`).subgraph("x", h).subgraph("y", h);
  assertStringIncludes(h.liveness().warnings[0], "Change the subgraph itself");
  assertThrows(() => h.withTokens({ a: 1 }), ModelError, "unknown channel");
});

Deno.test("a graph as a subgraph is refused with the way to a hierarchy", () => {
  assertThrows(() => twice.subgraph("g", graph().actor("a")), UsageError, "hierarchy() in place of graph()");
});

Deno.test("a critical cycle or path has its channels, and the figures draw subgraphs as such", async () => {
  const live = twice.withTokens({ "left/load": 1, "right/load": 1 });
  const through = ["read->left", "left/feed", "left/drain", "left->right", "right/feed", "right/drain", "back"];
  assertEquals(live.throughput().criticalCycle.channels.toSorted(), through.toSorted());
  assertEquals(live.withTokens({ back: 9 }).throughput().criticalCycle.channels.toSorted(), ["left/load", "left/save"]);
  assertEquals(live.latency().criticalPath.channels.slice(0, 5), through.slice(0, 5));
  const bounded = hierarchy().actor("a").actor("b").channel("a", "b", { name: "ab", capacity: 1 });
  assertEquals(bounded.throughput().criticalCycle.channels, ["ab"]);
  const svg = await live.withTokens({ back: 0 }).liveness().svg();
  assert(svg.includes("subgraph") && !svg.includes("t = 0"));
});
