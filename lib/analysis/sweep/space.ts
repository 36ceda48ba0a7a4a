/** The points of a sweep: a grid of parameters, or a seeded sample of it. */
import * as check from "../../base/check.ts";
import { LimitError, UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Random } from "../../math/random.ts";
import { positiveRational, Rational, rational } from "../../math/rational.ts";

/** One value of a parameter. */
export type ParameterValue = number | bigint | string | boolean | Rational;

/** Evenly spaced numbers. Decimal steps do not drift. */
export interface ParameterRange {
  /** The first value. */
  readonly from: number;
  /** No value is larger. It is the last one if the steps reach it. */
  readonly to: number;
  /** The distance between values. Default 1. */
  readonly step?: number;
}

/** A parameter and its distinct values. */
export interface Dimension {
  readonly name: string;
  readonly values: readonly ParameterValue[];
}

/** For each dimension, the position of a value. */
export type Coordinates = readonly number[];

/** The points to evaluate, in the order of the grid: the last dimension changes fastest. */
export interface Space {
  readonly dimensions: readonly Dimension[];
  readonly points: readonly Coordinates[];
  /** Whether the points are only a part of the grid. */
  readonly sampled: boolean;
}

/** The columns that every row of a sweep has. */
export const FIXED_COLUMNS: readonly string[] = ["status", "reason"];

const MOST_POINTS = 1_000_000;

/** Whether `value` fits a cell of a table. */
export function isScalar(value: unknown): value is ParameterValue {
  return value instanceof Rational || ["number", "bigint", "string", "boolean"].includes(typeof value);
}

const parameterValue: check.Check<ParameterValue> = (value, where) =>
  isScalar(value) && !Number.isNaN(value) ? value : check.reject(
    value,
    where,
    "a number, a text, true or false",
    "To vary models or lists, sweep their names and look them up in the design function.",
  );

function rangeValues(value: unknown, where: string): number[] {
  const given = check.options(value, where, { from: rational, to: rational, step: positiveRational }, {
    min: "from",
    max: "to",
    by: "step",
  });
  const example = "{ from: 1, to: 8 }";
  const from = check.required(given.from, `${where}: from`, example);
  const to = check.required(given.to, `${where}: to`, example);
  const { step = Rational.ONE } = given;
  if (to.lt(from)) throw new UsageError(`${where} runs from ${from} down to ${to}. Swap them, or list the values.`);
  const length = Number(to.sub(from).div(step).floor()) + 1;
  if (length > MOST_POINTS) {
    throw new LimitError(`${where} has ${length} values, and the limit is ${MOST_POINTS}. Take a larger step.`);
  }
  return Array.from({ length }, (_, i) => Number(step.mul(i).add(from)));
}

const values: check.Check<ParameterValue[]> = (value, where) => {
  if (typeof value !== "object" || value === null || value instanceof Rational) {
    check.reject(value, where, "a list of values, or a range such as { from: 1, to: 8 }");
  }
  const listed = Symbol.iterator in value
    ? check.list(parameterValue, 1)([...value as Iterable<unknown>], where)
    : rangeValues(value, where);
  return [...new Map(listed.map((item) => [`${typeof item} ${item}`, item])).values()];
};

/** Accepts an object with a list or a range per parameter. A repeated value counts once. */
export const dimensions: check.Check<Dimension[]> = (value, where) => {
  const given = check.byName(values)(value, where);
  if (given.size === 0) throw new UsageError(`${where} are empty. Give at least one, as in { time: [1, 2, 3] }.`);
  const taken = FIXED_COLUMNS.find((name) => given.has(name));
  if (taken) throw new UsageError(`${where}: ${show(taken)} is a column of every sweep. Rename that parameter.`);
  return Array.from(given, ([name, values]) => ({ name, values }));
};

function gridPoint(sizes: readonly number[], index: number): Coordinates {
  const point = [...sizes];
  for (let d = sizes.length - 1; d >= 0; d--) [point[d], index] = [index % sizes[d], Math.floor(index / sizes[d])];
  return point;
}

function sample(sizes: readonly number[], count: number, seed: number): Coordinates[] {
  const [random, drawn] = [new Random(seed), new Map<string, Coordinates>()];
  while (drawn.size < count) {
    const point = sizes.map((size) => random.int(0, size - 1));
    drawn.set(point.join(), point);
  }
  return [...drawn.values()].sort((a, b) => {
    const d = a.findIndex((position, d) => position !== b[d]);
    return d < 0 ? 0 : a[d] - b[d];
  });
}

/** The whole grid, or `samples` distinct points drawn uniformly from it, however large it is. */
export function spaceOf(dimensions: readonly Dimension[], samples = Infinity, seed = 1): Space {
  const sizes = dimensions.map(({ values }) => values.length);
  const total = sizes.reduce((product, size) => product * size, 1);
  const length = Math.min(total, samples);
  if (length > MOST_POINTS) {
    throw new LimitError(
      `sweep(): ${length} points pass the limit of ${MOST_POINTS}. Draw some of them, as with { samples: 1000 }.`,
    );
  }
  const sampled = length < total;
  const points = sampled ? sample(sizes, length, seed) : Array.from({ length }, (_, i) => gridPoint(sizes, i));
  return { dimensions, points, sampled };
}

/** The values of the parameters at a point, by name. */
export function valuesAt(dimensions: readonly Dimension[], point: Coordinates): Record<string, ParameterValue> {
  return Object.fromEntries(dimensions.map(({ name, values }, d) => [name, values[point[d]]]));
}
