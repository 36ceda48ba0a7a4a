/** From bytes to text: byte-order marks, UTF-16 and UTF-32, and declared encodings. */
import { FileError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import { Source } from "./source.ts";

const MARKS: readonly (readonly [encoding: string, start: readonly number[]])[] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

const ARCHIVES: readonly (readonly [kind: string, start: readonly number[]])[] = [
  ["a gzip file", [0x1f, 0x8b]],
  ["a zip archive or a spreadsheet", [0x50, 0x4b, 3, 4]],
  ["an Excel workbook or another Office file", [0xd0, 0xcf, 0x11, 0xe0]],
];

function byStart(table: typeof MARKS, bytes: Uint8Array): string | undefined {
  return table.find(([, start]) => start.every((byte, i) => bytes[i] === byte))?.[0];
}

/** A wide encoding without a mark shows in the zero bytes of the first characters, which are ASCII in our formats. */
function unmarkedWide(bytes: Uint8Array): string | undefined {
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => byte === 0 ? "0" : "x").join("");
  return { "x000": "utf-32le", "000x": "utf-32be", "x0x0": "utf-16le", "0x0x": "utf-16be" }[zeros];
}

/** The encoding that an XML declaration names. One that could be read bytewise is not truly UTF-16 or UTF-32. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 400));
  const label = /^\s*<\?xml[^>]*?encoding\s*=\s*["']\s*([^"'\s]+)/i.exec(head)?.[1];
  return label === undefined || /^(utf-?(8|16|32)|unicode|ucs)/i.test(label) ? undefined : label;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean, file: string): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let start = 0; start < bytes.length; start += 16384) {
    const codes: number[] = [];
    for (let i = start; i < Math.min(start + 16384, bytes.length); i += 4) {
      const code = i + 4 <= bytes.length ? view.getUint32(i, littleEndian) : Infinity;
      if (code > 0x10ffff) throw new FileError("The file is not valid UTF-32. Save it as UTF-8.", { file });
      codes.push(code);
    }
    text += String.fromCodePoint(...codes);
  }
  return text;
}

function strictDecoder(encoding: string, file: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch (cause) {
    throw new FileError(`The encoding ${show(encoding)} is unknown. Save the file as UTF-8.`, { file }, { cause });
  }
}

function tryDecode(decoder: TextDecoder, bytes: Uint8Array): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeAs(encoding: string, bytes: Uint8Array, file: string): string {
  if (/^utf-32[lb]e$/.test(encoding)) return decodeUtf32(bytes, encoding === "utf-32le", file);
  const text = tryDecode(strictDecoder(encoding, file), bytes);
  if (text !== undefined) return text;
  const lossy = new TextDecoder(encoding).decode(bytes);
  return new Source(lossy, file).fail(
    `The text here is not valid ${encoding.toUpperCase()}. Save the file as UTF-8, or name its encoding, ` +
      'as in { encoding: "windows-1252" }.',
    Math.max(0, lossy.indexOf("\ufffd")),
  );
}

/** Decodes by the byte-order mark, or else as `encoding`, or else by the XML declaration, or else as UTF-8. */
export function decode(bytes: Uint8Array, file: string, encoding?: string): Source {
  const archive = byStart(ARCHIVES, bytes);
  if (archive) throw new FileError(`This is ${archive}, not text. Unpack it, or export it as text.`, { file });
  const known = byStart(MARKS, bytes) ?? encoding ?? unmarkedWide(bytes);
  const declared = known === undefined ? declaredEncoding(bytes) : undefined;
  const source = new Source(withoutMarks(decodeAs(known ?? declared ?? "utf-8", bytes, file)), file);
  const nul = source.text.indexOf("\0");
  if (nul >= 0) source.fail("The file holds a zero byte, so it is binary or damaged. Save it again as text.", nul);
  if (declared && (tryDecode(strictDecoder("utf-8", file), bytes)?.length ?? bytes.length) < bytes.length) {
    source.warn(`Read as ${declared}, as declared, but it looks like UTF-8. If so, pass { encoding: "utf-8" }.`);
  }
  return source;
}

/** `text` without leading byte-order marks, and without the end-of-file mark of DOS. */
export function withoutMarks(text: string): string {
  const start = /^\ufeff*/.exec(text)?.[0].length;
  return text.slice(start, text.endsWith("\x1a") ? -1 : undefined);
}
