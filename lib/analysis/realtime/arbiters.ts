/** The queues and grants of the buses. */
import type { Timers } from "./timers.ts";
import type { System } from "./system.ts";

/** The cells of a bus: its owner plus 1, whose turn or slot it is, and the length of the queue that follows. */
const [OWNER, TURN, LENGTH, QUEUE] = [0, 1, 2, 3];

/** Works on a part of the machine's cells. */
export class Arbiters {
  /** How many cells it needs. */
  readonly size: number;
  /** The timer of each bus, or -1 for one that can grant at once, since no tie changes its choice. */
  readonly timerOf: readonly number[];
  /** The bus of each of those timers, from the first. */
  readonly timed: number[] = [];
  cells: Int32Array = new Int32Array();
  readonly #at: number[] = [];

  constructor(
    readonly system: System,
    firstTimer: number,
    /** Tells a tile that it holds one more bus. */
    readonly granted: (tile: number) => void,
  ) {
    const forwarding = new Set(
      system.tasks.flatMap(({ steps }) => steps.flatMap((step) => step?.route.slice(0, -1) ?? [])),
    );
    this.size = system.buses.reduce((at, { masters }) => (this.#at.push(at), at + QUEUE + masters.length), 0);
    this.timerOf = system.buses.map(({ policy, arbitration }, bus) =>
      policy === "fcfs" && arbitration.hi === 0 && !forwarding.has(bus) ? -1 : firstTimer + this.timed.push(bus) - 1
    );
  }

  /** The tile that holds the bus, or -1. */
  owner(bus: number): number {
    return this.cells[this.#at[bus] + OWNER] - 1;
  }

  /** The requests that are waiting or being served. */
  requests(bus: number): number {
    return this.cells[this.#at[bus] + LENGTH] + Number(this.owner(bus) >= 0);
  }

  /** Whether the present slot is the tile's. */
  isSlotOf(bus: number, tile: number): boolean {
    return this.system.buses[bus].masters[this.cells[this.#at[bus] + TURN]] === tile;
  }

  /** Queues a request. Where arrival does not matter the queue is sorted, so that equal states look equal. */
  request(bus: number, tile: number, timers: Timers): void {
    const { cells } = this, at = this.#at[bus], { policy, masters } = this.system.buses[bus];
    const rank = masters.indexOf(tile);
    let place = at + QUEUE + cells[at + LENGTH]++;
    for (; policy !== "fcfs" && place > at + QUEUE && cells[place - 1] > rank; place--) cells[place] = cells[place - 1];
    cells[place] = rank;
    if (cells[at + LENGTH] === 1 && cells[at + OWNER] === 0) this.#arbitrate(bus, timers);
  }

  /** Gives the bus to a tile. */
  seize(bus: number, tile: number): void {
    this.cells[this.#at[bus] + OWNER] = tile + 1;
    this.granted(tile);
  }

  /** Ends a transaction. */
  release(bus: number, timers: Timers): void {
    this.cells[this.#at[bus] + OWNER] = 0;
    if (this.cells[this.#at[bus] + LENGTH] > 0) this.#arbitrate(bus, timers);
  }

  /** Ends an arbitration, in which all requests so far compete, or a slot. */
  decide(bus: number, timers: Timers): void {
    const { cells } = this, at = this.#at[bus], { policy, masters, slot } = this.system.buses[bus];
    const first = at + QUEUE, end = at + QUEUE + cells[at + LENGTH];
    let winner = first;
    if (policy === "tdma") {
      cells[at + TURN] = (cells[at + TURN] + 1) % masters.length;
      timers.start(this.timerOf[bus], slot, slot);
      while (winner < end && cells[winner] !== cells[at + TURN]) winner++;
      if (winner === end) return;
    } else if (policy === "round-robin") {
      while (winner < end && cells[winner] < cells[at + TURN]) winner++;
      if (winner === end) winner = first;
      cells[at + TURN] = (cells[winner] + 1) % masters.length;
    }
    const tile = masters[cells[winner]];
    for (; winner < end; winner++) cells[winner] = winner + 1 < end ? cells[winner + 1] : 0;
    cells[at + LENGTH]--;
    this.seize(bus, tile);
  }

  #arbitrate(bus: number, timers: Timers): void {
    const { policy, arbitration } = this.system.buses[bus];
    if (this.timerOf[bus] < 0) this.decide(bus, timers);
    else if (policy !== "tdma") timers.start(this.timerOf[bus], arbitration.lo, arbitration.hi);
  }
}
