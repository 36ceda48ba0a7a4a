/** The behaviour of tiles and their drivers (Fakih 2016, section 5.2), on any representation of time. */
import type { Arbiters } from "./arbiters.ts";
import { BEAT, BEGUN, type Cells, cycleFrom, DONE, ENDED, HELD, PHASE, RELEASED, RUN, STEP, TURN } from "./cells.ts";
import {
  type Access,
  AWAIT,
  CHECK,
  COMPUTE,
  DATA,
  DRIVER,
  INSTANT,
  POLL,
  PREPARE,
  REQUEST,
  SCHEDULE,
  SLEEP,
  type Span,
  type System,
  WAIT,
} from "./system.ts";
import type { Timers } from "./timers.ts";

/** What a run tells those who observe it. */
export interface Listener {
  /** An iteration is released, or without a trigger its source is activated. */
  begun(application: number): void;
  /** The sink has ended an iteration. One event completes at most one. */
  completed(application: number): void;
  /** A release came while the one before was still waiting, and is lost. */
  missed(application: number): void;
  /** A tile has begun another activity. */
  entered?(tile: number): void;
  /** A lane tries a port over a bus. */
  attempted?(lane: number): void;
  /** A firing has ended. */
  fired?(task: number): void;
  /** Tokens were added to a FIFO. */
  filled?(channel: number): void;
}

/** Lanes that wait for each other in a cycle, for tokens and space or else for buses. */
export interface Standstill {
  readonly lanes: readonly number[];
  readonly onBuses: boolean;
}

/** Steps of no time that one event may take at once. */
const MOST_AT_ONCE = 1000;

/** Takes each tile from one activity to the next. A tile's timer has the tile's number. */
export class Tiles {
  /** Set once a part of the system can never move again. */
  standstill: Standstill | undefined;
  #completed = false;
  /** The lane that a lane cannot go on without, or -1. */
  readonly #awaited = (lane: number): number => this.cells.isStuck(lane) ? this.cells.accessIn(lane)!.peer : -1;

  constructor(
    readonly system: System,
    readonly cells: Cells,
    readonly arbiters: Arbiters,
    readonly timers: Timers,
    readonly listener: Listener,
  ) {}

