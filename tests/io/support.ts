/** What the tests of the readers share. */
import { fileURLToPath } from "node:url";
import { FileError, parse } from "../../mod.ts";
import { assertEquals, assertThrows } from "../assert.ts";

export function fixturePath(name) {
  return fileURLToPath(new URL(`../fixtures/files/${name}`, import.meta.url));
}

export function fixture(name) {
  return Deno.readTextFileSync(fixturePath(name));
}

/** Asserts that `text` is refused at `line`, with `words` in the message. */
export function assertRefused(text, line, words, options?) {
  const error = assertThrows(() => parse(text, options), FileError, words);
  assertEquals(error.place.line, line, error.message);
  return error;
}

/** Runs `test` with a folder that is removed afterwards. */
export async function inFolder(test) {
  const folder = Deno.makeTempDirSync();
  try {
    await test(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
