/** Numbers and lists of numbers as files spell them: `3`, `2.5`, `1,0,2` and the run length `18*32`. */
import { show } from "../base/text.ts";
import { Rational } from "../math/rational.ts";
import { type Time, toTime } from "../model/time.ts";
import { FILE_LIMITS } from "./limits.ts";
import { failAt, type Located, type Source } from "./source.ts";

const [COMMA, ZERO] = [44, 48];

/** The value of up to 15 digits, or -1 for anything else. */
function digits(text: string, start: number, end: number): number {
  if (end === start || end - start > 15) return -1;
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

function exact(text: string): Time | undefined {
  const value = text.length <= 400 ? Rational.parse(text.trim()) : undefined;
  return value && value.num >= 0n ? toTime(value) : undefined;
}

/** A whole number of 0 or more; `4.0` and `1e3` count. `what` names it in the error. */
export function readCount(text: string, what: string, part: Located): number {
  const quick = digits(text, 0, text.length);
  const value = quick >= 0 ? quick : exact(text);
  if (typeof value !== "number") {
    failAt(part, `${what} must be a whole number from 0 to 2^53 - 1, but it is ${show(text)}. Correct it.`);
  }
  if (quick < 0 && /^\s*[1-9]\d{0,2}\.000\s*$/.test(text)) {
    failAt(part, `${what} is ${show(text)}, which may mean ${value} or ${value}000. Write it without the point.`);
  }
  return value;
}

/** An exact duration of 0 or more. */
export function readTime(text: string, what: string, part: Located): Time {
  return exact(text) ??
    failAt(part, `${what} must be a number of 0 or more, such as 12 or 0.5, but it is ${show(text)}. Correct it.`);
}

const entriesSpent = new WeakMap<Source, number>();

/** Counts the entries that take more memory than their text: runs and fractions. */
function spendEntries(length: number, part: Located): void {
  const spent = (entriesSpent.get(part.source) ?? 0) + length;
  if (spent > FILE_LIMITS.entries) failAt(part, `The file passes the limit of ${FILE_LIMITS.entries} rates and times.`);
  entriesSpent.set(part.source, spent);
}

/** A number with its thousands set apart. */
const GROUPED = /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;

type ReadItem<T> = (text: string, what: string, part: Located) => T;

function readList<T>(text: string, what: string, part: Located, read: ReadItem<T>): (T | number)[] {
  if (text.length <= 24 && text.includes(",0") && GROUPED.test(text)) {
    failAt(
      part,
      `${what} is ${show(text)}, but a comma separates phases. Write ${
        text.replaceAll(",", "")
      }, or drop the leading zeros.`,
    );
  }
  const values: (T | number)[] = [];
  for (let start = 0, end = 0; start <= text.length; start = ++end) {
    while (end < text.length && text.charCodeAt(end) !== COMMA) end++;
    const quick = digits(text, start, end);
    if (quick >= 0 && values.length < FILE_LIMITS.phases) {
      values.push(quick);
      continue;
    }
    const item = text.slice(start, end);
    const star = item.indexOf("*");
    const length = star < 0 ? 1 : readCount(item.slice(0, star), `${what}: the run length`, part);
    if (values.length + length > FILE_LIMITS.phases) {
      failAt(part, `${what} passes the limit of ${FILE_LIMITS.phases} phases at ${show(item)}. Merge phases.`);
    }
    const value = read(item.slice(star + 1), what, part);
    spendEntries(length + (typeof value === "number" ? 0 : FILE_LIMITS.fractionWeight), part);
    for (let i = 0; i < length; i++) values.push(value);
  }
  return values.length > 0 ? values : failAt(part, `${what} lists no phase. Give at least one.`);
}

/** The rate of each phase. */
export function readRates(text: string, what: string, part: Located): number[] {
  return readList(text, what, part, readCount);
}

/** The time of each phase. */
export function readTimes(text: string, what: string, part: Located): Time[] {
  return readList(text, what, part, readTime);
}

/** The two parts of `initial;cyclic`. Without a semicolon, or with nothing before it, there is no initial part. */
export function splitInitial(text: string, part: Located): { initial?: string; cyclic: string } {
  const cut = text.indexOf(";");
  if (cut < 0) return { initial: undefined, cyclic: text };
  if (text.includes(";", cut + 1)) failAt(part, `${show(text)} has two semicolons. Separate phases with commas.`);
  return { initial: text.slice(0, cut).trim() || undefined, cyclic: text.slice(cut + 1) };
}

/** The two lists in one whose entries are `rate` or `rate:threshold`. Without a colon, there are no thresholds. */
export function splitThresholds(text: string | undefined): [rates: string | undefined, thresholds?: string] {
  if (!text?.includes(":")) return [text];
  const entries = text.split(",", FILE_LIMITS.phases + 1);
  const rates = entries.map((entry) => entry.split(":")[0]);
  const thresholds = entries.map((entry, i) =>
    entry === rates[i] ? entry : rates[i].slice(0, rates[i].indexOf("*") + 1) + entry.slice(rates[i].length + 1)
  );
  return [rates.join(","), thresholds.join(",")];
}

/** A lone entry as a plain value, which stands for every phase. */
export function loneOrAll<T>(values: T[]): T | T[] {
  return values.length === 1 ? values[0] : values;
}

/** `time` as an exact decimal, or `undefined` if it has none, like 1/3. */
export function decimalText(time: Time): string | undefined {
  if (typeof time === "number") return String(time);
  // A denominator with only the factors 2 and 5 divides a power of ten no higher than its number of bits.
  const places = time.den.toString(2).length;
  const scaled = time.num * 10n ** BigInt(places);
  if (scaled % time.den !== 0n) return undefined;
  const text = String(scaled / time.den).padStart(places + 1, "0");
  return `${text.slice(0, -places)}.${text.slice(-places)}`.replace(/\.?0+$/, "");
}
