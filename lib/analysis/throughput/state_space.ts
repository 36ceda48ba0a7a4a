/**
 * The period of a strongly connected part from its state space (Ghamarian et al. 2006): execute until the state recurs.
 *
 * States are compared many times per iteration. Executions soon forget how they began, so a long iteration usually
 * needs to be run only a little more than once, and in memory that does not depend on its length.
 */
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Plan } from "../expansion/expand.ts";
import type { Part } from "../expansion/network.ts";
import { compile } from "../simulation/program.ts";
import { RecurrenceWatch, type Snapshot } from "../simulation/recurrence.ts";
import { Simulator } from "../simulation/simulator.ts";
import { tightCycle } from "./tight_cycle.ts";
import type { Findings } from "./findings.ts";
import { stuckCycle } from "./firing_cycle.ts";

/** A step reads about this many tokens' times, or more where the state is large. Few enough to stay in the cache. */
const STEP_WORK = 60_000;

/** The most firings that are recorded to trace the critical cycle. */
const MOST_RECORDED = 8e6;

/** The token reads and firings of one iteration of the part, which is what simulating it costs. */
export function iterationWork({ network, actors, source, target }: Plan, cycles: readonly number[]): number {
  const firings = cycles.map((count, a) => count * network.phases(actors[a]));
  return source.reduce((work, from, link) => work + (firings[from] + firings[target[link]]) / 2, sum(firings));
}

/** A search that can be resumed, so that it can take turns with another. */
export class StateSpaceSearch {
  readonly #plan: Plan;
  readonly #simulator: Simulator;
  readonly #watch: RecurrenceWatch;
  /** Firings per iteration of the part. */
  readonly #firings: readonly number[];
  readonly #stepWork: number;
  #step = 0;
  #recording: boolean;

  /** `cycles` is one iteration of the part, of which {@link iterationWork} must be below 2^53. */
  constructor(plan: Plan, part: Part, cycles: readonly number[]) {
    const { network } = plan;
    const work = iterationWork(plan, cycles);
    const steps = Math.ceil(work / Math.max(STEP_WORK, 16 * part.channels.length));
    this.#plan = plan;
    this.#firings = cycles.map((count, a) => count * network.phases(part.actors[a]));
    this.#stepWork = work / steps;
    this.#simulator = new Simulator(compile(network.model, part, network.scale, (c) => network.tokens(c)));
    this.#watch = new RecurrenceWatch(this.#simulator, new Int32Array(cycles.length), steps);
    this.#recording = sum(this.#firings) <= MOST_RECORDED;
    this.#simulator.record(this.#recording, this.#firings);
  }

  /** Runs until `allowance` work is done in all. True once `findings` has the part's period or its deadlock. */
  run(findings: Findings, budget: Budget, allowance = Infinity): boolean {
    const simulator = this.#simulator;
    while (this.#step * this.#stepWork < allowance && !budget.tick(this.#stepWork)) {
      if (this.#recording && sum(simulator.fired) > 1.5 * MOST_RECORDED) simulator.record(this.#recording = false);
      this.#advance();
      const waits = simulator.deadlock();
      if (waits) findings.offer(stuckCycle(simulator.program, waits));
      const earlier = waits ? undefined : this.#watch.look(this.#step, this.#firings);
      if (earlier) this.#report(earlier, findings);
      if (waits || earlier) return true;
    }
    return false;
  }

  /** How far the search is, in iterations of the part. */
  get iterations(): number {
    return this.#step / this.#watch.steps;
  }

  #advance(): void {
    const { steps } = this.#watch;
    const { initial } = this.#simulator.program;
    const [rounds, share] = [Math.floor(++this.#step / steps), this.#step % steps / steps];
    this.#simulator.advance(this.#firings.map((count, a) => initial[a] + rounds * count + Math.floor(share * count)));
  }

  #report(earlier: Snapshot, findings: Findings): void {
    const simulator = this.#simulator;
    const { network, actors } = this.#plan;
    const steps = this.#step - earlier.step;
    const block = this.#firings.map((count) => count * (steps / this.#watch.steps));
    const ticks = BigInt(simulator.ready(0)) - BigInt(earlier.ready[0]);
    const iterations = Rational.of(block[0], network.cycles[actors[0]] * BigInt(network.phases(actors[0])));
    const period = Rational.of(ticks, network.scale).div(iterations);

    // What a waiting actor has read so far is part of the state here, but of no other simulator's. One firing clears it.
    const recurred = simulator.fired.slice();
    while (simulator.fired.some((count, a) => count === recurred[a])) this.#advance();
    const from = block.map((count, a) => simulator.fired[a] - count);
    const recurrence = { actors, from, firings: block, period };
    if (period.le(findings.lower) || sum(block) > MOST_RECORDED) return findings.offerRecurrence(recurrence);
    if (!this.#recording) {
      simulator.record(true, block);
      for (let step = 0; step < steps; step++) this.#advance();
    }
    findings.offerRecurrence(recurrence, tightCycle(this.#plan, simulator, block, ticks));
  }
}
