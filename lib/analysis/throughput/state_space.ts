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
import { endlessWait } from "../simulation/deadlock.ts";
import { compile } from "../simulation/program.ts";
import { RecurrenceWatch, type Snapshot } from "../simulation/recurrence.ts";
import { beatsPerIteration, Shortcuts } from "../simulation/shortcuts.ts";
import { Simulator } from "../simulation/simulator.ts";
import { tightCycle } from "./tight_cycle.ts";
import type { Findings } from "./findings.ts";
import { stuckCycle } from "./firing_cycle.ts";

/** A step reads about this many tokens' times, or more where the state is large. Few enough to stay in the cache. */
const STEP_WORK = 60_000;

/** The most firings that are recorded to trace the critical cycle. */
const MOST_RECORDED = 8e6;

/** The most firings that may be due or unread at once, and the bytes that each takes with its snapshots. */
const MOST_PENDING = 3e7, BYTES_PER_PENDING = 60;

/** Shortcuts repay their learning from this many beats per iteration on, and may remember this many bytes. */
const FEWEST_BEATS = 20_000, MOST_REMEMBERED = 400e6;

/** The clock is read between steps, and a beat that is new takes far longer than its firings do. */
const MOST_BEATS_PER_STEP = 1000;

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
  /** Cycles and firings per iteration of the part. */
  readonly #cycles: readonly number[];
  readonly #firings: readonly number[];
  readonly #stepWork: number;
  /** An iteration has this many beats, and a step one or more. */
  readonly #beats: number;
  #shortcuts: Shortcuts | undefined;
  #step = 0;
  #beat = 0;
  #recording: boolean;

  /** `cycles` is one iteration of the part, of which {@link iterationWork} must be below 2^53. */
  constructor(plan: Plan, part: Part, cycles: readonly number[], budget: Budget) {
    const { network } = plan;
    this.#plan = plan;
    this.#cycles = cycles;
    this.#firings = cycles.map((count, a) => count * network.phases(part.actors[a]));
    this.#simulator = new Simulator(compile(network.model, part, network.scale, (c) => network.tokens(c)));
    this.#recording = sum(this.#firings) <= MOST_RECORDED;
    this.#simulator.record(this.#recording, this.#firings);

    const work = iterationWork(plan, cycles);
    const beats = this.#recording ? 1 : beatsPerIteration(cycles, work / part.channels.length);
    const skipping = beats >= FEWEST_BEATS && work / beats < 8 * STEP_WORK;
    const plainSteps = work / Math.max(STEP_WORK, 16 * part.channels.length);
    const steps = Math.ceil(skipping ? Math.max(plainSteps / 8, beats / MOST_BEATS_PER_STEP) : plainSteps);
    if (skipping) this.#shortcuts = new Shortcuts(this.#simulator, cycles, Math.min(MOST_REMEMBERED, budget.bytes / 2));
    this.#beats = skipping ? Math.max(beats, steps) : steps;
    this.#stepWork = work / steps;
    this.#watch = new RecurrenceWatch(this.#simulator, new Int32Array(cycles.length), steps);
  }

  /** Runs until `allowance` work is done in all. True once `findings` has the part's period or its deadlock. */
  run(findings: Findings, budget: Budget, allowance = Infinity): boolean {
    const simulator = this.#simulator;
    while (this.#step * this.#stepWork < allowance && !budget.spent()) {
      if (this.#pending() > Math.min(MOST_PENDING, budget.bytes / BYTES_PER_PENDING)) break;
      if (this.#recording && sum(simulator.fired) > 1.5 * MOST_RECORDED) simulator.record(this.#recording = false);
      this.#advance();
      const waits = endlessWait(simulator);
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

  /** The firings that the simulator needs room for. They pile up beside an actor that fires very rarely. */
  #pending(): number {
    const { fired } = this.#simulator;
    const due = this.#aim(new Float64Array(fired.length)).reduce((total, target, a) => total + target - fired[a], 0);
    return this.#simulator.unread().reduce((total, count) => total + count, due);
  }

  /** Sets `targets` to the whole cycles that are due at the present beat. */
  #aim(targets: Float64Array): Float64Array {
    const { initial, firstPhase } = this.#simulator.program;
    const rounds = Math.floor(this.#beat / this.#beats), beat = this.#beat % this.#beats;
    for (let a = 0; a < targets.length; a++) {
      const cycles = rounds * this.#cycles[a] + Math.floor(beat * this.#cycles[a] / this.#beats);
      targets[a] = initial[a] + cycles * (firstPhase[a + 1] - firstPhase[a] - initial[a]);
    }
    return targets;
  }

  #advance(): void {
    const { steps } = this.#watch;
    const targets = new Float64Array(this.#cycles.length);
    const last = Math.floor(++this.#step / steps) * this.#beats +
      Math.floor(this.#step % steps * (this.#beats / steps));
    while (this.#shortcuts && this.#beat < last) {
      this.#beat++;
      this.#shortcuts.advance(this.#aim(targets));
    }
    this.#shortcuts?.settle();
    if (!this.#shortcuts?.useful) this.#shortcuts = undefined;
    this.#beat = last;
    this.#simulator.advance(this.#aim(targets));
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
