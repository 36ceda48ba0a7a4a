import { graph, mapping, ModelError, platform, UsageError } from "../../../mod.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";

const pair = graph("pair").actor("reader", { time: 2 }).actor("writer", { time: 3 });
const texts = (times) => times.map(String);

Deno.test("variants never change the graph that they start from", () => {
  const base = pair.channel("reader", "writer", { name: "c" });
  const [slow, phased] = [base.withTimes({ reader: 9 }), base.channel("writer", "reader", { produce: [1, 0] })];
  assertThrows(() => base.addActors(["x", "x"]), ModelError);
  assertEquals(base.actors.map((actor) => texts(actor.time)), [["2"], ["3"]]);
  assertEquals(slow.actors.map((actor) => texts(actor.time)), [["9"], ["3"]]);
  assertEquals(phased.actors.map((actor) => texts(actor.time)), [["2"], ["3", "3"]]);
  assertEquals(base.actor("x").actors.length, 3);
});

Deno.test("arrays are copied in and frozen on the way out", () => {
  const produce = [1, 2];
  const g = pair.channel("reader", "writer", { produce });
  produce[0] = 7;
  assertEquals(g.channels[0].produce, [1, 2]);
  assertThrows(() => g.channels[0].produce.push(3), TypeError);
});

Deno.test("a single number stands for all phases, also of a graph that has been read", () => {
  const g = pair.channel("reader", "writer", { produce: 2 });
  assertEquals(g.kind, "sdf");
  const phased = g.withCapacities({}).withActor("reader", { time: [1, 0.5, "1/3"] });
  assertEquals([phased.kind, phased.channels[0].produce], ["csdf", [2, 2, 2]]);
  assertEquals(texts(phased.actors[0].time), ["1", "1/2", "1/3"]);
});

Deno.test("thresholds and initial phases make a phased computation graph", () => {
  const g = pair.channel("reader", "writer", { initialProduce: 2, produce: 6, consume: 4, threshold: 5 })
    .channel("writer", "reader");
  assertEquals(g.kind, "pcg");
  assertEquals([g.channels[0].threshold, g.channels[1].initialConsume], [[5], [0]]);
  assertEquals(texts(g.actors[0].initialTime), ["2"]);
  assertEquals(pair.channel("reader", "writer", { consume: 4, threshold: 4 }).kind, "sdf");
});

Deno.test("the graph's concurrency limit holds for actors without their own", () => {
  const g = graph("g", { concurrency: 1 }).actor("a").actor("b", { concurrency: 3 }).actor("c", {
    concurrency: Infinity,
  });
  const limits = (g) => g.actors.map((actor) => actor.concurrency);
  assertEquals(limits(g), [1, 3, Infinity]);
  assertEquals(limits(g.withName("h").actor("d")), [1, 3, Infinity, 1]);
  assertEquals(limits(g.actor("d")), [1, 3, Infinity, 1]);
  assertEquals(limits(g.withConcurrency(2).actor("d")), [2, 2, 2, 2]);
});

Deno.test("channels get default names, capacities and port order", () => {
  const g = pair.channel("reader", "writer").channel("reader", "writer", { capacity: 4, tokenSize: 8 });
  assertEquals(g.actors[1].inputs, ["reader->writer", "reader->writer#2"]);
  const swapped = g.portOrder("writer", ["reader->writer#2"]);
  assertEquals(swapped.actors[1].inputs, ["reader->writer#2", "reader->writer"]);
  assertEquals(swapped.actors[0].outputs, g.actors[0].outputs);
  const bounded = g.withCapacities({ "reader->writer": 2, "reader->writer#2": Infinity });
  assertEquals(bounded.channels.map((channel) => [channel.capacity, channel.tokenSize]), [[2, 1], [Infinity, 8]]);
});

