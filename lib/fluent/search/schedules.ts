/** The answers of `optimalSchedule()`, `fastestSchedule()` and `reach()`. */
import type { Proof } from "../../analysis/optimal/bounds.ts";
import type { FastestData } from "../../analysis/optimal/fastest.ts";
import type { OptimalData } from "../../analysis/optimal/optimal.ts";
import type { ReachData, Witness } from "../../analysis/optimal/reach.ts";
import type { CyclicSchedule, ScheduledFiring } from "../../analysis/optimal/timetable.ts";
import * as check from "../../base/check.ts";
import type { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { Result } from "../display/result.ts";
import { searchEngine as engine } from "../engines.ts";
import type { Mapping } from "../mapping/mapping.ts";
import { keepingPeriod, noMapping } from "../mapping/of_schedule.ts";
import { throughputOf } from "../throughput/period.ts";

/** The schedule with the shortest period. Its rows are the firings of the first round. */
export class OptimalSchedule extends Result<OptimalData> {
  readonly #model: MappingModel;
  #mapping: Mapping | undefined;

  /** Wraps the answer for `model`. */
  constructor(model: MappingModel, data: OptimalData) {
    super({ data, present: () => engine.presentOptimal(model, data), verify: () => engine.verifyOptimal(model, data) });
    this.#model = model;
  }

  /**
   * The schedule as replicas and static orders, for further questions. On first use it is built, and analysed to show
   * that its period is no longer.
   *
   * @throws {ModelError} with the reason if there is none: on deadlock, or if links or storage would slow it down.
   */
  get mapping(): Mapping {
    const { schedule, period } = this.data;
    if (!schedule || !period) throw noMapping("the graph deadlocks. Its liveness() says what would free it.");
    return this.#mapping ??= keepingPeriod(
      engine.withSchedule(this.#model, schedule, "The mapping of a schedule"),
      period,
      "The schedule leaves out transfers and shared addresses. Call findMapping(), which counts them.",
    );
  }

  /** The schedule's time per iteration; `null` on deadlock. It is the shortest if `guarantee` is `"exact"`. */
  get period(): Rational | null {
    return this.data.period;
  }

  /** Iterations per time unit: 0 on deadlock, and `null` if nothing takes time. */
  get throughput(): Rational | null {
    return throughputOf(this.period, this.period === null);
  }

  /** No schedule has a shorter period. `null` on deadlock. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** What `lowerBound` rests on. `verify()` checks `"cycle"` and `"load"`, but does not repeat a `"search"`. */
  get proof(): Proof | null {
    return this.data.proof;
  }

  /** One round, and how it repeats. `null` on deadlock. */
  get schedule(): CyclicSchedule | null {
    return this.data.schedule;
  }

  /** The firings of the first round, each with its processor and times. */
  get firings(): readonly ScheduledFiring[] {
    return this.data.schedule ? engine.unrolled(this.data.schedule, 1) : [];
  }

  /** The same for the first `rounds`, by default one. */
  unroll(options?: { readonly rounds?: number }): ScheduledFiring[] {
    const { rounds = 1 } = check.options(options, "unroll()", { rounds: check.natural });
    const { schedule } = this.data;
    engine.requireFewFirings(rounds * (schedule?.firings.length ?? 0), `a list of ${rounds} rounds`, "unroll()");
    return schedule ? engine.unrolled(schedule, rounds) : [];
  }
}

/** The schedule that ends some iterations first. Its rows are its firings. */
export class FastestSchedule extends Result<FastestData> {
  /** How many iterations it runs. */
  get iterations(): number {
    return this.data.iterations;
  }

  /** When its last firing ends; `null` on deadlock. It is the earliest if `guarantee` is `"exact"`. */
  get makespan(): Rational | null {
    return this.data.makespan;
  }

  /** No schedule ends earlier. `null` on deadlock. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** The firings by rising start, each with its processor and times. */
  get firings(): readonly ScheduledFiring[] {
    return this.data.firings;
  }
}

/** Whether some schedule reaches a state. */
export class Reachability extends Result<ReachData> {
  /** `null` if a limit came first. */
  get reachable(): boolean | null {
    return this.data.reachable;
  }

  /** Such a state that takes the fewest starts and ends, with the fastest schedule to it; `null` if none was found. */
  get witness(): Witness | null {
    return this.data.witness;
  }

  /** How many states were looked at. */
  get states(): number {
    return this.data.states;
  }
}
