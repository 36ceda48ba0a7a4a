/** Packed storage for the states of a search. */

type Packed = Uint8Array | Int32Array | Float64Array;

/** `array`, or a larger copy with room for `length`. */
export function grown<A extends Packed>(array: A, length: number): A {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => A)(Math.ceil(1.5 * length));
  larger.set(array);
  return larger;
}

/** Numbers each distinct list of whole numbers. Most are small or 0, so lists are kept as varints with runs of 0 folded. */
export class StateTable {
  /** The number of distinct lists. */
  size = 0;
  #bytes = new Uint8Array(1 << 12);
  /** Where each list begins, and where the next will. */
  #starts = new Float64Array(1 << 8);
  #hashes = new Int32Array(1 << 8);
  /** Open addressing; an entry is a list's number plus 1. */
  #slots = new Int32Array(1 << 9);

  /** The working state, which is read and written in place. */
  constructor(readonly parts: readonly (Int32Array | Float64Array)[]) {}

  /** The bytes in use. */
  get bytes(): number {
    return this.#starts[this.size] + 12 * this.size + this.#slots.byteLength;
  }

  /** The number of the working state, which is new if it is not below the `size` before. */
  intern(): number {
    const start = this.#starts[this.size], end = this.#encode(start), bytes = this.#bytes;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash ^= hash >>> 15;
    const mask = this.#slots.length - 1;
    let slot = hash & mask;
    for (; this.#slots[slot] !== 0; slot = (slot + 1) & mask) {
      const known = this.#slots[slot] - 1;
      if (this.#hashes[known] === hash && this.#equals(known, start, end)) return known;
    }
    this.#starts = grown(this.#starts, this.size + 2);
    this.#hashes = grown(this.#hashes, this.size + 1);
    this.#hashes[this.size] = hash;
    this.#slots[slot] = ++this.size;
    this.#starts[this.size] = end;
    if (2 * this.size > mask) this.#rehash();
    return this.size - 1;
  }

  /** Makes a known list the working state. */
  restore(known: number): void {
    const bytes = this.#bytes;
    let at = this.#starts[known];
    for (const part of this.parts) {
      part.fill(0);
      for (let i = 0; i < part.length;) {
        let value = 0;
        for (let weight = 1, more = true; more; weight *= 128) {
          more = bytes[at] >= 128;
          value += (bytes[at++] & 127) * weight;
        }
        if (value === 0) i += bytes[at++];
        else part[i++] = value;
      }
    }
  }

  #encode(start: number): number {
    let at = start;
    for (const part of this.parts) {
      const bytes = this.#bytes = grown(this.#bytes, at + 8 * part.length);
      for (let i = 0; i < part.length;) {
        let value = part[i++];
        if (value === 0) {
          let zeros = 1;
          for (; zeros < 255 && i < part.length && part[i] === 0; i++) zeros++;
          bytes[at++] = 0;
          value = zeros;
        } else for (; value >= 128; value = Math.floor(value / 128)) bytes[at++] = 128 + value % 128;
        bytes[at++] = value;
      }
    }
    return at;
  }

  #equals(known: number, start: number, end: number): boolean {
    const offset = this.#starts[known] - start, bytes = this.#bytes;
    if (this.#starts[known + 1] !== end + offset) return false;
    for (let at = start; at < end; at++) if (bytes[at] !== bytes[at + offset]) return false;
    return true;
  }

  #rehash(): void {
    const slots = this.#slots = new Int32Array(2 * this.#slots.length);
    for (let known = 0; known < this.size; known++) {
      let slot = this.#hashes[known] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = known + 1;
    }
  }
}
