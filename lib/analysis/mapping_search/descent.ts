/** Local search on the period itself, by moving one unit or swapping two. */
import { largest } from "../../math/integer.ts";
import type { Random } from "../../math/random.ts";
import type { Assignment, Judge } from "./space.ts";

/** How many neighbours are drawn per evaluation, at most. Most are known, or ruled out by their load. */
const DRAWS = 30;

/** After this many evaluations per movable unit without a gain, the walk is kicked away from the best. */
const PATIENCE = 4;

/** The history gets a step per this many evaluations. */
const STEP = 20;

/** Walks on from the judge's best for at most `evaluations`, taking every step that is no worse. */
export function descend(judge: Judge, evaluations: number, random: Random): void {
  const { space } = judge, { units, movable } = space;
  if (!judge.best || movable.length === 0) return;
  const neighbour = (from: Assignment): Assignment => {
    const [unit, other] = [random.pick(movable), random.pick(movable)];
    const swaps = from[unit] !== from[other] && units[unit].allowed.includes(from[other]) &&
      units[other].allowed.includes(from[unit]) && random.next() < 0.6;
    if (swaps) return from.with(unit, from[other]).with(other, from[unit]);
    return from.with(unit, random.pick(units[unit].allowed.filter((p) => p !== from[unit])));
  };
  const last = judge.tried.size + evaluations;
  let current = judge.best.assignment;
  let [period, stale] = [judge.period(current), 0];
  for (let draw = 0; draw < DRAWS * evaluations && judge.tried.size < last && !judge.done; draw++) {
    const kicked = stale > PATIENCE * movable.length;
    const next = kicked ? neighbour(neighbour(neighbour(judge.best.assignment))) : neighbour(current);
    stale += 1 / DRAWS;
    if (!kicked && largest(space.loads(next)) > period) continue;
    const known = judge.tried.size;
    const found = judge.period(next);
    stale = kicked || found < period ? 0 : stale + (judge.tried.size > known ? 1 : 0.2);
    if (kicked || found <= period) [current, period] = [next, found];
    if (judge.tried.size > known && judge.tried.size % STEP === 0) judge.record();
  }
}
