/** The search for levels that meet a period with little energy: the paper's heuristic, and the optimum. */
import type { Budget } from "../../../math/budget.ts";
import { bigLcm } from "../../../math/integer.ts";
import { toStamp } from "../../../math/max_plus.ts";
import { Rational } from "../../../math/rational.ts";
import { cheapestPoint, type Cut } from "./cheapest.ts";
import { energiesOf, type EnergyModel } from "./energy.ts";
import type { CycleExpression, Parametric, Point } from "./parametric.ts";

/** What to search for. */
export interface Goal {
  readonly period: Rational;
  readonly energy: EnergyModel;
  readonly shares: ReadonlyMap<string, number>;
  /** What resolving a cycle minimises: the energy of all work, or of the cycle's own. */
  readonly weights: "workload" | "cycle";
  readonly ties: "first" | "last";
}

/** One cycle that was too slow, and the point that resolved it. */
export interface Move {
  readonly repetition: number;
  readonly cycle: CycleExpression;
  readonly from: Point;
  readonly to: Point;
}

/** Searches on a model that meets the period at its fastest levels. Points are `undefined` if the budget ends. */
export class LevelSearch {
  /** The cycles that the heuristic has resolved. */
  readonly moves: Move[] = [];
  /** No point that meets the period takes less energy. */
  lowerBound: number;
  readonly #costs: number[][];
  /** The cheapest level of each parameter. A slower one would be worse in both time and energy. */
  readonly #ceiling: Point;

  constructor(readonly parametric: Parametric, readonly goal: Goal, readonly budget: Budget) {
    const { mapped } = parametric;
    const uses = [...mapped.scenarios.keys()].flatMap((scenario) =>
      mapped.hosts.map((_, host) => ({ scenario, host }))
    );
    this.#costs = this.#costsOf(uses.map((use) => ({ ...use, share: goal.shares.get(use.scenario)! })));
    this.#ceiling = this.#costs.map((costs) => costs.lastIndexOf(costs.reduce((a, b) => Math.min(a, b))));
    this.lowerBound = this.energy(this.#ceiling);
  }

  /** The mean energy per execution of a scenario. */
  energy(point: Point): number {
    return point.reduce((total, level, parameter) => total + this.#costs[parameter][level], 0);
  }

  /** Algorithm 1 of Damavandpeyma et al. (2013): resolve two cycles, keep only what the second changed, and repeat. */
  heuristic(): Point | undefined {
    for (let [start, repetition] = [this.#ceiling, 1];; repetition++) {
      const first = this.#resolve(start, repetition);
      if (!first || first === start) return first;
      const second = this.#resolve(first, repetition);
      if (!second || second === first) return second;
      start = start.map((level, parameter) => first[parameter] === second[parameter] ? level : second[parameter]);
    }
  }

  /** The optimum, which is `known` or a cheaper point. Cycles join the knapsack as its solutions break them. */
  optimum(known: Point): Point | undefined {
    const cuts = this.moves.map(({ cycle }) => this.#cut(cycle));
    const problem = { cuts, costs: this.#costs, ceiling: this.#ceiling, ties: this.goal.ties };
    while (!this.budget.spent()) {
      const point = cheapestPoint(problem, this.budget, this.energy(known));
      if (point === undefined) break;
      this.lowerBound = this.energy(point ?? known);
      const cycle = point && this.slowCycle(point);
      if (!cycle) return point ?? known;
      cuts.push(this.#cut(cycle));
    }
    return undefined;
  }

  /** The critical cycle of a point, if it breaks the period. */
  slowCycle(point: Point): CycleExpression | undefined {
    const worst = this.parametric.worst(point);
    return worst.period?.le(this.goal.period) ? undefined : this.parametric.expression(point, worst);
  }

  /** The cheapest point, nowhere slower than `from`, that fits its critical cycle; `from` itself if that fits. */
  #resolve(from: Point, repetition: number): Point | undefined {
    const cycle = this.slowCycle(from);
    if (!cycle) return from;
    if (this.budget.spent()) return undefined;
    const costs = this.goal.weights === "workload" ? this.#costs : this.#costsOf(this.#usesOf(cycle));
    const to = cheapestPoint({ cuts: [this.#cut(cycle)], costs, ceiling: from, ties: this.goal.ties }, this.budget);
    if (to) this.moves.push({ repetition, cycle, from, to });
    return to ?? undefined;
  }

  #usesOf({ terms }: CycleExpression) {
    return terms.map(({ scenario, processor, coefficient }) => {
      const host = this.parametric.mapped.hosts.findIndex(({ name }) => name === processor);
      return { scenario, host, work: coefficient, share: 1 };
    });
  }

  #costsOf(uses: readonly { scenario: string; host: number; work?: Rational; share: number }[]): number[][] {
    const costs = this.parametric.levels.map((levels) => levels.map(() => 0));
    for (const { scenario, host, work, share } of uses) {
      const own = costs[this.parametric.parameter(scenario, host)];
      energiesOf(this.parametric.mapped, this.goal.energy, scenario, host, work)
        .forEach((energy, level) => own[level] += share * energy);
    }
    return costs;
  }

  #cut(cycle: CycleExpression): Cut {
    const { levels } = this.parametric;
    const uses = Map.groupBy(this.#usesOf(cycle), ({ scenario, host }) => this.parametric.parameter(scenario, host));
    let slack = this.goal.period.mul(cycle.reward).sub(cycle.constant);
    const extra = [...uses].map(([parameter, own]) => {
      const [work, [fastest]] = [Rational.sum(own.map((use) => use.work)), levels[parameter]];
      slack = slack.sub(work.mul(fastest));
      return { parameter, times: levels[parameter].map((level) => work.mul(level.sub(fastest))) };
    });
    const scale = extra.flatMap(({ times }) => times).reduce((common, { den }) => bigLcm(common, den), slack.den);
    return {
      extra: new Map(extra.map(({ parameter, times }) => [parameter, times.map((time) => toStamp(time, scale))])),
      slack: toStamp(slack, scale),
    };
  }
}
