/** From an order of the blocks to their addresses (Hahn and Chou 2007, section 5.3). */
import { LimitError } from "../../../base/errors.ts";
import { largest } from "../../../math/integer.ts";
import type { Block, Slab } from "./blocks.ts";

/** Blocks with the address of each one's lowest cell. */
export interface Layout {
  /** By their start. */
  readonly blocks: readonly Block[];
  /** The order in which they were placed. */
  readonly order: readonly number[];
  readonly bases: readonly number[];
  readonly depth: number;
}

/** A block that coexists with another. The other's address must be `over` more than its own, or `under` less. */
interface Neighbour {
  readonly block: number;
  readonly over: number;
  readonly under: number;
}

const MOST_PAIRS = 2_000_000;

function firstEndingAfter(slabs: readonly Slab[], tick: number): number {
  let [low, high] = [0, slabs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (slabs[middle].to < tick) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A set of blocks, with how closely each two fit together. */
export class Packing {
  /** By their start. */
  readonly blocks: readonly Block[];
  readonly neighbours: readonly Neighbour[][];
  /** The steps of work done so far, by which searches ration themselves. */
  work = 0;
  readonly #piled: Int32Array;

  constructor(blocks: readonly Block[]) {
    this.blocks = blocks.toSorted((a, b) => a.start - b.start);
    this.neighbours = blocks.map(() => []);
    this.#piled = new Int32Array(blocks.length);
    let [alive, pairs] = [[] as number[], 0];
    this.blocks.forEach(({ start }, b) => {
      alive = alive.filter((a) => this.blocks[a].end >= start);
      if ((pairs += alive.length) > MOST_PAIRS) {
        throw new LimitError(
          `contiguousBuffers(): over ${MOST_PAIRS} pairs of blocks coexist. Analyse the parts of the graph one by one.`,
        );
      }
      for (const a of alive) this.#relate(a, b);
      alive.push(b);
    });
  }

  /** Earliest produced first. */
  get earliestFirst(): number[] {
    return [...this.blocks.keys()];
  }

  /** Largest block first. */
  get largestFirst(): number[] {
    return this.earliestFirst.sort((a, b) => this.blocks[b].offsets.length - this.blocks[a].offsets.length);
  }

  /** The layout with these addresses. */
  layout(order: readonly number[], bases: readonly number[]): Layout {
    const { blocks } = this;
    return { blocks, order, bases, depth: largest(bases.map((base, b) => base + blocks[b].height), 0) };
  }

  /** Puts each block in turn at its lowest free address. */
  place(order: readonly number[]): Layout {
    const bases = this.blocks.map(() => -1);
    for (const b of order) {
      const placed = this.neighbours[b].filter(({ block }) => bases[block] >= 0)
        .sort((x, y) => (bases[x.block] - x.under) - (bases[y.block] - y.under));
      let base = 0;
      for (const { block, over, under } of placed) {
        if (base > bases[block] - under) base = Math.max(base, bases[block] + over);
      }
      bases[b] = base;
      this.work += 8 * (1 + this.neighbours[b].length);
    }
    return this.layout(order, bases);
  }

  /** Gives each block cells of its own. */
  stack(): Layout {
    let top = 0;
    return this.layout(this.earliestFirst, this.blocks.map(({ height }) => (top += height) - height));
  }

  /** The depth if each block of `order`, which may leave some out, rests on all before it. `place()` is never deeper. */
  pile(order: readonly number[]): number {
    const bases = this.#piled.fill(-1);
    let depth = 0;
    this.work += 20;
    for (const b of order) {
      let base = 0;
      for (const { block, over } of this.neighbours[b]) {
        if (bases[block] >= 0) base = Math.max(base, bases[block] + over);
      }
      bases[b] = base;
      depth = Math.max(depth, base + this.blocks[b].height);
      this.work += 1 + this.neighbours[b].length;
    }
    return depth;
  }

  /** A block that `b` would run into at the address `base`. */
  obstacle(bases: readonly number[], b: number, base: number): number | undefined {
    return this.neighbours[b].find(({ block, over, under }) =>
      base > bases[block] - under && base < bases[block] + over
    )
      ?.block;
  }

  #relate(a: number, b: number): void {
    const [xs, ys] = [this.blocks[a].slabs, this.blocks[b].slabs];
    let [aOverB, bOverA] = [-Infinity, -Infinity];
    for (let i = firstEndingAfter(xs, ys[0].from), j = 0; i < xs.length && j < ys.length; this.work++) {
      const [x, y] = [xs[i], ys[j]];
      if (x.from <= y.to && y.from <= x.to) {
        aOverB = Math.max(aOverB, y.high - x.low);
        bOverA = Math.max(bOverA, x.high - y.low);
      }
      if (x.to < y.to) i++;
      else j++;
    }
    this.neighbours[a].push({ block: b, over: aOverB, under: bOverA });
    this.neighbours[b].push({ block: a, over: bOverA, under: aOverB });
    this.work += 4;
  }
}
