/** The example projects, and changed copies of them. */
import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { FileError, load } from "../../../mod.ts";
import { assert, assertEquals, assertThrows } from "../../assert.ts";

export const EXAMPLES = fileURLToPath(new URL("../../../examples/preesm", import.meta.url));
export const FILES = {
  top: "camera/Algo/camera.pi",
  sub: "camera/Algo/denoise.pi",
  slam: "camera/Archi/duo.slam",
  scenario: "camera/Scenarios/duo.scenario",
  csv: "camera/Scenarios/timings.csv",
  legacy: "legacy/echo.graphml",
  legacySub: "legacy/mix.graphml",
};

export const example = (key) => load(`${EXAMPLES}/${FILES[key]}`);
export const textOf = (key) => Deno.readTextFileSync(`${EXAMPLES}/${FILES[key]}`);

/** Runs `use` on a copy of the examples. */
export function inCopy(use) {
  const folder = Deno.makeTempDirSync();
  try {
    cpSync(EXAMPLES, folder, { recursive: true });
    return use(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** Loads one file of a copy in which each `[file, old, new]` has been replaced. */
export function loadChanged(key, changes, options?) {
  return inCopy((folder) => {
    for (const [file, old, replacement] of changes) {
      const text = Deno.readTextFileSync(`${folder}/${FILES[file]}`);
      assert(text.replace(old, replacement) !== text, `${old} is not in ${file}`);
      Deno.writeTextFileSync(`${folder}/${FILES[file]}`, text.replace(old, replacement));
    }
    return load(`${folder}/${FILES[key]}`, options);
  });
}

/** Asserts that loading fails with `words`, in `file`, on the first line that holds `marker` before the change. */
export function assertFails(key, changes, [file, marker], words) {
  const { place, message } = assertThrows(() => loadChanged(key, changes), FileError, words);
  assert(place.file.replaceAll("\\", "/").endsWith(FILES[file]), message);
  assertEquals(place.line, textOf(file).split("\n").findIndex((line) => line.includes(marker)) + 1, message);
}

/** Asserts that exactly one warning holds `words`. */
export function assertWarns({ warnings }, words) {
  assertEquals(warnings.filter((warning) => warning.includes(words)).length, 1, warnings.join("\n"));
}
