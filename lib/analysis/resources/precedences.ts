/** Who waits for whom when a stretch of an execution repeats, as a graph for the cycle-ratio solver. */
import type { RatioGraph } from "../../math/cycle_ratio.ts";
import { delayed, type Stamp } from "../../math/max_plus.ts";
import { toWholes } from "../../math/max_plus_eigen.ts";
import type { Net } from "./net.ts";
import { pairRuns, type Stamps } from "./stamps.ts";

/** A firing in ticks. */
export interface Step {
  readonly actor: number;
  readonly start: Stamp;
}

/** Tokens that one firing moves. */
interface Batch {
  readonly node: number;
  readonly count: number;
  readonly time: Stamp;
  /** How many repeats earlier it was produced. */
  readonly height: number;
}

/** Nodes are the firings of the stretch, and then the runs of shared pools at its start. */
export class Precedences {
  /** The place that each edge stands for. */
  readonly places: number[] = [];
  readonly #from: number[] = [];
  readonly #to: number[] = [];
  readonly #height: number[] = [];
  #nodes: number;

  constructor(readonly net: Net, readonly actors: readonly number[]) {
    this.#nodes = actors.length;
  }

  /** The stamps with a node for each run of a shared pool. */
  marked(stamps: Stamps): Stamps {
    return stamps.map((runs, p) =>
      this.net.places[p].shared ? runs.map((run) => ({ ...run, by: this.#nodes++ })) : runs
    );
  }

  /** Lets `to` wait for the end of `from`, `height` repeats earlier. */
  add(from: number, to: number, place: number, height = 0): void {
    this.#from.push(from);
    this.#to.push(to);
    this.#height.push(height);
    this.places.push(place);
  }

  /** Hands the units that are free after the stretch to its next repeat, oldest to oldest. */
  wrapShared(before: Stamps, after: Stamps): void {
    this.net.places.forEach(({ shared }, place) => {
      if (shared) pairRuns(after[place], before[place], (given, taken) => this.add(given.by, taken.by, place, 1));
    });
  }

  /** Adds the places of one writer and one reader, whose tokens pass first in, first out. */
  addQueues(cycle: readonly Step[], before: Stamps): void {
    const { places, takes, gives, ticks } = this.net;
    const [reads, writes] = [0, 1].map(() => places.map((): Batch[] => []));
    cycle.forEach(({ actor, start }, node) => {
      const end = delayed(start, ticks[actor]);
      for (const { place, amount } of takes[actor]) reads[place].push({ node, count: amount, time: start, height: 0 });
      for (const { place, amount } of gives[actor]) writes[place].push({ node, count: amount, time: end, height: 0 });
    });
    const byTime = (a: Batch, b: Batch) => a.time < b.time ? -1 : a.time > b.time ? 1 : 0;
    places.forEach(({ shared }, place) => {
      if (shared || writes[place].length === 0) return;
      const waiting = before[place].reduce((total, { count }) => total + count, 0);
      const supply = delayedBy(writes[place].sort(byTime), waiting);
      pairRuns(
        supply,
        reads[place].sort(byTime),
        (write, read) => this.add(write.node, read.node, place, write.height),
      );
    });
  }

  /** The graph so far. */
  get graph(): RatioGraph {
    const weight = this.#from.map((node) => node < this.actors.length ? this.net.ticks[this.actors[node]] : 0);
    return { nodes: this.#nodes, from: this.#from, to: this.#to, height: this.#height, weight: toWholes(weight) };
  }
}

/** The equal batches of one writer in the order in which they are read, when `waiting` tokens are ahead of them. */
function delayedBy(writes: readonly Batch[], waiting: number): Batch[] {
  const { length, 0: { count } } = writes;
  const whole = Math.floor(waiting / count);
  const batch = (index: number, count: number): Batch => {
    const height = -Math.floor(index / length) + 0;
    return { ...writes[index + height * length], count, height };
  };
  const partial = waiting % count > 0 ? [batch(-whole - 1, waiting % count)] : [];
  return partial.concat(writes.map((_, i) => batch(i - whole, count)));
}
