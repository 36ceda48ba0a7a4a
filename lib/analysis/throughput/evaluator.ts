/** The period of a compiled graph, again and again under changing token counts. */
import { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type Iteration, requireIteration } from "../consistency/balance.ts";
import { planFor } from "../expansion/expand.ts";
import { Network, type Part } from "../expansion/network.ts";
import { Findings, type PartSchedule } from "./findings.ts";
import { type FiringCycle, fromStart, loopCycle } from "./firing_cycle.ts";
import { kIter, wholeIteration } from "./k_iter.ts";
import { startupDeadlock } from "./startup.ts";

/** What one evaluation found. */
export interface Evaluation {
  /** The exact period; `null` on deadlock; `undefined` if the budget ended first. */
  readonly period: Rational | null | undefined;
  /** No execution has a shorter period. */
  readonly lower: Rational;
  /** The period of a schedule. Absent while deadlock is not ruled out. */
  readonly upper?: Rational;
  /** The cycle that gives `lower`, or that deadlocks. Absent if `lower` is 0. Only tokens on its channels change it. */
  readonly cycle?: FiringCycle;
  /** A schedule within `upper` for every strongly connected part that is more than an actor with plain self-loops. */
  readonly schedules: readonly PartSchedule[];
}

/** `"k-iter"` expands only as far as the critical cycles ask, and `"cycle-ratio"` a whole iteration at once. */
export type EvaluationMethod = "k-iter" | "cycle-ratio";

/** Compiles a graph once, and finds its period for any initial tokens. */
export class PeriodEvaluator {
  readonly network: Network;
  readonly #parts: readonly Part[];
  /** The plain self-loops. */
  readonly #loops: number[] = [];
  /** The blocks that each part ended with last time; they tend to suit nearby token counts too. */
  readonly #blocks = new Map<Part, readonly number[]>();

  /** `model` comes from `makeExplicit`, and is consistent. Periods are per `iteration`, by default its least. */
  constructor(model: GraphModel, iteration: Iteration = requireIteration(model, "throughput()")) {
    this.network = new Network(model, iteration);
    this.#parts = this.network.cyclicParts();
    for (let c = 0; c < model.channels.length; c++) if (this.network.overlap(c) !== undefined) this.#loops.push(c);
  }

  /** Changes the initial tokens of a channel, for all later evaluations. */
  setTokens(channel: number, tokens: number): void {
    this.network.setTokens(channel, tokens);
  }

  /** The period under the present tokens, with the cycle that decides it. */
  evaluate(budget: Budget = Budget.unlimited(), method: EvaluationMethod = "k-iter"): Evaluation {
    const findings = new Findings();
    const schedules: PartSchedule[] = [];
    const early = startupDeadlock(this.network, budget);
    if (typeof early === "object") findings.offer(early);
    this.#offerLoops(findings);
    let scheduled = early !== "unfinished";
    for (const part of this.#parts) {
      if (findings.deadlock) break;
      if (this.#loopsDecide(part)) continue;
      const plan = planFor(this.network, part);
      const start = method === "cycle-ratio"
        ? wholeIteration(plan)
        : this.#blocks.get(part) ?? new Array<number>(part.actors.length).fill(1);
      const { schedule, k } = kIter(plan, start, findings, budget);
      this.#blocks.set(part, k);
      if (schedule) schedules.push(schedule);
      else scheduled = false;
    }
    const { lower, cycle } = findings;
    if (findings.deadlock) return { period: null, lower, cycle, schedules: [] };
    const upper = scheduled ? schedules.reduce((most, { period }) => Rational.max(most, period), lower) : undefined;
    return { period: upper?.eq(lower) ? lower : undefined, lower, upper, cycle, schedules };
  }

  /** Whether the part is one actor whose period has a closed form. */
  #loopsDecide({ actors, channels }: Part): boolean {
    if (actors.length > 1) return false;
    let serial = false;
    for (const channel of channels) {
      const overlap = this.network.overlap(channel);
      if (overlap === undefined) return false;
      serial ||= overlap === 1;
    }
    return serial || this.network.phases(actors[0]) === 1;
  }

  /** Offers the busiest actor. Doubles pick the few that need an exact look. */
  #offerLoops(findings: Findings): void {
    const { network } = this;
    let [busiest, heaviest, rounded] = [-1, 0, false];
    for (const channel of this.#loops) {
      const [actor, overlap] = [network.model.channels[channel].from, network.overlap(channel)!];
      if (overlap <= 0) {
        const hops = fromStart(network, [{ channel, producer: 0n, consumer: 0n }]);
        return findings.offer({ hops, channels: [channel], iterations: Rational.ZERO, time: Rational.ZERO });
      }
      if (overlap > 1 && network.phases(actor) > 1) continue;
      const work = Number(network.cycles[actor]) * network.durations(actor).before[network.phases(actor)];
      const [load, inexact] = [work / overlap, overlap > 1 || work > Number.MAX_SAFE_INTEGER];
      if (work === 0 || Number.isNaN(work) || load < heaviest * (1 - 1e-9)) continue;
      if (inexact || rounded) findings.offer(loopCycle(network, channel));
      else if (load > heaviest) busiest = channel;
      if (load > heaviest) [heaviest, rounded] = [Math.min(load, Number.MAX_VALUE), inexact];
    }
    if (busiest >= 0) findings.offer(loopCycle(network, busiest));
  }
}
