/** Checks a Pareto set of a sweep against its definition. */
import { confirm } from "../../base/errors.ts";
import { candidates, cellOf, compareQuantities, type DesignPoint, type Goal } from "./readings.ts";

/** Every candidate must be matched or beaten by a point of `front`, and no point of `front` by another. */
export function verifyPareto(
  points: readonly DesignPoint[],
  goals: readonly Goal[],
  front: readonly DesignPoint[],
): void {
  const asGood = (a: DesignPoint, b: DesignPoint): boolean =>
    goals.every(({ column, maximise }) => {
      const order = compareQuantities(cellOf(a, column), cellOf(b, column));
      return maximise ? order >= 0 : order <= 0;
    });
  const all = new Set(candidates(points, goals));
  for (const point of front) {
    confirm(all.has(point), "the set holds a point that failed, or that is not of the sweep.");
    confirm(!front.some((other) => other !== point && asGood(other, point)), "one point of the set covers another.");
  }
  for (const point of all) confirm(front.some((best) => asGood(best, point)), "the set lacks an unbeaten point.");
}
