/** Evaluating parameter expressions: exactly, until a function such as `sqrt` leaves the fractions. */
import { type Check, reject } from "../base/check.ts";
import { ModelError } from "../base/errors.ts";
import { listOf, show } from "../base/text.ts";
import { Rational } from "../math/rational.ts";
import { parseExpression, type Syntax } from "./expression.ts";
import { FUNCTIONS, OPERATORS, truth, type Value } from "./expression_functions.ts";

/** A quantity as a model stores it: a safe integer, or the text of an expression. */
export type Amount = number | string;

/** Gives the value of a name. */
export type Lookup = (name: string) => Value;

/** Accepts a number or an expression that parses. */
export const amount: Check<Amount> = (value, where) => {
  if (typeof value === "string") {
    parseExpression(value, where);
    return value;
  }
  const exact = Rational.parse(value) ?? reject(value, where, 'a number, or an expression such as "2*N"');
  if (exact.den === 1n && Number.isSafeInteger(Number(exact))) return Number(exact);
  return String(typeof value === "number" && exact.den !== 1n ? value : exact);
};

/** The names that `quantity` reads. */
export function namesIn(quantity: Amount | undefined): readonly string[] {
  return typeof quantity === "string" ? parseExpression(quantity).names : [];
}

function isDefined(value: Value): boolean {
  return typeof value !== "number" || Number.isFinite(value);
}

function valueOf(syntax: Syntax, lookup: Lookup): Value {
  if ("number" in syntax) return syntax.number;
  if ("name" in syntax) return lookup(syntax.name);
  const { call, operands } = syntax;
  const first = valueOf(operands[0], lookup);
  if (!isDefined(first)) return first;
  const holds = Number(first) !== 0;
  // The branch that is not taken may well divide by zero.
  if (call === "if") return valueOf(operands[holds ? 1 : 2], lookup);
  if (call === "&&" || call === "||") {
    const decisive = holds === (call === "||") ? first : valueOf(operands[1], lookup);
    return isDefined(decisive) ? truth(Number(decisive) !== 0) : decisive;
  }
  const rest = operands.slice(1).map((operand) => valueOf(operand, lookup));
  return rest.every(isDefined) ? (OPERATORS.get(call) ?? FUNCTIONS.get(call))!.apply(first, ...rest) : NaN;
}

/** `"N/2" (with N = 3)`, for an error message. */
export function explain(quantity: Amount, lookup: Lookup): string {
  const values = namesIn(quantity).map((name) => `${name} = ${lookup(name)}`);
  return values.length === 0 ? show(quantity) : `${show(quantity)} (with ${listOf(values)})`;
}

/** The value of `quantity`. `where` names its place in the error if it has none. */
export function evaluate(quantity: Amount, lookup: Lookup, where: () => string): Value {
  if (typeof quantity === "number") return Rational.of(quantity);
  const value = valueOf(parseExpression(quantity).syntax, lookup);
  if (isDefined(value)) return value;
  throw new ModelError(
    `${where()} ${explain(quantity, lookup)} has no finite value. Look for a division by zero or a huge power.`,
  );
}

/** The value of `quantity` as a count of tokens or bytes. */
export function evaluateCount(quantity: Amount, lookup: Lookup, where: () => string): number {
  if (typeof quantity === "number" && quantity >= 0) return quantity;
  const value = evaluate(quantity, lookup, where);
  const whole = typeof value !== "number" && value.den === 1n;
  if (whole && value.num >= 0n && Number.isSafeInteger(Number(value))) return Number(value);
  const remedy = whole ? "Keep it from 0 to 2^53." : "Change the parameters, or round it with floor() or ceil().";
  throw new ModelError(
    `${where()} ${explain(quantity, lookup)} is ${value}, but must be a whole number of 0 or more. ${remedy}`,
  );
}
