/** The observers of a search (Fakih 2016, sections 5.2.8 and 7.1): they measure, and never influence a run. */
import { LimitError } from "../../base/errors.ts";
import { Machine } from "./machine.ts";
import { COMPUTE, type System } from "./system.ts";
import type { Listener } from "./tiles.ts";
import { type Clocks, Points } from "./timers.ts";
import { Zones } from "./zones.ts";

/** What is measured for each application. */
export type Metric = "period" | "latency";

/** A run from time 0, as pairs: an event, and the number of events from it on that follow without a choice. */
export type Path = readonly number[];

/** A value in ticks, with a run whose last event attains it. */
export interface Extreme<P = Path> {
  readonly ticks: number;
  readonly path: P;
}

/** What has been seen of one application. */
export interface Seen<P = Path> {
  readonly period: { best?: Extreme<P>; worst?: Extreme<P> };
  readonly latency: { best?: Extreme<P>; worst?: Extreme<P> };
  /** A run whose end can repeat for ever without completing an iteration. */
  starvation?: P;
  /** Whether a release can be lost. */
  misses: boolean;
  /** Whether an iteration can begin before the one before it is complete. */
  overlaps: boolean;
  /** Whether the sink can complete an iteration that the source has not begun. */
  runsAhead: boolean;
  /** Whether a FIFO can differ from its initial fill when an iteration completes. */
  drifts: boolean;
}

/** Writes down where measurements begin and end. */
export interface Journal {
  /** An iteration has begun, and is the last of `underWay`. */
  begun(application: number, underWay: number): void;
  completed(application: number): void;
  attempted(lane: number): void;
  fired(lane: number): void;
}

/** Throws if a measured time is too long to be exact. */
export function measurable(ticks: number): number {
  if (ticks > 2 ** 52) throw new LimitError("An iteration takes over 2^52 steps of time. Use a coarser unit.");
  return ticks;
}

/** The clocks that suit a system. */
export function clocksFor({ fixed }: System): (timers: number) => Clocks {
  return (timers) => fixed ? new Points(timers) : new Zones(timers);
}

/** The cells of an application: whether it has completed an iteration, those under way, and those completed unbegun. */
const [STARTED, UNDER_WAY, AHEAD] = [0, 1, 2];

/**
 * A machine with its observers. Watch i shows the time since application i last completed an iteration. After those come
 * the watches of all iterations under way, by application and age, so overlapping iterations are all measured.
 */
export class Observers implements Listener {
  readonly machine: Machine<Clocks>;
  /** The observers' part of the discrete state. */
  readonly cells: Int32Array;
  /** Per lane, the attempts over a bus that its firing has made so far. */
  readonly attempts: Float64Array;
  readonly seen: Seen<() => Path>[];
  /** Per task, the fewest and the most attempts in one firing. */
  readonly fewestAttempts: number[];
  readonly mostAttempts: number[];
  /** Per FIFO, the most tokens. */
  readonly peaks: number[];
  /** Per bus, the most requests that are present while time passes. */
  readonly requests: number[];
  /** The pairs of tasks that compute together while time passes, as `first * tasks + second`. */
  readonly together = new Set<number>();
  /** The application that has completed an iteration since the last restart. */
  finished = -1;
  /** Gives the run so far, in a form that stays valid. */
  trail: () => () => Path = () => () => [];
  journal: Journal | undefined;
  /** Whether more iterations may be under way than when that was last noted. */
  #mayOverlap = true;
  /** Per pair of tiles, the pair of tasks that was last added to `together`. */
  readonly #lastPairs: Float64Array;
  /** Per application, its FIFOs. */
  readonly #fifos: Map<number, number[]>;

  constructor(readonly system: System) {
    const { applications, lanes, tasks, fifos, buses } = system;
    this.machine = new Machine(system, clocksFor(system), this);
    this.cells = new Int32Array(3 * applications.length);
    this.attempts = new Float64Array(lanes.length);
    this.seen = applications.map(() => ({
      period: {},
      latency: {},
      misses: false,
      overlaps: false,
      runsAhead: false,
      drifts: false,
    }));
    this.fewestAttempts = tasks.map(() => Infinity);
    this.mostAttempts = tasks.map(() => 0);
    this.peaks = fifos.map(({ tokens }) => tokens);
    this.requests = buses.map(() => 0);
    this.#lastPairs = new Float64Array(system.tiles.length ** 2);
    this.#fifos = Map.groupBy(fifos.keys(), (c) => fifos[c].application);
    applications.forEach((_, i) => this.machine.timers.insert(i));
    this.machine.start();
  }

