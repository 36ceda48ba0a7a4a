/** Scenario expressions as users meet them. */
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { type Numeric, rational } from "../../math/rational.ts";
import { choiceOf, formatPattern, omegaOf, powerOf, sequenceOf, starOf } from "../../model/pattern.ts";
import { parsePattern } from "../../model/pattern_syntax.ts";
import type { Pattern } from "../../model/scenarios.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable } from "../display/displayable.ts";
import { scenariosEngine as engine } from "../engines.ts";

/** An expression, as text or as built. */
export type ExpressionLike = string | ScenarioExpression;

/** The values of the names in the counts of an expression's text, such as `{ W: 640 }`. */
export type ExpressionParameters = Readonly<Record<string, Numeric>>;

/** An immutable regular expression over the names of scenarios. `String()` gives its text. */
export class ScenarioExpression extends Displayable {
  /**
   * The plain data that analyses read.
   * @internal
   */
  readonly pattern: Pattern;

  /** Use {@link scenarioExpression}. */
  constructor(pattern: Pattern) {
    super();
    this.pattern = pattern;
  }

  /** This, and then each of `next` in turn. */
  followedBy(...next: ExpressionLike[]): ScenarioExpression {
    return new ScenarioExpression(sequenceOf(this.#with(next, "followedBy()"), "followedBy()"));
  }

  /** This or any one of `others`. */
  or(...others: ExpressionLike[]): ScenarioExpression {
    return new ScenarioExpression(choiceOf(this.#with(others, "or()"), "or()"));
  }

  /** This, `count` times. */
  power(count: number): ScenarioExpression {
    return new ScenarioExpression(powerOf(this.pattern, check.natural(count, "power(): the count"), "power()"));
  }

  /** This, any finite number of times from 0. */
  star(): ScenarioExpression {
    return new ScenarioExpression(starOf(this.pattern, "star()"));
  }

  /** This, for ever. */
  omega(): ScenarioExpression {
    return new ScenarioExpression(omegaOf(this.pattern, "omega()"));
  }

  /** The text, which {@link scenarioExpression} reads back. */
  override toString(): string {
    return formatPattern(this.pattern);
  }

  /** The expression as text, in the syntax that `expression()` reads. */
  toJSON(): string {
    return this.toString();
  }

  /** The syntax tree. */
  protected present(): Presentation {
    return engine.presentPattern(this.pattern);
  }

  #with(others: readonly unknown[], where: string): Pattern[] {
    return [this.pattern, ...others.map((other) => toPattern(other, where))];
  }
}

/** Accepts an {@link ExpressionLike}, and for a text its {@link ExpressionParameters}. */
export function toPattern(value: unknown, where: string, parameters?: unknown): Pattern {
  if (typeof value === "string") {
    return parsePattern(value, check.byName(rational)(parameters ?? {}, `${where}: the parameters`), where);
  }
  if (!(value instanceof ScenarioExpression)) {
    check.reject(value, `${where}: the expression`, 'a text such as "(a^2 b)^omega", or a scenarioExpression()');
  }
  if (parameters !== undefined) throw new UsageError(`${where}: only a text has parameters. Leave them out.`);
  return value.pattern;
}

/**
 * Reads a scenario expression (Alizadeh Ara et al. 2018), from which methods build larger ones.
 *
 * Names in a row are a sequence, `a + b` is a choice, `a^3` a power, `a*` any finite number, `a^omega` for ever, and
 * `()` nothing. A count may be arithmetic on `parameters`, as in `a^(2W + 2)`. Quote a name that holds such signs.
 *
 * @example
 * ```ts
 * import { scenarioExpression } from "@sluice/sluice";
 * const line = scenarioExpression("read^(W - 2)", { W: 8 }).followedBy("flush");
 * console.assert(String(line.power(4).omega()) === "((read^6 flush)^4)^omega");
 * ```
 */
export function scenarioExpression(text: string, parameters?: ExpressionParameters): ScenarioExpression {
  return new ScenarioExpression(toPattern(text, "scenarioExpression()", parameters));
}
