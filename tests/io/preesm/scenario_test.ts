import { FileError, load, parse } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { assertFails, assertWarns, example, inCopy, loadChanged, textOf } from "./support.ts";

const changed = (...changes) => loadChanged("scenario", changes.map((change) => ["scenario", ...change]));
const work = (scenario) => Number(scenario.workload().total);

Deno.test("a scenario gives the timed application, its platform and its constraints", () => {
  const scenario = example("scenario");
  assertEquals(scenario.warnings, []);
  assertEquals(scenario.consistency().repetitions.denoise, 3);
  assertEquals([work(scenario), work(scenario.withProcessorType("dsp"))], [
    12 + 10 + 6 * (16 + 6),
    12 + 10 + 6 * (8 + 5),
  ]);
  assert(scenario.liveness().live && scenario.throughput().verify());
  assertEquals(scenario.platform.model, example("slam").model);
  assertEquals([scenario.constraints.show, scenario.constraints.copy], [["Core0"], ["Core0"]]);
  assertEquals(scenario.constraints["denoise/blur"], ["Core0", "Core1"]);
  assertEquals(work(scenario.application), work(scenario));
});

Deno.test("a changed scenario keeps its platform, and JSON keeps all", () => {
  const scenario = example("scenario").withParameters({ width: 16 }).withTimes({ show: "width" }).withConstraints({
    show: "Core1",
  });
  assertEquals(work(scenario), 24 + 16 + 6 * (32 + 6));
  const back = parse(JSON.stringify(scenario));
  assertEquals([back.model, back.constraints, back.platform.model], [
    scenario.model,
    scenario.constraints,
    scenario.platform.model,
  ]);
  assertEquals(back.schedule({ copies: true }).rows(), scenario.schedule({ copies: true }).rows());
  assertThrows(() => scenario.withTimes({ show: 1 }, { type: "armm" }), Error, 'Did you mean "arm"');
});

Deno.test("entries that match nothing are warnings with their line", () => {
  const stray = changed(['"denoise/sharpen" opname="arm"', '"sharpen" opname="arm"']);
  assertWarns(
    stray,
    'duo.scenario:31: The timing for "sharpen" matches no actor, and is ignored. Did you mean "denoise/sharpen"?',
  );
  assertWarns(stray, 'no timing on "arm" for "denoise/sharpen"');
  assertEquals(work(stray), 12 + 10 + 6 * (16 + 100));
  const cases = [
    ['opname="dsp"', 'opname="gpu"', 'no processor has the type "gpu"'],
    ['vertexname="camera/show"', 'vertexname="camera/denoise"', "no time of their own"],
    ['time="10"', 'time="10" timingtype="INITIATION_INTERVAL"', "only execution times"],
    ['name="bands"', 'name="band"', 'has a parameter "band"'],
    ['<task name="camera/show"/>', '<task name="camera/shov"/>', 'constraints on "shov"'],
    ['<task name="camera/show"/>', "", 'No constraint names a processor for "show"'],
    ['<operator name="Core1"/>', '<operator name="Core7"/>', 'no processor "Core7"'],
    ['size="32"', 'size="12"', "rounded up"],
    ['value="3"', 'value="[3, 6]"', "hold for the value 3"],
    ["<timings>", "<timings><timng/>", 'Did you mean "timing"'],
  ];
  for (const [old, replacement, words] of cases) assertWarns(changed([old, replacement]), words);
});

Deno.test("sizes are in bytes without the flag, overrides reach subgraphs, and a renamed project loads", () => {
  const largest = (scenario) => Math.max(...scenario.flatten().channels.map(({ tokenSize }) => tokenSize));
  assertEquals([largest(example("scenario")), largest(changed(["<sizesAreInBit/>", ""]))], [4, 32]);
  const wider = changed(["</parameterValues>", '<parameter parent="denoise" name="size" value="16"/>$&']);
  assertEquals(wider.model.settings, [["bands", 3], ["denoise/size", 16]]);
  inCopy((folder) => {
    Deno.renameSync(`${folder}/camera`, `${folder}/camera (2)`);
    assertWarns(load(`${folder}/camera (2)/Scenarios/duo.scenario`), '"Algo/camera.pi" is read');
  });
});

Deno.test("faults are reported in the file that holds them", () => {
  const fails = (old, replacement, place, words) =>
    assertFails("scenario", [["scenario", old, replacement]], place, words);
  fails("duo.slam", "trio.slam", ["scenario", "<architecture"], "no such file");
  fails("Algo/camera.pi", "Archi/duo.slam", ["scenario", "<algorithm"], "holds a <design>");
  fails('time="2*n"', 'time="2*m"', ["scenario", "2*n"], 'Actor "denoise/blur": the time');
  fails('time="10"', 'time="-10"', ["scenario", 'time="10"'], "0 or more");
  fails('value="3"', 'value="5"', ["sub", 'id="noisy"'], 'Interface "denoise/noisy"');
});

Deno.test("an architecture gives processors, and links or a bus in bytes per time unit", () => {
  const parts = (...change) => parse(textOf("slam").replace(...change)).model.parts;
  const summary = (list) => list.map(({ kind, name, type, bandwidth }) => `${kind} ${name} ${type ?? bandwidth}`);
  assertEquals(summary(example("slam").model.parts), [
    "processor Core0 arm",
    "processor Core1 dsp",
    "link Core0->Core1 8",
    "link Core1->Core0 8",
  ]);
  assertEquals(summary(parts("parallelComNode", "contentionComNode")).slice(2), ["bus switch 8"]);
  assertEquals(summary(parts('"undirected"', '"directed"')).slice(2), ["link Core0->Core1 8"]);
  assertEquals(parts('"DataLink"', '"ControlLink"').length, 2);
  assertEquals(parts('"Operator"', '"Mem" slam:size="4096"')[1], {
    kind: "memory",
    name: "Core1",
    latency: 0,
    size: 4096,
  });
  assertWarns(parse(textOf("slam").replace('"Operator"', '"Dma"')), "DMA");
  assertThrows(() => parts('speed="64"', 'speed="0"'), FileError, "Make it positive");
  assertThrows(() => parts('componentRef="Core1"', 'componentRef="Core"'), FileError, "unknown component");
});
