/** The events of a system of tiles, buses and triggers: which can come next, and who takes each. */
import { Arbiters } from "./arbiters.ts";
import { Cells } from "./cells.ts";
import type { System } from "./system.ts";
import { type Listener, type Standstill, Tiles } from "./tiles.ts";
import type { Timers } from "./timers.ts";

/**
 * An event is the expiry of a timer, numbered twice the timer; plus 1 is a TDMA request that misses its slot.
 *
 * Simultaneous events happen in any order.
 */
export class Machine<T extends Timers = Timers> {
  readonly cells: Cells;
  readonly arbiters: Arbiters;
  readonly timers: T;
  /** The events that {@link Machine.enabled} found. */
  readonly events: Int32Array;
  readonly #tiles: Tiles;
  /** The applications that have a trigger, whose timers follow those of the tiles and the buses. */
  readonly #triggered: number[];
  readonly #firstTrigger: number;

  /** The machine at time 0. */
  constructor(readonly system: System, timers: (count: number) => T, listener: Listener) {
    this.arbiters = new Arbiters(system, system.tiles.length, (tile) => this.#tiles.grant(tile));
    this.cells = new Cells(system, this.arbiters.size);
    this.arbiters.cells = this.cells.extra;
    this.#triggered = [...system.applications.keys()].filter((i) => system.applications[i].trigger);
    this.#firstTrigger = system.tiles.length + this.arbiters.timed.length;
    this.timers = timers(this.#firstTrigger + this.#triggered.length);
    this.events = new Int32Array(2 * (this.#firstTrigger + this.#triggered.length));
    this.#tiles = new Tiles(system, this.cells, this.arbiters, this.timers, listener);
  }

  /** Set once a part of the system can never move again. */
  get standstill(): Standstill | undefined {
    return this.#tiles.standstill;
  }

  /** Sets the first timers. */
  start(): void {
    this.#tiles.start();
    this.system.buses.forEach(({ slot }, bus) => slot > 0 && this.timers.start(this.arbiters.timerOf[bus], slot, slot));
    this.#triggered.forEach((_, i) => this.#arm(this.#firstTrigger + i));
  }

  /** Lists the events that can be next in `events`, and returns their number. */
  enabled(): number {
    const { timers, events, arbiters, system: { tiles } } = this;
    let count = 0;
    for (let timer = 0; 2 * timer < events.length; timer++) {
      if (!timers.canExpire(timer)) continue;
      if (timer >= tiles.length) {
        // A transaction that ends with its slot ends first.
        const held = timer < this.#firstTrigger && arbiters.owner(arbiters.timed[timer - tiles.length]) >= 0;
        if (!held) events[count++] = 2 * timer;
      } else if (this.#tiles.asksInOwnSlot(timer)) {
        const wheel = arbiters.timerOf[this.#tiles.nextBus(timer)], length = this.#tiles.transaction(timer).hi;
        if (timers.allows(timer, wheel, -length)) events[count++] = 2 * timer;
        if (timers.allows(wheel, timer, length)) events[count++] = 2 * timer + 1;
      } else events[count++] = 2 * timer;
    }
    return count;
  }

  /** Takes an enabled event. */
  fire(event: number): void {
    const timer = event >> 1, tiles = this.system.tiles.length;
    const inSlot = timer < tiles && this.#tiles.asksInOwnSlot(timer);
    if (inSlot) {
      const wheel = this.arbiters.timerOf[this.#tiles.nextBus(timer)], length = this.#tiles.transaction(timer).hi;
      if (event & 1) this.timers.require(wheel, timer, length);
      else this.timers.require(timer, wheel, -length);
    }
    this.timers.expire(timer);
    if (inSlot && !(event & 1)) this.arbiters.seize(this.#tiles.nextBus(timer), timer);
    else if (timer < tiles) this.#tiles.run(timer);
    else if (timer < this.#firstTrigger) this.arbiters.decide(this.arbiters.timed[timer - tiles], this.timers);
    else this.#tiles.release(this.#arm(timer));
  }

  /** Sets a trigger's timer for its next release, and returns its application. */
  #arm(timer: number): number {
    const application = this.#triggered[timer - this.#firstTrigger];
    const { lo, hi } = this.system.applications[application].trigger!;
    this.timers.start(timer, lo, hi);
    return application;
  }
}
