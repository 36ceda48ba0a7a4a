/** What every JSON file of ours starts with, whatever kind of model it holds, and how such a file is laid out. */
import * as check from "../../base/check.ts";
import { show } from "../../base/text.ts";
import type { Json } from "../plain_json.ts";
import { at, failAt } from "../source.ts";
import type { JsonDocument } from "./parse.ts";

/** The version that is written, and the newest that is read. */
export const JSON_VERSION = 1;

/** A JSON object. */
export type JsonObject = { readonly [key: string]: Json };

/** A parsed object whose values are not yet checked. */
export type Fields = Readonly<Record<string, unknown>>;

/** An opened file. */
export interface Envelope {
  /** The kind of model, such as "graph". */
  readonly kind: string;
  /** The other keys. */
  readonly body: Fields;
  /** The whole, for places. */
  readonly document: JsonDocument;
}

/** Accepts a JSON object. */
export const fields: check.Check<Fields> = (value, where) =>
  typeof value === "object" && value !== null && !Array.isArray(value)
    ? value as Fields
    : check.reject(value, where, "an object in { }");

/** `body` as the content of a file. */
export function inEnvelope(kind: string, body: JsonObject): JsonObject {
  return { format: "sluice", version: JSON_VERSION, kind, ...body };
}

/** Checks the format and the version. */
export function openEnvelope(document: JsonDocument): Envelope {
  const whole = document.locate(document.value);
  const { format, version, kind, ...body } = at(whole, () => fields(document.value, "The file's content"));
  if (typeof format !== "string" || format.trim().toLowerCase() !== "sluice") {
    failAt(
      whole,
      "finding" in body
        ? "This JSON is the result of an analysis, not a model. Load the file that the model was saved to."
        : `This JSON is not a Sluice model, which starts with "format": "sluice", "version": 1, "kind": "graph".`,
    );
  }
  if (at(whole, () => check.positive(version, '"version"')) > JSON_VERSION) {
    const newest = `this Sluice reads up to version ${JSON_VERSION}`;
    failAt(whole, `The file has format version ${show(version)}, but ${newest}. Update Sluice to read it.`);
  }
  return { kind: at(whole, () => check.name(kind, '"kind"')).trim().toLowerCase(), body, document };
}

function isList(value: Json): value is readonly Json[] {
  return Array.isArray(value);
}

/** Whether it is or holds a list of objects, which gets a line per item. */
function isTall(value: Json): boolean {
  if (typeof value !== "object" || value === null) return false;
  return isList(value)
    ? value.some((item) => typeof item === "object" && !isList(item))
    : Object.values(value).some(isTall);
}

function layOut(value: Json, indent: string, tall: boolean): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const item = (entry: Json): string => layOut(entry, inner, tall && isTall(entry));
  const items = isList(value)
    ? value.map(item)
    : Object.keys(value).map((key) => `${JSON.stringify(key)}: ${item(value[key])}`);
  const [open, close] = isList(value) ? "[]" : "{}";
  if (items.length === 0) return open + close;
  if (tall) return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
  return isList(value) ? `[${items.join(", ")}]` : `{ ${items.join(", ")} }`;
}

/** The text of a file, with one actor or channel per line, so that it is easy to edit and to compare. */
export function jsonText(value: JsonObject): string {
  return `${layOut(value, "", true)}\n`;
}
