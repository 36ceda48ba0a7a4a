/** Scenarios as matrices on one list of tokens, and their compaction (Alizadeh Ara et al. 2018, section 4). */
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { identity, type Matrix, maximum, power, product, selected } from "../../math/max_plus.ts";
import { Rational } from "../../math/rational.ts";
import { EMPTY, factsOf, formatPattern, operandsOf } from "../../model/pattern.ts";
import type { Pattern } from "../../model/scenarios.ts";
import { timedAsGiven } from "./execution.ts";
import type { Prepared } from "./prepare.ts";
import type { NamedMatrix, Paths } from "./timed.ts";
import type { Held } from "./unfold.ts";

/** A scenario, or a finite part of an expression whose sequences all have one reward. */
export interface Step {
  /** Square, on all tokens of the model. Those that the step lacks have no dependencies. */
  readonly matrix: Matrix;
  /** The same delays on fewer edges, where there is such a form. */
  readonly paths?: Paths;
  readonly reward: Rational;
}

/** An expression whose scenarios are the keys of `steps`: the texts of the parts that they stand for. */
export interface Compacted {
  readonly pattern: Pattern;
  readonly steps: ReadonlyMap<string, Step>;
}

/** The event of each of `tokens`, or -1. */
export function eventsOf(tokens: readonly string[], held: readonly Held[]): number[] {
  const events = new Map(held.map(({ name, event }) => [name, event]));
  return tokens.map((name) => events.get(name) ?? -1);
}

/** The step of each scenario of a live model. Discard them if `budget` has ended. */
export function scenarioSteps({ scenarios, tokens }: Prepared, budget?: Budget): Map<string, Step> {
  return new Map([...scenarios].map(([name, scenario]) => {
    const { unfolding, reward } = scenario;
    const [targets, sources] = [eventsOf(tokens, unfolding.after), eventsOf(tokens, unfolding.before)];
    return [name, { ...timedAsGiven(scenario, unfolding).square(targets, sources, budget), reward }];
  }));
}

/** The worst-case matrix of an expression without star and omega: products in reverse order, maxima and powers. */
function matrixOfPattern(pattern: Pattern, steps: ReadonlyMap<string, Step>, size: number, budget?: Budget): Matrix {
  if (pattern.kind === "scenario") return steps.get(pattern.name)!.matrix;
  if (pattern.kind === "power") return power(matrixOfPattern(pattern.body, steps, size, budget), pattern.count, budget);
  let result: Matrix | undefined;
  for (const operand of operandsOf(pattern)) {
    const next = matrixOfPattern(operand, steps, size, budget);
    result = !result ? next : pattern.kind === "choice" ? maximum(result, next) : product(next, result, budget);
  }
  return result ?? identity(size);
}

/** The reward that all sequences of the expression have, if they are finitely many. A choice counts if `choices`. */
function fixedReward(pattern: Pattern, steps: ReadonlyMap<string, Step>, choices: boolean): Rational | undefined {
  if (pattern.kind === "scenario") return steps.get(pattern.name)!.reward;
  if (pattern.kind === "power") return fixedReward(pattern.body, steps, true)?.mul(pattern.count);
  if (pattern.kind !== "sequence" && !(pattern.kind === "choice" && choices)) return undefined;
  const rewards = pattern.parts.map((part) => fixedReward(part, steps, choices));
  if (!rewards.every((reward) => reward !== undefined)) return undefined;
  if (pattern.kind === "sequence") return Rational.sum(rewards);
  return rewards.every((reward) => reward.eq(rewards[0])) ? rewards[0] : undefined;
}

/**
 * Merges every largest part that has a fixed reward into one step. Without `choices`, a choice is merged only under a
 * power, so that a critical cycle still tells which side it takes. Discard the result if `budget` has ended.
 */
export function compact(
  whole: Pattern,
  steps: ReadonlyMap<string, Step>,
  size: number,
  choices: boolean,
  budget?: Budget,
): Compacted {
  const merged = new Map<string, Step>();
  const rewardOf = (part: Pattern) => fixedReward(part, steps, choices);
  const merge = (pattern: Pattern, reward: Rational): Pattern => {
    if (pattern === EMPTY) return pattern;
    const name = formatPattern(pattern);
    const own = pattern.kind === "scenario" ? steps.get(pattern.name) : merged.get(name);
    merged.set(name, own ?? { reward, matrix: matrixOfPattern(pattern, steps, size, budget) });
    return { kind: "scenario", name };
  };
  const visit = (pattern: Pattern): Pattern => {
    const reward = rewardOf(pattern);
    if (reward) return merge(pattern, reward);
    if (!("parts" in pattern)) return "body" in pattern ? { ...pattern, body: visit(pattern.body) } : pattern;
    // In a sequence neighbours merge, and in a choice the sides with one reward.
    let run = 0;
    const groups = Map.groupBy(pattern.parts, (part, i) => {
      const own = rewardOf(part);
      if (pattern.kind === "choice") return own && choices ? String(own) : i;
      return own ? run : (run += 2) - 1;
    });
    const parts = [...groups.values()].map((group) =>
      visit(group.length > 1 ? { ...pattern, parts: group } : group[0])
    );
    return { ...pattern, parts };
  };
  return { pattern: visit(whole), steps: merged };
}

/** The matrix of the expression of a live model, on the tokens that it starts and ends with. */
export function expressionMatrix(prepared: Prepared, pattern: Pattern, where: string): NamedMatrix {
  const repeats = (part: Pattern): boolean =>
    part.kind === "star" || part.kind === "omega" || operandsOf(part).some(repeats);
  const name = formatPattern(pattern);
  if (repeats(pattern)) {
    throw new ModelError(`${where}: ${show(name)} has sequences of any length, so no matrix. Leave out * and ^omega.`);
  }
  const { tokens, scenarios } = prepared;
  const outermost = (part: Pattern, end: "before" | "after"): string[] => {
    if (part.kind === "scenario") return scenarios.get(part.name)!.unfolding[end].map((token) => token.name);
    const operands = operandsOf(part);
    const candidates = part.kind !== "sequence" ? operands : end === "before" ? operands : operands.toReversed();
    const decisive = part.kind === "sequence" ? candidates.findIndex((next) => !factsOf(next).nullable) : -1;
    return candidates.slice(0, decisive + 1 || undefined).flatMap((next) => outermost(next, end));
  };
  const positions = (end: "before" | "after"): number[] => {
    const present = new Set(outermost(pattern, end));
    return [...tokens.keys()].filter((i) => present.has(tokens[i]));
  };
  const [rows, columns] = [positions("after"), positions("before")];
  const matrix = selected(matrixOfPattern(pattern, scenarioSteps(prepared), tokens.length), rows, columns);
  return { name, matrix, rowNames: rows.map((i) => tokens[i]), columnNames: columns.map((j) => tokens[j]) };
}
