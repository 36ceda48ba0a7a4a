/** Runs with dates: recording them, and dating a path so that it attains its extreme. */
import { LimitError } from "../../base/errors.ts";
import { BEAT } from "./cells.ts";
import { Machine } from "./machine.ts";
import { clocksFor, type Metric, type Path } from "./observers.ts";
import type { Access, System } from "./system.ts";
import type { Listener } from "./tiles.ts";
import type { Timers } from "./timers.ts";

/** The moment at which a tile begins an activity, which lasts until its next mark. */
export interface Mark {
  readonly time: number;
  readonly tile: number;
  readonly phase: number;
  readonly task: number;
  readonly access: Access | undefined;
  /** The transaction, from 1; 0 until the check has passed. */
  readonly beat: number;
}

/** When the iterations of one application began and ended, and when releases were lost. */
export interface Iterations {
  readonly begun: number[];
  readonly completed: number[];
  readonly missed: number[];
}

/** A run from time 0, in ticks. */
export interface Trace {
  /** In the order in which they happened. */
  readonly marks: readonly Mark[];
  readonly iterations: readonly Iterations[];
  readonly end: number;
}

/** Writes a run down. */
export class Recorder<T extends Timers & { readonly now: number }> implements Listener {
  readonly machine: Machine<T>;
  readonly marks: Mark[] = [];
  readonly iterations: Iterations[];

  /** Marks after the first `most` are not kept. */
  constructor(system: System, timers: (count: number) => T, readonly most = Infinity) {
    this.iterations = system.applications.map(() => ({ begun: [], completed: [], missed: [] }));
    this.machine = new Machine(system, timers, this);
  }

  begun(application: number): void {
    this.iterations[application].begun.push(this.machine.timers.now);
  }

  completed(application: number): void {
    this.iterations[application].completed.push(this.machine.timers.now);
  }

  missed(application: number): void {
    this.iterations[application].missed.push(this.machine.timers.now);
  }

  entered(tile: number): void {
    if (this.marks.length >= this.most) return;
    const { cells, timers } = this.machine;
    const [lane, phase, beat] = [cells.laneOn(tile), cells.phase(tile), cells.all[cells.tile(tile) + BEAT]];
    this.marks.push({ time: timers.now, tile, phase, task: cells.taskIn(lane), access: cells.accessIn(lane), beat });
  }
}

/** Collects what a sequence of events demands of their dates. Its `now` counts events, from 0 for the start. */
class Constraints implements Timers {
  now = 0;
  /** Triples (a, b, c) for date b <= date a + c: those with a before b, and the others. */
  readonly #forward: number[] = [];
  readonly #backward: number[] = [];
  readonly #running = new Map<number, { since: number; lo: number; hi: number }>();

  start(timer: number, lo: number, hi: number): void {
    this.#running.set(timer, { since: this.now, lo, hi });
  }

  canExpire(): boolean {
    return true;
  }

  allows(): boolean {
    return true;
  }

  expire(timer: number): void {
    const { since, lo, hi } = this.#running.get(timer)!;
    this.#running.delete(timer);
    this.#forward.push(since, ++this.now, hi);
    this.#backward.push(this.now, since, -lo, this.now, this.now - 1, 0);
  }

  /** Only fixed timers are compared: a slot, and the instant of a request. */
  require(a: number, b: number, ticks: number): void {
    const [later, earlier] = [this.#running.get(a)!, this.#running.get(b)!];
    (earlier.since < later.since ? this.#forward : this.#backward).push(
      earlier.since,
      later.since,
      ticks + earlier.hi - later.hi,
    );
  }

  /** The dates that put every event as late as it can be after event `anchor`: shortest paths, by sweeps to and fro. */
  dates(anchor: number): Float64Array {
    for (const { since, hi } of this.#running.values()) this.#forward.push(since, this.now, hi);
    const dates = new Float64Array(this.now + 1).fill(Infinity);
    dates[anchor] = 0;
    let changed = true;
    const relax = (edges: readonly number[], at: number) => {
      const date = dates[edges[at]] + edges[at + 2];
      if (date < dates[edges[at + 1]]) [dates[edges[at + 1]], changed] = [date, true];
    };
    while (changed) {
      changed = false;
      for (let at = 0; at < this.#forward.length; at += 3) relax(this.#forward, at);
      for (let at = this.#backward.length - 3; at >= 0; at -= 3) relax(this.#backward, at);
    }
    const origin = dates[0];
    return dates.map((date) => date - origin);
  }
}

/** The two moments between which the last completion of an application measures `metric`. */
export function measuredBetween({ begun, completed }: Iterations, metric: Metric): [from: number, to: number] {
  const last = completed.length - 1;
  return [metric === "period" ? completed[last - 1] : begun[last], completed[last]];
}

/** What a witness is to attain. */
export interface Goal {
  readonly application: number;
  readonly metric: Metric;
  readonly side: "best" | "worst";
}

/** The run along `path`, with the delays that attain `goal`. */
export function traceOf(system: System, path: Path, goal?: Goal): Trace {
  const guide = new Machine(system, clocksFor(system), { begun() {}, completed() {}, missed() {} });
  const { machine, marks, iterations } = new Recorder(system, () => new Constraints());
  guide.start();
  machine.start();
  for (let at = 0; at < path.length; at += 2) {
    for (let i = 0; i < path[at + 1]; i++) {
      const event = i === 0 ? path[at] : (guide.enabled(), guide.events[0]);
      guide.fire(event);
      machine.fire(event);
    }
  }
  // With fixed delays all anchors give the same dates, and the start gives them in one sweep.
  const [from, to] = goal && !system.fixed ? measuredBetween(iterations[goal.application], goal.metric) : [0, 0];
  const dates = machine.timers.dates(goal?.side === "best" ? to : from);
  const end = dates[dates.length - 1];
  if (end > 2 ** 52) throw new LimitError("The witness runs for over 2^52 steps of time. Use a coarser unit.");
  const dated = (events: number[]) => events.map((event) => dates[event]);
  return {
    marks: marks.map((mark) => ({ ...mark, time: dates[mark.time] })),
    iterations: iterations.map(({ begun, completed, missed }) => (
      { begun: dated(begun), completed: dated(completed), missed: dated(missed) }
    )),
    end,
  };
}
