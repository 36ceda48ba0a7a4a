/** Good distributions without proof, for the part of a front that the exact search may not reach in time. */
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { periodicLevels } from "../marking/periodic_levels.ts";
import { type Cut, type Goal, levelThatMends, meets } from "./cut.ts";
import type { Stretch } from "./exact.ts";
import type { Explorer } from "./explorer.ts";
import type { Levels } from "./problem.ts";
import { EXACT } from "./stages.ts";

/** Into how many parts the open range of periods is divided. A power of two. */
const RUNGS = 32;

/** Sizing for a one-periodic schedule cannot always be interrupted, so it is left out beyond this many buffers. */
const MOST_PERIODIC = 5000;

/** Tries the sizes of a one-periodic schedule. They take polynomial time, however long an iteration is. */
export function seed(explorer: Explorer, period: Rational, best: Rational, budget: Budget): void {
  const { problem, iteration, top } = explorer;
  if (period.num === 0n || problem.buffers.length > MOST_PERIODIC || budget.spent()) return;
  const found = periodicLevels(problem, iteration, period, "auto", budget.part(0.6));
  if ("levels" in found && found.levels.every((level, b) => level <= Math.min(top[b], EXACT))) {
    explorer.offer(found.levels, best, budget);
  }
}

/**
 * Gives every buffer room for 1, 2, 4, ... more iterations, which meets any goal within a few probes. An iteration can
 * be vast, so it then tries room for 1, 4, 16, ... more cycles of the two ends.
 */
function flood(explorer: Explorer, goal: Goal, budget: Budget): void {
  const { problem: { model, buffers }, iteration: { cycles }, costs } = explorer;
  const ends = buffers.map(({ channel }) => model.channels[channel]);
  const iteration = ends.map(({ from, produce }) => Number(cycles[from]) * sum(produce));
  const cycle = ends.map(({ produce, consume }) => Math.max(sum(produce), sum(consume)));
  const attempt = (room: (b: number) => number): boolean => {
    const levels = explorer.top.map((top, b) => Math.min(top, Math.ceil(room(b) / buffers[b].step)));
    const ceiling = explorer.cheapestFor(goal)?.cost ?? EXACT;
    return sum(levels.map((level, b) => level * costs[b])) < ceiling && !!explorer.probe(levels, goal, budget);
  };
  let laps = 1;
  while (laps < EXACT && attempt((b) => laps * iteration[b])) laps *= 2;
  for (let times = 1; times < EXACT && attempt((b) => Math.min(times * cycle[b], laps * iteration[b]));) times *= 4;
}

/** Makes the cut hold by the cheapest rise of one buffer, or else by filling bounded buffers up. */
function mend({ costs, top }: Explorer, cut: Cut, levels: Levels): void {
  if (cut.holds(levels)) return;
  let [chosen, level, least] = [-1, 0, Infinity];
  for (const b of cut.buffers) {
    const needed = levelThatMends(cut, levels, b, top[b]);
    if ((needed - levels[b]) * costs[b] < least) [chosen, level, least] = [b, needed, (needed - levels[b]) * costs[b]];
  }
  if (chosen >= 0) levels[chosen] = level;
  else for (const b of cut.buffers) if (top[b] < Infinity && !cut.holds(levels)) levels[b] = top[b];
}

/** Mends the critical cycle until the goal is met, which it tells. */
function climb(explorer: Explorer, levels: Levels, goal: Goal, budget: Budget): boolean {
  while (true) {
    const probe = explorer.probe(levels, goal, budget);
    if (!probe) return false;
    probe.cut?.aim(goal);
    if (meets(probe.period, goal)) return true;
    mend(explorer, probe.cut!, levels);
  }
}

/** Lowers each buffer, the dearest first, as far as the goal stays met. Known cuts save most of the probes. */
function trim(explorer: Explorer, levels: Levels, goal: Goal, budget: Budget): void {
  const cutsOf = explorer.problem.buffers.map((): Cut[] => []);
  const register = (cut: Cut): void => {
    cut.aim(goal);
    for (const b of cut.buffers) cutsOf[b].push(cut);
  };
  explorer.cuts.forEach(register);
  const { costs } = explorer;
  for (const b of [...levels.keys()].sort((x, y) => levels[y] * costs[y] - levels[x] * costs[x])) {
    const enough = levels[b];
    for (levels[b] = 0; levels[b] < enough;) {
      for (const cut of cutsOf[b]) {
        if (!cut.holds(levels)) levels[b] = Math.min(enough, levelThatMends(cut, levels, b, enough));
      }
      if (levels[b] === enough) break;
      const probe = explorer.probe(levels, goal, budget);
      if (!probe) return;
      if (probe.cut) register(probe.cut);
      if (meets(probe.period, goal)) break;
    }
  }
}

function approach(explorer: Explorer, goal: Goal, budget: Budget): void {
  const box = explorer.boxFor(goal);
  if (!box) return;
  box.extraCost();
  for (const cut of box.failing) mend(explorer, cut, box.low);
  const levels = climb(explorer, box.low, goal, budget.part(0.9))
    ? box.low
    : explorer.cheapestFor(goal)?.levels.slice();
  if (levels) trim(explorer, levels, goal, budget);
}

/** Adds trials for `goal`, and if more than one point is wanted, for ever finer steps from there to the best period. */
export function searchGreedily(explorer: Explorer, goal: Goal, { best, maxPoints }: Stretch, budget: Budget): void {
  const fastest: Goal = { period: best, strict: false };
  const whole = maxPoints > 1;
  seed(explorer, whole ? best : goal.period ?? best, best, budget.part(0.6));
  flood(explorer, whole && best.num > 0n ? fastest : goal, budget);
  approach(explorer, goal, whole ? budget.part(0.3) : budget);
  const slowest = explorer.cheapestFor(goal)?.period;
  if (!whole || !slowest) return;
  if (best.num > 0n) approach(explorer, fastest, budget.part(0.8));
  for (let parts = 2; parts <= RUNGS; parts *= 2) {
    for (let part = 1; part < parts && !budget.spent(); part += 2) {
      const period = best.add(slowest.sub(best).mul(Rational.of(part, parts)));
      approach(explorer, { period, strict: false }, budget.part(0.5));
    }
  }
}
