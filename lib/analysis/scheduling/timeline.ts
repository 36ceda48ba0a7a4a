/** When one resource is free. */

/** The idle stretches of a resource, of which the last never ends. */
export class Timeline {
  readonly #starts = [0];
  readonly #ends = [Infinity];

  /** The time from which it stays free. */
  get free(): number {
    return this.#starts[this.#starts.length - 1];
  }

  /** The first time from `time` on at which it is free for `duration`. */
  firstGap(time: number, duration: number): number {
    let gap = this.#endingFrom(time + duration);
    while (Math.max(time, this.#starts[gap]) + duration > this.#ends[gap]) gap++;
    return Math.max(time, this.#starts[gap]);
  }

  /** Takes a stretch that is free. */
  reserve(start: number, end: number): void {
    const gap = this.#endingFrom(end);
    const [before, after] = [this.#starts[gap] < start, end < this.#ends[gap] || end === Infinity];
    if (before && after) {
      this.#starts.splice(gap + 1, 0, end);
      this.#ends.splice(gap, 0, start);
    } else if (before) this.#ends[gap] = start;
    else if (after) this.#starts[gap] = end;
    else for (const list of [this.#starts, this.#ends]) list.splice(gap, 1);
  }

  #endingFrom(time: number): number {
    let [low, high] = [0, this.#ends.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#ends[middle] >= time) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
