/** The period at given levels, and the cuts that its critical cycle gives. */
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { PeriodEvaluator } from "../throughput/evaluator.ts";
import type { FiringCycle } from "../throughput/firing_cycle.ts";
import { type Cut, dependencyCut } from "./cut.ts";
import { type Levels, type SizingProblem, tokensAt } from "./problem.ts";
import { Tracer } from "./tracer.ts";
import { WalkCut } from "./walk_cut.ts";

/** What trying one distribution shows. */
export interface Probe {
  /** `null` on deadlock. */
  readonly period: Rational | null;
  /** At least one of these fails at the levels tried, for every goal that the period misses. */
  readonly cuts: readonly Cut[];
}

/** The period of a consistent, explicit graph; `null` on deadlock, and `undefined` if the budget ends first. */
export function periodOf(model: GraphModel, budget: Budget): Rational | null | undefined {
  return new PeriodEvaluator(model).evaluate(budget).period;
}

/** See the top of this file. */
export class Prober {
  readonly #problem: SizingProblem;
  readonly #evaluator: PeriodEvaluator;
  readonly #tracer: Tracer;
  readonly #initialPhases: boolean;

  constructor(problem: SizingProblem) {
    this.#problem = problem;
    this.#evaluator = new PeriodEvaluator(problem.model);
    this.#tracer = new Tracer(this.#evaluator.network, problem.buffers);
    this.#initialPhases = problem.model.actors.some((actor) => actor.initialTime);
  }

  /** Tries `levels`. `undefined` if the budget ends first. */
  probe(levels: Levels, budget: Budget): Probe | undefined {
    this.#problem.buffers.forEach((buffer, b) =>
      this.#evaluator.setTokens(buffer.channel, tokensAt(buffer, levels[b]))
    );
    const { period, cycle } = this.#evaluator.evaluate(budget);
    if (period === undefined) return undefined;
    return { period, cuts: cycle ? [this.#cutOf(cycle, period, levels)] : [] };
  }

  #cutOf(cycle: FiringCycle, period: Rational | null, levels: Levels): Cut {
    const { channels } = this.#problem.model;
    const { bufferOf } = this.#tracer;
    const sized = cycle.channels.filter((c) => bufferOf[c] >= 0);
    // A walk knows neither the start-up, nor how firings run once a self-loop gets more tokens.
    const startUp = period === null && (this.#initialPhases || isSwitchedOff(channels[cycle.channels[0]]));
    const walk = !startUp && sized.every((c) => channels[c].from !== channels[c].to) &&
      this.#tracer.trace(cycle, levels);
    if (walk) {
      const cut = new WalkCut(walk);
      cut.aim({ period, strict: true });
      if (!cut.holds(levels)) return cut;
    }
    return dependencyCut(sized.map((c) => bufferOf[c]), levels, period);
  }
}
