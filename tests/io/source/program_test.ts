import { idct2dClip, idctActors } from "../../../examples/hierarchies/mod.ts";
import { sobel, sobelScripts } from "../../../examples/memory/mod.ts";
import { graph, mapping, ModelError, platform, UsageError } from "../../../mod.ts";
import { annotatedCase } from "../../analysis/memory/cases.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { runOnFifos } from "../../oracles/fifos.ts";
import { rearrange } from "../../oracles/memory_execution.ts";
import { fc, graphs } from "../../random.ts";
import * as idct from "./idct.ts";
import { checkedAndImported, filledIn, HOSTILE } from "./support.ts";

const FACTOR = Number(Deno.env.get("SLUICE_RUNS") ?? 1);
const SEED = Number(Deno.env.get("SLUICE_SEED") ?? 2006);

const IMAGE = Array.from({ length: 216 }, (_, i) => (i * i * 7 + (i % 24 < 12 ? 0 : 140)) % 256);

/** Sobel's actors as a user would write them. They work in place where their scripts say so. */
const SOBEL_HELPERS = `
export const shown: number[] = [];
const image = ${JSON.stringify(IMAGE)};
function edges(slice: ArrayLike<number>, at: number): number {
  const p = (dx: number, dy: number) => slice[at + 8 + dx + 8 * dy];
  if (at % 8 === 0 || at % 8 === 7) return 0;
  const gx = p(1, -1) + 2 * p(1, 0) + p(1, 1) - p(-1, -1) - 2 * p(-1, 0) - p(-1, 1);
  const gy = p(-1, 1) + 2 * p(0, 1) + p(1, 1) - p(-1, -1) - 2 * p(0, -1) - p(1, -1);
  return (Math.abs(gx) + Math.abs(gy)) >> 3;
}`;
const SOBEL = {
  Source: "firing.toRGB2Gray.set(image);",
  RGB2Gray: `const { fromSource: rgb, toSplit: gray } = firing;
  for (let i = 0; i < 72; i++) gray[i] = (77 * rgb[3 * i] + 150 * rgb[3 * i + 1] + 29 * rgb[3 * i + 2]) >> 8;`,
  Split: `let at = 0;
  for (const piece of [firing.toSobel].flat()) {
    for (let i = 0; i < piece.length; i++, at++) piece[i] = firing.fromRGB2Gray[24 * Math.floor(at / 40) + at % 40 - 8] ?? 0;
  }`,
  Sobel: "for (let i = 0; i < 24; i++) firing.toMedian[i] = edges(firing.fromSplit, i);",
  Median: `for (let i = 0, left = 0; i < 72; i++) {
    const here = firing.fromSobel[i];
    firing.toSink[i] = [left, here, firing.fromSobel[i + 1] ?? 0].sort((a, b) => a - b)[1];
    left = here;
  }`,
  Sink: "shown.push(...firing.fromMedian);",
};

/** The same filter on whole arrays, for the run on FIFOs. */
const sobelOnFifos = {
  Source: () => IMAGE,
  RGB2Gray: (rgb) => rgb.flatMap((r, i) => i % 3 ? [] : (77 * r + 150 * rgb[i + 1] + 29 * rgb[i + 2]) >> 8),
  Split: (gray) => [0, 24, 48].flatMap((at) => [...Array(8).fill(0), ...gray, ...Array(8).fill(0)].slice(at, at + 40)),
  Sobel: (slice) =>
    Array.from({ length: 24 }, (_, i) => {
      const window = [-1, 0, 1, 7, 8, 9, 15, 16, 17].map((offset) => slice[i + offset]);
      const gradient = (mask) => Math.abs(mask.reduce((total, weight, k) => total + weight * window[k], 0));
      return i % 8 % 7 ? gradient([-1, 0, 1, -2, 0, 2, -1, 0, 1]) + gradient([-1, -2, -1, 0, 0, 0, 1, 2, 1]) >> 3 : 0;
    }),
  Median: (image) => image.map((here, i) => [image[i - 1] ?? 0, here, image[i + 1] ?? 0].sort((a, b) => a - b)[1]),
  Sink: () => [],
};

const IDCT_HELPERS = `
export const samplesOut: number[] = [];
const blocks = ${JSON.stringify(idct.blocks)}, signs = ${JSON.stringify(idct.signs)};
const wave = (x: number, u: number) => Math.cos((2 * x + 1) * u * Math.PI / 16) * (u === 0 ? Math.SQRT1_2 : 1) / 2;`;
const IDCT = {
  block: "firing.toIdct2d.set(blocks.splice(0, 64));",
  sign: "firing.toClip[0] = signs.shift()!;",
  "idct2d/trig": "firing.toMux.set([0, 1]);",
  "idct2d/mux": "firing.toIdct.set(firing.fromTrig[0] === 0 ? firing.fromBlockIn : firing.fromTrans);",
  "idct2d/idct":
    "for (let x = 0; x < 8; x++) firing.toTrans[x] = firing.fromMux.reduce((s, c, u) => s + c * wave(x, u), 0);",
  "idct2d/trans":
    "for (let i = 0; i < 64; i++) firing.toMux[i] = firing.toBlockOut[i] = firing.fromIdct[8 * (i % 8) + (i >> 3)];",
  clip:
    "firing.toSamples.set(firing.fromIdct2d.map((v) => Math.min(255, Math.max(-256 * firing.fromSign[0], Math.round(v)))));",
  samples: "samplesOut.push(...firing.fromClip.map((v) => v + 0));",
};

