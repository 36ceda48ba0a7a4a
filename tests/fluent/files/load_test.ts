import { pathToFileURL } from "node:url";
import { graph, load, ModelError, parse, UsageError } from "../../../mod.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { assertRefused, fixture, fixturePath, inFolder } from "../../io/support.ts";

const pair = graph("pair").actor("a", { concurrency: 1 }).actor("b").channel("a", "b", { produce: 2, capacity: 4 });

Deno.test("save() goes by the extension, and load() by the content", () =>
  inFolder((folder) => {
    for (const [extension, start] of [["XML", "<?xml"], ["tur", "# name"], ["json", '{\n  "format"']]) {
      pair.save(`${folder}/pair.${extension}`);
      assertEquals(Deno.readTextFileSync(`${folder}/pair.${extension}`).slice(0, start.length), start);
      Deno.renameSync(`${folder}/pair.${extension}`, `${folder}/data.txt`);
      assertEquals(load(pathToFileURL(`${folder}/data.txt`)).model, pair.model);
    }
    pair.save(`${folder}/pair.dot`);
    assertStringIncludes(Deno.readTextFileSync(`${folder}/pair.dot`), "digraph");
  }));

Deno.test("a graph that a format cannot hold leaves the old file as it was", () =>
  inFolder((folder) => {
    pair.save(`${folder}/pair.xml`);
    assertThrows(() => pair.withTimes({ a: 0.5 }).save(`${folder}/pair.xml`), ModelError, "save as .json");
    assertEquals(load(`${folder}/pair.xml`).model, pair.model);
  }));

Deno.test("an error names the file that was loaded", () =>
  inFolder((folder) => {
    Deno.writeTextFileSync(`${folder}/bad.xml`, fixture("mixer.xml").replace("</csdf>", ""));
    assertEquals(assertThrows(() => load(`${folder}/bad.xml`)).place, {
      file: `${folder}/bad.xml`,
      line: 30,
      column: 3,
    });
  }));

Deno.test("an unknown format is refused with the known ones", () => {
  assertRefused("\nactor,time\na,1", 2, 'starts with "actor,time" is unknown. Sluice reads SDF3 graphs');
  assertRefused("<html><body/></html>", 1, "<html> with <body> holds no model");
});

Deno.test("arguments and options are checked", () => {
  assertThrows(() => load(fixturePath("mixer.xml"), { bufferSize: true }), UsageError, 'Did you mean "bufferSizes"?');
  assertThrows(() => parse({}), UsageError, "must be a text");
});

Deno.test("a long chain is written and read without recursion", () => {
  const names = Array.from({ length: 15_000 }, (_, i) => `a${i}`);
  const chain = graph().addActors(names).addChannels(names.slice(1).map((to, i) => ({ from: names[i], to })));
  for (const text of [chain.toSDF3(), chain.toTurbine(), JSON.stringify(chain)]) {
    assertEquals(parse(text).model.channels.at(-1), chain.model.channels.at(-1));
  }
});
