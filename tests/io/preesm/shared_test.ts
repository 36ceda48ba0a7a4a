import { readdirSync } from "node:fs";
import { load, parse, Platform } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { sharedGraph, sharedTest } from "../../shared.ts";

const real = (file) => load(sharedGraph(`preesm/${file}`));
const files = (pattern) => readdirSync(sharedGraph("preesm"), { recursive: true }).filter((file) => pattern.test(file));
const strays = ({ warnings }) => warnings.filter((warning) => warning.includes("matches no actor")).length;

sharedTest("every PREESM graph and architecture loads, and each graph is live, also a subgraph alone", () => {
  const all = files(/\.(pi|graphml|slam)$/);
  assert(all.length >= 30);
  for (const file of all) {
    const model = real(file);
    assertEquals(model instanceof Platform, file.endsWith(".slam"));
    if (model instanceof Platform) continue;
    assert(model.liveness().live && model.throughput().period && model.virtualDag().verify(), file);
  }
});

sharedTest("every PREESM scenario goes on to a verified schedule, and survives JSON", () => {
  for (const file of files(/\.scenario$/)) {
    const scenario = real(file);
    const schedule = scenario.schedule();
    assert(schedule.verify() && schedule.complete, file);
    if (schedule.processors.length === 1) assertEquals(schedule.makespan, scenario.workload().total, file);
    assertEquals(JSON.stringify(parse(JSON.stringify(scenario))), JSON.stringify(scenario), file);
  }
});

sharedTest("the real projects have the levels, delays and stray timings that their description gives", () => {
  const stabilization = real("org.ietr.preesm.stabilization/Scenarios/1coreX86.scenario");
  assertEquals([stabilization.depth, stabilization.model.timings.length, strays(stabilization)], [3, 7, 0]);
  assertEquals(stabilization.flatten().channels.filter(({ tokens }) => tokens > 0).length, 6);
  assertEquals(strays(real("org.ietr.preesm.stabilization/Scenarios/4coreX86.scenario")), 2);
  assertEquals(strays(real("org.ietr.preesm.stereo/Scenarios/4core.scenario")), 7);
  assertEquals(strays(real("org.ietr.preesm.tutorials.throughputEvaluationIBSDF/Scenarios/scenario.scenario")), 3);
  const sift = real("SIFTapp/Scenarios/HextractSIFT4Corex86_64.scenario");
  assertEquals([sift.depth, strays(sift), sift.model.timings.length], [3, 1, 32]);
  assertEquals(real("org.ietr.preesm.sobel/Algo/top_display.pi").flatten().actors.length, 5);
  assertEquals(real("org.ietr.preesm.sobel-morpho/Scenarios/4core.scenario").consistency().repetitions.Sobel, 4);
});

sharedTest("stereo has the repetitions that PREESM wrote into its own flattening of it", () => {
  const text = Deno.readTextFileSync(sharedGraph("preesm/legacy-ibsdf/flat/stereo_top.graphml"));
  const written = [...text.matchAll(/<node id="([^"]+)">(?:(?!<\/node>).)*?"nbRepeat">(\d+)/gs)];
  const flat = real("org.ietr.preesm.stereo/Algo/stereo_top.pi").flatten().consistency().repetitions;
  const ours = new Map(Object.entries(flat).map(([path, count]) => [path.replace("/", "_"), count]));
  const legacy = real("legacy-ibsdf/flat/stereo_top.graphml").consistency().repetitions;
  for (const [, name, count] of written) assertEquals(legacy[name], Number(count), name);
  const common = written.filter(([, name]) => ours.has(name));
  assert(common.length >= 20);
  for (const [, name, count] of common) assertEquals(ours.get(name), Number(count), name);
});

sharedTest("a real scenario's mapping completes within its constraints", () => {
  const scenario = real("org.ietr.preesm.stereo/Scenarios/4core.scenario");
  const mapped = scenario.mapping().complete();
  for (const [actor, place] of Object.entries(mapped.places)) {
    assert(scenario.constraints[actor]?.includes(place) ?? true);
  }
  assert(mapped.throughput().verify());
});
