/** What the machine needs from a representation of time, and the one for fixed delays. */

/** A timer per tile, arbiter and trigger. A running timer is the date of its owner's next event. */
export interface Timers {
  /** Sets a timer to between `lo` and `hi` ticks from now. */
  start(timer: number, lo: number, hi: number): void;
  /** Whether it runs, and can be the first to expire. */
  canExpire(timer: number): boolean;
  /** Moves on to its date, and stops it. */
  expire(timer: number): void;
  /** Whether the date of `a` can be at most `ticks` after that of `b`. */
  allows(a: number, b: number, ticks: number): boolean;
  /** Keeps only the runs in which it is. */
  require(a: number, b: number, ticks: number): void;
}

/** A copy of `values` with room for `length`, if it has none. */
export function withRoom(values: Float64Array, length: number): Float64Array {
  if (length <= values.length) return values;
  const larger = new Float64Array(2 * length);
  larger.set(values);
  return larger;
}

/**
 * Timers together with stopwatches, which measure the time since some event, and never influence a run.
 *
 * `values` holds `zoneSize` numbers that limit what can happen, and then `watchSize` numbers for each watch.
 */
export abstract class Clocks implements Timers {
  values: Float64Array;
  /** How many of `values` are in use. */
  length: number;
  /** Whole numbers that must be equal for two states to be compared at all. */
  abstract readonly identity: Float64Array;

  constructor(readonly zoneSize: number, readonly watchSize: number) {
    this.values = new Float64Array(zoneSize + 8 * watchSize);
    this.length = zoneSize;
  }

  abstract start(timer: number, lo: number, hi: number): void;
  abstract canExpire(timer: number): boolean;
  abstract expire(timer: number): void;
  abstract allows(a: number, b: number, ticks: number): boolean;
  abstract require(a: number, b: number, ticks: number): void;
  /** Whether time can pass before the next event. */
  abstract canWait(): boolean;
  /** Forgets how long it is until the next event, which has no bearing on the future. */
  abstract normalise(): void;
  /** Sets a watch to 0. */
  abstract reset(watch: number): void;
  /** The least that a watch can show now. */
  abstract least(watch: number): number;
  /** The most that a watch can show now. */
  abstract most(watch: number): number;
  /** Whether the watch at `a[i]` can show as much (`longer`), or as little, as that at `b[j]` can, from now on. */
  abstract outlasts(a: Float64Array, i: number, b: Float64Array, j: number, longer: boolean): boolean;

  /** Inserts a watch that shows 0. */
  insert(watch: number): void {
    const at = this.zoneSize + watch * this.watchSize;
    this.values = withRoom(this.values, this.length + this.watchSize).copyWithin(at + this.watchSize, at, this.length);
    this.length += this.watchSize;
    this.reset(watch);
  }

  /** Removes a watch. */
  remove(watch: number): void {
    const at = this.zoneSize + watch * this.watchSize;
    this.values.copyWithin(at, at + this.watchSize, this.length);
    this.length -= this.watchSize;
  }
}

/** Explicit remaining times: each event is a jump to the earliest. */
export class Points extends Clocks {
  /** Per timer, the ticks that remain plus 1, or 0 if it is stopped. */
  readonly identity: Float64Array;
  /** The ticks since the start, or since it was normalised. Each watch is kept less this, so that time passes at no cost. */
  now = 0;

  /** `choose` picks the length of a delay that is not fixed. */
  constructor(timers: number, readonly choose: (timer: number, lo: number, hi: number) => number = (_, lo) => lo) {
    super(0, 1);
    this.identity = new Float64Array(timers);
  }

  /** What `now` will be at the next event. */
  get next(): number {
    return this.#earliest() < Infinity ? this.now + this.#earliest() - 1 : this.now;
  }

  start(timer: number, lo: number, hi: number): void {
    this.identity[timer] = 1 + (lo === hi ? lo : this.choose(timer, lo, hi));
  }

  canExpire(timer: number): boolean {
    const left = this.identity, own = left[timer];
    if (own <= 1) return own === 1;
    for (let other = 0; other < left.length; other++) if (left[other] < own && left[other] > 0) return false;
    return true;
  }

  expire(timer: number): void {
    this.#pass(this.identity[timer] - 1);
    this.identity[timer] = 0;
  }

  allows(a: number, b: number, ticks: number): boolean {
    return this.identity[a] - this.identity[b] <= ticks;
  }

  require(): void {}

  canWait(): boolean {
    return this.#earliest() > 1;
  }

  normalise(): void {
    if (this.#earliest() < Infinity) this.#pass(this.#earliest() - 1);
    for (let watch = 0; watch < this.length; watch++) this.values[watch] += this.now;
    this.now = 0;
  }

  reset(watch: number): void {
    this.values[watch] = -this.now;
  }

  least(watch: number): number {
    return this.values[watch] + this.now;
  }

  most(watch: number): number {
    return this.values[watch] + this.now;
  }

  outlasts(a: Float64Array, i: number, b: Float64Array, j: number, longer: boolean): boolean {
    return longer ? a[i] >= b[j] : a[i] <= b[j];
  }

  #earliest(): number {
    let least = Infinity;
    const left = this.identity;
    for (let timer = 0; timer < left.length; timer++) if (left[timer] > 0 && left[timer] < least) least = left[timer];
    return least;
  }

  #pass(ticks: number): void {
    if (ticks === 0) return;
    const left = this.identity;
    for (let timer = 0; timer < left.length; timer++) if (left[timer] > 0) left[timer] -= ticks;
    this.now += ticks;
  }
}
