/**
 * Our own local search. It empties the lightest cluster into the others, lets them overflow, and then moves and swaps
 * items until the overflow is gone. Its effort is counted in steps, so a seed gives the same answer on every machine.
 */
import type { Budget } from "../../math/budget.ts";
import type { Random } from "../../math/random.ts";
import { type Problem, roomIn } from "./problem.ts";
import { isBetter, isPlaced, settle, type Solution } from "./solution.ts";

/** How much a byte of total memory counts beside a byte of overflow. */
const MEMORY_WEIGHT = 0.25;

/** Sets of numbers with constant-time insertion, removal and random choice. A number is in at most one of them. */
class Bags {
  readonly lists: number[][];
  readonly #position: Int32Array;

  constructor(bags: number, numbers: number) {
    this.lists = Array.from({ length: bags }, () => []);
    this.#position = new Int32Array(numbers);
  }

  add(bag: number, number: number): void {
    this.#position[number] = this.lists[bag].push(number) - 1;
  }

  remove(bag: number, number: number): void {
    const last = this.lists[bag].pop()!;
    if (last !== number) this.lists[bag][this.#position[last] = this.#position[number]] = last;
  }
}

/** Items in a fixed number of clusters, which may overflow. */
class Layout {
  readonly binOf: Int32Array;
  readonly #problem: Problem;
  readonly #random: Random;
  /** Bytes over the memory of each bin; negative where there is room. */
  readonly #excess: Float64Array;
  readonly #members: Bags;
  readonly #overflowing: Bags;

  /** The `count` fullest bins of `from` in the `count` best clusters, and the other items wherever there is most room. */
  constructor(problem: Problem, from: Solution, count: number, random: Random) {
    const { pinned, items, alone } = problem;
    this.#problem = problem;
    this.#random = random;
    this.binOf = new Int32Array(items.length).fill(-1);
    this.#excess = Float64Array.from({ length: count }, (_, slot) => -roomIn(problem, slot));
    this.#members = new Bags(count, items.length);
    this.#overflowing = new Bags(1, count);
    const slots = [...this.#excess.keys()].slice(pinned).sort((a, b) => this.#excess[a] - this.#excess[b]);
    const fullest = [...from.loads.keys()].slice(pinned).sort((a, b) => from.loads[b] - from.loads[a]);
    const slotOf = new Map(fullest.map((bin, rank) => [bin, slots.at(rank)]));
    const homeless: number[] = [];
    from.binOf.forEach((bin, item) => {
      const slot = bin < pinned ? bin : slotOf.get(bin);
      if (slot === undefined) homeless.push(item);
      else this.#put(item, slot);
    });
    for (const item of homeless.sort((a, b) => alone[b] - alone[a])) {
      this.#put(item, this.#excess.reduce((best, excess, bin, all) => excess < all[best] ? bin : best, 0));
    }
  }

  get fits(): boolean {
    return this.#overflowing.lists[0].length === 0;
  }

  /** Tries one random move or swap. Those out of a cluster that overflows may make things worse, by chance. */
  step(): void {
    const { start, neighbour, pinned, alone } = this.#problem;
    const [random, binOf, excess] = [this.#random, this.binOf, this.#excess];
    const urgent = !this.fits && random.next() < 0.5;
    const item = urgent
      ? random.pick(this.#members.lists[random.pick(this.#overflowing.lists[0])])
      : random.int(0, binOf.length - 1);
    const kind = random.int(0, 3);
    const near = kind & 1 && start[item] < start[item + 1];
    const from = binOf[item];
    const to = near ? binOf[neighbour[random.int(start[item], start[item + 1] - 1)]] : random.int(0, excess.length - 1);
    const other = kind & 2 && this.#members.lists[to].length > 0 ? random.pick(this.#members.lists[to]) : -1;
    if (from === to || item < pinned || (other >= 0 && other < pinned)) return;
    let [lost, gained] = [this.#cost(item, from, -1), this.#cost(item, to, other)];
    if (other >= 0) {
      lost -= this.#cost(other, from, item);
      gained -= this.#cost(other, to, -1);
    }
    const overflow = Math.max(0, excess[from] - lost) - Math.max(0, excess[from]) +
      Math.max(0, excess[to] + gained) - Math.max(0, excess[to]);
    if (this.fits && overflow > 0) return;
    const tolerance = urgent ? alone[item] * 0.3 * random.next() ** 24 : 0;
    if (overflow + MEMORY_WEIGHT * (gained - lost) > tolerance) return;
    this.#move(item, to);
    if (other >= 0) this.#move(other, from);
  }

  /** The bytes that `item` takes in `bin` once `leaving` has left it. */
  #cost(item: number, bin: number, leaving: number): number {
    const { alone, start, neighbour, saving } = this.#problem;
    let bytes = alone[item];
    for (let k = start[item]; k < start[item + 1]; k++) {
      if (this.binOf[neighbour[k]] === bin && neighbour[k] !== leaving) bytes -= saving[k];
    }
    return bytes;
  }

  #move(item: number, to: number): void {
    const from = this.binOf[item];
    this.#members.remove(from, item);
    this.#charge(from, -this.#cost(item, from, -1));
    this.#put(item, to);
  }

  #put(item: number, bin: number): void {
    this.#charge(bin, this.#cost(item, bin, -1));
    this.#members.add(bin, item);
    this.binOf[item] = bin;
  }

  #charge(bin: number, bytes: number): void {
    const before = this.#excess[bin] > 0;
    const after = (this.#excess[bin] += bytes) > 0;
    if (after && !before) this.#overflowing.add(0, bin);
    if (before && !after) this.#overflowing.remove(0, bin);
  }
}

/** A solution at least as good as `best`. It takes clusters away down to `bound`, and then lessens the memory. */
export function improve(problem: Problem, best: Solution, bound: number, random: Random, budget: Budget): Solution {
  const size = problem.items.length;
  if (size === problem.pinned) return best;
  const patience = Math.min(4000 * size, 500_000);
  let steps = 8 * patience;
  for (let failures = 0; failures < 3 && steps > 0 && !budget.spent();) {
    const count = isPlaced(best) || best.loads.length > problem.slots.length
      ? best.loads.length - 1
      : problem.slots.length;
    if (count < Math.max(1, bound, problem.pinned)) break;
    const layout = new Layout(problem, best, count, random);
    steps -= size;
    for (let left = patience; left > 0 && !layout.fits && !budget.tick(); left--, steps--) layout.step();
    const found = layout.fits ? settle(problem, layout.binOf) : best;
    if (isBetter(found, best)) best = found;
    else failures++;
  }
  if (!isPlaced(best) || best.loads.length < 2) return best;
  const layout = new Layout(problem, best, best.loads.length, random);
  for (let left = Math.min(200 * size, patience); left > 0 && !budget.tick(); left--) layout.step();
  const found = settle(problem, layout.binOf);
  return isBetter(found, best) ? found : best;
}