  /** Tells them that the state has been replaced. */
  restart(): void {
    this.finished = -1;
    this.#mayOverlap = true;
  }

  /** Takes an event, and notes what holds until the next. */
  step(event: number): void {
    const { machine, machine: { cells, arbiters }, system: { tiles, tasks }, requests, seen } = this;
    machine.fire(event);
    if (!machine.timers.canWait()) return;
    for (let bus = 0; bus < requests.length; bus++) requests[bus] = Math.max(requests[bus], arbiters.requests(bus));
    for (let i = 0; this.#mayOverlap && i < seen.length; i++) if (this.underWay(i) > 1) seen[i].overlaps = true;
    this.#mayOverlap = false;
    for (let first = 0; first < tiles.length; first++) {
      if (cells.phase(first) !== COMPUTE) continue;
      for (let second = first + 1; second < tiles.length; second++) {
        if (cells.phase(second) !== COMPUTE) continue;
        const pair = cells.taskIn(cells.laneOn(first)) * tasks.length + cells.taskIn(cells.laneOn(second));
        if (this.#lastPairs[first * tiles.length + second] !== pair) this.together.add(pair);
        this.#lastPairs[first * tiles.length + second] = pair;
      }
    }
  }

  /** The iterations of an application that have begun, and are not complete. */
  underWay(application: number): number {
    return this.cells[3 * application + UNDER_WAY];
  }

  begun(application: number): void {
    this.#mayOverlap = true;
    if (this.cells[3 * application + AHEAD] > 0) return void this.cells[3 * application + AHEAD]--;
    this.machine.timers.insert(this.#oldestWatch(application) + this.cells[3 * application + UNDER_WAY]++);
    this.journal?.begun(application, this.underWay(application));
  }

  completed(application: number): void {
    const [{ timers }, seen, at] = [this.machine, this.seen[application], 3 * application];
    this.finished = application;
    this.journal?.completed(application);
    const [{ fifos }, { tokens }] = [this.system, this.machine.cells];
    seen.drifts ||= this.#fifos.get(application)?.some((c) => fifos[c].tokens !== tokens[c]) ?? false;
    if (this.cells[at + STARTED]) this.#read(application, seen.period);
    this.cells[at + STARTED] = 1;
    timers.reset(application);
    if (this.cells[at + UNDER_WAY] === 0) {
      seen.runsAhead = true;
      return void this.cells[at + AHEAD]++;
    }
    this.#read(this.#oldestWatch(application), seen.latency);
    timers.remove(this.#oldestWatch(application));
    this.cells[at + UNDER_WAY]--;
  }

  missed(application: number): void {
    this.seen[application].misses = true;
  }

  attempted(lane: number): void {
    this.attempts[lane]++;
    this.journal?.attempted(lane);
  }

  fired(task: number): void {
    const { lane } = this.system.tasks[task];
    this.noteAttempts(task, this.attempts[lane]);
    this.attempts[lane] = 0;
    this.journal?.fired(lane);
  }

  /** Notes that one firing of a task can make this many attempts. */
  noteAttempts(task: number, attempts: number): void {
    this.fewestAttempts[task] = Math.min(this.fewestAttempts[task], attempts);
    this.mostAttempts[task] = Math.max(this.mostAttempts[task], attempts);
  }

  filled(channel: number): void {
    this.peaks[channel] = Math.max(this.peaks[channel], this.machine.cells.tokens[channel]);
  }

  #oldestWatch(application: number): number {
    let watch = this.seen.length;
    for (let other = 0; other < application; other++) watch += this.underWay(other);
    return watch;
  }

  #read(watch: number, range: Seen<() => Path>[Metric]): void {
    const [least, most] = [this.machine.timers.least(watch), measurable(this.machine.timers.most(watch))];
    if (!range.best || least < range.best.ticks) range.best = { ticks: least, path: this.trail() };
    if (!range.worst || most > range.worst.ticks) range.worst = { ticks: most, path: this.trail() };
  }
}
