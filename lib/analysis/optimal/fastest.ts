/** The shortest time in which given firings can all end. */
import type { Outcome } from "../../base/outcome.ts";
import { plural } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import { bigSum, ceilDiv } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { movesOf, runBeam } from "./beam.ts";
import { finiteDeadlines } from "./deadlines.ts";
import { effortsOf } from "./efforts.ts";
import { type Firings, firingsOf, requireFewFirings } from "./firings.ts";
import { isSearchable, isWithin, mostPlacements, outcomeOf, type Tolerance } from "./optimal.ts";
import { type Eligibility, eligibilityOf, leastTicks, placements, type Pool, poolsOf, serialised } from "./pools.ts";
import { StateSpace } from "./states.ts";
import { Task } from "./task.ts";
import { finiteSchedule, type ScheduledFiring, timeMoves } from "./timetable.ts";

/** The fastest way through some firings. */
export interface Sprint extends Outcome {
  readonly makespan: Rational;
  readonly lowerBound: Rational;
  /** True if the lower bound rests on the search, and not just on the longest path or the total work. */
  readonly searched: boolean;
  readonly firings: readonly ScheduledFiring[];
}

/** The answer to the question of the fastest iterations. The times are `null` on deadlock. */
export interface FastestData extends Omit<Sprint, "makespan" | "lowerBound"> {
  readonly iterations: number;
  readonly makespan: Rational | null;
  readonly lowerBound: Rational | null;
}

/** The longest path, or the work per processor if that is more, in ticks. */
function simpleBound(firings: Firings, order: Int32Array, pools: readonly Pool[]): bigint {
  const least = Array.from(firings.actor, (a, node) => leastTicks(pools, a, firings.firingOf(node)));
  const start = least.map(() => 0n);
  let bound = ceilDiv(
    bigSum(least),
    BigInt(pools.reduce((total, { processors }) => total + processors.length, 0) || 1),
  );
  for (const node of order) {
    for (const { from, afterEnd } of firings.before(node)) {
      const earliest = start[from] + (afterEnd ? least[from] : 0n);
      if (earliest > start[node]) start[node] = earliest;
    }
    if (start[node] + least[node] > bound) bound = start[node] + least[node];
  }
  return bound;
}

/** The fastest schedule of one lap of `firings`, which has no cycle, under the best of some placements. */
export function sprint(
  setting: Eligibility,
  firings: Firings,
  { ways, all }: ReturnType<typeof placements>,
  options: Tolerance,
  budget: Budget,
): Sprint {
  const order = topologicalOrder(firings.withinLap())!;
  const timed = (pools: readonly Pool[], moves: ReturnType<Task["listed"]>) => (
    { pools, moves, makespan: timeMoves(firings, pools, moves).makespan }
  );
  let open = ways.map((pools) => new Task(firings, pools));
  let best = timed(ways[0], open[0].listed());
  const simple = simpleBound(firings, order, poolsOf(setting));
  const settled = () => isWithin(Rational.of(best.makespan), Rational.of(simple), options) || budget.spent();
  budget.status = () => `makespan ${Number(Rational.of(best.makespan, setting.scale))}`;
  const exhausts = (task: Task, round: number) =>
    effortsOf(task, round, false, budget).some((effort) => {
      if (settled()) return false;
      const deadline = Number(ceilDiv(best.makespan, task.unit)) - 1;
      const space = new StateSpace(task, finiteDeadlines(task, order, deadline));
      const { best: stretch, exhaustive } = runBeam(space, effort, 0, budget);
      const found = stretch && timed(task.pools, movesOf(space, stretch).moves);
      if (found && found.makespan < best.makespan) best = found;
      return exhaustive;
    });
  const provable = all && open.every(({ exact }) => exact);
  for (let round = 0; open.length > 0 && isSearchable(open[0], budget) && !settled(); round++) {
    open = open.filter((task) => !exhausts(task, round));
  }
  const searched = provable && open.length === 0 && best.makespan > simple;
  const [makespan, lowerBound] = [best.makespan, searched ? best.makespan : simple].map((t) =>
    Rational.of(t, setting.scale)
  );
  const outcome = outcomeOf(setting, makespan, lowerBound, options);
  return { ...outcome, makespan, lowerBound, searched, firings: finiteSchedule(setting, firings, best) };
}

/** The schedule that ends `iterations` iterations first, or the best found and a bound if the budget ends first. */
export function fastestSchedule(
  mapping: MappingModel,
  iterations: number,
  options: Tolerance = {},
  budget: Budget = Budget.unlimited(),
): FastestData {
  const where = "fastestSchedule()";
  const setting = eligibilityOf(mapping, where);
  const lap = firingsOf(serialised(setting), where);
  if (!topologicalOrder(lap.withinLap())) {
    const outcome = outcomeOf(setting, Rational.ZERO, Rational.ZERO, options);
    return { ...outcome, iterations, makespan: null, lowerBound: null, searched: false, firings: [] };
  }
  requireFewFirings(lap.nodes * iterations, `a schedule of ${plural(iterations, "iteration")}`, where);
  const firings = lap.unrolled(lap.counts.map((count) => count * iterations));
  return { iterations, ...sprint(setting, firings, placements(setting, mostPlacements(firings)), options, budget) };
}
