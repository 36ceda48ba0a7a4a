/** Comparing Pareto fronts. */
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { averageDistance, epsilonOf, type Vectors } from "../../math/front_quality.ts";
import { nonNegativeRational, type Numeric, Rational } from "../../math/rational.ts";
import { BufferFront } from "../buffers/result.ts";
import { ResourceFront } from "./results.ts";

/** A resource front, a buffer front, or points as arrays of objectives to minimise, the period first. */
export type ComparableFront = ResourceFront | BufferFront | readonly (readonly Numeric[])[];

/** The points, and what follows the period in each, where that is known. */
interface Objectives {
  readonly vectors: Vectors;
  readonly names?: readonly string[];
  readonly unit?: string;
}

/** `order` is that of the other front's pools, which is taken if they are the same. */
function objectivesOf(value: unknown, where: string, order?: readonly string[]): Objectives {
  if (value instanceof BufferFront) {
    return { vectors: value.points.map(({ period, size }) => [period, Rational.of(size)]), unit: value.unit };
  }
  if (value instanceof ResourceFront) {
    const own = Object.keys(value.grid);
    const names = order?.length === own.length && order.every((name) => own.includes(name)) ? order : own;
    const vectors = value.points.map((
      { period, capacities },
    ) => [period, ...names.map((name) => Rational.of(capacities[name]))]);
    return { vectors, names: vectors.length > 0 ? names : undefined };
  }
  if (!Array.isArray(value)) check.reject(value, where, "a result of front() or bufferFront(), or an array of points");
  return { vectors: check.list(check.list(nonNegativeRational, 1))(value, where) };
}

function comparable(front: unknown, reference: unknown, where: string): [Vectors, Vectors] {
  const first = objectivesOf(front, `${where}: the front`);
  const second = objectivesOf(reference, `${where}: the reference`, first.names);
  const refuse = (problem: string): never => {
    throw new UsageError(`${where}: ${problem}`);
  };
  if (second.vectors.length === 0) refuse("the reference has no points. Compare with a front that has some.");
  if (first.names && second.names && first.names !== second.names) {
    const [ours, theirs] = [first.names, second.names].map((names) => listOf(names.map(show)));
    refuse(`the front sizes ${ours}, but the reference ${theirs}. Compare fronts of the same pools.`);
  }
  if (first.unit && second.unit && first.unit !== second.unit) {
    refuse(`the front counts ${first.unit}, but the reference ${second.unit}. Give both the same unit.`);
  }
  const lengths = new Set(first.vectors.concat(second.vectors).map(({ length }) => length));
  if (lengths.size > 1) refuse(`the points have ${listOf([...lengths].map(String))} objectives. Give all the same.`);
  return [first.vectors, second.vectors];
}

/**
 * The least factor by which the objectives of `reference` must grow until `front` matches each of its points (Zitzler
 * et al. 2003). Above 1, the reference has a point that the front misses; `Infinity` if no factor does. It is computed
 * exactly and then rounded to a double, in O(points × points × objectives).
 *
 * @example
 * ```ts
 * import { epsilonIndicator } from "@sluice/sluice";
 * console.assert(epsilonIndicator([[8, 5]], [[8, 5], [4, 9]]) === 2);
 * ```
 */
export function epsilonIndicator(front: ComparableFront, reference: ComparableFront): number {
  return epsilonOf(...comparable(front, reference, "epsilonIndicator()"));
}

/**
 * The average distance to the reference set (ADRS), as Yang et al. (2011) use it: for each point of `reference`, the
 * worst relative gap of the nearest point of `front`, averaged. 0 if the front matches all. O(points × points × objectives).
 *
 * @example
 * ```ts
 * import { adrs } from "@sluice/sluice";
 * console.assert(adrs([[8, 5]], [[8, 5], [4, 9]]) === 0.5);
 * ```
 */
export function adrs(front: ComparableFront, reference: ComparableFront): number {
  return averageDistance(...comparable(front, reference, "adrs()"));
}
