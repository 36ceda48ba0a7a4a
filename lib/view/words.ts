/** Measuring, cutting and escaping the text of figures. */
import type { Cell } from "./presentation.ts";
import type { Value } from "./spec/common.ts";

/** The widths of the printable ASCII characters in Helvetica, in eighteenths of the font size, as digits of base 36. */
const WIDTHS = "556aagc3667b5655aaaaaaaaaa55bbbaiccddcbed59cafdecedcbdchccb5558a6aa9aa5aa4494faaaa695a9d999656b";

/** The width of `text` in pixels, near enough to lay out labels without a browser. */
export function textWidth(text: string, size = 12): number {
  let units = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    units += code >= 0x2000 ? 18 : parseInt(WIDTHS[code - 32] ?? "b", 36);
  }
  return units * size / 18;
}

/** The width of the widest text. */
export function widest(texts: Iterable<string>, size = 12): number {
  let most = 0;
  for (const text of texts) most = Math.max(most, textWidth(text, size));
  return most;
}

/** `text` within `most` characters. The middle goes, since generated names differ at their ends. */
export function shorten(text: string, most: number): string {
  if (text.length <= most) return text;
  // Without its arrow, the name of a channel would read as that of an actor.
  const ends = text.split("->", 3);
  if (ends.length === 2 && most >= 12) {
    const from = shorten(ends[0], Math.max((most - 2) >> 1, most - 2 - ends[1].length));
    return `${from}->${shorten(ends[1], most - 2 - from.length)}`;
  }
  const tail = Math.floor((most - 1) * 0.4);
  return `${text.slice(0, Math.max(0, most - 1 - tail))}…${tail > 0 ? text.slice(-tail) : ""}`.toWellFormed();
}

/** `text`, shortened until it fits `width` pixels. */
export function fit(text: string, width: number, size = 12): string {
  let most = Math.min(text.length, Math.ceil(width / size * 5));
  while (most > 1 && textWidth(shorten(text, most), size) > width) most--;
  return shorten(text, Math.max(1, most));
}

/** `text` for the inside of a shape of `width` pixels: shortened, or nothing if too little of it would be left. */
export function inscription(text: string, width: number, size = 10): string {
  const line = printable(text);
  return width >= Math.min(48, textWidth(line, size)) ? fit(line, width, size) : "";
}

/** `text` as lines of at most `width` pixels. */
export function wrap(text: string, width: number, size = 12): string[] {
  const lines: string[] = [];
  for (const word of shorten(text, 2000).split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(fit(word, width, size));
  }
  return lines;
}

/** `text` on one line, without the characters that XML forbids or that would steer a terminal. */
export function printable(text: string): string {
  return text.toWellFormed().replace(/[\t\n\r]/g, " ").replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** `text` as the content of an element or attribute of HTML or SVG. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** A count or an axis tick, with its thousands set apart. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "∞");
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(6)).toExponential().replace("+", "");
  const [whole, decimals] = String(Number.isInteger(value) ? value : Number(value.toPrecision(10))).split(".");
  return (size >= 1e4 ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole) + (decimals ? `.${decimals}` : "");
}

/** A quantity as a label: exact while that is short. */
export function formatValue(value: Value): string {
  const number = Number(value);
  if (Number.isInteger(number)) return formatNumber(number);
  if (typeof value === "object" && String(value).length <= 7) return String(value);
  return formatNumber(Math.abs(number) >= 1000 ? Math.round(number) : Number(number.toPrecision(4)));
}

/** A cell as a table shows it: exact, apart from the noise of doubles. */
export function formatCell(cell: Cell | undefined): string {
  if (cell === null || cell === undefined) return "";
  if (typeof cell !== "number" || Number.isInteger(cell)) return String(cell);
  return String(Math.abs(cell) >= 1e5 ? Number(cell.toFixed(1)) : Number(cell.toPrecision(6))).replace("Infinity", "∞");
}

let numericOrder: Intl.Collator | undefined;

/** Orders names with numbers in them by value, so that p2 comes before p10. */
export function byNumber(a: string, b: string): number {
  return (numericOrder ??= new Intl.Collator("en", { numeric: true })).compare(a, b);
}