/** Every actor hands its views to a hook, which the test sets. */
async function hooked(program) {
  const source = filledIn(await program.source(), (actor) => `hooks.fire(${JSON.stringify(actor)}, firing);`);
  return `${source}\nexport const hooks = { fire(_actor: string, _firing: object): void {} };\n`;
}

/** Asserts that every firing of the module reads what it would from FIFOs. `kernel` is as for `annotatedCase`. */
function assertLikeFifos(module, { g, kernel, width = 1 }) {
  const { repetitions } = g.consistency();
  const [expected, actual] = [new Map(), new Map()];
  const fire = (log, { name, inputs }, taken, sizes) => {
    const seen = taken.map((data, i) =>
      g.channels.find((c) => c.name === inputs[i]).toPort?.access === "unused" ? data.fill(0) : data
    );
    const own = log.get(name) ?? log.set(name, []).get(name);
    return kernel(name, (own.push(seen.join("|")) - 1) % repetitions[name], seen, sizes);
  };
  const initial = ({ name, tokens }) => Array.from({ length: tokens }, (_, i) => (name.length * 41 + 7 * i + 3) % 256);
  runOnFifos(g, 4, (actor, taken, sizes) => {
    return actor.kind && sizes.length > 0 ? rearrange(actor.kind, taken, sizes) : fire(expected, actor, taken, sizes);
  }, initial);

  module.hooks.fire = (name, { phase: _, scratch, ...ports }) => {
    const [actor, views] = [g.actors.find((a) => a.name === name), Object.values(ports).map((port) => [port].flat())];
    const values = views.map((pieces) => pieces.flatMap((piece) => [...piece]));
    scratch?.fill(0xee);
    const count = actor.inputs.length;
    fire(actual, actor, values.slice(0, count), values.slice(count).map(({ length }) => length)).forEach(
      (made, port) => {
        for (const piece of views[count + port]) piece.set(made.splice(0, piece.length));
      },
    );
    assert(views.flat().every((view) => view.buffer === module.arena.buffer && view.BYTES_PER_ELEMENT === width));
  };
  const keys = [...String(module.reset).matchAll(/loadTokens\((".*"), initial\.(\w+)/g)];
  module.reset(
    Object.fromEntries(
      keys.map(([, name, key]) => [key, initial(g.channels.find((c) => c.name === JSON.parse(name)))]),
    ),
  );
  module.run(4);
  assertEquals(actual, expected, g.toSource());
}

function mixing(_, firing, inputs, sizes) {
  let state = inputs.flat().reduce((hash, value) => (hash * 31 + value) % 65_521, firing);
  return sizes.map((length) => Array.from({ length }, () => (state = (state * 75 + 74) % 65_537) % 251));
}

/** The kernels count their calls, so a program that warns of firings out of turn is left out. */
function randomCases() {
  const live = graphs({ maxActors: 4, maxPhases: 3, maxCycles: 3, concurrency: [1, Infinity] }).filter((g) =>
    g.liveness().live
  );
  const plain = fc.sample(live, { numRuns: 12 * FACTOR, seed: SEED }).map((drawn, i) => {
    const g = drawn.channels.reduce(
      (g, { name }) => g.withChannel(name, { tokenSize: 4 }),
      drawn.withActor("a0", { memory: 3 }),
    );
    const stage = ["pre-scheduling", "post-scheduling", "post-timing"][i % 3];
    const allocation = g.allocateMemory({ processors: 1 + i % 2, stage, merge: i % 4 === 3, method: "first-fit" });
    return { g, kernel: mixing, width: 4, program: allocation.program({ types: "float32", pieces: i % 4 === 1 }) };
  });
  const merged = Array.from({ length: 16 * FACTOR }, (_, i) => {
    const { g: drawn, scripts, kernel } = annotatedCase(SEED + i, 6);
    const g = drawn.withConcurrency(1);
    const allocation = g.allocateMemory({ processors: 1 + i % 2, scripts, method: "first-fit" });
    return g.liveness().live ? [{ g, kernel, program: allocation.program({ pieces: i % 2 === 0 }) }] : [];
  });
  const named = graph(HOSTILE[3]).addActors(HOSTILE)
    .addChannels(HOSTILE.slice(1).map((to, i) => ({ from: HOSTILE[i], to, name: to, tokens: 1, toPort: HOSTILE[i] })));
  const others = [named, graph(), graph().actor("lone")]
    .map((g) => ({ g, kernel: mixing, program: g.allocateMemory().program() }));
  return [...plain, ...merged.flat(), ...others].filter(({ program }) => !/out of turn/.test(program.warnings));
}

Deno.test("generated programs type-check, and compute what FIFOs do", async (t) => {
  const filters = [
    sobel().allocateMemory({ forks: true }).program(),
    sobel().allocateMemory({ scripts: sobelScripts() }).program(),
    sobel().allocateMemory({ scripts: sobelScripts() }).program({ pieces: false }),
    mapping(sobel(), platform().processors(2)).complete().allocateMemory().program(),
  ];
  const flat = idct2dClip.flatten({ interfaces: "minimal" });
  const doubles = flat.channels.reduce((g, { name }) => g.withChannel(name, { tokenSize: 8 }), flat);
  const transforms = [false, true].map((merge) =>
    doubles.allocateMemory({ processors: 1, merge }).program({ types: "float64" })
  );
  const cases = randomCases();
  const modules = await checkedAndImported(
    await Promise.all([
      ...filters.map(async (program) => filledIn(await program.source(), (actor) => SOBEL[actor]) + SOBEL_HELPERS),
      ...transforms.map(async (program) => filledIn(await program.source(), (actor) => IDCT[actor]) + IDCT_HELPERS),
      ...cases.map(({ program }) => hooked(program)),
    ]),
  );

  await t.step("the Sobel filter, also in the 222 bytes of merged buffers", () => {
    const expected = runOnFifos(sobel(), 2, ({ name }, [input]) => [sobelOnFifos[name](input)])["Median->Sink"];
    assert(new Set(expected).size > 20);
    const ran = modules.splice(0, filters.length);
    for (const module of ran) module.run(2);
    assertEquals(ran.map(({ shown }) => shown), filters.map(() => expected));
    assertEquals(ran.slice(0, 2).map(({ arena }) => arena.length), [288, 222]);
    assertEquals([filters[1].copiedBytes, filters[1].warnings], [0, []]);
    assertStringIncludes(filters[2].warnings[0], "pieces: true");
  });

  await t.step("the 2-D IDCT, with one function for the 16 copies of its row transform", () => {
    const fifos = idct2dClip.execute({
      actors: idctActors,
      iterations: 2,
      inputs: { block: idct.blocks, sign: idct.signs },
    });
    assertEquals(fifos.outputs.samples.map((value) => value + 0), idct.samples);
    for (const module of modules.splice(0, transforms.length)) {
      module.run(2);
      assertEquals(module.samplesOut, idct.samples);
    }
    assertEquals(transforms[1].rows().find(({ actor }) => actor === "idct2d/idct").calls, 16);
    assert(transforms[1].copiedBytes < transforms[0].copiedBytes);
  });

  await t.step("random graphs with phases, delays, special actors, scripts and hostile names", () => {
    assert(cases.length > 20);
    cases.forEach((one, i) => assertLikeFifos(modules[i], one));
  });
});

Deno.test("the schedule becomes loops", async () => {
  const g = graph().addActors(["a", "b", "c"]).channel("a", "b", { produce: 100 }).channel("b", "c");
  const schedule = [["a", ...Array(100).fill(["b", "c"]).flat()]];
  const source = await g.allocateMemory({ schedule }).program().source();
  assertStringIncludes(source, "  for (let i = 0; i < 100; i++) {\n    b({");
  assertEquals(source.match(/^ +[abc]\(/gm).length, 3);
});

Deno.test("an actor's firings keep their turn, unless the allocation rests on another order", async () => {
  const g = graph().actor("a").actor("b").channel("a", "b", { produce: 2 });
  const programAt = (stage) => g.allocateMemory({ schedule: [["a", "b_1", "b_0"]], stage }).program();
  assertEquals(programAt("pre-scheduling").warnings, []);
  assertStringIncludes(programAt("post-scheduling").warnings[0], 'firings of "b" out of turn');
  assertStringIncludes(await programAt("pre-scheduling").source(), "(arena.buffer, i, 1)");
});

Deno.test("a program that cannot be made says why", () => {
  const pair = graph().actor("a").actor("b").channel("a", "b", { name: "c", tokenSize: 2 });
  const refuses = (g, options, error, reason) => assertThrows(() => g.allocateMemory().program(options), error, reason);
  refuses(pair, { types: "float32" }, UsageError, 'tokenSize of channel "c" is 2');
  refuses(pair, { types: { d: "int16" } }, ModelError, 'unknown channel "d"');
  refuses(pair, { types: "in16" }, UsageError, 'Did you mean "int16"?');
  refuses(pair.channel("b", "a"), {}, ModelError, "deadlocks");
  refuses(pair.withChannel("c", { initialProduce: 1 }), {}, ModelError, "initial phases");
});
