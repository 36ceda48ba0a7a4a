/** Building scenario expressions, so that only well-formed ones exist, and writing them as text. */
import { LimitError, UsageError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import type { Pattern } from "./scenarios.ts";

/** The deepest nesting of an expression. */
export const MOST_NESTING = 200;
const MOST_TERMS = 100_000;

/** What is known of an expression without walking it. */
export interface Facts {
  /** Whether it allows the empty sequence. */
  readonly nullable: boolean;
  /** Whether its sequences never end. */
  readonly endless: boolean;
  readonly terms: number;
  readonly depth: number;
}

/** The sequence of no scenarios. */
export const EMPTY: Pattern = { kind: "sequence", parts: [] };

/** The words of the syntax, which a scenario of that name has to quote. */
const RESERVED: readonly string[] = ["ε", "ω"];

const known = new WeakMap<Pattern, Facts>([[EMPTY, { nullable: true, endless: false, terms: 1, depth: 1 }]]);

/** The facts of an expression that this file built. */
export function factsOf(pattern: Pattern): Facts {
  return known.get(pattern) ?? { nullable: false, endless: false, terms: 1, depth: 1 };
}

function made(pattern: Pattern, operands: readonly Pattern[], facts: Pick<Facts, "nullable" | "endless">): Pattern {
  let [terms, depth] = [1, 1];
  for (const operand of operands) {
    const joined = Number("parts" in pattern && operand.kind === pattern.kind);
    terms += factsOf(operand).terms - joined;
    depth = Math.max(depth, factsOf(operand).depth + 1 - joined);
  }
  if (terms > MOST_TERMS || depth > MOST_NESTING) {
    throw new LimitError(
      `A scenario expression has at most ${MOST_TERMS} terms in ${MOST_NESTING} levels. Write repetitions as powers.`,
    );
  }
  known.set(pattern, { ...facts, terms, depth });
  return pattern;
}

function joined(kind: "sequence" | "choice", operands: readonly Pattern[]): Pattern {
  let parts: Pattern[] = [];
  for (const operand of operands) {
    if (operand.kind === kind && operand !== EMPTY) parts = parts.concat(operand.parts);
    else parts.push(operand);
  }
  return { kind, parts };
}

function requireFinite(body: Pattern, action: string, where: string): void {
  if (!factsOf(body).endless) return;
  throw new UsageError(
    `${where}: ${show(formatPattern(body))} never ends, so ${action}. Put ^omega last and outermost.`,
  );
}

/** One after another. */
export function sequenceOf(given: readonly Pattern[], where: string): Pattern {
  const parts = given.filter((part) => part !== EMPTY);
  if (parts.length < 2) return parts[0] ?? EMPTY;
  for (const part of parts.slice(0, -1)) requireFinite(part, "nothing can follow it", where);
  const nullable = parts.every((part) => factsOf(part).nullable);
  return made(joined("sequence", parts), parts, { nullable, endless: factsOf(parts.at(-1)!).endless });
}

/** Any one of at least one. */
export function choiceOf(parts: readonly Pattern[], where: string): Pattern {
  if (parts.every((part) => part === parts[0])) return parts[0];
  const endless = parts.some((part) => factsOf(part).endless);
  const odd = parts.find((part) => factsOf(part).endless !== endless);
  if (odd) {
    throw new UsageError(
      `${where}: ${show(formatPattern(odd))} ends, but another side of the choice does not. ` +
        "Give all sides ^omega, or put brackets round the choice.",
    );
  }
  return made(joined("choice", parts), parts, { nullable: parts.some((part) => factsOf(part).nullable), endless });
}

/** `count` times. */
export function powerOf(body: Pattern, count: number, where: string): Pattern {
  requireFinite(body, "it cannot be repeated", where);
  if (count === 0 || body === EMPTY) return EMPTY;
  return count === 1 ? body : made({ kind: "power", body, count }, [body], factsOf(body));
}

/** Any finite number of times, 0 included. */
export function starOf(body: Pattern, where: string): Pattern {
  requireFinite(body, "it cannot be repeated", where);
  return body === EMPTY ? EMPTY : made({ kind: "star", body }, [body], { nullable: true, endless: false });
}

/** For ever. */
export function omegaOf(body: Pattern, where: string): Pattern {
  requireFinite(body, "it cannot be repeated", where);
  if (factsOf(body).nullable) {
    throw new UsageError(
      `${where}: ${show(formatPattern(body))} allows the empty sequence, which cannot be repeated for ever. ` +
        "Give it a scenario that always occurs.",
    );
  }
  return made({ kind: "omega", body }, [body], { nullable: false, endless: true });
}

/** The expressions directly inside one. */
export function operandsOf(pattern: Pattern): readonly Pattern[] {
  return "parts" in pattern ? pattern.parts : "body" in pattern ? [pattern.body] : [];
}

/** The names of the scenarios in an expression, by first appearance. */
export function scenariosIn(pattern: Pattern, names = new Set<string>()): Set<string> {
  if (pattern.kind === "scenario") names.add(pattern.name);
  for (const operand of operandsOf(pattern)) scenariosIn(operand, names);
  return names;
}

/** The text that reads back as the same expression. `within` is 1 inside a sequence, and 2 under a repetition. */
export function formatPattern(pattern: Pattern, within = 0): string {
  const bracketed = (text: string, level: number): string => within > level ? `(${text})` : text;
  switch (pattern.kind) {
    case "scenario": {
      const bare = /^[^\s()^*+|"']+$/.test(pattern.name) && !RESERVED.includes(pattern.name);
      return bare ? pattern.name : JSON.stringify(pattern.name);
    }
    case "sequence":
      if (pattern.parts.length === 0) return "()";
      return bracketed(pattern.parts.map((part) => formatPattern(part, 1)).join(" "), 1);
    case "choice":
      return bracketed(pattern.parts.map((part) => formatPattern(part)).join(" + "), 0);
    default: {
      const suffix = pattern.kind === "power" ? `^${pattern.count}` : pattern.kind === "star" ? "*" : "^omega";
      return bracketed(formatPattern(pattern.body, 2) + suffix, 1);
    }
  }
}
