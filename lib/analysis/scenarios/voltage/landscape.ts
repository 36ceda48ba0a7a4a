/** The energy and the slow cycles over the levels of two parameters. */
import { Budget } from "../../../math/budget.ts";
import type { Rational } from "../../../math/rational.ts";
import type { CycleExpression, Parametric, Point } from "./parametric.ts";
import { type Goal, LevelSearch } from "./search.ts";

/** The energy at one pair of levels, and the cycle that is too slow there, if any is. */
export interface LandscapeCell {
  readonly x: Rational;
  readonly y: Rational;
  readonly energy: number;
  readonly tooSlow?: CycleExpression;
}

/** Varies the parameters `x` and `y` of a point. */
export function landscape(parametric: Parametric, goal: Goal, around: Point, x: number, y: number): LandscapeCell[] {
  const search = new LevelSearch(parametric, goal, Budget.unlimited());
  return parametric.levels[x].flatMap((across, i) =>
    parametric.levels[y].map((up, j) => {
      const point = around.with(x, i).with(y, j);
      return { x: across, y: up, energy: search.energy(point), tooSlow: search.slowCycle(point) };
    })
  );
}
