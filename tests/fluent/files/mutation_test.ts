import { decode } from "../../../lib/io/decode.ts";
import { FileError, parse } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { mutate, mutation } from "../../io/mutations.ts";
import { fixture } from "../../io/support.ts";
import { fc, forAll } from "../../random.ts";
import { MODELS } from "./kinds.ts";

const limited = (name) => parse(fixture(name)).withConcurrency(2);
const SAMPLES = {
  "SDF3": fixture("mixer.xml"),
  "SDF3 with notes": limited("mixer.xml").withCapacities({ samples: 9 }).withActor("mix", { bestTime: 1 }).toSDF3(),
  "Turbine": fixture("phased.tur"),
  "Turbine with notes": limited("version1.json").withTimes({ a: 1 }).toTurbine(),
  "JSON": fixture("version1.json"),
};

/** The graph, or `undefined` after a `FileError` with a line. */
function tryRead(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    assert(error.place.line >= 1, error.message);
  }
}

for (const [format, sample] of Object.entries(SAMPLES)) {
  Deno.test(`a mutated ${format} file gives a valid graph or a FileError`, () => {
    const outcomes = new Set();
    forAll(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
      const g = tryRead(() => parse(mutations.reduce(mutate, sample)));
      // The JSON reader applies all the builder's checks, so this shows that the graph is one that could be built.
      if (g) assertEquals(parse(JSON.stringify(g)).model, g.model);
      outcomes.add(g === undefined);
    }, 500);
    assertEquals(outcomes.size, 2);
  });
}

const OTHER_KINDS = Object.keys(MODELS).filter((kind) => kind !== "graph").map((kind) => `version1/${kind}.json`);

for (const name of ["architecture.xml", "mapped.xml", "relay.xml", ...OTHER_KINDS]) {
  Deno.test(`a mutated ${name} gives a model that shows and saves itself, or a FileError`, () => {
    const [sample, outcomes] = [fixture(name), new Set()];
    forAll(fc.array(mutation, { minLength: 1, maxLength: 2 }), (mutations) => {
      const model = tryRead(() => parse(mutations.reduce(mutate, sample)));
      if (model) assert(String(model).length > 0);
      if (model) assertEquals(parse(JSON.stringify(model)).toJSON(), model.toJSON());
      outcomes.add(model === undefined);
    });
    assertEquals(outcomes.size, 2);
  });
}

Deno.test("any bytes give a text or a FileError", () => {
  const start = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xff, 0xfe, 0, 0], [0, 0, 0, 60], [0xef, 0xbb, 0xbf]);
  forAll(fc.tuple(start, fc.uint8Array({ maxLength: 12 })), ([first, rest]) => {
    try {
      assertEquals(typeof decode(Uint8Array.of(...first, ...rest), "f").text, "string");
    } catch (error) {
      assert(error instanceof FileError, String(error));
    }
  });
});
