import { cpSync } from "node:fs";
import { FileError, load } from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { assertWarns, example, FILES, inCopy, loadChanged } from "./support.ts";

const clean = example("scenario");
const withAlgorithm = (url) => loadChanged("scenario", [["scenario", "/camera/Algo/camera.pi", url]]);

Deno.test("references from Windows, macOS and Eclipse find the project's files", () => {
  const urls = [
    "\\camera\\Algo\\camera.pi",
    "..\\Algo\\camera.pi",
    "/Camera/algo/Camera.PI",
    "algo\\CAMERA.pi",
    "C:\\Users\\me\\workspace\\old name\\Algo\\camera.pi",
    "platform:/resource/camera/Algo/camera.pi",
  ];
  for (const url of urls) assertEquals(withAlgorithm(url).toJSON(), clean.toJSON(), url);
  assertWarns(withAlgorithm(urls[4]), 'this project\'s "Algo/camera.pi" is read');
  assertThrows(() => withAlgorithm("/camera/Old/camera.pi"), FileError, "no such file");
});

Deno.test("a file's name may have its accents stored otherwise than in the reference", () =>
  inCopy((folder) => {
    const top = `${folder}/${FILES.top}`;
    Deno.renameSync(`${folder}/${FILES.sub}`, `${folder}/camera/Algo/de\u0301bruit.pi`);
    Deno.writeTextFileSync(top, Deno.readTextFileSync(top).replace("denoise.pi", "d\u00e9bruit.pi"));
    assertEquals(load(top).toJSON(), example("top").toJSON());
  }));

Deno.test("a copy of a project beside its original says whose files are read", () =>
  inCopy((folder) => {
    cpSync(`${folder}/camera`, `${folder}/camera - Copy`, { recursive: true });
    const copy = load(`${folder}/camera - Copy/Scenarios/duo.scenario`);
    assertWarns(copy, 'duo.scenario:7: "/camera/Algo/camera.pi" is read from the folder "camera"');
    assertEquals(load(`${folder}/${FILES.scenario}`).warnings, clean.warnings);
  }));

Deno.test("PREESM's empty elements and text in sections change nothing", () => {
  const read = loadChanged("scenario", [
    ["scenario", "<mainCore>Core0", "<mainCore/><mainCore><![CDATA[ Core0 ]]>"],
    ["top", "</node>", '<data key="Weight"/></node>'],
  ]);
  assertEquals([read.toJSON(), read.warnings], [clean.toJSON(), clean.warnings]);
});

Deno.test("a second value for a parameter or a type gives a warning", () => {
  const read = loadChanged("scenario", [
    ["scenario", "<parameterValues>", '$&<parameter parent="camera" name="bands" value="2"/>'],
    ["scenario", "<dataTypes>", '$&<dataType name="float" size="64"/>'],
  ]);
  assertWarns(read, 'This value for "bands" replaces an earlier 2');
  assertWarns(read, 'This size in bytes for "float" replaces an earlier 8');
});
