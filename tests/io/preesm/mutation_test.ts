import { FileError, load, parse, SluiceError } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { mutate, mutation } from "../mutations.ts";
import { fc, forAll } from "../../random.ts";
import { example, FILES, inCopy, textOf } from "./support.ts";

/** A mutated text gives a model that JSON keeps and that answers or refuses, or else a `FileError` with a line. */
function checkMutants(sample, read) {
  const outcomes = new Set();
  forAll(fc.array(mutation, { minLength: 1, maxLength: 2 }), (mutations) => {
    let model;
    try {
      model = read(mutations.reduce(mutate, sample));
    } catch (error) {
      assert(error instanceof FileError && (error.place.line >= 1 || error.message.includes("encoding")), error.stack);
    }
    outcomes.add(model === undefined);
    if (model) assertEquals(parse(JSON.stringify(model)).toJSON(), model.toJSON());
    try {
      if (model?.schedule && model.virtualDag().firings < 500) assert(model.schedule().verify());
    } catch (error) {
      assert(error instanceof SluiceError && error.name !== "VerificationError", error.stack);
    }
  }, 100);
  assertEquals(outcomes.size, 2);
}

const LOADED = {
  top: "scenario",
  sub: "top",
  slam: "scenario",
  scenario: "scenario",
  legacy: "legacy",
  legacySub: "legacy",
};

for (const [key, loaded] of Object.entries(LOADED)) {
  Deno.test(`a mutated ${FILES[key]} gives a model or a FileError`, () =>
    inCopy((folder) =>
      checkMutants(textOf(key), (text) => {
        Deno.writeTextFileSync(`${folder}/${FILES[key]}`, text);
        return load(`${folder}/${FILES[loaded]}`);
      })
    ));
}

Deno.test("a mutated timing table or scenario JSON gives a model or a FileError", () => {
  const scenario = example("scenario");
  checkMutants(textOf("csv"), (text) => scenario.withTimesFrom(`${text}\n`));
  checkMutants(JSON.stringify(scenario), parse);
});