  /** Has every tile choose its first firing. */
  start(): void {
    this.system.tiles.forEach(({ schedule }, tile) => this.#set(tile, this.#enter(tile, SCHEDULE, schedule)));
  }

  /**
   * Ends the tile's activity. To spare orders of events that cannot matter, it also takes the steps of no time that
   * follow, up to the second one that another tile could notice.
   */
  run(tile: number): void {
    this.#completed = false;
    let noticed = this.#isNoticeable(tile);
    for (let steps = 0;; steps++) {
      const delay = this.#leave(tile);
      if (!delay) return;
      if (delay.hi > 0 || this.#completed || steps > MOST_AT_ONCE) return this.#set(tile, delay);
      if (!this.#isNoticeable(tile)) continue;
      if (noticed || this.cells.phase(tile) === REQUEST) return this.#set(tile, delay);
      noticed = true;
    }
  }

  /** Releases an iteration, and wakes the source if it waits for that. */
  release(application: number): void {
    const { cells, system: { applications, tasks, lanes } } = this;
    const source = tasks[applications[application].source], released = cells.application(application) + RELEASED;
    if (cells.all[released]) return this.listener.missed(application);
    cells.all[released] = 1;
    this.listener.begun(application);
    const { tile } = lanes[source.lane];
    if (cells.phase(tile) === AWAIT && cells.taskOn(tile) === source) this.#set(tile, INSTANT);
  }

  /** Gives the tile the bus that it asked for. */
  grant(tile: number): void {
    const { all } = this.cells, at = this.cells.tile(tile);
    const delay = ++all[at + HELD] < this.#access(tile).route.length
      ? this.#request(tile)
      : this.#enter(tile, all[at + BEAT] === 0 ? CHECK : DATA, this.transaction(tile));
    if (delay) this.#set(tile, delay);
  }

  /** Whether the tile asks for a TDMA bus during its own slot. */
  asksInOwnSlot(tile: number): boolean {
    return this.cells.phase(tile) === REQUEST && this.arbiters.isSlotOf(this.nextBus(tile), tile);
  }

  /** The first bus of its route that the tile does not hold. */
  nextBus(tile: number): number {
    return this.#access(tile).route[this.cells.all[this.cells.tile(tile) + HELD]];
  }

  /** How long the tile's next transaction takes. */
  transaction(tile: number): Span {
    return this.cells.all[this.cells.tile(tile) + BEAT] === 0 ? this.#access(tile).check! : this.#access(tile).data;
  }

  /** Whether the end of the tile's activity reads or changes anything outside the tile. */
  #isNoticeable(tile: number): boolean {
    const phase = this.cells.phase(tile);
    if (phase !== DRIVER && phase !== DATA) return phase !== SCHEDULE && phase !== COMPUTE && phase !== POLL;
    const { route, peer } = this.#access(tile);
    return route.length > 0 || this.system.lanes[peer].tile !== tile;
  }

  /** Ends the tile's activity and begins the next. Returns its delay, unless the tile now waits for another. */
  #leave(tile: number): Span | undefined {
    const { cells, system } = this;
    switch (cells.phase(tile)) {
      case SCHEDULE:
        return cells.accessIn(cells.laneOn(tile)) ? this.#attempt(tile) : this.#activate(tile);
      case AWAIT:
        cells.all[cells.application(cells.taskOn(tile).application) + RELEASED] = 0;
        return this.#advance(tile);
      case DRIVER:
        if (this.#access(tile).route.length > 0) this.listener.attempted?.(cells.laneOn(tile));
        return this.#access(tile).check ? this.#request(tile) : this.#checked(tile);
      case REQUEST:
        return this.#queue(tile);
      case CHECK:
        this.#releaseBuses(tile);
        return this.#checked(tile);
      case PREPARE:
        return this.#request(tile);
      case DATA:
        return this.#moved(tile);
      case COMPUTE:
        return this.#advance(tile);
      default: {
        const asleep = cells.phase(tile) === SLEEP;
        do this.#turn(tile); while (asleep && cells.isStuck(cells.laneOn(tile)));
        return system.tiles[tile].roundRobin
          ? this.#enter(tile, SCHEDULE, system.tiles[tile].schedule)
          : this.#attempt(tile);
      }
    }
  }

  #activate(tile: number): Span | undefined {
    const { cells, cells: { all } } = this;
    const { application, firings } = cells.taskOn(tile);
    const { source, trigger } = this.system.applications[application], at = cells.application(application);
    if (source !== cells.taskIn(cells.laneOn(tile))) return this.#advance(tile);
    const first = all[at + BEGUN] === 0;
    all[at + BEGUN] = (all[at + BEGUN] + 1) % firings;
    if (first && trigger) return this.#enter(tile, AWAIT, all[at + RELEASED] ? INSTANT : undefined);
    if (first) this.listener.begun(application);
    return this.#advance(tile);
  }

  /** Begins the next step of the firing, or ends it. */
  #advance(tile: number): Span {
    const { cells, cells: { all }, system } = this;
    const lane = cells.laneOn(tile),
      at = cells.lane(lane),
      position = cells.taskIn(lane),
      task = system.tasks[position];
    const step = all[at + STEP]++;
    if (step < task.steps.length) {
      return task.steps[step] ? this.#attempt(tile) : this.#enter(tile, COMPUTE, task.compute);
    }
    const { runs } = system.lanes[lane];
    all[at + STEP] = 0;
    all[at + DONE] = (all[at + DONE] + 1) % runs[all[at + RUN]].count;
    if (all[at + DONE] === 0) all[at + RUN] = (all[at + RUN] + 1) % runs.length;
    this.listener.fired?.(position);
    if (system.applications[task.application].sink === position) {
      const ended = cells.application(task.application) + ENDED;
      this.#completed = (all[ended] = (all[ended] + 1) % task.firings) === 0;
      if (this.#completed) this.listener.completed(task.application);
    }
    this.#turn(tile);
    return this.#enter(tile, SCHEDULE, system.tiles[tile].schedule);
  }

  #attempt(tile: number): Span {
    return this.#enter(tile, DRIVER, this.#access(tile).driver);
  }

