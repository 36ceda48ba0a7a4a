import { graph, hierarchy, LimitError, ModelError, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";

const body = hierarchy("body").configInput("size", 2).parameter("slices", 2).input("in", { rate: "size" })
  .actor("kernel", { time: "size / slices" }).channel("in", "kernel", { consume: "size / slices" });
const app = hierarchy("app").parameter("size", 8).actor("read")
  .subgraph("left", body).subgraph("right", body, { parameters: { size: "size / 2" } })
  .channel("read", "left", { produce: "size" }).channel("read", "right", { produce: "size" });
const timesOf = (h) =>
  Object.fromEntries(h.flatten().actors.filter(({ role }) => !role).map(({ name, time }) => [name, String(time)]));

Deno.test("a variant leaves the earlier hierarchy as it was", () => {
  const before = JSON.stringify(app);
  const [small, extended] = [app.withParameters({ size: 4 }), app.actor("extra")];
  assertEquals([small.parameters.size, app.parameters.size].map(Number), [4, 8]);
  assertEquals([JSON.stringify(app), extended.consistency().repetitions.extra, app.depth], [before, 1, 2]);
});

Deno.test("each use of a subgraph has its own parameters and times", () => {
  assertEquals(timesOf(app), { read: "1", "left/kernel": "4", "right/kernel": "2" });
  const changed = app.withParameters({ "left/slices": 8 }).withTimes({ "right/kernel": "size / 3" });
  assertEquals(timesOf(changed), { read: "1", "left/kernel": "1", "right/kernel": "4/3" });
  const typed = app.withTimes({ "left/kernel": "10 * size" }, { type: "dsp" }).withProcessorType("dsp");
  assertEquals([timesOf(typed)["left/kernel"], timesOf(typed.toStatic())["left/kernel"]], ["80", "80"]);
  const aliased = hierarchy().parameter("N", 3).actor("a", { parameters: { n: "N + 1" }, time: "n" });
  assertEquals(timesOf(aliased), { a: "4" });
});

Deno.test("a timing that matches no actor is a warning, on the hierarchy and on its results", () => {
  const h = app.withTimes({ "left/kernal": 3, left: 1 });
  assertStringIncludes(
    h.warnings[0],
    '"left/kernal" matches no actor of "body", and is ignored. Did you mean "kernel"?',
  );
  assertEquals([h.throughput().warnings, h.flatten().warnings, h.warnings.length], [h.warnings, h.warnings, 2]);
});

Deno.test("the static form has no parameters, and the same answers", () => {
  const fixed = app.toStatic();
  assertEquals([fixed.parameters, fixed.consistency().repetitions], [{}, app.consistency().repetitions]);
  assertEquals(fixed.flatten().toJSON(), app.flatten().toJSON());
});

Deno.test("long chains of calls, actors and parameters need no recursion", () => {
  const n = 12_000;
  let h = hierarchy("chain").parameter(`p${n}`, 0).actor("a0", { time: "p0" });
  for (let i = 0; i < n; i++) {
    h = h.parameter(`p${i}`, `p${i + 1} + 1`).actor(`a${i + 1}`).channel(`a${i}`, `a${i + 1}`);
  }
  assertEquals(Number(hierarchy("top").subgraph("h", h).latency().latency), 2 * n);
});

Deno.test("mistakes in building are named at once", () => {
  const two = body.input("other").channel("other", "kernel");
  const top = hierarchy("top").actor("a").subgraph("h", two);
  assertThrows(() => top.channel("a", "h"), ModelError, 'has the inputs "in" and "other". Choose one with toPort');
  assertThrows(() => top.channel("a", "h", { toPort: "othre" }), ModelError, 'Did you mean "other"?');
  assertThrows(() => top.channel("h", "a"), ModelError, "has no output");
  assertThrows(() => body.channel("kernel", "in"), ModelError, '"in" is an input, so channels start there');
  assertThrows(
    () => top.subgraph("k", body, { parameters: { slices: 1 } }),
    ModelError,
    'unknown configuration input "slices"',
  );
  assertThrows(() => top.subgraph("k", graph()), UsageError, "must be a hierarchy");
  assertThrows(() => top.actor("h"), ModelError, "already has");
  assertThrows(() => top.withActor("h", { time: 2 }), ModelError, "is a subgraph");
  assertThrows(() => top.channel("a", "a", { delay: 1 }), UsageError, 'Did you mean "tokens"?');
  assertThrows(() => top.channel("a", "a", { produce: 1.5 }), UsageError, "whole number");
  assertThrows(
    () => top.channel("a", "a", { setter: "a", persistence: "permanent" }),
    ModelError,
    'needs persistence "reset"',
  );
  assertThrows(() => top.parameter("2x", 1), UsageError, "starts with no digit");
  assertThrows(() => top.parameter("N"), UsageError, "the value is missing");
  assertThrows(() => app.withParameters({ "left/slice": 1 }), ModelError, 'Did you mean "slices"?');
  let deep = hierarchy("leaf").actor("x");
  for (let level = 1; level < 256; level++) deep = hierarchy("level").subgraph("h", deep);
  assert(deep.latency().verify() && deep.throughput().period.eq(0) && deep.execute().firings);
  assertThrows(() => hierarchy().subgraph("h", deep), LimitError, "256 levels");
});

Deno.test("mistakes that depend on values name the actor and its path", () => {
  const fails = (h, message) =>
    assertThrows(() => hierarchy("top").subgraph("app", h).consistency(), ModelError, message);
  fails(
    app.withParameters({ "left/slices": 3 }),
    'Actor "app/left/kernel": on channel "in->kernel", the rate "size / slices" (with size = 8 and slices = 3) is 8/3',
  );
  fails(
    app.withChannel("read->left", { produce: "size - 8" }),
    'Actor "app/read" has a rate of 0 on channel "read->left"',
  );
  fails(app.withChannel("read->left", { consume: 3 }), 'Subgraph "app/left" moves 8 tokens');
  fails(app.parameter("a", "b").parameter("b", "a + 1"), 'Parameter "app/a" depends on itself, through a and b');
  fails(
    app.withActor("read", { time: "sise" }),
    'Actor "app/read" uses the unknown parameter "sise". Did you mean "size"?',
  );
  fails(app.withActor("read", { time: "1 - size" }), "is -7");
  fails(app.configInput("depth"), 'Parameter "app/depth" gets no value from a parent');
  fails(app.parameter("mode", { value: 3, domain: [1, 2] }), "outside its domain");
  fails(app.subgraph("loose", body), '"app/loose" has 0 channels at its input "in"');
  fails(
    app.actor("b", { time: [1, 2] }).channel("read", "b", { consume: [1, 1, 1] }),
    'In subgraph "app": Actor "b" has 2 phases',
  );
  assertThrows(() => body.output("out").liveness(), ModelError, "an interface without a channel");
});

Deno.test("configuration actors obey their four rules, and never reach an interface's rate", () => {
  const h = hierarchy("h").parameter("N", { setBy: "set", value: 2 }).parameter("M", "2 * N").addActors(["set", "a"]);
  const fails = (changed, message) => assertThrows(() => changed.consistency(), ModelError, message);
  fails(h.withActor("set", { time: [1, 1] }), "rule R1");
  fails(h.channel("a", "set"), "rules R1 and R2");
  fails(h.input("in", { rate: 2 }).channel("in", "set"), "rule R2");
  fails(h.channel("set", "a", { produce: "M" }), "rule R3");
  fails(h.input("in", { rate: "M" }).channel("in", "a"), "changes at run time");
  fails(h.parameter("K", { setBy: "nobody" }), "is no actor of this graph");
  const replayed = h.actor("b").channel("set", "b").channel("a", "b", { produce: "M" }).consistency();
  assertEquals([replayed.repetitions, replayed.verify()], [{ set: 1, a: 1, b: 4 }, true]);
  assertThrows(() => h.toStatic(), ModelError, "sets a parameter at run time");
});
