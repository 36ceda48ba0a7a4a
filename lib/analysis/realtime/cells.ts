/** The discrete state of tiles, lanes, applications and FIFOs in one array, and what can be read from it. */
import type { Access, System, Task } from "./system.ts";

/** The cells of a tile: its activity, which of its lanes has the turn, its transaction from 1 (0 is the check), and the buses held. */
export const [PHASE, TURN, BEAT, HELD] = [0, 1, 2, 3];
/** The cells of a lane: its run, the firings done in that run, and its step plus 1, which is 0 between firings. */
export const [RUN, DONE, STEP] = [0, 1, 2];
/** The cells of an application: firings of its source and sink in this iteration, and whether a release is waiting. */
export const [BEGUN, ENDED, RELEASED] = [0, 1, 2];

/** Offsets into the array, and queries. */
export class Cells {
  /** The whole state. */
  readonly all: Int32Array;
  /** The part that the owner of these cells asked for. */
  readonly extra: Int32Array;
  /** The tokens in each FIFO. */
  readonly tokens: Int32Array;
  readonly #lanes: number;
  readonly #applications: number;

  constructor(readonly system: System, extra: number) {
    this.#lanes = 4 * system.tiles.length;
    this.#applications = this.#lanes + 3 * system.lanes.length;
    const fifos = this.#applications + 3 * system.applications.length;
    this.all = new Int32Array(fifos + system.fifos.length + extra);
    this.tokens = this.all.subarray(fifos, fifos + system.fifos.length);
    this.extra = this.all.subarray(fifos + system.fifos.length);
    system.fifos.forEach(({ tokens }, c) => this.tokens[c] = tokens);
  }

  /** The first cell of a tile. */
  tile(tile: number): number {
    return 4 * tile;
  }

  /** The first cell of a lane. */
  lane(lane: number): number {
    return this.#lanes + 3 * lane;
  }

  /** The first cell of an application. */
  application(application: number): number {
    return this.#applications + 3 * application;
  }

  /** What a tile is doing. */
  phase(tile: number): number {
    return this.all[4 * tile + PHASE];
  }

  /** The lane that has the turn on a tile. */
  laneOn(tile: number): number {
    return this.system.tiles[tile].lanes[this.all[4 * tile + TURN]];
  }

  /** The position of the task that a lane is at. */
  taskIn(lane: number): number {
    return this.system.lanes[lane].runs[this.all[this.lane(lane) + RUN]].task;
  }

  /** The task that a tile is at. */
  taskOn(tile: number): Task {
    return this.system.tasks[this.taskIn(this.laneOn(tile))];
  }

  /** The port that a lane is at, if any. */
  accessIn(lane: number): Access | undefined {
    const step = this.all[this.lane(lane) + STEP];
    return step === 0 ? undefined : this.system.tasks[this.taskIn(lane)].steps[step - 1];
  }

  /** Whether the FIFO has the tokens or the space for an access. */
  permits({ channel, writes, tokens }: Access): boolean {
    return tokens <= (writes ? this.system.fifos[channel].capacity - this.tokens[channel] : this.tokens[channel]);
  }

  /** Whether a lane cannot go on before the other end of a channel has. */
  isStuck(lane: number): boolean {
    const access = this.accessIn(lane);
    if (!access || this.permits(access)) return false;
    const { tile } = this.system.lanes[lane];
    return this.laneOn(tile) !== lane || this.all[4 * tile + BEAT] === 0;
  }
}

/** The cycle that following `next` from `first` runs into, unless it reaches -1. There are `count` nodes. */
export function cycleFrom(first: number, count: number, next: (node: number) => number): number[] | undefined {
  let node = first;
  for (let steps = 0; steps < count; steps++) if ((node = next(node)) < 0) return undefined;
  const cycle = [node];
  for (let other = next(node); other !== node; other = next(other)) cycle.push(other);
  return cycle;
}
