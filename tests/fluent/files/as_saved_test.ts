import { Buffer } from "node:buffer";
import { FileError, hierarchy, load } from "../../../mod.ts";
import { assertEquals } from "../../assert.ts";
import { FILES, inCopy, textOf } from "../../io/preesm/support.ts";
import { fixture } from "../../io/support.ts";
import { MODELS } from "./kinds.ts";

const own = (name) => ({ path: name.replace("/", "-"), text: fixture(name) });
const ofProject = (key, opened = key) => ({ path: FILES[key], text: textOf(key), opened: FILES[opened] });

const SAMPLES = [
  ...["mixer.xml", "architecture.xml", "mapped.xml", "relay.xml", "phased.tur"].map(own),
  ...Object.keys(MODELS).map((kind) => own(`version1/${kind}.json`)),
  ...["top", "slam", "scenario", "legacy"].map((key) => ofProject(key)),
  ofProject("sub", "top"),
  ofProject("csv", "scenario"),
];
const isXml = ({ text }) => text.startsWith("<");

const declaring = (text, encoding) => text.replace(/encoding="utf-8"/i, `encoding="${encoding}"`);
const utf16 = (text) => Buffer.from(`\ufeff${declaring(text, "UTF-16")}`, "utf16le");
const references = (text) => text.replace(/[^\0-\xff]/gu, (letter) => `&#${letter.codePointAt(0)};`);

const FORMS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": utf16,
  "big-endian UTF-16": (text) => utf16(text).swap16(),
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "CR": (text) => text.replaceAll("\n", "\r"),
  "stray spaces and empty lines": (text) => `\n${text.replaceAll("\n", " \t\n\n ")}`,
};

const XML_FORMS = {
  "declared Latin-1": (text) => Buffer.from(references(declaring(text, "ISO-8859-1")), "latin1"),
  "capital elements": (text) => text.replace(/<\/?[\w:]+/g, (tag) => tag.replace(/\w+$/, (name) => name.toUpperCase())),
  "capital attributes": (text) => text.replace(/(?<= )(?!xml|version|encoding)\w+="/g, (name) => name.toUpperCase()),
  "capital truth values": (text) => text.replaceAll('"true"', '"TRUE"'),
  "spaces around values": (text) => text.replace(/(?<= (?!xml|version|encoding)\w+=)"([^"]+)"/g, '" $1 "'),
};

/** Runs `use` with a function that saves `content` in the sample's place, and loads it. */
function withReader({ path, opened = path }, use) {
  inCopy((folder) =>
    use((content) => {
      Deno.writeFileSync(`${folder}/${path}`, Buffer.from(content));
      const model = load(`${folder}/${opened}`);
      return { json: JSON.stringify(model), warnings: (model.warnings ?? []).map((text) => text.replace(/^\S+ /, "")) };
    })
  );
}

for (const sample of SAMPLES) {
  Deno.test(`${sample.path} gives the same model however it was saved`, () =>
    withReader(sample, (read) => {
      const clean = read(sample.text);
      const differing = Object.entries({ ...FORMS, ...isXml(sample) && XML_FORMS }).filter(([, form]) => {
        const { json, warnings } = read(form(sample.text));
        return json !== clean.json || warnings.length !== clean.warnings.length;
      });
      assertEquals(differing.map(([name]) => name), []);
    }));
}

/** The text with one name of an element or attribute misspelt throughout, for each name that it has. */
function misspellings(text) {
  const elements = new Set(text.match(/(?<=<)[\w:]+/g));
  const attributes = new Set(
    text.match(/<[\w:]+[^>]*/g).flatMap((tag) => {
      return (tag.match(/(?<=\s)\w+(?==")/g) ?? []).map((name) => `${tag.match(/[\w:]+/)} ${name}`);
    }),
  );
  return [
    ...[...elements].map((name) => [name, text.replace(new RegExp(`(?<=</?${name})(?=[\\s/>])`, "g"), "x")]),
    ...[...attributes].map((pair) => {
      const [element, name] = pair.split(" ");
      return [pair, text.replace(new RegExp(`(<${element}(?:\\s[^>]*)?\\s${name})=`, "g"), "$1x=")];
    }),
  ];
}

for (const sample of SAMPLES.filter(isXml)) {
  Deno.test(`no misspelling in ${sample.path} changes the model in silence`, () =>
    withReader(sample, (read) => {
      const clean = read(sample.text);
      const silent = misspellings(sample.text).filter(([, text]) => {
        try {
          const { json, warnings } = read(text);
          return json !== clean.json && warnings.every((warning) => clean.warnings.includes(warning));
        } catch (error) {
          if (!(error instanceof FileError)) throw error;
        }
      });
      assertEquals(silent.map(([name]) => name), []);
    }));
}

Deno.test("a parameter's name may hold combining marks, as Hindi, Thai and decomposed accents do", () => {
  for (const name of ["चौड़ाई", "กว้าง", "durée".normalize("NFD")]) {
    const model = hierarchy().parameter(name, 3).actor("a", { time: `2 * ${name}`, concurrency: 1 });
    assertEquals(String(model.throughput().period), "6");
  }
});
