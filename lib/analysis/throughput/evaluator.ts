/** The period of a compiled graph, again and again under changing token counts. */
import { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type Iteration, requireIteration } from "../consistency/balance.ts";
import { Network, type Part } from "../expansion/network.ts";
import { Findings, type PartSchedule, type Recurrence } from "./findings.ts";
import { type FiringCycle, fromStart, loopCycle, stuck } from "./firing_cycle.ts";
import { searchPart, type ThroughputMethod } from "./part_search.ts";
import { startUp } from "./startup.ts";

/** What one evaluation found. */
export interface Evaluation {
  /** The exact period; `null` on deadlock; `undefined` if the budget ended first. */
  readonly period: Rational | null | undefined;
  /** No execution has a shorter period. */
  readonly lower: Rational;
  /** The period of a schedule. Absent while deadlock is not ruled out. */
  readonly upper?: Rational;
  /**
   * The cycle that gives `lower`, or that deadlocks. Only tokens on its channels change it. Absent if `lower` is 0, or
   * if the state space gave a period of many millions of firings, which `"k-iter"` avoids.
   */
  readonly cycle?: FiringCycle;
  readonly method: Exclude<ThroughputMethod, "auto">;
  readonly evidence: Evidence;
}

/** For each strongly connected part that is more than an actor with plain self-loops, why it keeps the upper bound. */
export interface Evidence {
  readonly schedules: readonly PartSchedule[];
  readonly recurrences: readonly Recurrence[];
}

/** Compiles a graph once, and finds its period for any initial tokens. */
export class PeriodEvaluator {
  readonly network: Network;
  readonly #parts: readonly Part[];
  /** The plain self-loops. */
  readonly #loops: number[] = [];
  /** The blocks that each part ended with last time; they tend to suit nearby token counts too. */
  readonly #blocks = new Map<Part, readonly number[] | undefined>();

  /** `model` comes from `makeExplicit`, and is consistent. Periods are per `iteration`, by default its least. */
  constructor(model: GraphModel, iteration: Iteration = requireIteration(model, "throughput()")) {
    this.network = new Network(model, iteration);
    // An actor with one phase and plain self-loops has its period in closed form, whatever their tokens.
    this.#parts = this.network.cyclicParts((channel) =>
      this.network.overlap(channel) !== undefined && this.network.phases(model.channels[channel].from) === 1
    );
    for (let c = 0; c < model.channels.length; c++) if (this.network.overlap(c) !== undefined) this.#loops.push(c);
  }

  /** Changes the initial tokens of a channel, for all later evaluations. */
  setTokens(channel: number, tokens: number): void {
    this.network.setTokens(channel, tokens);
  }

  /**
   * The period under the present tokens, with the cycle that decides it. `atLeast` is a lower bound that the caller has
   * proven, which saves work; if it is the period, there is no cycle.
   */
  evaluate(budget: Budget = Budget.unlimited(), method: ThroughputMethod = "auto", atLeast?: Rational): Evaluation {
    const findings = new Findings();
    findings.lower = atLeast ?? Rational.ZERO;
    const schedules: PartSchedule[] = [];
    const { deadlock, prologue } = startUp(this.network, budget);
    if (deadlock) findings.offer(deadlock);
    this.#offerLoops(findings);
    let [live, simulated] = [prologue !== undefined, false];
    for (const part of this.#parts) {
      if (findings.deadlock) break;
      if (part.actors.length === 1 && this.#onlySerial(part)) continue;
      const result = searchPart(this.network, part, { method, k: this.#blocks.get(part) }, findings, budget);
      this.#blocks.set(part, result.k);
      if (result.schedule) schedules.push(result.schedule);
      simulated ||= result.simulated;
      live &&= result.simulated || result.schedule !== undefined;
    }
    const { lower, cycle, recurrences } = findings;
    const upper = live && !findings.deadlock
      ? schedules.reduce((most, { period }) => Rational.max(most, period), lower)
      : undefined;
    const period = findings.deadlock ? null : upper?.eq(lower) ? lower : undefined;
    const used = method !== "auto" ? method : simulated ? "state-space" : "k-iter";
    return { period, lower, upper, cycle, method: used, evidence: { schedules, recurrences } };
  }

  #onlySerial({ channels }: Part): boolean {
    for (const channel of channels) if (this.network.overlap(channel) !== 1) return false;
    return true;
  }

  /** Offers the busiest actor. Doubles pick the few that need an exact look. */
  #offerLoops(findings: Findings): void {
    const { network } = this;
    let [busiest, heaviest, rounded] = [-1, 0, false];
    for (const channel of this.#loops) {
      const actor = network.model.channels[channel].from, overlap = network.overlap(channel)!;
      if (overlap <= 0) {
        return findings.offer(stuck(fromStart(network, [{ channel, producer: 0n, consumer: 0n }])));
      }
      if (overlap > 1 && network.phases(actor) > 1) continue;
      const work = Number(network.cycles[actor]) * network.durations(actor).before[network.phases(actor)];
      const load = work / overlap, inexact = overlap > 1 || work > Number.MAX_SAFE_INTEGER;
      if (work === 0 || Number.isNaN(work) || load < heaviest * (1 - 1e-9)) continue;
      if (inexact || rounded) findings.offer(loopCycle(network, channel));
      else if (load > heaviest) busiest = channel;
      if (load > heaviest) [heaviest, rounded] = [Math.min(load, Number.MAX_VALUE), inexact];
    }
    if (busiest >= 0) findings.offer(loopCycle(network, busiest));
  }
}
