/** Heuristics that place each item once. Neighbours that have no place yet count as remote. */
import type { Budget } from "../../math/budget.ts";
import { heaviestFirst, type Problem, roomIn } from "./problem.ts";

/** A partition under construction, which starts with the pinned items in their clusters. */
class Bins {
  readonly binOf: Int32Array;
  /** Bytes left in each open bin. */
  readonly room: number[] = [];
  readonly #problem: Problem;
  #nextSlot: number;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#nextSlot = problem.pinned;
    this.binOf = new Int32Array(problem.items.length).fill(-1);
    for (let item = 0; item < problem.pinned; item++) this.put(item, this.room.push(roomIn(problem, item)) - 1);
  }

  /** The bytes that `item` would add to `bin`. */
  cost(item: number, bin: number): number {
    const { alone, start, neighbour, saving } = this.#problem;
    let bytes = alone[item];
    for (let k = start[item]; k < start[item + 1]; k++) if (this.binOf[neighbour[k]] === bin) bytes -= saving[k];
    return bytes;
  }

  fits(item: number, bin: number): boolean {
    return bin >= 0 && this.cost(item, bin) <= this.room[bin];
  }

  put(item: number, bin: number): void {
    this.room[bin] -= this.cost(item, bin);
    this.binOf[item] = bin;
  }

  /** Puts `item` in the largest unused cluster, or in an imagined one if that is too small. Returns the bin. */
  open(item: number): number {
    const room = roomIn(this.#problem, this.#nextSlot);
    const isReal = this.#problem.alone[item] <= room;
    if (isReal) this.#nextSlot++;
    this.put(item, this.room.push(isReal ? room : this.#problem.largest) - 1);
    return this.room.length - 1;
  }

  /** Places what a spent budget has left over, in linear time: each item in the newest bin, or else in a new one. */
  finish(): Int32Array {
    for (let item = 0; item < this.binOf.length; item++) {
      if (this.binOf[item] >= 0) continue;
      if (this.fits(item, this.room.length - 1)) this.put(item, this.room.length - 1);
      else this.open(item);
    }
    return this.binOf;
  }
}

/** First-Fit takes the first open cluster with room, and Best-Fit the fullest (Lesparre 2017, 6.8.1 and 6.8.2). */
export function fit(problem: Problem, order: readonly number[], rule: "first" | "best", budget: Budget): Int32Array {
  const { alone, start, neighbour, saving } = problem;
  const bins = new Bins(problem);
  const { room, binOf } = bins;
  // Entry b + 1 is for bin b, so that neighbours without a bin need no test.
  const saved = new Float64Array(alone.length + 1);
  for (const item of order) {
    if (budget.tick(1 + room.length / 16)) break;
    for (let k = start[item]; k < start[item + 1]; k++) saved[binOf[neighbour[k]] + 1] += saving[k];
    let chosen = -1;
    for (let bin = 0; bin < room.length; bin++) {
      if (alone[item] - saved[bin + 1] > room[bin]) continue;
      if (chosen < 0 || room[bin] < room[chosen]) chosen = bin;
      if (rule === "first") break;
    }
    for (let k = start[item]; k < start[item + 1]; k++) saved[binOf[neighbour[k]] + 1] = 0;
    if (chosen < 0) bins.open(item);
    else bins.put(item, chosen);
  }
  return bins.finish();
}

/** Calls `fill` on each pinned item, and then on each heaviest item left, which gets a cluster of its own. */
function fromSeeds(problem: Problem, order: number[], fill: (bins: Bins, seed: number) => boolean): Int32Array {
  const bins = new Bins(problem);
  let going = true;
  for (let seed = 0; seed < problem.pinned && going; seed++) going = fill(bins, seed);
  for (const seed of order) {
    if (!going || bins.binOf[seed] >= 0) continue;
    bins.open(seed);
    going = fill(bins, seed);
  }
  return bins.finish();
}

/**
 * Sort (Lesparre 2017, 6.8.3), read as its prose has it: a cluster grows breadth first, heavier neighbours first,
 * skipping those that are placed. It closes after the first list of neighbours of which one does not fit.
 */
export function sort(problem: Problem): Int32Array {
  const { alone, start, neighbour } = problem;
  return fromSeeds(problem, heaviestFirst(problem), (bins, seed) => {
    const [bin, queue] = [bins.binOf[seed], [seed]];
    for (let i = 0, full = false; i < queue.length && !full; i++) {
      const around = neighbour.slice(start[queue[i]], start[queue[i] + 1]).sort((a, b) => alone[b] - alone[a] || a - b);
      for (const item of around.filter((item) => bins.binOf[item] < 0)) {
        if (!bins.fits(item, bin)) full = true;
        else bins.put(queue[queue.push(item) - 1], bin);
      }
    }
    return true;
  });
}

/** Returns a function that finds the first item of `order`, which falls by size, that has no bin and fits `room`. */
function heaviestFinder(order: readonly number[], alone: Float64Array): (room: number, bins: Bins) => number {
  const skip = order.map((_, i) => i + 1);
  return (room, { binOf }) => {
    let first = 0;
    for (let end = order.length; first < end;) {
      const middle = (first + end) >> 1;
      if (alone[order[middle]] > room) first = middle + 1;
      else end = middle;
    }
    let found = first;
    while (found < order.length && binOf[order[found]] >= 0) found = skip[found];
    while (first < found) [skip[first], first] = [found, skip[first]];
    return order[found] ?? -1;
  };
}

/**
 * Our own start for the local search. A cluster takes the neighbour that saves the largest part of its memory by
 * joining, and the heaviest item that fits whenever no neighbour does.
 */
export function grow(problem: Problem, budget: Budget): Int32Array {
  const { alone, start, neighbour, saving } = problem;
  const order = heaviestFirst(problem);
  const heaviestWithin = heaviestFinder(order, alone);
  return fromSeeds(problem, order, (bins, seed) => {
    const [bin, saved] = [bins.binOf[seed], new Map<number, number>()];
    for (let item = seed; item >= 0;) {
      if (item !== seed) bins.put(item, bin);
      if (budget.tick(1 + saved.size / 4)) return false;
      saved.delete(item);
      for (let k = start[item]; k < start[item + 1]; k++) {
        if (bins.binOf[neighbour[k]] < 0) saved.set(neighbour[k], (saved.get(neighbour[k]) ?? 0) + saving[k]);
      }
      let best = -1;
      item = heaviestWithin(bins.room[bin], bins);
      saved.forEach((bytes, other) => {
        const part = bytes / (alone[other] + 1);
        if (part > best && alone[other] - bytes <= bins.room[bin]) [best, item] = [part, other];
      });
    }
    return true;
  });
}
