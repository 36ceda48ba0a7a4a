/** The open points of a sweep, in memory that all its threads share, so that none waits for another to hand out work. */
import type { Coordinates } from "../../analysis/sweep/space.ts";

/** A point to read. */
export interface Job {
  readonly index: number;
  readonly point: Coordinates;
}

/** The counters before the jobs. `CLAIMED` keeps the two ends from crossing. */
const [LENGTH, WIDTH, CLAIMED, FRONT, BACK, REPORTED, HEADER] = [0, 1, 2, 3, 4, 5, 6];

/** Gives out each job once. Posting `cells` to a worker shares the queue with it. */
export class Queue {
  constructor(readonly cells: Int32Array) {}

  /** The jobs for `indices`, in that order. */
  static of(indices: readonly number[], points: readonly Coordinates[]): Queue {
    const width = 1 + (points[0]?.length ?? 0);
    const cells = new Int32Array(new SharedArrayBuffer(4 * (HEADER + width * indices.length)));
    [cells[LENGTH], cells[WIDTH]] = [indices.length, width];
    indices.forEach((index, i) => cells.set([index, ...points[index]], HEADER + i * width));
    return new Queue(cells);
  }

  /** How many readings the workers have sent. */
  get reported(): number {
    return Atomics.load(this.cells, REPORTED);
  }

  /** Counts a reading that a worker has sent. */
  report(): void {
    Atomics.add(this.cells, REPORTED, 1);
  }

  /** The first or last job that is left. */
  take(end: "first" | "last"): Job | undefined {
    const { cells } = this;
    if (Atomics.add(cells, CLAIMED, 1) >= cells[LENGTH]) return undefined;
    const position = end === "first" ? Atomics.add(cells, FRONT, 1) : cells[LENGTH] - 1 - Atomics.add(cells, BACK, 1);
    const at = HEADER + position * cells[WIDTH];
    return { index: cells[at], point: Array.from(cells.subarray(at + 1, at + cells[WIDTH])) };
  }

  /** Gives out no more jobs. */
  close(): void {
    Atomics.store(this.cells, CLAIMED, this.cells[LENGTH]);
  }
}
