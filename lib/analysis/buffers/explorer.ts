/** What a buffer search has learnt so far: the best distributions, and the cuts. */
import type { Budget } from "../../math/budget.ts";
import { minimise, ParetoSet } from "../../math/pareto.ts";
import type { Rational } from "../../math/rational.ts";
import type { Iteration } from "../consistency/balance.ts";
import { Bottleneck } from "./bottleneck.ts";
import { Box } from "./box.ts";
import { type Cut, type Goal, meets } from "./cut.ts";
import { type Probe, Prober } from "./prober.ts";
import { type Levels, type SizingProblem, topLevel } from "./problem.ts";

/** Levels whose period is known. Their cost is their size minus that of level 0. */
export interface Trial {
  readonly levels: Levels;
  readonly cost: number;
  readonly period: Rational;
}

/** Shared by the exact and the greedy search, so that each gains from the other. All weights must be positive. */
export class Explorer {
  /** The size of one step, per buffer. */
  readonly costs: Float64Array;
  /** The highest level, per buffer. */
  readonly top: Levels;
  readonly cuts: Cut[];
  readonly #prober: Prober;
  readonly #best = new ParetoSet<Trial>([minimise((trial) => trial.cost), (a, b) => a.period.compare(b.period)]);
  readonly #bottleneck: Bottleneck;

  constructor(readonly problem: SizingProblem, readonly iteration: Iteration) {
    this.costs = Float64Array.from(problem.buffers, ({ weight, step }) => weight * step);
    this.top = Float64Array.from(problem.buffers, topLevel);
    this.#prober = new Prober(problem, iteration);
    this.#bottleneck = new Bottleneck(problem, iteration);
    this.cuts = this.#prober.pairCuts();
  }

  /** The trials that no other one beats, by rising cost. */
  get trials(): readonly Trial[] {
    return this.#best.items;
  }

  /** The cheapest trial that meets the goal. */
  cheapestFor(goal: Goal): Trial | undefined {
    const { trials } = this;
    let [low, high] = [0, trials.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (meets(trials[middle].period, goal)) high = middle;
      else low = middle + 1;
    }
    return trials[low];
  }

  /**
   * Tries `levels`, and keeps what that shows. If they miss the goal, the period may be a lower bound only.
   * `undefined` if the budget ends first.
   */
  probe(levels: Levels, goal: Goal, budget: Budget): Probe | undefined {
    if (budget.spent()) return undefined;
    const relaxed = this.#bottleneck.prober?.probe(levels, budget);
    const refuted = relaxed && !meets(relaxed.period, goal);
    const probe = refuted ? relaxed : this.#prober.probe(levels, budget, relaxed);
    if (probe?.cut) this.cuts.push(probe.cut);
    if (refuted || !probe?.period) return probe;
    this.#keep(levels, probe.period);
    if (meets(probe.period, goal)) this.#bottleneck.note(probe, levels, budget);
    return probe;
  }

  /** Tries levels that have a one-periodic schedule, which a prober without earlier blocks finds at once. */
  offer(levels: Levels, best: Rational, budget: Budget): void {
    const period = new Prober(this.problem, this.iteration).probe(levels, budget, { period: best, nodes: 0 })?.period;
    if (period) this.#keep(levels, period);
  }

  #keep(levels: Levels, period: Rational): void {
    const cost = levels.reduce((total, level, b) => total + level * this.costs[b], 0);
    this.#best.add({ levels: levels.slice(), cost, period });
  }

  /** All levels, narrowed by all cuts, which it aims at `goal`. `null` if they rule the goal out. */
  boxFor(goal: Goal): Box | null {
    for (const cut of this.cuts) cut.aim(goal);
    const box = new Box(this.costs, new Float64Array(this.costs.length), this.top.slice(), this.cuts);
    return box.narrow() ? box : null;
  }
}
