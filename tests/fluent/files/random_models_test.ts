import { pathToFileURL } from "node:url";
import { FORMATS } from "../../../lib/fluent/files/formats.ts";
import { jsonText } from "../../../lib/io/json/envelope.ts";
import * as sluice from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { inFolder } from "../../io/support.ts";
import { fc, forAll } from "../../random.ts";
import { RANDOM_KINDS, randomModel } from "./random_models.ts";

/** Lists of pairs whose order means nothing. That of `times` does: the first is the default. */
const UNORDERED = /\.(settings|tokenSizes|transitions)$/;

/** Each value inside by its path. Absent, undefined and empty are alike, and so is the order of keys. */
function leaves(value, path = "", found = new Map()) {
  if (typeof value !== "object" || value === null) return value === undefined ? found : found.set(path, value);
  const entries = value instanceof Map
    ? [...value]
    : path.startsWith(".model") && UNORDERED.test(path) && Array.isArray(value)
    ? value.map(([name, item]) => [typeof item === "string" ? `${name} ${item}` : name, item])
    : Object.entries(value);
  for (const [name, item] of entries) {
    const saysNothing = name === "concurrency" && item === Infinity && "timings" in value;
    if (!saysNothing) leaves(item, `${path}.${name}`, found);
  }
  return found;
}

function differences(a, b) {
  return [...new Set([...a.keys(), ...b.keys()])].filter((path) => a.get(path) !== b.get(path))
    .map((path) => `${path}: ${a.get(path)}, was ${b.get(path)}`);
}

function rowsOf(model) {
  try {
    return model.rows().map((row) => Deno.inspect(row)).sort();
  } catch (error) {
    if (!(error instanceof sluice.SluiceError)) throw error;
    return error.name;
  }
}

/** The data inside shows a loss that the writer's own output would hide. */
const contentOf = (model) => leaves({ model: model.model, json: model.toJSON(), rows: rowsOf(model) });

/** Runs generated builder code, without the cost of a module for each. */
function built(source) {
  const body = source.replace(/^import (.*) from .*/, "const $1 = sluice;").replace(/^export default/m, "return");
  return new Function("sluice", body.replace(/^export /gm, ""))(sluice);
}

/** As `jq --sort-keys` and many formatters leave a file. */
function withSortedKeys(text) {
  const sorted = (value) => Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1));
  return JSON.stringify(JSON.parse(text), (_, v) => v && typeof v === "object" && !Array.isArray(v) ? sorted(v) : v);
}

Deno.test("every kind of JSON file has random models", () => {
  assertEquals(RANDOM_KINDS.toSorted(), FORMATS.flatMap(({ kind }) => kind ?? []).sort());
});

for (const kind of RANDOM_KINDS) {
  Deno.test(`a random ${kind} comes back from JSON and from source`, () =>
    forAll(fc.noShrink(fc.nat()), (seed) => {
      const model = randomModel(kind, seed);
      fc.pre(model !== undefined);
      const [text, content] = [jsonText(model.toJSON()), contentOf(model)];
      const read = sluice.parse(text);
      assertEquals([read.constructor, read.warnings], [model.constructor, model.warnings]);
      assertEquals(differences(contentOf(read), content), []);
      assertEquals(differences(contentOf(built(model.toSource())), content), []);
    }, 30));
}

Deno.test("the first of an actor's times stays its default when keys are sorted, or else a warning says so", () => {
  const model = sluice.hierarchy().actor("a", { times: new Map([["z", 5], ["10", 7], ["2", 9]]), concurrency: 1 });
  const sorted = sluice.parse(withSortedKeys(JSON.stringify(model)));
  assertEquals([String(sorted.throughput().period), sorted.warnings], ["5", []]);
  const typed = sluice.parse(JSON.stringify({ ...model.toJSON(), actors: [{ name: "a", times: { z: 5, y: 7 } }] }));
  assertEquals(typed.warnings, ['<text>:1: Actor "a" takes its time on "z", its first type. Add "time" to choose.']);
});

Deno.test("the deepest diagram can be saved, and a deeper or larger one is refused", () => {
  const nested = (levels, names) =>
    Array.from({ length: levels - 1 }).reduce(
      (inner) => names.reduce((outer, name) => outer.subsystem(name, inner), sluice.diagram()),
      sluice.diagram().block("b"),
    );
  const deepest = nested(64, ["s"]);
  for (const back of [sluice.parse(JSON.stringify(deepest)), built(deepest.toSource())]) {
    assertEquals(back.toGraph().actors[0].name, `${"s/".repeat(63)}b`);
  }
  assertThrows(() => nested(65, ["s"]), sluice.LimitError, "64 levels");
  assertThrows(() => nested(40, ["s", "t"]), sluice.LimitError, "1000000 blocks");
});

Deno.test("a diagram saves as a module that builds a shared subsystem once", () =>
  inFolder(async (folder) => {
    const gain = sluice.diagram("gain").inport("in").block("k").connect("in", "k");
    const stereo = sluice.diagram("stereo").subsystem("left", gain).subsystem("right", gain, { atomic: true });
    stereo.save(`${folder}/stereo.ts`);
    const module = await import(pathToFileURL(`${folder}/stereo.ts`).href);
    assertEquals([Object.keys(module), module.default.toJSON()], [["default", "gain", "stereo"], stereo.toJSON()]);
  }));
