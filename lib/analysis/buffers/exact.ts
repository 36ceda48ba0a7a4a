/** The exact search: the cheapest levels that no known cycle rules out are tried, until they meet the goal. */
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import { Cover } from "./cover.ts";
import { type Goal, meets } from "./cut.ts";
import type { Explorer } from "./explorer.ts";
import { Lifter } from "./lift.ts";
import type { Levels } from "./problem.ts";

/** The stretch of a front that is wanted. */
export interface Stretch {
  /** What its first point meets. */
  readonly goal: Goal;
  /** The shortest period of any levels. */
  readonly best: Rational;
  readonly maxCost: number;
  readonly maxPoints: number;
}

/** Settles a front point by point, from small to large. It can be stopped and taken up again. */
export class ExactSearch {
  /** What the next point must meet. */
  goal: Goal;
  /** No later point is wanted that costs more. */
  maxCost: number;
  readonly #explorer: Explorer;
  readonly #stretch: Stretch;
  readonly #cover: Cover;
  readonly #lifter = new Lifter();
  #knownCuts = 0;
  #points = 0;
  #lastCost = -1;

  constructor(explorer: Explorer, stretch: Stretch) {
    [this.#explorer, this.#stretch] = [explorer, stretch];
    [this.goal, this.maxCost] = [stretch.goal, stretch.maxCost];
    this.#cover = new Cover(explorer.costs, explorer.top);
  }

  /** Meeting {@link ExactSearch.goal} costs at least this, so the explorer's trials below it are Pareto points. */
  get bound(): number {
    return this.#cover.bound;
  }

  /** Whether the stretch was finished within the budget. */
  run(budget: Budget): boolean {
    const [explorer, cover] = [this.#explorer, this.#cover];
    cover.aim(this.goal);
    while (true) {
      cover.add(explorer.cuts.slice(this.#knownCuts));
      this.#knownCuts = explorer.cuts.length;
      const known = explorer.cheapestFor(this.goal);
      const levels = cover.cheapest(budget, Math.min(this.maxCost, (known?.cost ?? Infinity) - 1));
      if (levels === undefined || (levels && !this.#try(levels, budget))) return false;
      if (levels) continue;
      if (!known || known.cost > this.maxCost) return true;
      // Other levels of the same cost may be faster still, so the search goes on at that cost.
      if (known.cost > this.#lastCost && ++this.#points >= this.#stretch.maxPoints) this.maxCost = known.cost;
      this.#lastCost = known.cost;
      if (known.period.le(this.#stretch.best)) {
        this.maxCost = known.cost;
        return true;
      }
      cover.aim(this.goal = { period: known.period, strict: true });
    }
  }

  #try(levels: Levels, budget: Budget): boolean {
    const probe = this.#explorer.probe(levels, this.goal, budget);
    if (probe && !meets(probe.period, this.goal)) this.#lifter.failed(this.#explorer, levels, this.goal, budget);
    return probe !== undefined;
  }
}
