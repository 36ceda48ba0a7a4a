/** The one place that touches the file system. */
import { nodeUrl } from "../base/node.ts";
import { type Check, reject } from "../base/check.ts";
import { FileError } from "../base/errors.ts";
import { closest, loose, show } from "../base/text.ts";
import { decode } from "./decode.ts";
import { FILE_LIMITS } from "./limits.ts";
import type { Source } from "./source.ts";

/** Accepts a path or a `file:` URL, and gives the path. */
export const filePath: Check<string> = (value, where) => {
  const text = value instanceof URL ? value.href : value;
  if (typeof text !== "string" || text.trim() === "" || text.includes("\0")) {
    reject(value, where, "a path or a file URL");
  }
  if (!(value instanceof URL) && !/^(file:\/|[a-z][a-z\d+.-]+:\/\/)/i.test(text)) return text;
  try {
    return nodeUrl().fileURLToPath(text);
  } catch {
    return reject(text, where, "a file on this machine", "Download it first, or give its text to parse().");
  }
};

/** A path's folder with its final separator, which is empty for a bare name, and the name. */
export function splitPath(path: string): [folder: string, name: string] {
  const cut = Math.max(path.lastIndexOf("/"), Deno.build.os === "windows" ? path.lastIndexOf("\\") : -1) + 1;
  return [path.slice(0, cut), path.slice(cut)];
}

/** Asking first keeps a mere courtesy from raising a permission prompt. */
function mayRead(path: string): boolean {
  return Deno.permissions.querySync({ name: "read", path }).state === "granted";
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Whether there is a regular file at `path`. Without the permission to look, it says yes: reading then explains. */
export function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch (error) {
    return error instanceof Deno.errors.NotCapable;
  }
}

/** The other files in the folder of `path`, sorted; none if that cannot be listed without asking for permission. */
export function filesBeside(path: string): string[] {
  const [folder, own] = splitPath(path);
  const entries = attempt(() => mayRead(folder || ".") ? [...Deno.readDirSync(folder || ".")] : []) ?? [];
  const names = entries.filter(({ isFile, name }) => isFile && name !== own).map(({ name }) => name);
  return names.sort().map((name) => path.slice(0, -own.length) + name);
}

/** The one entry of `folder` that Windows or macOS would take for `name`, if it can be listed without asking. */
export function entryLike(folder: string, name: string): string | undefined {
  const entries = attempt(() => mayRead(folder) ? [...Deno.readDirSync(folder)] : []) ?? [];
  const alike = entries.map((entry) => entry.name).filter((other) => loose(other) === loose(name));
  return alike.includes(name) ? name : alike.length === 1 ? alike[0] : undefined;
}

function missingFile(path: string): string {
  const [folder, name] = splitPath(path);
  const list = (): string[] => Array.from(Deno.readDirSync(folder || "."), (entry) => entry.name);
  const match = closest(name, attempt(() => mayRead(folder || ".") ? list() : []) ?? []);
  if (match !== undefined && match !== name) return `There is no such file. Did you mean ${show(match)}?`;
  const relative = !/^([\\/]|[a-z]:)/i.test(path);
  return `There is no such file. Check the path${relative ? ", which starts at the working folder" : ""}.`;
}

function explain(error: unknown, path: string, action: "read" | "write"): FileError {
  if (error instanceof FileError) return error;
  const { NotCapable, NotFound, NotADirectory, IsADirectory, PermissionDenied } = Deno.errors;
  let message = `Cannot ${action} the file: ${error instanceof Error ? error.message : error}`;
  if (error instanceof NotCapable) {
    message = action === "read"
      ? "Deno may not read this file. Run it with --allow-read."
      : "Deno may not save in this folder. Run it with --allow-read and --allow-write.";
  } else if (error instanceof NotFound || error instanceof NotADirectory) {
    message = action === "read" ? missingFile(path) : "The folder does not exist. Create it first.";
  } else if (error instanceof IsADirectory) {
    message = "This is a folder. Name a file in it.";
  } else if (error instanceof PermissionDenied) {
    message = `You have no permission to ${action} this file. Check its access rights and those of its folder.`;
  }
  return new FileError(message, { file: path }, { cause: error });
}

