/** Questions about several designs, or several groups of applications. */
import type { ComparisonData, Examined } from "../../analysis/realtime/comparison.ts";
import type { Metric } from "../../analysis/realtime/observers.ts";
import * as check from "../../base/check.ts";
import { indexByName, lookUp } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { withBudget } from "../../math/budget.ts";
import { nonNegativeRational, type Numeric, Rational } from "../../math/rational.ts";
import { Result } from "../display/result.ts";
import { realtimeEngine as engine } from "../engines.ts";
import type { ByName } from "../graph/builder.ts";
import { Mapping } from "../mapping/mapping.ts";
import { aMetric, sampleChecks, timingChecks, type TimingOptions } from "./options.ts";
import { TimeSlots } from "./results.ts";
import { Timing } from "./timing.ts";

/** The options of `compareTimings()`. The time limit is for all designs together. */
export interface CompareTimingsOptions extends TimingOptions {
  /** The one application to show. Default: all. */
  readonly application?: string;
  /** The seed of the simulations. Default 1. */
  readonly seed?: number;
  /** The iterations that each simulation runs. Default 100. */
  readonly iterations?: number;
}

/** The options of `timeSlots()`. */
export interface TimeSlotsOptions {
  /** The time to change from one slot to the next. Default 0. */
  readonly switchTime?: Numeric;
  /** The most that one turn of the wheel may take. */
  readonly deadline?: Numeric;
  /** Which worst case sizes a slot. Default: each application's own `metric`. */
  readonly metric?: Metric;
}

/** Designs side by side. It draws best-to-worst bars with the simulated values, the pessimistic baseline and the deadline. */
export class TimingComparison extends Result<ComparisonData> {
  /** The timing of each design. */
  readonly timings: Readonly<Record<string, Timing>>;

  /** Wraps the answers. */
  constructor(data: ComparisonData, timings: ReadonlyMap<string, Timing>) {
    const verify = () => (timings.forEach((one) => one.verify()), engine.verifySamples(data));
    super({ data, present: () => engine.presentComparison(data), verify });
    this.timings = Object.fromEntries(timings);
  }
}

function someByName<T>(item: check.Check<T>, value: unknown, where: string): Map<string, T> {
  const all = check.byName(item)(value, where);
  return all.size > 0 ? all : check.reject(value, where, "an object with at least one entry");
}

const aMapping: check.Check<Mapping> = (value, where) =>
  value instanceof Mapping ? value : check.reject(value, where, "a mapping", "Make one with mapping().");

/**
 * Runs `timing()` and `simulateTiming()` on each of several designs, such as other mappings or arbiters.
 *
 * @example
 * ```ts
 * import { compareTimings, graph, mapping, platform } from "@sluice/sluice";
 * const g = graph("lone").actor("a", { bestTime: 2, time: 4 });
 * const on = (schedulerTime: number) => mapping(g, platform().processors(1, { schedulerTime })).assign("a", "p0");
 * const { timings } = compareTimings({ lean: on(0), slow: on(3) }, { deadline: 5 });
 * console.assert(timings.lean.meetsDeadline === true && timings.slow.meetsDeadline === false);
 * ```
 */
export function compareTimings(designs: ByName<Mapping>, options?: CompareTimingsOptions): TimingComparison {
  const given = check.options(options, "compareTimings()", {
    ...timingChecks,
    ...sampleChecks,
    application: check.name,
  });
  const systems = [...someByName(aMapping, designs, "compareTimings(): the designs")].map(([design, { model }]) => {
    const where = `compareTimings(): design ${show(design)}`;
    const system = engine.compile(model, where);
    if (given.application) lookUp(indexByName(system.applications), given.application, "application", where);
    return { design, system, where };
  });
  const examined = withBudget(
    "Comparing timings",
    given,
    (budget) =>
      systems.map(({ design, system, where }, i): Examined => {
        budget.status = () => `design ${i + 1} of ${systems.length}`;
        const share = budget.part(1 / (systems.length - i));
        const found = engine.timing(system, given, share.part(0.8), where);
        return {
          design,
          timing: found,
          samples: found.live === false ? undefined : engine.simulate(system, given, share).data,
        };
      }),
  );
  const timings = new Map(examined.map(({ design, timing }, i) => [design, new Timing(systems[i].system, timing)]));
  return new TimingComparison(engine.comparison(examined, given.application), timings);
}

/**
 * Bounds applications that take the whole platform in turn, a group in each time slot, from the timing of each group
 * alone (Fakih 2016, equation 5.6). A group is a `timing()` result, as of `isolate()`, or its worst cases as numbers. For
 * an unfinished search the safe bound counts. If an application's iterations overlap, size its slot by its latency.
 *
 * @example
 * ```ts
 * import { timeSlots } from "@sluice/sluice";
 * const wheel = timeSlots({ first: [54529, 59895], second: [85001, 44236] }, { switchTime: 1000, deadline: 160000 });
 * console.assert(String(wheel.bound) === "146896" && String(wheel.longestSwitchTime) === "7552");
 * ```
 */
export function timeSlots(
  groups: ByName<Timing | Numeric | readonly Numeric[]>,
  options?: TimeSlotsOptions,
): TimeSlots {
  const checks = { switchTime: nonNegativeRational, deadline: nonNegativeRational, metric: aMetric };
  const { switchTime = Rational.ZERO, deadline = null, metric } = check.options(options, "timeSlots()", checks);
  const aGroup: check.Check<Timing | Rational[]> = (value, where) =>
    value instanceof Timing ? value : [check.oneOrList(nonNegativeRational)(value, where)].flat();
  const given = someByName(aGroup, groups, "timeSlots(): the groups");
  const bounds = new Map([...given].map(([name, group]) => [
    name,
    group instanceof Timing
      ? Object.values(group.applications).map((one) => one[metric ?? one.metric]).map(({ worst, bound }) =>
        worst ?? bound
      )
      : group,
  ]));
  const results = [...given.values()].filter((group) => group instanceof Timing);
  const timed = results.flatMap(({ applications }) => Object.entries(applications));
  const lossy = timed.filter(([, one]) => one.missesReleases)
    .map(([name]) => `Releases of ${show(name)} can be lost even when its group runs alone. Lengthen its period.`);
  const pipelined = timed
    .filter(([, one]) => one.overlaps && (metric ?? one.metric) === "period")
    .map(([name]) =>
      `Iterations of ${show(name)} overlap, so one may not fit a slot of its period. Use { metric: "latency" }.`
    );
  const data = {
    ...engine.composeSlots(bounds, switchTime, deadline, results.every(({ complete }) => complete)),
    warnings: [...lossy, ...pipelined],
  };
  return new TimeSlots({ data, present: () => engine.presentSlots(data), verify: () => engine.verifySlots(data) });
}
