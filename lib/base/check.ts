/**
 * Run-time checks of arguments and options, since notebook cells are not type-checked.
 *
 * A check takes a value and a phrase for where it came from, and returns the value typed, or throws a `UsageError`.
 * Checks of lists and objects return copies, so a caller's later changes never reach a model.
 */
import { UsageError } from "./errors.ts";
import { listOf, show, suggest } from "./text.ts";

/** Validates `value`; `where` names it in the error, as in `actor "a": time`. */
export type Check<T> = (value: unknown, where: string) => T;

/** The options that a table of checks lets through. */
export type Checked<S> = { [K in keyof S]?: S[K] extends Check<infer T> ? T : never };

/** A result in the place of one of its own fields, as in `{ period: g.throughput() }`. */
function fieldMeant(value: unknown, where: string): string {
  const field = /: (\w+)$/.exec(where)?.[1];
  const isResult = typeof value === "object" && value !== null && "finding" in value;
  return field && isResult && field in value ? `Give its .${field}.` : "";
}

/** Throws the standard error for a value of the wrong kind. */
export function reject(value: unknown, where: string, expected: string, remedy = fieldMeant(value, where)): never {
  const found = value === undefined ? "but it is missing" : `but it is ${show(value)}`;
  throw new UsageError(`${where} must be ${expected}, ${found}.${remedy && ` ${remedy}`}`);
}

/** Accepts a name: any text that is not blank. */
export const name: Check<string> = (value, where) =>
  typeof value === "string" && value.trim() !== "" ? value : reject(value, where, "a text that is not empty");

/** Accepts any text. */
export const text: Check<string> = (value, where) => typeof value === "string" ? value : reject(value, where, "a text");

/** Accepts `true` and `false`. */
export const flag: Check<boolean> = (value, where) =>
  typeof value === "boolean" ? value : reject(value, where, "true or false");

/** Accepts a whole number from `least` to `most`, also as a `bigint`. */
export function whole(least = 0, most: number = Number.MAX_SAFE_INTEGER): Check<number> {
  const expected = most === Number.MAX_SAFE_INTEGER
    ? `a whole number of ${least} or more`
    : `a whole number from ${least} to ${most}`;
  return (value, where) => {
    const number = typeof value === "bigint" ? Number(value) : value;
    if (typeof number !== "number" || !Number.isInteger(number) || number < least) reject(value, where, expected);
    if (number > most) reject(value, where, `at most ${most}`);
    return number + 0;
  };
}

/** Accepts a whole number of 0 or more. */
export const natural: Check<number> = whole(0);

/** Accepts a whole number of 1 or more. */
export const positive: Check<number> = whole(1);

/** Accepts a number from `least` to `most`, both included. */
export function between(least: number, most: number): Check<number> {
  return (value, where) =>
    typeof value === "number" && value >= least && value <= most
      ? value
      : reject(value, where, most === Infinity ? `a number of ${least} or more` : `a number from ${least} to ${most}`);
}

/** Accepts a time limit in seconds; `Infinity` lifts it. */
export const seconds: Check<number> = (value, where) =>
  typeof value === "number" && value >= 0 ? value : reject(value, where, "a number of seconds, 0 or more");

/** Accepts what `check` accepts, and `Infinity`. */
export function orInfinity(check: Check<number>): Check<number> {
  return (value, where) => value === Infinity ? Infinity : check(value, where);
}

/** Accepts one of a few words. */
export function oneOf<const T extends string>(choices: readonly T[]): Check<T> {
  return (value, where) => {
    const choice = choices.find((candidate) => candidate === value);
    if (choice !== undefined) return choice;
    const hint = typeof value === "string" ? suggest(value, choices, "choices") : "";
    return reject(value, where, listOf(choices.map(show), 16, "or"), hint.startsWith("Did") ? hint : "");
  };
}

/** Accepts an array of at least `least` items that each pass `check`. */
export function list<T>(check: Check<T>, least = 0): Check<T[]> {
  return (value, where) => {
    if (!Array.isArray(value) || value.length < least) {
      reject(value, where, least > 0 ? `an array with ${least} or more entries` : "an array");
    }
    return Array.from(value, (item, index) => check(item, `${where}[${index}]`));
  };
}

/** Accepts one item, or an array of at least one, and keeps them apart. */
export function oneOrList<T>(check: Check<T>): Check<T | T[]> {
  const many = list(check, 1);
  return (value, where) => Array.isArray(value) ? many(value, where) : check(value, where);
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Accepts an object or a `Map` from names to values that pass `check`. */
export function byName<T>(check: Check<T>): Check<Map<string, T>> {
  return (value, where) => {
    if (!(value instanceof Map) && !isPlainObject(value)) reject(value, where, "an object with an entry per name");
    const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
    return new Map(entries.map(([key, item]) => [name(key, `${where}: a key`), check(item, `${where}[${show(key)}]`)]));
  };
}

/** Accepts a function. Only its being one can be checked. */
export function callback<T extends (...args: never[]) => unknown>(): Check<T> {
  return (value, where) => typeof value === "function" ? value as T : reject(value, where, "a function");
}

/** Words from other tools, for options that many calls have. */
const COMMON_ALIASES = new Map([
  ["timeout", "timeLimit"],
  ["maxTime", "timeLimit"],
  ["algo", "method"],
  ["algorithm", "method"],
  ["cores", "processors"],
]);

/**
 * Checks an options object against one check per key. The object and each option may be absent.
 *
 * `aliases` maps words that users bring from other tools to our option, for the error's suggestion only.
 */
export function options<S extends Record<string, Check<unknown>>>(
  given: unknown,
  where: string,
  checks: S,
  aliases: Readonly<Record<string, keyof S & string>> = {},
): Checked<S> {
  if (given === undefined) return {};
  if (!isPlainObject(given)) {
    const keys = Object.keys(checks);
    reject(given, `${where}: the options`, keys.length ? `an object such as { ${keys[0]}: ... }` : "absent");
  }
  const result: Record<string, unknown> = {};
  for (const key of Object.keys(given)) {
    if (!Object.hasOwn(checks, key)) {
      const meant = Object.hasOwn(aliases, key) ? aliases[key] : COMMON_ALIASES.get(key);
      const remedy = meant !== undefined && Object.hasOwn(checks, meant)
        ? `Did you mean ${show(meant)}?`
        : suggest(key, Object.keys(checks), "options");
      throw new UsageError(`${where}: unknown option ${show(key)}. ${remedy}`);
    }
    if (given[key] !== undefined) result[key] = checks[key](given[key], `${where}: ${key}`);
  }
  return result as Checked<S>;
}

/** Returns an option that may not be left out. `example` shows how to give it. */
export function required<T>(value: T | undefined, where: string, example: string): T {
  if (value === undefined) throw new UsageError(`${where} is missing. Give it as in ${example}.`);
  return value;
}
