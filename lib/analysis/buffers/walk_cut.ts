/**
 * The cut that a cycle gives when it is retraced at other capacities.
 *
 * Follow the cycle's channels from one of its firings, each time to the first firing that must wait. At any capacities
 * this walk takes the same time, and it comes back some iterations later. Time over iterations bounds the period, so
 * a goal tells how far the walk must get. For single-rate graphs this is the usual linear bound on a cycle's tokens.
 */
import type { Rational } from "../../math/rational.ts";
import type { Cut, Goal } from "./cut.ts";
import type { Levels } from "./problem.ts";
import { EXACT, type Stage } from "./stages.ts";

/** A closed walk, as a map on the firing count of the actor where it starts. */
export interface Walk {
  readonly stages: readonly Stage[];
  /** The count at which it starts. */
  readonly start: number;
  /** The walk repeats itself after this many counts. */
  readonly lap: number;
  /** The period is at least this, divided by the laps that the walk begins. */
  readonly work: Rational;
}

/** Rounding errors of the linear relaxation are far below this share of its terms. */
const MARGIN = 1e-11;

/** See the top of this file. */
export class WalkCut implements Cut {
  readonly buffers: readonly number[];
  readonly slopes: readonly number[];
  readonly #walk: Pick<Walk, "start" | "lap" | "work">;
  /** Per stage: gain, offset, divisor, the number of terms, and a buffer and a weight for each. */
  readonly #code: number[] = [];
  /** Where each stage starts in the code. */
  readonly #starts: number[] = [];
  /** The walk must end beyond this count. */
  #mark = 0;

  constructor({ stages, start, lap, work }: Walk) {
    this.#walk = { start, lap, work };
    for (const { gain, offset, divisor, terms } of stages) {
      this.#starts.push(this.#code.length);
      this.#code.push(gain, offset, divisor, terms?.size ?? 0);
      terms?.forEach((weight, b) => this.#code.push(b, weight));
    }
    const slopes = new Map<number, number>();
    let factor = 1;
    for (const { gain, divisor, terms } of stages.toReversed()) {
      factor /= divisor;
      terms?.forEach((weight, b) => slopes.set(b, (slopes.get(b) ?? 0) + weight * factor));
      factor *= gain;
    }
    [this.buffers, this.slopes] = [[...slopes.keys()], [...slopes.values()]];
  }

  aim({ period, strict }: Goal): void {
    const { start, lap, work } = this.#walk;
    let tooFew = 0;
    if (period !== null && work.num > 0n) {
      const [num, den] = [work.num * period.den, work.den * period.num];
      tooFew = den === 0n ? Infinity : Number((strict ? num : num - 1n) / den);
    }
    this.#mark = Math.min(EXACT, start + tooFew * lap);
  }

  holds(levels: Levels): boolean {
    const code = this.#code;
    let count = this.#walk.start;
    for (let at = 0; at < code.length;) {
      let total = count * code[at];
      if (total <= -EXACT) return true;
      const offset = code[at + 1];
      const divisor = code[at + 2];
      const end = at + 4 + 2 * code[at + 3];
      for (at += 4; at < end; at += 2) total += levels[code[at]] * code[at + 1];
      // Beyond exact doubles the cut claims nothing.
      if (total >= EXACT) return true;
      count = Math.floor((total + offset) / divisor);
    }
    return count > this.#mark;
  }

  /** Stages before the first buffer that can still rise, and after the last, keep their rounding. */
  shortfall(low: Levels, high: Levels): number {
    const [code, starts] = [this.#code, this.#starts];
    let [last, needed, factor] = [starts.length - 1, this.#mark + 1, 1];
    for (; last > 0 && !this.#isOpen(starts[last], low, high); last--) {
      const at = starts[last];
      const [total, added] = [needed * code[at + 2], this.#added(at, low)];
      if (Math.abs(total) >= EXACT || added >= EXACT) return 0;
      needed = Math.ceil((total - added - code[at + 1]) / code[at]);
      factor *= code[at] / code[at + 2];
    }
    let [count, scale, open] = [this.#walk.start, this.#walk.start, false];
    for (let stage = 0; stage <= last; stage++) {
      const at = starts[stage];
      const added = this.#added(at, low);
      scale = scale * code[at] + Math.abs(code[at + 1]) + added;
      open ||= scale >= EXACT || this.#isOpen(at, low, high);
      count = (count * code[at] + code[at + 1] + added) / code[at + 2];
      if (!open) count = Math.floor(count);
      scale = scale / code[at + 2] + 1;
    }
    return (needed - count - MARGIN * (Math.abs(needed) + scale)) * factor;
  }

  /** What the levels add to the stage that starts at `at`. */
  #added(at: number, levels: Levels): number {
    const code = this.#code;
    let total = 0;
    for (let i = at + 4, end = i + 2 * code[at + 3]; i < end; i += 2) total += levels[code[i]] * code[i + 1];
    return total;
  }

  #isOpen(at: number, low: Levels, high: Levels): boolean {
    const code = this.#code;
    for (let i = at + 4, end = i + 2 * code[at + 3]; i < end; i += 2) if (low[code[i]] < high[code[i]]) return true;
    return false;
  }
}
