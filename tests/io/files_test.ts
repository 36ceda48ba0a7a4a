import { Buffer } from "node:buffer";
import { pathToFileURL } from "node:url";
import { decode } from "../../lib/io/decode.ts";
import { readSource, writeFile } from "../../lib/io/files.ts";
import { FileError, load, UsageError } from "../../mod.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { fixturePath, inFolder } from "./support.ts";

const TEXT = "<a n='é 信号 😀'/>";
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0)).buffer);

Deno.test("Unicode is read in every form, with or without a mark", () => {
  for (const text of [TEXT, `\ufeff${TEXT}`]) {
    for (const bytes of [Buffer.from(text), utf16(text), utf16(text).swap16(), utf32(text), utf32(text).swap32()]) {
      assertEquals(decode(bytes, "f").text, TEXT);
    }
  }
});

Deno.test("a legacy encoding is read if it is declared or named, and never guessed", () => {
  const declared = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a n="é"/>';
  assertEquals(decode(Buffer.from(declared, "latin1"), "f").text, declared);
  assertStringIncludes(decode(Buffer.from(declared), "f").warnings[0], "looks like UTF-8");
  const bare = Buffer.from("one\ncafé", "latin1");
  assertThrows(() => decode(bare, "f"), FileError, "f:2:4: The text here is not valid UTF-8");
  assertEquals(decode(bare, "f", "windows-1252").text, "one\ncafé");
  assertThrows(() => decode(bare, "f", "klingon"), FileError, '"klingon" is unknown');
});

Deno.test("a declaration of UTF-16 on a UTF-8 file is passed over", () => {
  const text = '<?xml version="1.0" encoding="utf-16"?><é/>';
  assertEquals(decode(Buffer.from(text), "f").text, text);
});

Deno.test("binary files are named as such", () => {
  assertThrows(() => decode(Uint8Array.of(0x1f, 0x8b, 8), "f"), FileError, "gzip");
  assertThrows(() => decode(Buffer.from("<abc>\0"), "f"), FileError, "binary or damaged");
});

Deno.test("missing files, folders, huge files and web addresses get a remedy", () =>
  inFolder((folder) => {
    writeFile(`${folder}/modem.xml`, "");
    assertThrows(() => load(`${folder}/modme.xml`), FileError, 'Did you mean "modem.xml"?');
    assertThrows(() => load(`${folder}/modem.xml`), FileError, "empty");
    assertThrows(() => load(folder), FileError, "This is a folder");
    Deno.truncateSync(`${folder}/modem.xml`, 2 ** 28 + 1);
    assertThrows(() => load(`${folder}/modem.xml`), FileError, "limit of 256 MiB");
    assertThrows(() => load("https://example.invalid/a.xml"), UsageError, "Download it first");
    assertThrows(() => load(3), UsageError, "a path");
    assertThrows(() => load("<sdf3></sdf3>"), UsageError, "parse()");
  }));

Deno.test({
  name: "a missing permission names the flag",
  permissions: { read: false, write: false },
  fn() {
    assertThrows(() => load(fixturePath("mixer.xml")), FileError, "--allow-read");
    assertThrows(() => writeFile("never-written.txt", ""), FileError, "--allow-write");
  },
});

Deno.test("writing replaces a file in one step, and leaves nothing else behind", () =>
  inFolder((folder) => {
    const path = `${folder}/a b#.txt`;
    writeFile(path, "old");
    writeFile(pathToFileURL(path), "né");
    assertEquals(readSource(pathToFileURL(path).href).text, "né");
    Deno.mkdirSync(`${folder}/sub`);
    assertThrows(() => writeFile(`${folder}/sub`, ""), FileError, "folder");
    assertThrows(() => writeFile(`${folder}/no/a.txt`, ""), FileError, "folder does not exist");
    assertEquals([...Deno.readDirSync(folder)].map(({ name }) => name).sort(), ["a b#.txt", "sub"]);
  }));

Deno.test({
  name: "writing follows a link, keeps access rights, and respects a read-only file",
  ignore: Deno.build.os === "windows",
  fn: () =>
    inFolder((folder) => {
      Deno.writeTextFileSync(`${folder}/real`, "old", { mode: 0o600 });
      Deno.symlinkSync("real", `${folder}/link`);
      writeFile(`${folder}/link`, "new");
      assertEquals(Deno.statSync(`${folder}/real`).mode & 0o777, 0o600);
      Deno.chmodSync(`${folder}/real`, 0o400);
      assertThrows(() => writeFile(`${folder}/real`, "newer"), FileError, "no permission");
      assertEquals(Deno.readTextFileSync(`${folder}/real`), "new");
    }),
});
