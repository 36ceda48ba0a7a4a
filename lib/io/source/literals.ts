/** Values as TypeScript literals. Any text stays text. */
import { Rational } from "../../math/rational.ts";
import { timeToJson } from "../json/graph.ts";

/** The columns that generated code tries to stay within. */
export const COLUMNS = 120;

/** An expression that goes into the code as it is. */
export class Code {
  readonly text: string;

  /** Wraps code that the generator itself made. */
  constructor(text: string) {
    this.text = text;
  }
}

function escaped(text: string): string {
  return text.split("").map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`).join("");
}

/** A string literal, in which line breaks and invisible characters show as escapes. */
export function quoted(text: string): string {
  return JSON.stringify(text).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escaped);
}

/** A string literal that is also safe inside a comment of TypeScript or C: it neither ends, nests nor tags it. */
export function inComment(text: string): string {
  return quoted(text).replace(/[*@]|\?(?=\?)/g, escaped);
}

function key(name: string): string {
  // Written plainly, this key would set the object's prototype.
  if (name === "__proto__") return `[${quoted(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quoted(name);
}

/** `items` between brackets: on one line if that fits from column `start`, and else on lines of their own. */
export function bracketed(open: string, items: readonly string[], close: string, indent: string, start = 0): string {
  const space = open === "{" && items.length > 0 ? " " : "";
  const flat = `${open}${space}${items.join(", ")}${space}${close}`;
  if (!flat.includes("\n") && Math.max(start, indent.length) + flat.length < COLUMNS - 1) return flat;
  const fills = items.every((item) => /^[\d.e+-]+$/.test(item));
  const lines: string[] = [];
  for (const item of items) {
    if (fills && (lines.at(-1)?.length ?? COLUMNS) + item.length + 2 <= COLUMNS) lines[lines.length - 1] += ` ${item},`;
    else lines.push(`${indent}  ${item},`);
  }
  return `${open}\n${lines.join("\n")}\n${indent}${close}`;
}

/**
 * The literal of a number, text, fraction, array, object or `Map` by name. Entries that are `undefined` are left out.
 * It starts at column `start` of a line that is indented by `indent`.
 */
export function literal(value: unknown, indent = "", start = 0): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Code) return value.text;
  const inner = `${indent}  `;
  if (Array.isArray(value)) return bracketed("[", value.map((item) => literal(item, inner)), "]", indent, start);
  // An object would sort the keys that are numbers.
  if (value instanceof Map && [...value.keys()].some((name) => /^\d+$/.test(name))) {
    return `new Map(${literal([...value], indent, start + 9)})`;
  }
  const fraction = value instanceof Map ? undefined : Rational.parse(value);
  if (fraction) return literal(timeToJson(fraction));
  const entries: [string, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  const items = entries.filter(([, item]) => item !== undefined)
    .map(([name, item]) => `${key(name)}: ${literal(item, inner, inner.length + name.length + 2)}`);
  return bracketed("{", items, "}", indent, start);
}
