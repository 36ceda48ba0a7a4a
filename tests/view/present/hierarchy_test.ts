import { idct2dClip, pusch } from "../../../examples/hierarchies/mod.ts";
import { hierarchy } from "../../../mod.ts";
import { bothModes, tower } from "../../analysis/hierarchy/fixtures.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes } from "../../assert.ts";

Deno.test("the drawing opens subgraphs to a depth, and says what interfaces do", async () => {
  const svg = await idct2dClip.consistency().svg();
  for (const words of ["replayed ×2", "keeps last 64 of 128", "×16"]) assertStringIncludes(svg, words);
  assertFalse((await idct2dClip.draw({ depth: 0 }).svg()).includes(">trans<"));
  assertStringIncludes(await pusch.svg(), "set at run time");
  assertStringIncludes(await tower(100, 30).svg(), "level98");
});

Deno.test("an unfinished hierarchy still draws itself", async () => {
  const h = hierarchy("draft").configInput("N").input("in", { rate: "N" }).actor("a", { time: "2 * N" }).subgraph(
    "e",
    hierarchy(),
  );
  assertStringIncludes(await h.svg(), "t = 2 * N");
});

Deno.test("every answer has a finding, rows, JSON and a figure in which names stay text", async () => {
  const name = '<b>"x"';
  const body = hierarchy(name).input(name).actor("=1+1").channel(name, "=1+1");
  const live = hierarchy(name).parameter("N", { domain: [2, 3] }).actor("__proto__", { concurrency: 1 }).subgraph(
    name,
    body,
  )
    .channel("__proto__", name, { produce: "N" });
  const [dead, broken] = [{}, { produce: 2 }].map((rates) => live.channel("__proto__", "__proto__", rates));
  const always = [
    "consistency",
    "liveness",
    "throughput",
    "latency",
    "schedulability",
    "quasiStaticSchedule",
    "execute",
  ];
  const results = [
    ...[live, dead, broken, hierarchy()].flatMap((h) => always.map((question) => h[question]())),
    ...[live, hierarchy()].flatMap((h) => [h.workload(), h.speedup(), h.flatteningCost()]),
  ];
  for (const result of results) {
    assert(result.finding.endsWith(".") && Array.isArray(result.rows()) && result.verify(), result.finding);
    assertEquals(JSON.parse(JSON.stringify(result)).finding, result.finding);
    const svg = await result.svg();
    assertFalse(svg.includes("<b>") || /NaN|undefined/.test(svg + result), result.finding);
  }
});

Deno.test("findings name the mode and the route", () => {
  assertStringIncludes(String(bothModes.throughput()), "ABCD has period 4 in relaxed execution.");
  assertStringIncludes(String(bothModes.latency()), "The critical path is ");
  assertStringIncludes(bothModes.throughput({ method: "evaluate-schedule-replace" }).finding, "estimates");
});
