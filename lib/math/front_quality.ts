/** How close one Pareto front comes to another. Every objective is 0 or more, and smaller is better. */
import { Rational } from "./rational.ts";

/** A front as one value per objective and point. */
export type Vectors = readonly (readonly Rational[])[];

/** The least factor by which `target` must grow for `point` to match it throughout; `null` if none does. */
function factor(point: readonly Rational[], target: readonly Rational[]): Rational | null {
  let most = Rational.ZERO;
  for (const [i, value] of point.entries()) {
    if (target[i].num === 0n && value.num !== 0n) return null;
    most = Rational.max(most, target[i].num === 0n ? 1 : value.div(target[i]));
  }
  return most;
}

/** Per point of `reference`, the least factor of any point of `front`; `undefined` if one of them has none. */
function nearest(front: Vectors, reference: Vectors): Rational[] | undefined {
  const factors: Rational[] = [];
  for (const target of reference) {
    const finite = front.flatMap((point) => factor(point, target) ?? []);
    if (finite.length === 0) return undefined;
    factors.push(finite.reduce((a, b) => Rational.min(a, b)));
  }
  return factors;
}

/** The multiplicative epsilon indicator of Zitzler et al. (2003). `reference` has a point. */
export function epsilonOf(front: Vectors, reference: Vectors): number {
  return Number(nearest(front, reference)?.reduce((a, b) => Rational.max(a, b)) ?? Infinity);
}

/** The average distance to the reference set, which has a point. */
export function averageDistance(front: Vectors, reference: Vectors): number {
  const gaps = nearest(front, reference)?.map((least) => Math.max(0, Number(least.sub(1))));
  return gaps ? gaps.reduce((total, gap) => total + gap) / gaps.length : Infinity;
}
