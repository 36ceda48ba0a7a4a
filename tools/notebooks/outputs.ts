/** Makes a cell's outputs the same on every run and machine, and finds those unfit to commit. */

import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { ROOT } from "../support.ts";
import { isJsonType, type MimeBundle, type Multiline, type Output, textOf } from "./ipynb.ts";

/** The size in bytes past which one output makes a notebook slow to open and to review. */
export const OUTPUT_LIMIT = 500_000;

/** The folder of reference material that may lie beside the checkout. */
export const SHARED: string = join(dirname(ROOT), "shared");

/** Where an absolute path can begin: not inside a longer path, a web address, base64 or a closing tag. */
const PATH_START = "(?<![\\w.:/+<-])";

/** Absolute paths that give a machine away wherever the notebook was run. */
const MACHINE_PATH = new RegExp(`file:///|${PATH_START}/(?:home|Users|root|tmp|var/folders)/|\\b[A-Z]:\\\\Users\\\\`);

/**
 * Removes what varies between runs: how printed text was cut into messages, progress bars, colours, stack frames and
 * the location of the checkout.
 */
export function normalizeOutputs(outputs: readonly Output[]): Output[] {
  const merged: Output[] = [];
  for (const output of outputs.filter((output) => !isProgress(output))) {
    const last = merged.at(-1);
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      merged[merged.length - 1] = { ...last, text: textOf(last.text) + textOf(output.text) };
    } else merged.push(output);
  }
  return merged.map(normalizeOutput).filter((output) => output.output_type !== "stream" || output.text !== "");
}

/** Why these outputs should not be committed; empty if they may be. */
export function outputProblems(outputs: readonly Output[]): string[] {
  return outputs.flatMap((output) => {
    const problems: string[] = [];
    const bytes = new TextEncoder().encode(JSON.stringify(output)).length;
    if (bytes > OUTPUT_LIMIT) {
      problems.push(
        `an output is ${Math.ceil(bytes / 1000)} kB, over the limit of ${OUTPUT_LIMIT / 1000} kB; ` +
          "show a summary or a part of it",
      );
    }
    const path = stringsIn(output).map(machinePathIn).find((found) => found !== undefined);
    if (path !== undefined) problems.push(`an output holds the machine path ${path}; show a relative path or a name`);
    return problems;
  });
}

/** A progress bar: a display marked as one, or wiped when its work ended. */
function isProgress(output: Output): boolean {
  if (output.output_type !== "display_data" && output.output_type !== "execute_result") return false;
  const marked = (output.metadata?.sluice as { progress?: unknown } | undefined)?.progress === true;
  return marked ||
    Object.entries(output.data).every(([mime, value]) => !isJsonType(mime) && textOf(value as Multiline).trim() === "");
}

function normalizeOutput(output: Output): Output {
  switch (output.output_type) {
    case "stream":
      return { output_type: "stream", name: output.name, text: cleanText(lastOverwrite(textOf(output.text))) };
    case "error": {
      const evalue = cleanText(output.evalue);
      return { output_type: "error", ename: output.ename, evalue, traceback: [`${output.ename}: ${evalue}`] };
    }
    default:
      return { output_type: output.output_type, data: cleanBundle(output.data), metadata: output.metadata ?? {} };
  }
}

function cleanBundle(data: MimeBundle): MimeBundle {
  return Object.fromEntries(
    Object.entries(data).map(([mime, value]) => {
      if (isJsonType(mime)) return [mime, value];
      const text = textOf(value as Multiline);
      return [mime, mime.startsWith("text/") ? cleanText(text) : text];
    }),
  );
}

/** What is left of each line after carriage returns have overwritten it. */
function lastOverwrite(text: string): string {
  return text.split(/\r?\n/).map((line) => line.slice(line.lastIndexOf("\r") + 1)).join("\n");
}

/** Drops colours, and writes paths into the checkout and the shared folder relative to the checkout. */
function cleanText(text: string): string {
  let clean = stripVTControlCharacters(text);
  for (const [folder, relative] of [[ROOT, ""], [SHARED, "../shared/"]]) {
    clean = clean.replace(pathsUnder(folder), (_path, rest: string) => relative + rest.replaceAll("\\", "/"));
  }
  return clean;
}

/** Matches absolute paths and file URLs below a folder, and captures the part after it. */
function pathsUnder(folder: string): RegExp {
  const start = `(?:${RegExp.escape(pathToFileURL(folder).href)}|${RegExp.escape(folder)})`;
  return new RegExp(`${PATH_START}${start}[/\\\\]([^\\s"'<>)]*)`, "g");
}

function machinePathIn(text: string): string | undefined {
  const folders = [ROOT, SHARED, homedir(), tmpdir()].filter((folder) => dirname(folder) !== folder);
  const local = new RegExp(`${PATH_START}(?:${folders.map(RegExp.escape).join("|")})(?![\\w+=-])`);
  const found = local.exec(text) ?? MACHINE_PATH.exec(text);
  return found ? text.slice(found.index, found.index + 80).split(/[\s"'<>)]/)[0] : undefined;
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return value !== null && typeof value === "object" ? Object.values(value).flatMap(stringsIn) : [];
}
