import { FORMATS } from "../../../lib/fluent/files/formats.ts";
import { FileError, load, parse, SluiceError } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";
import { imported } from "../../io/source/support.ts";
import { fixture, fixturePath, inFolder } from "../../io/support.ts";
import { KINDS } from "../edge_cases/calls.ts";
import { EDGE_GRAPHS } from "../edge_cases/graphs.ts";
import { MODELS } from "./kinds.ts";

/** The data inside shows a loss that the writer's own output would hide. */
const contentOf = (model) => [model.constructor.name, model.toJSON(), model.model, model.rows()];

Deno.test("every kind of JSON file has a model to test with", () => {
  assertEquals(Object.keys(MODELS).sort(), FORMATS.flatMap(({ kind }) => kind ?? []).sort());
});

for (const [kind, model] of Object.entries(MODELS)) {
  Deno.test(`JSON of kind ${kind} is read back, stays readable in version 1, and is refused if newer`, () =>
    inFolder((folder) => {
      model.save(`${folder}/model.json`);
      assertEquals(contentOf(load(`${folder}/model.json`)), contentOf(model));
      // These fixtures stand for users' old files, so they are never written again.
      assertEquals(contentOf(load(fixturePath(`version1/${kind}.json`))), contentOf(model));
      const newer = fixture(`version1/${kind}.json`).replace('"version": 1', '"version": 2');
      assertThrows(() => parse(newer), FileError, "Update Sluice");
    }));
}

Deno.test("edge cases of every kind come back from JSON, and awkward names from source too", async () => {
  for (const [title, g] of Object.entries(EDGE_GRAPHS)) {
    for (const [name, { make }] of Object.entries(KINDS)) {
      let model;
      try {
        model = make(g);
      } catch (error) {
        assert(error instanceof SluiceError && g.actors.length === 0, error.stack);
        continue;
      }
      assertEquals(parse(JSON.stringify(model)).toJSON(), model.toJSON(), `${name} of ${title}`);
      if (title !== "awkward names" || !model.toSource) continue;
      assertEquals((await imported(model.toSource())).default.toJSON(), model.toJSON(), name);
    }
  }
});
