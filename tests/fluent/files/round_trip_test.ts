import { graph, load, parse } from "../../../mod.ts";
import { assertEquals } from "../../assert.ts";
import { fc, forAll, graphs } from "../../random.ts";
import { expectedRecords, sharedGraph, sharedTest } from "../../shared.ts";

const HOSTILE = [
  ...["__proto__", "constructor", '<b>"x"', "=1+1", "a&amp;b", "it's", " pad ", "two\r\nlines", "tab\t", "]]>", "?>"],
  ...["-->", "#1", "(0,1)", "a;b:c", "0", "1", "é", "信号", "😀", "\u00a0x", "x\u2028y", "\\", "default", "A", "a"],
  ...["a->b", "a:space", "a:out", "a:in", "a:concurrency", "x SDF", "{", "\ufeffx"],
];

const names = fc.shuffledSubarray(HOSTILE, { minLength: HOSTILE.length });
const maybe = (value) => fc.option(value, { nil: undefined, freq: 2 });
const few = (value) => fc.array(value, { minLength: 10, maxLength: 10 });
const port = maybe(fc.record({ name: maybe(fc.constantFrom(...HOSTILE)), access: maybe(fc.constant("read-only")) }))
  .map((p) => p?.name || p?.access ? { ...p } : undefined);

/** Random graphs with hostile names and every option. `time` draws times, and `pcg` adds thresholds and initial phases. */
function dressed({ time, pcg }) {
  const actor = fc.record({
    times: maybe(fc.dictionary(fc.constantFrom("arm", "default", "__proto__", "<dsp>"), time, { maxKeys: 3 })),
    time: maybe(time),
    bestTime: maybe(fc.constant(0)),
    initialTime: pcg ? maybe(fc.array(time, { minLength: 1, maxLength: 2 })) : fc.constant(undefined),
    memory: maybe(fc.nat(99)),
    kind: maybe(fc.constant("fork")),
    role: maybe(fc.constantFrom(...HOSTILE)),
  });
  const channel = fc.record({
    room: maybe(fc.nat(9)),
    extra: pcg ? maybe(fc.nat(2)) : fc.constant(undefined),
    tokenSize: maybe(fc.nat(99)),
    role: maybe(fc.constant("order")),
    fromPort: port,
    toPort: port,
  });
  const shape = graphs({ maxPhases: 3, shape: "any" });
  return fc.tuple(shape, names, names, few(actor), few(channel), maybe(fc.constantFrom(1, 2)), fc.boolean()).map(
    ([base, actorNames, channelNames, actors, channels, concurrency, reorder]) => {
      const renamed = (name) => actorNames[Number(name.slice(1))];
      let g = graph(actorNames[9], { concurrency }).addActors(base.actors.map((a, i) => (
        { ...actors[i], name: renamed(a.name), time: actors[i].time ?? a.time, concurrency: a.concurrency }
      )));
      base.channels.forEach((c, i) => {
        const { room, extra, ...options } = channels[i];
        g = g.channel(renamed(c.from), renamed(c.to), {
          produce: c.produce,
          consume: c.consume,
          tokens: c.tokens,
          ...options,
          name: i % 3 ? channelNames[i] : undefined,
          capacity: room === undefined ? undefined : c.tokens + room,
          threshold: extra === undefined ? undefined : c.consume.map((rate) => rate + extra),
          initialProduce: extra,
        });
      });
      const [first] = g.actors;
      return reorder ? g.portOrder(first.name, [...new Set([...first.inputs, ...first.outputs])].reverse()) : g;
    },
  );
}

/** The model, with each actor's port order in place of the ranks that spell it. */
function withoutRanks(g) {
  const json = JSON.parse(JSON.stringify(g.model, (key, value) => {
    if (typeof value === "bigint") return String(value);
    return key === "rank" || (key.endsWith("Port") && !value?.name && !value?.access) ? undefined : value;
  }));
  return { ...json, order: g.actors.map(({ inputs, outputs }) => [inputs, outputs]) };
}

const WHOLE = [0, 1, 7, 2n ** 64n + 1n];
const DECIMAL = [...WHOLE, 0.1, 100.25, "1e-30", "0.10000000000000000001"];

Deno.test("JSON keeps every graph", () => {
  forAll(dressed({ time: fc.constantFrom(...DECIMAL, "1/3"), pcg: true }), (g) => {
    assertEquals(parse(JSON.stringify(g)).model, g.model);
  }, 120);
});

Deno.test("a Turbine file keeps every consistent graph with decimal times", () => {
  forAll(dressed({ time: fc.constantFrom(...DECIMAL), pcg: true }), (g) => {
    const back = parse(g.toTurbine());
    assertEquals([back.model, back.warnings], [g.model, []]);
  }, 120);
});

Deno.test("SDF3 XML keeps every cyclo-static graph with whole times", () => {
  forAll(dressed({ time: fc.constantFrom(...WHOLE), pcg: false }), (g) => {
    const back = parse(g.toSDF3());
    assertEquals([withoutRanks(back), back.warnings], [withoutRanks(g), []]);
    assertEquals(back.toSDF3(), g.toSDF3());
  }, 120);
});

Deno.test("every format keeps the empty graph, a lone actor and a switched-off channel", () => {
  const lone = graph("lone").actor("a", { time: 0 });
  for (const g of [graph("empty"), lone, lone.actor("b").channel("a", "b", { produce: 0, consume: 0, capacity: 0 })]) {
    for (const text of [g.toSDF3(), g.toTurbine(), JSON.stringify(g)]) assertEquals(parse(text).model, g.model);
  }
});

sharedTest("every format keeps the reference graphs", () => {
  for (
    const { file } of expectedRecords("sdf", "csdf").filter(({ file, channels }) =>
      channels < 100 && !/mrf-(64|128)/.test(file)
    )
  ) {
    const g = load(sharedGraph(file));
    assertEquals(parse(JSON.stringify(g)).model, g.model, file);
    assertEquals(withoutRanks(parse(g.toSDF3())), withoutRanks(g), file);
    if (g.consistency().consistent) assertEquals(parse(g.toTurbine()).model, g.model, file);
  }
});
