/** The period at given levels, and the cut that its critical cycle gives. */
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { Channel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import type { Iteration } from "../consistency/balance.ts";
import { PeriodEvaluator } from "../throughput/evaluator.ts";
import type { FiringCycle } from "../throughput/firing_cycle.ts";
import { type Cut, dependencyCut } from "./cut.ts";
import { type Levels, restrict, type SizingProblem, tokensAt } from "./problem.ts";
import { Tracer } from "./tracer.ts";
import { WalkCut } from "./walk_cut.ts";

/** What trying one distribution shows. */
export interface Probe {
  /** `null` on deadlock. */
  readonly period: Rational | null;
  /** It fails at the levels tried for every goal that the period misses. Absent if no cycle takes time. */
  readonly cut?: Cut;
  /** The channels of the critical cycle, if this probe found it. */
  readonly channels?: readonly number[];
  /** The nodes of the expansions that it took. */
  readonly nodes: number;
}

const isSelfLoop = ({ from, to }: Channel): boolean => from === to;

/** See the top of this file. */
export class Prober {
  readonly #problem: SizingProblem;
  /** The position of each buffer that this prober sizes, among the levels. */
  readonly #positions: readonly number[];
  readonly #evaluator: PeriodEvaluator;
  readonly #tracer: Tracer;
  readonly #initialPhases: boolean;

  /** With `only`, it leaves out all other channels but self-loops, so that periods are lower bounds. */
  constructor(problem: SizingProblem, iteration: Iteration, only?: readonly number[]) {
    const kept = new Set(only);
    const keeps = (c: number): boolean => !only || kept.has(c) || isSelfLoop(problem.model.channels[c]);
    this.#positions = [...problem.buffers.keys()].filter((b) => keeps(problem.buffers[b].channel));
    this.#problem = only ? restrict(problem, keeps) : problem;
    this.#evaluator = new PeriodEvaluator(this.#problem.model, iteration);
    this.#tracer = new Tracer(this.#evaluator.network, this.#problem.buffers, this.#positions);
    this.#initialPhases = problem.model.actors.some((actor) => actor.initialTime);
  }

  /** The cuts that need no probe: those of each buffer's channel and a channel straight back. */
  pairCuts(): Cut[] {
    const levels = new Float64Array(this.#positions.length);
    this.#set(levels);
    return this.#tracer.pairs(levels).map((walk) => new WalkCut(walk));
  }

  /** Tries `levels`, for which `relaxed` is a probe with fewer channels. `undefined` if the budget ends first. */
  probe(levels: Levels, budget: Budget, relaxed?: Probe): Probe | undefined {
    this.#set(levels);
    const { period, cycle, evidence } = this.#evaluator.evaluate(budget, "k-iter", relaxed?.period ?? undefined);
    if (period === undefined) return undefined;
    const nodes = evidence.schedules.reduce((total, { firing }) => total + firing.length, 0);
    return { period, cut: cycle ? this.#cutOf(cycle, period, levels) : relaxed?.cut, channels: cycle?.channels, nodes };
  }

  #set(levels: Levels): void {
    this.#problem.buffers.forEach((buffer, b) => {
      this.#evaluator.setTokens(buffer.channel, tokensAt(buffer, levels[this.#positions[b]]));
    });
  }

  #cutOf(cycle: FiringCycle, period: Rational | null, levels: Levels): Cut {
    const { channels } = this.#problem.model;
    const { bufferOf } = this.#tracer;
    const sized = cycle.channels.filter((c) => bufferOf[c] >= 0);
    // A walk knows neither the start-up, nor how firings run once a self-loop gets more tokens.
    const startUp = period === null && (this.#initialPhases || isSwitchedOff(channels[cycle.channels[0]]));
    const traceable = !startUp && !sized.some((c) => isSelfLoop(channels[c]));
    const walk = traceable && this.#tracer.trace(cycle, levels);
    if (walk) {
      const cut = new WalkCut(walk);
      cut.aim({ period, strict: true });
      if (!cut.holds(levels)) return cut;
    }
    return dependencyCut(sized.map((c) => bufferOf[c]), levels, period);
  }
}