function requireSmall(size: number, path: string): void {
  if (size <= FILE_LIMITS.bytes) return;
  const message = `The file is larger than the limit of ${FILE_LIMITS.bytes / 2 ** 20} MiB. Split or reduce the model.`;
  throw new FileError(message, { file: path });
}

/** Reads in pieces, since a pipe does not tell its size. */
function readBytes(path: string): Uint8Array {
  const { size, isDirectory } = Deno.statSync(path);
  if (isDirectory) throw new Deno.errors.IsADirectory();
  requireSmall(size, path);
  const file = Deno.openSync(path);
  try {
    let bytes = new Uint8Array(size + 4096);
    for (let length = 0;;) {
      const count = file.readSync(bytes.subarray(length));
      if (count === null) return bytes.subarray(0, length);
      requireSmall(length += count, path);
      if (length < bytes.length) continue;
      const larger = new Uint8Array(Math.min(2 * length, FILE_LIMITS.bytes + 1));
      larger.set(bytes);
      bytes = larger;
    }
  } finally {
    file.close();
  }
}

/** Reads and decodes a text file. `encoding` applies where the file has no byte-order mark. */
export function readSource(path: string | URL, encoding?: string): Source {
  const file = filePath(path, "The path");
  let bytes: Uint8Array;
  try {
    bytes = readBytes(file);
  } catch (error) {
    throw explain(error, file, "read");
  }
  return decode(bytes, file, encoding);
}

/** Creates a file, and waits until it is on the disk: otherwise a power cut after the renaming could leave it empty. */
function createFile(path: string, bytes: Uint8Array, mode: number | undefined): void {
  Deno.writeFileSync(path, bytes, { createNew: true, mode });
  // Not every file system can do this.
  attempt(() => {
    const file = Deno.openSync(path, { write: true });
    try {
      file.syncSync();
    } finally {
      file.close();
    }
  });
}

function replaceFile(path: string, bytes: Uint8Array): void {
  const existing = attempt(() => mayRead(path) ? Deno.statSync(path) : undefined);
  if (existing?.isDirectory || splitPath(path)[1] === "") throw new Deno.errors.IsADirectory();
  // A pipe or a device must be written to, not replaced.
  if (existing && !existing.isFile) return Deno.writeFileSync(path, bytes);
  const mode = Deno.build.os === "windows" ? undefined : existing?.mode ?? undefined;
  if (mode !== undefined && (mode & 0o222) === 0) throw new Deno.errors.PermissionDenied();
  const target = existing && Deno.lstatSync(path).isSymlink ? Deno.realPathSync(path) : path;
  const temporary = `${splitPath(target)[0]}.sluice-${crypto.randomUUID()}.tmp`;
  let written = false;
  try {
    createFile(temporary, bytes, mode);
    written = true;
    Deno.renameSync(temporary, target);
  } catch (error) {
    // Renaming needs read permission too, so it can be refused after the writing was allowed.
    if (written || !(error instanceof Deno.errors.NotCapable)) attempt(() => Deno.removeSync(temporary));
    throw error;
  }
}

/** Writes a file, text as UTF-8, through a temporary file beside it: a failure leaves the old file as it was. */
export function writeFile(path: string | URL, content: string | Uint8Array): void {
  const file = filePath(path, "The path");
  try {
    replaceFile(file, typeof content === "string" ? new TextEncoder().encode(content) : content);
  } catch (error) {
    throw explain(error, file, "write");
  }
}

/** Adds text to the end of a file. */
export function appendFile(file: string, text: string): void {
  try {
    Deno.writeTextFileSync(file, text, { append: true });
  } catch (error) {
    throw explain(error, file, "write");
  }
}