  /** Acts on the fill level. */
  #checked(tile: number): Span | undefined {
    const { cells, system } = this;
    const access = this.#access(tile);
    if (cells.permits(access)) {
      cells.all[cells.tile(tile) + BEAT] = 1;
      if (access.route.length === 0) return this.#enter(tile, DATA, access.data);
      return access.check ? this.#enter(tile, PREPARE, access.prepare) : this.#request(tile);
    }
    const lanes = cycleFrom(cells.laneOn(tile), system.lanes.length, this.#awaited);
    if (lanes) this.standstill = { lanes, onBuses: false };
    const { poll } = system.tiles[tile];
    return poll ? this.#enter(tile, POLL, poll) : this.#enter(tile, SLEEP, this.#canResume(tile) ? INSTANT : undefined);
  }

  /** Ends a transaction that moves tokens. */
  #moved(tile: number): Span {
    const { cells, cells: { all } } = this;
    const { channel, writes, tokens, beats, peer } = this.#access(tile);
    const beat = all[cells.tile(tile) + BEAT], other = this.system.lanes[peer].tile;
    const asleep = cells.phase(other) === SLEEP && !this.#canResume(other);
    const count = Math.floor(beat * tokens / beats) - Math.floor((beat - 1) * tokens / beats);
    cells.tokens[channel] += writes ? count : -count;
    if (writes) this.listener.filled?.(channel);
    if (asleep && this.#canResume(other)) this.#set(other, INSTANT);
    this.#releaseBuses(tile);
    all[cells.tile(tile) + BEAT] = beat < beats ? beat + 1 : 0;
    return beat < beats ? this.#enter(tile, PREPARE, INSTANT) : this.#advance(tile);
  }

  /** Asks for the next bus of the route. Whether a request fits its TDMA slot is an event of its own. */
  #request(tile: number): Span | undefined {
    return this.system.buses[this.nextBus(tile)].slot > 0 ? this.#enter(tile, REQUEST, INSTANT) : this.#queue(tile);
  }

  #queue(tile: number): undefined {
    const { cells, arbiters } = this;
    this.#enter(tile, WAIT, undefined);
    arbiters.request(this.nextBus(tile), tile, this.timers);
    if (cells.all[cells.tile(tile) + HELD] > 0 && cells.phase(tile) === WAIT) this.#findGridlock(tile);
  }

  /** Looks for tiles that each hold a bus that the next one waits for. */
  #findGridlock(tile: number): void {
    const { cells, arbiters } = this;
    const holder = (waiter: number) => cells.phase(waiter) === WAIT ? arbiters.owner(this.nextBus(waiter)) : -1;
    const cycle = cycleFrom(tile, this.system.tiles.length, holder);
    if (cycle) this.standstill = { lanes: cycle.map((waiter) => cells.laneOn(waiter)), onBuses: true };
  }

  #releaseBuses(tile: number): void {
    this.cells.all[this.cells.tile(tile) + HELD] = 0;
    for (const bus of this.#access(tile).route) this.arbiters.release(bus, this.timers);
  }

  #canResume(tile: number): boolean {
    return this.system.tiles[tile].lanes.some((lane) => !this.cells.isStuck(lane));
  }

  #turn(tile: number): void {
    const at = this.cells.tile(tile) + TURN;
    this.cells.all[at] = (this.cells.all[at] + 1) % this.system.tiles[tile].lanes.length;
  }

  #access(tile: number): Access {
    return this.cells.accessIn(this.cells.laneOn(tile))!;
  }

  #enter<D extends Span | undefined>(tile: number, phase: number, delay: D): D {
    this.cells.all[this.cells.tile(tile) + PHASE] = phase;
    this.listener.entered?.(tile);
    return delay;
  }

  #set(timer: number, { lo, hi }: Span): void {
    this.timers.start(timer, lo, hi);
  }
}
