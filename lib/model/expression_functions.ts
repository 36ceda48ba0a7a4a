/** The operators and functions of parameter expressions, which include those that PREESM applications use. */
import { bigGcd } from "../math/integer.ts";
import { Rational } from "../math/rational.ts";

/** An exact fraction, or a double once a function such as `ln` has left the fractions. `NaN` is undefined. */
export type Value = Rational | number;

/** A function with the least and the most operands that it takes. */
export interface Operation {
  readonly arity: readonly [number, number];
  readonly apply: (...operands: Value[]) => Value;
}

/** Values longer than this many bits count as overflow, so that `9^9^9` fails at once. */
const MOST_BITS = 4096;

function bits({ num, den }: Rational): number {
  return 4 * Math.max(num.toString(16).length, den.toString(16).length);
}

function fromDouble(value: number): Value {
  return Number.isSafeInteger(value) ? Rational.of(value) : value;
}

function inexact(apply: (...operands: number[]) => number, operands = 1): Operation {
  return { arity: [operands, operands], apply: (...values) => fromDouble(apply(...values.map(Number))) };
}

function unary(exact: (a: Rational) => Value, rounded: (a: number) => number): Operation {
  return { arity: [1, 1], apply: (a) => typeof a === "number" ? fromDouble(rounded(a)) : exact(a) };
}

function binary(exact: (a: Rational, b: Rational) => Value, rounded: (a: number, b: number) => number): Operation {
  const apply = (a: Value, b: Value): Value => {
    if (typeof a === "number" || typeof b === "number") return fromDouble(rounded(Number(a), Number(b)));
    const result = exact(a, b);
    return typeof result !== "number" && bits(result) > MOST_BITS ? Infinity : result;
  };
  return { arity: [2, 2], apply };
}

function order(a: Value, b: Value): number {
  return typeof a === "number" || typeof b === "number" ? Math.sign(Number(a) - Number(b)) : a.compare(b);
}

/** 1 or 0. */
export function truth(holds: boolean): Value {
  return holds ? Rational.ONE : Rational.ZERO;
}

function comparison(holds: (sign: number) => boolean): Operation {
  return { arity: [2, 2], apply: (a, b) => truth(holds(order(a, b))) };
}

function extreme(sign: number): Operation {
  return { arity: [1, Infinity], apply: (...values) => values.reduce((a, b) => order(b, a) === sign ? b : a) };
}

function onWholes(apply: (a: bigint, b: bigint) => bigint | undefined): Operation {
  return binary((a, b) => {
    const result = a.den === 1n && b.den === 1n ? apply(a.num, b.num) : undefined;
    return result === undefined ? NaN : Rational.of(result);
  }, () => NaN);
}

const add = binary((a, b) => a.add(b), (a, b) => a + b);
const subtract = binary((a, b) => a.sub(b), (a, b) => a - b);
const multiply = binary((a, b) => a.mul(b), (a, b) => a * b);
const divide = binary((a, b) => b.num === 0n ? NaN : a.div(b), (a, b) => a / b);
const remainder = binary(
  (a, b) => b.num === 0n ? NaN : a.sub(b.mul(a.div(b).floor())),
  (a, b) => a - b * Math.floor(a / b),
);
const power = binary((a, b) => {
  const exponent = b.num < 0n ? -b.num : b.num;
  if (b.den !== 1n || bits(a) * Number(exponent) > 4 * MOST_BITS) return fromDouble(Number(a) ** Number(b));
  const [num, den] = [a.num ** exponent, a.den ** exponent];
  return b.num >= 0n ? Rational.of(num, den) : num === 0n ? NaN : Rational.of(den, num);
}, Math.pow);

function geometricSum(first: Value, ratio: Value, terms: Value): Value {
  if (order(ratio, Rational.ONE) === 0) return multiply.apply(first, terms);
  const scaled = multiply.apply(first, subtract.apply(Rational.ONE, power.apply(ratio, terms)));
  return divide.apply(scaled, subtract.apply(Rational.ONE, ratio));
}

function timesDivided(base: bigint, value: bigint): bigint | undefined {
  if (base < 2n || value === 0n) return undefined;
  let count = 0n;
  for (; value % base === 0n; value /= base) count++;
  return count;
}

/** The binary operators, and the minus sign as "neg". `&&` and `||` are evaluated lazily, and are not here. */
export const OPERATORS: ReadonlyMap<string, Operation> = new Map(Object.entries({
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  "%": remainder,
  "^": power,
  "<": comparison((sign) => sign < 0),
  "<=": comparison((sign) => sign <= 0),
  ">": comparison((sign) => sign > 0),
  ">=": comparison((sign) => sign >= 0),
  "==": comparison((sign) => sign === 0),
  "!=": comparison((sign) => sign !== 0),
  neg: unary((a) => a.neg(), (a) => -a),
}));

const ROUNDED = ["sqrt", "exp", "log2", "log10", "sin", "cos", "tan", "asin", "acos", "atan"] as const;

/** The functions by name. */
export const FUNCTIONS: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ["if", { arity: [3, 3], apply: (condition, yes, no) => Number(condition) !== 0 ? yes : no }],
  ["floor", unary((a) => Rational.of(a.floor()), Math.floor)],
  ["ceil", unary((a) => Rational.of(a.ceil()), Math.ceil)],
  ["round", unary((a) => Rational.of(a.add("1/2").floor()), Math.round)],
  ["abs", unary((a) => a.num < 0n ? a.neg() : a, Math.abs)],
  ["min", extreme(-1)],
  ["max", extreme(1)],
  ["mod", remainder],
  ["pow", power],
  ["gcd", onWholes(bigGcd)],
  ["lcm", onWholes((a, b) => a * b === 0n ? 0n : a * b / bigGcd(a, b))],
  ["not", { arity: [1, 1], apply: (a) => truth(Number(a) === 0) }],
  ["geo_sum", { arity: [3, 3], apply: geometricSum }],
  ["pow_div_max", onWholes(timesDivided)],
  ["ln", inexact(Math.log)],
  ["log", inexact(Math.log10)],
  ...ROUNDED.map((name): [string, Operation] => [name, inexact(Math[name])]),
]);
