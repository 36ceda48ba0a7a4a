/**
 * Zones over the dates of pending events, as difference-bound matrices (the firing domains of Berthomieu and Menasche
 * 1983). Every date is bounded, so there are finitely many zones, and none needs extrapolation.
 */
import { Clocks } from "./timers.ts";

/**
 * `values[a * n + b]` bounds the date of timer a minus that of timer b. The matrix is always closed, and the entries of a
 * stopped timer are 0. Bounds against the present are kept apart, since they matter only until the next event.
 *
 * A watch is the date w of a past event: n bounds on each date minus w, then n on w minus each date. Nothing relates two
 * watches, so each adds a row and a column, but no new distinctions between zones.
 */
export class Zones extends Clocks {
  /** Per timer, 1 if it runs. */
  readonly identity: Float64Array;
  readonly #n: number;
  /** Bounds on each date minus the present, and on the present minus each date. */
  readonly #ahead: Float64Array;
  readonly #behind: Float64Array;
  /** Per watch, the most and the least that it shows at present. */
  #most: number[] = [];
  #least: number[] = [];

  constructor(timers: number) {
    super(timers * timers, 2 * timers);
    this.#n = timers;
    [this.identity, this.#ahead, this.#behind] = [0, 1, 2].map(() => new Float64Array(timers));
  }

  start(timer: number, lo: number, hi: number): void {
    const { values, identity: runs } = this;
    const n = this.#n;
    for (let other = 0; other < n; other++) {
      if (runs[other] === 0) continue;
      values[timer * n + other] = hi + this.#behind[other];
      values[other * n + timer] = this.#ahead[other] - lo;
    }
    for (let at = n * n, watch = 0; at < this.length; at += 2 * n, watch++) {
      values[at + timer] = hi + this.#most[watch];
      values[at + n + timer] = -this.#least[watch] - lo;
    }
    this.#ahead[timer] = hi;
    this.#behind[timer] = -lo;
    runs[timer] = 1;
  }

  canExpire(timer: number): boolean {
    for (let at = timer; at < this.zoneSize; at += this.#n) if (this.values[at] < 0) return false;
    return this.identity[timer] === 1;
  }

  expire(timer: number): void {
    const { values, identity: runs } = this;
    const n = this.#n, ahead = this.#ahead, behind = this.#behind;
    // The timer is the earliest and becomes the present, so what bounds any date from above bounds the present too.
    for (let b = 0; b < n; b++) {
      ahead[b] = values[b * n + timer];
      behind[b] = 0;
      for (let a = 0; a < n; a++) if (values[a * n + b] < behind[b]) behind[b] = values[a * n + b];
    }
    for (let at = n * n, watch = 0; at < this.length; at += 2 * n, watch++) {
      let most = Infinity;
      for (let a = 0; a < n; a++) if (runs[a] === 1 && values[at + a] < most) most = values[at + a];
      this.#most[watch] = most;
      this.#least[watch] = -values[at + n + timer];
      values[at + timer] = values[at + n + timer] = 0;
    }
    runs[timer] = 0;
    for (let other = 0; other < n; other++) values[timer * n + other] = values[other * n + timer] = 0;
    this.#close();
  }

  allows(a: number, b: number, ticks: number): boolean {
    return ticks + this.values[b * this.#n + a] >= 0;
  }

  require(a: number, b: number, ticks: number): void {
    const { values, identity: runs } = this;
    const n = this.#n;
    for (let x = 0; x < n; x++) {
      if (runs[x] === 0) continue;
      const toB = values[x * n + a] + ticks;
      for (let y = 0; y < n; y++) if (runs[y] === 1) this.#tighten(x * n + y, toB + values[b * n + y]);
      for (let at = n * n; at < this.length; at += 2 * n) {
        this.#tighten(at + x, toB + values[at + b]);
        this.#tighten(at + n + x, values[at + n + a] + ticks + values[b * n + x]);
      }
    }
  }

  canWait(): boolean {
    for (let timer = 0; timer < this.#n; timer++) {
      if (this.identity[timer] === 1 && this.#ahead[timer] === 0) return false;
    }
    return true;
  }

  normalise(): void {}

  reset(watch: number): void {
    const at = this.zoneSize + watch * this.watchSize;
    for (let timer = 0; timer < this.#n; timer++) {
      this.values[at + timer] = this.identity[timer] && this.#ahead[timer];
      this.values[at + this.#n + timer] = this.identity[timer] && this.#behind[timer];
    }
    this.#most[watch] = this.#least[watch] = 0;
  }

  override insert(watch: number): void {
    this.#most.splice(watch, 0, 0);
    this.#least.splice(watch, 0, 0);
    super.insert(watch);
    this.#most.length = this.#least.length = (this.length - this.zoneSize) / this.watchSize;
  }

  override remove(watch: number): void {
    this.#most.splice(watch, 1);
    this.#least.splice(watch, 1);
    super.remove(watch);
  }

  least(watch: number): number {
    return this.#least[watch] + 0;
  }

  most(watch: number): number {
    return this.#most[watch];
  }

  outlasts(a: Float64Array, i: number, b: Float64Array, j: number, longer: boolean): boolean {
    for (let k = longer ? 0 : this.#n, end = k + this.#n; k < end; k++) if (a[i + k] < b[j + k]) return false;
    return true;
  }

  /** Adds all that follows from the bounds against the present. */
  #close(): void {
    const { values, identity: runs } = this;
    const n = this.#n;
    for (let a = 0; a < n; a++) {
      if (runs[a] === 0) continue;
      const ahead = this.#ahead[a];
      for (let b = 0; b < n; b++) {
        if (runs[b] === 1 && ahead + this.#behind[b] < values[a * n + b]) values[a * n + b] = ahead + this.#behind[b];
      }
      for (let at = n * n, watch = 0; at < this.length; at += 2 * n, watch++) {
        this.#tighten(at + a, ahead + this.#most[watch]);
        this.#tighten(at + n + a, this.#behind[a] - this.#least[watch]);
      }
    }
  }

  #tighten(at: number, bound: number): void {
    if (bound < this.values[at]) this.values[at] = bound;
  }
}
