/** Checkpoints, baselines and Turbine notes, after an editor has saved them. */
import { Buffer } from "node:buffer";
import { Checkpoint } from "../../../lib/fluent/exploring/checkpoint.ts";
import { FileError, graph, load, parse } from "../../../mod.ts";
import { assertBaseline, recordBaseline } from "../../../testing.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { assertWarns } from "../../io/preesm/support.ts";
import { inFolder } from "../../io/support.ts";

const FORMS = [
  (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  (text) => Buffer.from(`\ufeff\r${text.replaceAll("\n", "\r").trimEnd()}`),
];
const saveAs = (file, form) => Deno.writeFileSync(file, form(Deno.readTextFileSync(file)));
const lone = graph("café").actor("a", { time: 3, concurrency: 1 });

Deno.test("a checkpoint goes on in any encoding, and with any line ends in it or in the design", () =>
  inFolder((folder) =>
    FORMS.forEach((form, i) => {
      const [file, space] = [`${folder}/${i}.jsonl`, { dimensions: [], sampled: false, points: [[], []] }];
      const open = (end) => new Checkpoint(file, space, { source: `() =>${end}  1`, using: [] });
      const reading = { status: "ok", measures: [["durée", 1]] };
      open("\n").add(0, reading);
      saveAs(file, form);
      open("\r\n").add(1, reading);
      assertEquals([...open("\n").saved], [[0, reading], [1, reading]]);
    })
  ));

Deno.test("a baseline holds in any encoding, and a fault in it has a line", () =>
  inFolder((folder) => {
    const file = `${folder}/baseline.json`;
    for (const form of FORMS) {
      recordBaseline(lone, file);
      saveAs(file, form);
      assertBaseline(lone, file);
      assertThrows(() => assertBaseline(lone.withTimes({ a: 4 }), file), Error, "rose from 3 to 4");
    }
    recordBaseline(lone, file);
    saveAs(file, (text) => Buffer.from(text.replace('"period": "3"', '"period": "3,5"')));
    assertEquals(assertThrows(() => assertBaseline(lone, file), FileError, '"3,5"').place.line, 5);
  }));

Deno.test("the note of a Turbine line that was made a comment does not pass to the next line", () => {
  const text = graph().actor("a", { times: { dsp: 9 } }).actor("b").toTurbine();
  const read = parse(text.replace("\n2 0", "\n1 0").replace("\na 1", "\n# a 1"));
  assertEquals(read.model, graph().actor("b").model);
  assertWarns(read, ":7: The #sluice note above this comment is ignored");
});

Deno.test("an old Excel workbook is named as such", () =>
  inFolder((folder) => {
    Deno.writeFileSync(`${folder}/times.xls`, Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1));
    assertThrows(() => load(`${folder}/times.xls`), FileError, "Excel workbook");
  }));
