import { decode } from "../../../lib/io/decode.ts";
import { FileError, parse } from "../../../mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { fixture } from "../../io/support.ts";
import { fc, forAll } from "../../random.ts";

const limited = (name) => parse(fixture(name)).withConcurrency(2);
const SAMPLES = {
  "SDF3": fixture("mixer.xml"),
  "SDF3 with notes": limited("mixer.xml").withCapacities({ samples: 9 }).withActor("mix", { bestTime: 1 }).toSDF3(),
  "Turbine": fixture("phased.tur"),
  "Turbine with notes": limited("version1.json").withTimes({ a: 1 }).toTurbine(),
  "JSON": fixture("version1.json"),
};

const PIECES = [
  ..."<>/\"'&;:,*#(){}[]=-. \n\\0",
  ...[
    "",
    "1",
    "1e999",
    "1e308",
    "9007199254740991",
    "99999999999999999999",
    "1/0",
    "0.5",
    "999999999*1",
    "0*1",
    "null",
  ],
  ...["true", "[]", "{}", "__proto__", "&#32;", "<!--", "<?sluice ", "<![CDATA[", "<!DOCTYPE", "\ud800", "é"],
];

const mutation = fc.record({
  kind: fc.constantFrom("replace", "replace", "value", "value", "insert", "borrow", "drop line", "repeat line", "cut"),
  at: fc.noBias(fc.nat(99_999)),
  other: fc.noBias(fc.nat(99_999)),
  piece: fc.constantFrom(...PIECES),
});

function mutate(text, { kind, at, other, piece }) {
  const parts = text.split(kind.endsWith("line") ? /(?<=\n)/ : /(?<=\W)|(?=\W)/);
  const numbers = parts.flatMap((part, i) => /^\d+$/.test(part) ? [i] : []);
  const i = kind === "value" && numbers.length ? numbers[at % numbers.length] : at % parts.length;
  if (kind === "cut") return parts.slice(0, i + 1).join("");
  const changes = { "insert": piece + parts[i], "borrow": parts[other % parts.length], "drop line": "" };
  parts[i] = kind === "repeat line" ? parts[i] + parts[i] : changes[kind] ?? piece;
  return parts.join("") || " ";
}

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
