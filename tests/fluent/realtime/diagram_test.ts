import { diagram, graph, ModelError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { forAll, graphs } from "../../random.ts";

const links = ({ model: { actors, channels } }) =>
  channels.map(({ from, to, produce, tokenSize, tokens }) =>
    `${actors[from].name} ${actors[to].name} ${produce}x${tokenSize}${tokens ? `+${tokens}` : ""}`
  ).sort();

const filter = diagram("filter").inport("u").block("gain", { time: 2 }).block("sum", { bestTime: 1, time: 3 }).delay(
  "z",
).outport("y")
  .connect("u", "gain").connect("gain", "sum").connect("sum", "z").connect("z", "sum").connect("sum", "y").connect(
    "u",
    "sum",
  );

const control = diagram("control").block("sense", { width: 3, type: "single", sampleTime: 0.1 }).block("mode", {
  type: "boolean",
})
  .busCreator("pack").busSelector("unpack").subsystem("f", filter, { enabled: true }).goto("send", "Y").from("get", "Y")
  .delay("late", { length: 2 }).block("act", { sampleTime: 0.1 })
  .connect("sense", "pack", { input: "current" }).connect("mode", "pack").connect("pack", "unpack")
  .connect("unpack", "f", { output: "current" }).connect("unpack", "f", { output: "mode", input: "enable" })
  .connect("f", "send").connect("get", "late").connect("late", "act").connect("sense", "act");

Deno.test("dissolving everything leaves the blocks that compute, with widths, delays and enable channels", () => {
  assertEquals(links(control.toGraph()), [
    "f/gain f/sum 3x4",
    "f/sum act 3x4+6",
    "f/sum f/sum 3x4+3",
    "mode f/gain 1x1",
    "mode f/sum 1x1",
    "sense act 3x4",
    "sense f/gain 3x4",
    "sense f/sum 3x4",
  ]);
  assert(control.toGraph().liveness().live);
});

Deno.test("a subsystem beyond the depth is one actor with the time of its blocks", () => {
  const g = control.toGraph({ depth: 0 });
  assertEquals(links(g), ["f act 3x4+6", "mode f 1x1", "sense act 3x4", "sense f 3x4"]);
  assertEquals(g.model.actors[2], { name: "f", time: [5], bestTime: [3] });
  const nested = diagram().block("s").subsystem("outer", diagram().inport("i").subsystem("f", filter).connect("i", "f"))
    .connect("s", "outer");
  assertEquals([0, 1, 2].map((depth) => nested.toGraph({ depth }).actors.at(-1).name), [
    "outer",
    "outer/f",
    "outer/f/sum",
  ]);
  assertEquals(
    diagram().block("s").subsystem("chart", filter, { atomic: true, time: 9 }).connect("s", "chart").toGraph().model
      .actors[1].time,
    [9],
  );
});

Deno.test("delays can be actors, and a loop without one deadlocks", () => {
  assertEquals(links(filter.toGraph({ delays: "actors" })), [
    "gain sum 1x8",
    "sum y 1x8",
    "sum z 1x8",
    "u gain 1x8",
    "u sum 1x8",
    "z sum 1x8+1",
  ]);
  assertEquals(filter.connect("sum", "gain").toGraph().liveness().live, false);
});

Deno.test("what cannot be translated is named", async () => {
  const two = diagram().block("a").block("b");
  for (
    const [run, text] of [
      [() => control.block("slow", { sampleTime: 0.2 }).toGraph(), '"sense" has 1/10 and "slow" has 1/5'],
      [() => two.from("f", "T").connect("f", "a").toGraph(), 'tag "T", which 0 goto'],
      [() => two.busCreator("c").connect("a", "c").connect("c", "b").toGraph(), "busSelector()"],
      [() => control.connect("unpack", "act", { output: "curent" }).toGraph(), 'Did you mean "current"'],
      [() => two.delay("z").connect("z", "z").connect("z", "a").toGraph(), "no block computes"],
      [() => two.subsystem("f", filter).toGraph(), 'input "u" of "f" has no signal'],
      [() => control.connect("mode", "late"), "already has a signal"],
      [() => two.block("a"), "already has a block"],
      [() => two.block("c", { bestTime: 2 }), "bestTime exceeds"],
    ]
  ) assertThrows(run, ModelError, text);
  assertStringIncludes(await control.svg(), "tag Y");
});

Deno.test("packing reproduces the first rows of table 7.8, and splits what is too large", () => {
  const packed = (widths, options?) =>
    graph().actor("a").actor("b").addChannels(
      widths.map((n) => ({ from: "a", to: "b", produce: n, consume: n, tokenSize: 4 })),
    )
      .packTransfers(options).model.channels.map(({ produce }) => produce[0]);
  const signals = [[1, 5, 11], [11, 12], [5, 5]];
  assertEquals(signals.map((widths) => packed(widths, { payload: 12 })), [[6, 11], [11, 12], [10]]);
  assertEquals(signals.map((widths) => packed(widths)), [[17], [23], [10]]);
  assertEquals(packed([30], { payload: 12 }), [12, 12, 6]);
});

Deno.test("packing keeps the period", () => {
  forAll(graphs({ shape: "strong" }), (g) => {
    if (g.kind !== "sdf" && g.kind !== "hsdf") return;
    for (const options of [{ width: 1 }, { width: 1, payload: 64 }]) {
      assertEquals(g.packTransfers(options).throughput().period, g.throughput().period);
    }
  }, 40);
});
