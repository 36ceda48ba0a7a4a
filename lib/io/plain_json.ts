/** Results as values that `JSON.stringify` accepts. */
import { toCount } from "../math/integer.ts";
import { Rational } from "../math/rational.ts";

/** Any JSON value. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** A deep copy in which fractions, infinities and integers beyond 2^53 are exact texts, and maps are objects. */
export function toPlainJson(value: unknown): Json {
  if (typeof value === "bigint") return typeof toCount(value) === "number" ? Number(value) : String(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value !== "object" || value === null) return null;
  if (!(value instanceof Map) && Symbol.iterator in value) return Array.from(value as Iterable<unknown>, toPlainJson);
  const fraction = Rational.parse(value);
  if (fraction) return fraction.toJSON();
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  const present = entries.filter(([, item]) => item !== undefined);
  return Object.fromEntries(present.map(([key, item]) => [String(key), toPlainJson(item)]));
}
