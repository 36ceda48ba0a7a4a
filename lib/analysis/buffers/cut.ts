/** What one slow cycle proves about all capacities. */
import type { Rational } from "../../math/rational.ts";
import type { Levels } from "./problem.ts";

/** The periods that a search is after. */
export interface Goal {
  /** The longest period allowed, or `null` for any period at all, which rules out deadlock only. */
  readonly period: Rational | null;
  /** Whether that period itself is too long. */
  readonly strict: boolean;
}

/** The goal of not deadlocking. */
export const LIVE: Goal = { period: null, strict: true };

/** Whether `period`, which is `null` on deadlock, meets the goal. */
export function meets(period: Rational | null, goal: Goal): boolean {
  return period !== null && (goal.period === null || period.compare(goal.period) < (goal.strict ? 0 : 1));
}

/** A condition on levels that every answer satisfies. Where it holds, it also holds at all higher levels. */
export interface Cut {
  /** The buffers that it depends on: the storage dependencies of its cycle. */
  readonly buffers: readonly number[];
  /** At most how much of {@link Cut.shortfall} one step of each of those buffers makes up. */
  readonly slopes: readonly number[];
  /** Sets the goal for which the other methods answer. */
  aim(goal: Goal): void;
  /** False only if the goal is missed at `levels`, which may be infinite. */
  holds(levels: Levels): boolean;
  /** A linear relaxation: for the cut to hold, the steps from `low` towards `high`, times slopes, must reach this. */
  shortfall(low: Levels, high: Levels): number;
}

/** The cut of Stuijk, Geilen and Basten (2006): to beat `period`, one of the cycle's buffers must grow past `at`. */
export function dependencyCut(buffers: readonly number[], at: Levels, period: Rational | null): Cut {
  const seen = buffers.map((b) => at[b]);
  let harmless = false;
  return {
    buffers,
    slopes: buffers.map(() => 1),
    aim: (goal) => void (harmless = meets(period, goal)),
    holds: (levels) => harmless || buffers.some((b, i) => levels[b] > seen[i]),
    shortfall: (levels) => buffers.reduce((least, b, i) => Math.min(least, seen[i] + 1 - levels[b]), Infinity),
  };
}

/** The least level of buffer `b`, up to `most`, at which a cut holds that fails at `levels`; else `Infinity`. */
export function levelThatMends(cut: Cut, levels: Levels, b: number, most: number): number {
  const start = levels[b];
  const holdsAt = (level: number): boolean => {
    levels[b] = level;
    return cut.holds(levels);
  };
  let [fails, works] = [start, Infinity];
  for (let stride = 1; works === Infinity && fails < most; stride *= 2) {
    const level = Math.min(most, fails + stride);
    if (holdsAt(level)) works = level;
    else fails = level;
  }
  while (works - fails > 1 && works <= Number.MAX_SAFE_INTEGER) {
    const level = fails + Math.floor((works - fails) / 2);
    if (holdsAt(level)) works = level;
    else fails = level;
  }
  levels[b] = start;
  return works;
}
