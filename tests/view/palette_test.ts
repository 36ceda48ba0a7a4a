import { paletteOf } from "../../lib/view/palette.ts";
import { SOLID, tint, toneAt } from "../../lib/view/theme.ts";
import { chart, graph, hierarchy, mapping, platform, scenarios, sideBySide } from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { fillsOf, keyOf, textsOf } from "./support.ts";

const expected = (names) => names.map((name, position) => [name, SOLID[toneAt(position)]]);

/** Declared against the flow, so that the order of first use is not the model's. Small buffers cause every wait. */
const NAMES = ["e", "__proto__", "c", "b", "a"];
const app = NAMES.slice(1).reduce(
  (g, from, i) => g.channel(from, NAMES[i], { name: `c${i}`, capacity: 1 }),
  graph("app", { concurrency: 1 }).addActors(NAMES.map((name, i) => ({ name, time: 5 - i }))),
);
const duo = platform("duo").processors(2);

Deno.test("what a transformation added takes no colour from the parts after it", () => {
  const { colors } = paletteOf([{ name: "x", role: "transfer" }, { name: "a" }, { name: "y", role: "?" }, {
    name: "b",
  }]);
  assertEquals(colors, { x: "brown", a: "blue", y: "grey", b: "orange" });
});

Deno.test("an actor has one colour in every legend", async () => {
  const found = mapping(app, duo).findMapping({ method: "greedy" });
  const results = {
    found,
    run: found.mapping.simulate(),
    bus: mapping(app, duo.bus("bus", { bandwidth: 1 })).assign({ a: "p0", b: "p1" }).complete().simulate(),
    optimal: mapping(app, duo).optimalSchedule(),
    fastest: mapping(app, duo).fastestSchedule({ iterations: 3 }),
    memory: app.allocateMemory({ processors: 2 }),
  };
  for (const [kind, result] of Object.entries(results)) {
    const key = keyOf(await result.svg());
    assertEquals(NAMES.map((name) => [name, key.get(name)]), expected(NAMES), kind);
  }
});

Deno.test("an actor has that colour on its own lane, whatever other lanes there are", async () => {
  const middle = ["__proto__", "c", "b"].map((name) => SOLID[toneAt(NAMES.indexOf(name))]);
  const drawn = async (result) => fillsOf(await result.svg()).filter((fill) => Object.values(SOLID).includes(fill));
  const ends = { from: "b", to: "__proto__" };
  assertEquals(new Set(await drawn(app.withCapacities({ c0: 9, c3: 9 }).latency(ends))), new Set(middle));
  const own = expected(NAMES).map(([, color]) => color);
  assertEquals(new Set(await drawn(app.latencySchedule({ from: "a", to: "e" }))), new Set([...own, SOLID.grey]));
  assertEquals((await drawn(app.slack())).slice(-5).toSorted(), own.toSorted());
  assertEquals(new Set(await drawn(app.simulate())), new Set(own));
});

Deno.test("an actor of a hierarchy has the colour that it has in the flat graph", async () => {
  const inner = hierarchy("inner").input("in").output("out").addActors(["y", "x"])
    .channel("in", "x").channel("x", "y").channel("y", "out");
  const top = hierarchy("top").actor("last").subgraph("h", inner).actor("first")
    .channel("first", "h").channel("h", "last");
  const keys = await Promise.all(
    [top.virtualDag().schedule(), mapping(top.flatten(), duo).fastestSchedule()].map(async (result) =>
      keyOf(await result.svg())
    ),
  );
  const names = ["last", "h/y", "h/x", "first"];
  for (const key of keys) assertEquals(names.map((name) => [name, key.get(name)]), expected(names));
});

Deno.test("channels, scenarios and clusters keep the colour of their position", async () => {
  const layout = app.contiguousBuffers();
  const channels = ["c0", "c1", "c2", "c3"];
  for (const result of [layout, layout.trace(), layout.schemes().map("fine")]) {
    assertEquals([...keyOf(await result.svg())], expected(channels));
  }
  const mode = graph("mode").actor("x").channel("x", "x", { name: "t", tokens: 1 });
  const model = scenarios("m").scenario("s0", mode).scenario("s1", mode).expression("(s1 s0)^omega");
  assertEquals([...keyOf(await model.simulate({ length: 4 }).svg())], expected(["s0", "s1"]));
  const chip = platform("chip").clusters(3, { memory: 99 });
  const placed = mapping(app, chip).assign(NAMES, "c2");
  assertEquals(keyOf(await placed.memoryGraph().svg()).get("c2"), tint(toneAt(2)));
});

Deno.test("Gantt charts side by side agree on an actor that their graphs place differently", async () => {
  const run = (names) => mapping(graph("g").addActors(names), duo).fastestSchedule();
  const svg = await sideBySide(run(["a", "b"]), run(["b", "a"])).svg();
  assertEquals([...keyOf(svg)].slice(0, 2), expected(["a", "b"]));
});

Deno.test("groups that share a colour share an entry of the legend, the largest first", async () => {
  const rows = Array.from({ length: 10 }, (_, i) => ({ x: "all", y: i + 1, name: `g${i}` }));
  const texts = textsOf(await chart(rows, { x: "x", y: "y", color: "name", stacked: true }).svg());
  for (const entry of ["g8 and g0", "g9 and g1", "g2"]) assert(texts.includes(entry), entry);
});
