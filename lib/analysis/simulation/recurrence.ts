/** Notices when a simulation returns to an earlier state, after Brent (1980): it remembers ever fewer steps. */
import type { Simulator } from "./simulator.ts";

/** The state of a simulation after one of its steps. */
export interface Snapshot {
  readonly step: number;
  readonly fired: Float64Array;
  readonly backlog: Int32Array;
  readonly times: readonly (number | bigint)[];
  /** The `ready` time of each actor, in ticks. */
  readonly ready: readonly (number | bigint)[];
}

function same(a: ArrayLike<number | bigint>, b: ArrayLike<number | bigint>): boolean {
  // The loose comparison lets a double from before the times were widened equal a bigint from after.
  for (let i = 0; i < a.length; i++) if (a[i] != b[i]) return false;
  return a.length === b.length;
}

/** Watches a simulation that advances by `steps` equal steps per iteration. */
export class RecurrenceWatch {
  #remembered: Snapshot[] = [];
  #nextToRemember = 1;

  /** Each actor's times are measured from those of the actor `origin[a]`. */
  constructor(readonly simulator: Simulator, readonly origin: ArrayLike<number>, readonly steps: number = 1) {}

  /** The present state. */
  snapshot(step: number): Snapshot {
    const { simulator } = this;
    const ready = Array.from(simulator.fired, (_, a) => simulator.ready(a));
    const times = simulator.pendingTimes(this.origin);
    return { step, fired: simulator.fired.slice(), backlog: simulator.backlog(), times, ready };
  }

  /** Whether the present state is `earlier`, moved on by whole iterations of `firings` and by some time. */
  isBackAt(earlier: Snapshot, step: number, firings: readonly number[]): boolean {
    const { simulator } = this;
    const rounds = (step - earlier.step) / this.steps;
    return Number.isInteger(rounds) &&
      firings.every((count, a) => simulator.fired[a] - earlier.fired[a] === rounds * count) &&
      same(simulator.backlog(), earlier.backlog) && same(simulator.pendingTimes(this.origin), earlier.times);
  }

  /** The latest remembered state that the present one repeats. Call it after every step. */
  look(step: number, firings: readonly number[]): Snapshot | undefined {
    const earlier = this.#remembered.findLast((snapshot) => this.isBackAt(snapshot, step, firings));
    if (step >= this.#nextToRemember && this.simulator.pastInitialPhases()) {
      // Within an iteration every snapshot may yet be the first to recur; after that, the newest serves as well.
      this.#remembered = this.#remembered.filter((snapshot) => step - snapshot.step < 4 * this.steps);
      this.#remembered.push(this.snapshot(step));
      this.#nextToRemember = 1.5 * step;
    }
    return earlier;
  }
}
