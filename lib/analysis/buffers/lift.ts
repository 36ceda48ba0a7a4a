/** Skips runs of hopeless distributions. */
import type { Budget } from "../../math/budget.ts";
import { type Goal, meets } from "./cut.ts";
import type { Explorer } from "./explorer.ts";
import type { Levels } from "./problem.ts";

/** How many failures are remembered. */
const MEMORY = 8;

/** Each leap is this many times as long as the last. */
const GROWTH = 4;

/**
 * Some cycles change their shape with every step of a buffer, so their cuts rule out little, and the search creeps
 * along a line of failures. A failure further along that line rules out all before it, for this and every later goal.
 */
export class Lifter {
  readonly #failures: Levels[] = [];
  /** Leaps that rule out nothing make the next ones rarer. */
  #patience = 1;
  #waited = 0;

  /** Notes that `levels` missed the goal, and may leap on from there. */
  failed(explorer: Explorer, levels: Levels, goal: Goal, budget: Budget): void {
    const before = this.#failures.findLast((other) => other.every((level, b) => level <= levels[b]));
    if (this.#failures.push(levels) > MEMORY) this.#failures.shift();
    // Only buffers that were above their least before show a trend.
    const trend = before?.map((level, b) => level > 0 ? levels[b] - level : 0);
    if (!trend?.some((steps) => steps > 0) || ++this.#waited < this.#patience) return;
    let leaps = 0;
    for (let length = GROWTH; length < 2 ** 20; length *= GROWTH, leaps++) {
      const far = levels.map((level, b) => Math.min(explorer.top[b], level + length * trend[b]));
      const probe = explorer.probe(far, goal, budget);
      if (!probe || meets(probe.period, goal)) break;
      // A cut that does not depend on the trend has ruled out the whole line.
      if (!probe.cut?.buffers.some((b) => trend[b] > 0 && far[b] < explorer.top[b])) length = Infinity;
    }
    [this.#patience, this.#waited] = [leaps > 0 ? 1 : 2 * this.#patience, 0];
  }
}
