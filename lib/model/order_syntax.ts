/** Static orders as text, such as `a^2 (b c)^3`, and as arrays. */
import * as check from "../base/check.ts";
import { UsageError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import type { OrderTerm, StaticOrder } from "./mapping.ts";

/** An entry of an order given as an array: a name taken literally, or a name or an array with its count. */
export type OrderItem = string | readonly [string | readonly OrderItem[], number];

const MOST_NESTING = 64;
const BARE = /^[^\s,()^*"']+$/;
const TOKEN = /[\s,]*(?:([()*])|\^\s*([^\s,()^*"']*)|("(?:[^"\\]|\\.)*")|'([^']*)'|([^\s,()^*"']+)|(["']))/y;

function unquote(literal: string): string {
  try {
    return JSON.parse(literal);
  } catch {
    return literal.slice(1, -1);
  }
}

/** Reads an order. A last term followed by `*` is the loop, and what stands before it runs once. */
export function parseOrder(text: string, where: string): StaticOrder {
  const open: OrderTerm[][] = [[]];
  let [at, counted, starred] = [0, false, false];
  const fail = (problem: string): never => {
    throw new UsageError(`${where}: ${problem} at column ${at + 1} of ${show(text)}. Write it as in "a^2 (b c)^3".`);
  };
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [whole, sign, count, quoted, singleQuoted, bare, stray] = match;
    const terms = open[open.length - 1];
    at = match.index + whole.search(/[^\s,]/);
    if (starred) fail("nothing can follow the loop's *");
    if (stray) fail("a quote is never closed");
    if (count !== undefined) {
      if (terms.length === 0 || counted) fail("^ must follow a name or a bracket");
      if (!/^\d+$/.test(count) || !Number.isSafeInteger(+count) || +count < 1) fail("^ needs a whole number from 1");
      terms.push({ body: terms.pop()!.body, count: +count });
    } else if (sign === "*") {
      if (open.length > 1 || terms.length === 0) fail("* must follow the last term, outside all brackets");
      starred = true;
    } else if (sign === "(") {
      if (open.push([]) > MOST_NESTING) fail(`brackets nest deeper than ${MOST_NESTING}`);
    } else if (sign === ")") {
      if (open.length === 1 || terms.length === 0) fail(open.length === 1 ? "a ) has no (" : "brackets hold nothing");
      open[open.length - 2].push({ body: open.pop()!, count: 1 });
    } else terms.push({ body: bare ?? singleQuoted ?? unquote(quoted), count: 1 });
    counted = count !== undefined;
  }
  at = text.length;
  if (open.length > 1) fail("a ) is missing");
  const [terms] = open;
  if (terms.length === 0) fail("a name is missing");
  if (!starred) return { prefix: [], loop: terms };
  const last = terms.pop()!;
  return { prefix: terms, loop: last.count === 1 && typeof last.body !== "string" ? last.body : [last] };
}

function termsOfItems(items: unknown, where: string, depth: number): OrderTerm[] {
  if (depth > MOST_NESTING) throw new UsageError(`${where}: arrays nest deeper than ${MOST_NESTING}. Flatten them.`);
  return check.list((item, place): OrderTerm => {
    if (typeof item === "string") return { body: item, count: 1 };
    if (!Array.isArray(item) || item.length !== 2) check.reject(item, place, 'a name, or a pair such as ["a", 5]');
    const body = typeof item[0] === "string" ? item[0] : termsOfItems(item[0], `${place}[0]`, depth + 1);
    return { body, count: check.positive(item[1], `${place}: the count`) };
  }, 1)(items, where);
}

/** Accepts an order as text or as an array of {@link OrderItem}. */
export const anOrder: check.Check<StaticOrder> = (value, where) => {
  if (typeof value === "string") return parseOrder(value, where);
  if (!Array.isArray(value)) check.reject(value, where, 'a text such as "a^2 (b c)^3", or an array of names');
  return { prefix: [], loop: termsOfItems(value, where, 1) };
};

function formatTerms(terms: readonly OrderTerm[]): string {
  return terms.map(({ body, count }) => {
    const text = typeof body !== "string" ? `(${formatTerms(body)})` : BARE.test(body) ? body : JSON.stringify(body);
    return count === 1 ? text : `${text}^${count}`;
  }).join(" ");
}

/** The text that {@link parseOrder} reads back as the same order. */
export function formatOrder({ prefix, loop }: StaticOrder): string {
  return prefix.length === 0 ? formatTerms(loop) : `${formatTerms(prefix)} (${formatTerms(loop)})*`;
}
