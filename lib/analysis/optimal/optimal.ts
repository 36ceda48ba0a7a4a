/** The shortest period on given processors, over all schedules (Ahmad et al. 2014). */
import type { Outcome } from "../../base/outcome.ts";
import { Budget } from "../../math/budget.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { type Bound, cycleBound, higher, loadBound, type Prices, type Proof } from "./bounds.ts";
import { mostStates } from "./efforts.ts";
import { type Firings, firingsOf } from "./firings.ts";
import { type Incumbent, PeriodSearch } from "./period_search.ts";
import { type Eligibility, eligibilityOf, placements, poolsOf, serialised } from "./pools.ts";
import { Task } from "./task.ts";
import { type CyclicSchedule, cyclicSchedule } from "./timetable.ts";

/** The semantics of all schedules that are free to choose processors and start times. */
export const FREE_SCHEDULES =
  "each firing holds one eligible processor, without preemption; processors may idle; communication takes no time";

/** When a search may stop. */
export interface Tolerance {
  /** Stops once the schedule is within this fraction of the lower bound, such as 0.01. Default 0. */
  readonly tolerance?: number;
}

/** What a search for the period aims at. */
export interface Aim extends Tolerance {
  /** Stops as soon as this period is reached, or shown to be out of reach. */
  readonly goal?: Rational;
}

/** The answer to the question of the shortest period. All but the flags are `null` on deadlock. */
export interface OptimalData extends Outcome {
  readonly period: Rational | null;
  readonly lowerBound: Rational | null;
  readonly proof: Proof | null;
  /** The evidence of a proof by load. */
  readonly prices: Prices | null;
  readonly schedule: CyclicSchedule | null;
}

/** The most placements of co-located actors that are searched, for a graph of a given size. */
export function mostPlacements({ nodes }: Firings): number {
  return Math.max(1, Math.min(2000, Math.floor(100_000 / nodes)));
}

/** Whether one run has the memory to get through a lap. */
export function isSearchable(task: Task, budget: Budget): boolean {
  return task.firings.nodes * (1 + task.firings.actors / 20) < mostStates(task, budget);
}

/** Whether `found` is within the tolerance of `bound`. */
export function isWithin(found: Rational, bound: Rational, { tolerance = 0 }: Tolerance): boolean {
  return found.le(bound.mul(Rational.from(tolerance).add(1)));
}

/** The guarantee and warnings of a search that ends with `found` and `bound`. */
export function outcomeOf(setting: Eligibility, found: Rational, bound: Rational, options: Tolerance): Outcome {
  return {
    guarantee: found.eq(bound) ? "exact" : "bound",
    complete: isWithin(found, bound, options),
    semantics: FREE_SCHEDULES,
    warnings: setting.warnings,
  };
}

/** With more firings than this, the first round of the search takes long, and quicker ways go first. */
const SMALL = 100;

function search(setting: Eligibility, firings: Firings, options: Aim, budget: Budget) {
  const { ways, all } = placements(setting, mostPlacements(firings));
  const searches = [new PeriodSearch(setting, firings, ways[0])];
  const incumbent: Incumbent = { loop: searches[0].firstLoop() };
  const pools = poolsOf(setting);
  const relaxed = setting.groups.length > 0 && higher(loadBound(setting, firings, pools), cycleBound(firings, pools));
  const lowerBound = (): Bound => {
    if (!relaxed) return searches[0].bound;
    if (!all || searches.length < ways.length) return relaxed;
    const value = searches.reduce((least, { bound }) => Rational.min(least, bound.value), incumbent.loop.period);
    return higher(relaxed, { value, proof: "search" });
  };
  const goal = options.goal?.mul(setting.scale);
  const settled = (bound: Rational) =>
    isWithin(incumbent.loop.period, bound, options) ||
    (goal !== undefined && (incumbent.loop.period.le(goal) || bound.gt(goal)));
  const show = (ticks: Rational) => Number(ticks.div(setting.scale)).toPrecision(6);
  budget.status = () => `period ${show(incumbent.loop.period)}, at least ${show(lowerBound().value)}`;
  for (const way of ways.slice(1)) {
    if (budget.spent()) break;
    searches.push(new PeriodSearch(setting, firings, way));
  }
  searches.sort((a, b) => a.bound.value.compare(b.bound.value));
  const searchable = isSearchable(new Task(firings, ways[0]), budget);
  const large = !searchable || firings.nodes > SMALL;
  if (large && !budget.spent() && !settled(lowerBound().value)) searches[0].stagger(incumbent);
  for (let round = 0; searchable && !budget.spent() && !settled(lowerBound().value); round++) {
    const open = searches.filter(({ bound }) => !settled(bound.value));
    if (open.length === 0) break;
    for (const one of open) {
      if (!settled(one.bound.value) && !budget.spent()) one.advance(round, incumbent, settled, budget);
    }
  }
  return { loop: incumbent.loop, bound: lowerBound() };
}

/** The schedule with the shortest period, or the best found and a bound if the budget ends first. */
export function optimalSchedule(
  mapping: MappingModel,
  options: Aim = {},
  budget: Budget = Budget.unlimited(),
  where = "optimalSchedule()",
): OptimalData {
  const setting = eligibilityOf(mapping, where);
  const firings = firingsOf(serialised(setting), where);
  const trivial = { ...outcomeOf(setting, Rational.ZERO, Rational.ZERO, options), prices: null };
  if (!topologicalOrder(firings.withinLap())) {
    return { ...trivial, period: null, lowerBound: null, proof: null, schedule: null };
  }
  if (firings.nodes === 0) {
    const schedule = { iterations: 1, duration: Rational.ZERO, firings: [], handover: {} };
    return { ...trivial, period: Rational.ZERO, lowerBound: Rational.ZERO, proof: "cycle", schedule };
  }
  const { loop, bound } = search(setting, firings.decoupled(firings.parts()), options, budget);
  const [period, lowerBound] = [loop.period.div(setting.scale), bound.value.div(setting.scale)];
  return {
    ...outcomeOf(setting, period, lowerBound, options),
    period,
    lowerBound,
    proof: bound.proof,
    prices: bound.prices ?? null,
    schedule: cyclicSchedule(setting, firings, loop),
  };
}
