import * as classics from "../../../examples/models/mod.ts";
import * as hierarchies from "../../../examples/hierarchies/mod.ts";
import { generate, generateHierarchy, graph, Hierarchy, hierarchy, load, mapping, platform } from "../../../mod.ts";
import { UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { fc, graphs } from "../../random.ts";
import { sharedGraph, sharedTest } from "../../shared.ts";
import { HOSTILE, imported } from "./support.ts";

async function assertRebuilds(model) {
  const rebuilt = (await imported(model.toSource())).default;
  assertEquals(rebuilt.constructor, model.constructor);
  assertEquals(rebuilt.model, model.model);
  assertEquals(rebuilt.toJSON(), model.toJSON());
}

const pair = graph("pair").actor("a", { time: 2 }).actor("b").channel("a", "b", { produce: 2, consume: 3, tokens: 1 });

Deno.test("the source reads like a user's own, without defaults", () => {
  const design = mapping(pair, platform("duo").processors(2, { type: "arm" }).bus()).order("p0", "a^3").assign(
    "b",
    "p1",
  );
  assertEquals(
    design.toSource({ module: "sluice" }),
    `import { graph, mapping, platform } from "sluice";

export const pair = graph("pair")
  .actor("a", { time: 2 })
  .actor("b")
  .channel("a", "b", { produce: 2, consume: 3, tokens: 1 });

export const duo = platform("duo")
  .processors(2, { type: "arm" })
  .bus("bus", { connects: ["p0", "p1"] });

export const pairOnDuo = mapping(pair, duo)
  .order("p0", "a^3")
  .assign("b", "p1");

export default pairOnDuo;
`,
  );
  assertThrows(() => pair.toSource({ from: "x" }), UsageError, 'Did you mean "module"?');
});

Deno.test("graphs are rebuilt exactly", async () => {
  const full = graph("graph", { concurrency: 2 })
    .actor("a", { time: ["1/3", 0.1], bestTime: 0, concurrency: Infinity, memory: 8, initialTime: [1, 1] })
    .actor("b", { time: 1, times: new Map([["2", 5], ["1", "10000000000000000001"]]), kind: "fork", role: "x" })
    .channel("a", "b", { produce: [0, 4], threshold: 3, initialProduce: [1, 2], capacity: 9, tokenSize: 0 })
    .channel("a", "b", { produce: 2, fromPort: "out", toPort: { name: "in", rank: 1, access: "read-only" } })
    .channel("b", "a", { initialConsume: 1, initialThreshold: 2, role: "order" });
  const random = fc.sample(graphs({ maxPhases: 3, shape: "any" }), { numRuns: 15, seed: 1 });
  const pcg = generate({ actors: 6, model: "pcg", seed: 3 });
  const examples = Object.values(classics).filter((value) => "toSource" in value);
  for (const g of [graph(), full, pcg, ...random, ...examples]) await assertRebuilds(g);
});

Deno.test("hierarchies are rebuilt exactly, and a shared subgraph once", async () => {
  const inner = hierarchy("inner", { totals: "cover" }).configInput("n").configOutput("size").input("in", { rate: "n" })
    .actor("k", { time: { phases: "n", each: "i + 1" }, times: { arm: "n" }, parameters: { m: 0.5 } })
    .channel("in", "k").channel("k", "size");
  const top = hierarchy("top", { concurrency: 1 }).parameter("n", { value: 2, domain: [1, 2] })
    .parameter("p", { setBy: "left", port: "size" }).actor("set").actor("x", { concurrency: Infinity })
    .subgraph("left", inner, { parameters: { n: 3 } }).subgraph("right", inner)
    .channel("x", "x", { tokens: 2, setter: "set", getter: { actor: "set", rate: 1, port: "back" }, tokenType: "int" })
    .withTimes({ "left/k": 4 }, { type: "dsp" }).withTimes({ x: [1, 2] }).withTimes({ x: 3 }, { type: "dsp" })
    .withParameters({ "right/n": 5 }).withTokenSizes({ int: 4 }).withProcessorType("dsp");
  assertEquals(top.toSource().match(/hierarchy\("inner"/g).length, 1);
  const examples = Object.values(hierarchies).filter((value) => value instanceof Hierarchy);
  for (const h of [hierarchy(), top, generateHierarchy({ levels: 3, seed: 1 }), ...examples]) await assertRebuilds(h);
});

Deno.test("platforms and mappings are rebuilt exactly", async () => {
  const chip = platform("chip").processor("p1").processors(3, { levels: [1, "3/2"], switchTime: 0.5, memory: 64 })
    .memory("ram", { size: 1024, latency: 2 }).mesh({ duplex: true, bandwidth: "1/3" })
    .link("p0", "ram", { name: "wire" }).bus("axi", { latency: 1 });
  const design = mapping(pair.actor("c").actor("d"), chip).replicate("b", ["p1", "p2"]).order("p0", "a (a^2 c a)*")
    .order("axi", ["a->b"]).assign("d", "p3").colocate("c", "d").route("a->b", "axi")
    .store("a->b", "ram", { address: 16 });
  const many = platform("many").clusters(4, { memory: 100 }).network({});
  const packed = mapping(pair.withConcurrency(1), many).packClusters({ period: 10 }).mapping;
  assertStringIncludes(packed.toSource(), ".withPeriod(10)");
  for (const model of [platform(), chip, design, many, packed]) await assertRebuilds(model);
});

Deno.test("hostile names stay text", async () => {
  for (const name of HOSTILE) {
    const g = graph(name).actor(name, { times: new Map([[name, 2]]) }).channel(name, name, { name, tokens: 1 });
    const design = mapping(g, platform(name).processor(name, { type: name })).order(name, [name]);
    assert(!/[\u2028\u202e\0]/.test(design.toSource()));
    await assertRebuilds(design);
  }
  const names = new Map(HOSTILE.map((name) => [name, 2]));
  const loops = HOSTILE.map((name) => ({ from: name, to: name, tokenType: name }));
  await assertRebuilds(
    hierarchy("default").addActors(HOSTILE).addChannels(loops).withTimes(names).withTokenSizes(names),
  );
});

Deno.test("a long chain becomes several statements, which parsers can take", async () => {
  const names = Array.from({ length: 3000 }, (_, i) => `a${i}`);
  await assertRebuilds(
    graph("chain").addActors(names).addChannels(names.slice(1).map((to, i) => ({ from: names[i], to }))),
  );
});

sharedTest("imported files are rebuilt exactly", async () => {
  const files = [
    "sdf/mp3decoder_flow.xml",
    "csdf/mp3_csdf.xml",
    "platform/arch.xml",
    "platform/h263encoder_mapped.xml",
  ];
  for (const file of [...files, "turbine/simpl_BlackScholes.tur"]) await assertRebuilds(load(sharedGraph(file)));
});

Deno.test("a PREESM scenario is rebuilt with its platform and constraints", async () => {
  await assertRebuilds(load(new URL("../../../examples/preesm/camera/Scenarios/duo.scenario", import.meta.url)));
});

sharedTest("PREESM's own scenarios are rebuilt exactly", async () => {
  for (const file of ["sobel/Scenarios/8coreC6678", "stereo/Scenarios/4core", "stabilization/Scenarios/4coreX86"]) {
    await assertRebuilds(load(sharedGraph(`preesm/org.ietr.preesm.${file}.scenario`)));
  }
});

Deno.test("saved builder code imports Sluice by a relative path", async () => {
  const [folder, g] = [Deno.makeTempDirSync(), graph("pair").actor("a").actor("b").channel("a", "b")];
  try {
    g.save(`${folder}/pair.ts`);
    assertStringIncludes(Deno.readTextFileSync(`${folder}/pair.ts`), 'import { graph } from ".');
    assertEquals((await import(`file://${folder}/pair.ts`)).default.model, g.model);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