Deno.test("times per processor type select an actor's time", () => {
  const g = graph().actor("a", { times: { arm: 40, dsp: 12 } }).actor("b", { time: 5 });
  assertEquals(g.actors.map((actor) => String(actor.time[0])), ["40", "5"]);
  assertEquals(g.withProcessorType("dsp").actors.map((actor) => String(actor.time[0])), ["12", "5"]);
  assertThrows(() => g.withProcessorType("dps"), ModelError, 'Did you mean "dsp"?');
});

Deno.test("a chain of 100,000 calls builds and analyses", () => {
  let g = graph().actor("a0");
  for (let i = 1; i < 50_000; i++) g = g.actor(`a${i}`).channel(`a${i - 1}`, `a${i}`);
  assertEquals(g.consistency().repetitionSum, 50_000);
});

Deno.test("mistakes are named with their place and remedy", () => {
  const join = (options) => () => pair.channel("reader", "writer", options);
  const named = pair.channel("reader", "writer", { name: "c", tokens: 3 });
  const cases = [
    [() => pair.channel("raeder", "writer"), ModelError, 'unknown actor "raeder"', 'Did you mean "reader"?'],
    [() => pair.actor("reader"), ModelError, 'already has an actor "reader"', "withActor"],
    [() => named.channel("writer", "reader", { name: "c" }), ModelError, 'already has a channel "c"', "another name"],
    [join({ produce: -1 }), UsageError, 'from "reader" to "writer": produce', "0 or more"],
    [join({ consume: [1, 1.5] }), UsageError, "consume[1]", "Scale both rates"],
    [join({ consume: [] }), UsageError, "consume", "1 or more entries"],
    [join({ produce: 0 }), ModelError, "produce is 0 in every phase", "positive"],
    [join({ prodcue: 2 }), UsageError, 'unknown option "prodcue"', 'Did you mean "produce"?'],
    [join({ delay: 2 }), UsageError, 'unknown option "delay"', 'Did you mean "tokens"?'],
    [join({ consume: 3, threshold: 2 }), ModelError, "threshold is below consume", "raise the threshold"],
    [join(3), UsageError, "the options must be an object", "it is 3"],
    [() => named.withCapacities({ c: 2 }), ModelError, "below its 3 initial tokens", "at least 3"],
    [() => named.withCapacities({ d: 2 }), ModelError, 'unknown channel "d"', '"c"'],
    [() => named.portOrder("reader", ["c", "c"]), ModelError, "listed twice", "Drop one"],
    [() => pair.actor("x", { time: -1 }), UsageError, 'Actor "x": time', "0 or more"],
    [() => pair.actor("x", { time: 2, bestTime: 3 }), ModelError, "bestTime exceeds time", "Swap"],
    [() => pair.actor("x", { concurrency: 0 }), UsageError, "concurrency", "1 or more"],
    [() => pair.actor(" "), UsageError, "the name", "not empty"],
    [
      () => pair.actor("x", { time: [1, 2, 3] }).channel("x", "reader", { produce: [1, 1] }),
      ModelError,
      'Actor "x" has 3 phases by its time, but produce of channel "x->reader" lists 2',
      "same length",
    ],
  ];
  for (const [run, ErrorClass, cause, remedy] of cases) {
    assertStringIncludes(assertThrows(run, ErrorClass, cause).message, remedy);
  }
});

Deno.test("withTimes() also holds on typed processors, and a mapping keeps its decisions", () => {
  const typed = graph().actor("a", { times: { arm: 4, dsp: 2 } }).actor("b", { time: 1 });
  const on = (g) => mapping(g, platform().processors(1, { type: "dsp" })).order("p0", "b a");
  assertEquals(String(on(typed).throughput().period), "3");
  assertEquals(String(on(typed.withTimes({ a: 9 })).throughput().period), "10");
  const slower = on(typed).withTimes({ a: 9 });
  assertEquals([String(slower.throughput().period), slower.orders], ["10", { p0: "b a" }]);
});
