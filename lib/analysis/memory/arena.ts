/** Blocks, and the addresses at which one more of them fits. */
import type { Exclusions } from "./exclusion.ts";
import type { MemoryObject } from "./objects.ts";

/** Consecutive bytes of an object, at a fixed place in a block. */
export interface Member {
  readonly object: number;
  /** The first byte, counted within the object. */
  readonly start: number;
  readonly size: number;
  /** Its place in the block. */
  readonly offset: number;
}

/** What an allocator places as a whole: one object, or merged buffers. */
export interface Block {
  readonly size: number;
  readonly members: readonly Member[];
}

/** What to allocate. Exclusions hold between members, so those of a merged block are partial. */
export interface Packing {
  readonly blocks: readonly Block[];
  readonly exclusions: Exclusions;
  /** Every block starts at a multiple of this. */
  readonly alignment: number;
}

/** The block of an object that is merged with no other. */
export function loneBlock({ size }: MemoryObject, object: number): Block {
  return { size, members: [{ object, start: 0, size, offset: 0 }] };
}

/** The least multiple of `step` from `value` on. */
export function roundUp(value: number, step: number): number {
  return step === 1 ? value : Math.ceil(value / step) * step;
}

/** The blocks placed so far. Its members are kept by rising address, so that finding a gap is one scan. */
export class Arena {
  /** The address of each block; -1 until it is placed. */
  readonly addresses: Float64Array;
  readonly #object: Int32Array;
  readonly #low: Float64Array;
  readonly #high: Float64Array;
  #count = 0;

  constructor(readonly packing: Packing) {
    const members = packing.blocks.reduce((total, { members }) => total + members.length, 0);
    this.addresses = new Float64Array(packing.blocks.length).fill(-1);
    this.#object = new Int32Array(members);
    this.#low = new Float64Array(members);
    this.#high = new Float64Array(members);
  }

  /** Puts a block at an address. */
  place(block: number, address: number): void {
    this.addresses[block] = address;
    for (const { object, offset, size } of this.packing.blocks[block].members) {
      if (size === 0) continue;
      let at = this.#count;
      while (at > 0 && this.#low[at - 1] > address + offset) at--;
      for (const column of [this.#object, this.#low, this.#high]) column.copyWithin(at + 1, at, this.#count);
      this.#object[at] = object;
      this.#low[at] = address + offset;
      this.#high[at] = address + offset + size;
      this.#count++;
    }
  }

  /** Takes a block out again. */
  remove(block: number): void {
    const address = this.addresses[block];
    this.addresses[block] = -1;
    for (const { object, offset, size } of this.packing.blocks[block].members) {
      if (size === 0) continue;
      let at = 0;
      while (this.#object[at] !== object || this.#low[at] !== address + offset) at++;
      for (const column of [this.#object, this.#low, this.#high]) column.copyWithin(at, at + 1, this.#count);
      this.#count--;
    }
  }

  /** Reports, by rising start and until `barred` says true, the stretches of block addresses that a member rules out. */
  #scan({ object, offset, size }: Member, barred: (after: number, before: number) => boolean): boolean {
    const [objects, low, high, count] = [this.#object, this.#low, this.#high, size > 0 ? this.#count : 0];
    const row = this.packing.exclusions.row(object);
    let start = 0, end = -Infinity;
    for (let i = 0; i < count; i++) {
      // The parts of a divided buffer exclude each other too.
      if ((row[objects[i] >>> 5] >>> objects[i] & 1) === 0 && objects[i] !== object) continue;
      if (low[i] - size >= end) {
        if (end > 0 && barred(start - offset - size, end - offset)) return true;
        start = low[i];
      }
      if (high[i] > end) end = high[i];
    }
    return end > 0 && barred(start - offset - size, end - offset);
  }

  /**
   * An address from `least` on at which the block meets nothing that it excludes: the lowest, or with `tightest` the
   * one in the gap that leaves least room.
   */
  find(block: number, least = 0, tightest = false): number {
    const { blocks, alignment } = this.packing;
    const { members } = blocks[block];
    let [address, best, bestRoom] = [least, -1, Infinity];
    /** Takes note that addresses strictly between the two are barred, and says whether the search is over. */
    const barred = (after: number, before: number): boolean => {
      if (after >= address && after - address < bestRoom) {
        best = address;
        bestRoom = after - address;
        if (!tightest || bestRoom === 0) return true;
      }
      if (before > address) address = roundUp(before, alignment);
      return false;
    };
    if (members.length === 1) this.#scan(members[0], barred);
    else {
      const stretches: [number, number][] = [];
      const collect = (after: number, before: number) => (stretches.push([after, before]), false);
      for (const member of members) this.#scan(member, collect);
      stretches.sort((a, b) => a[0] - b[0]).some(([after, before]) => barred(after, before));
    }
    return best < 0 ? address : best;
  }
}

/** The bytes that blocks at these addresses span. */
export function footprint({ blocks }: Packing, addresses: ArrayLike<number>): number {
  return blocks.reduce((top, { size }, block) => Math.max(top, addresses[block] + size), 0);
}
