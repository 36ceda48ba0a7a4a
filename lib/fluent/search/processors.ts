/** The answers of `processorFront()` and `processorsNeeded()`. */
import type { ProcessorFrontData, ProcessorsNeededData } from "../../analysis/optimal/processors.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { Result } from "../display/result.ts";
import { searchEngine as engine } from "../engines.ts";
import { OptimalSchedule } from "./schedules.ts";

/** The best schedule on some number of processors. */
export interface ProcessorPoint {
  /** How many processors it may use. */
  readonly processors: number;
  /** Its time per iteration. */
  readonly period: Rational;
  /** No schedule on that many processors has a shorter period. */
  readonly lowerBound: Rational;
  /** The schedule, which draws its Gantt chart. */
  readonly schedule: OptimalSchedule;
}

/** The shortest period for each number of equal processors. */
export class ProcessorFront extends Result<ProcessorFrontData> {
  /** One point per number of processors, from 1 on. There are none on deadlock. */
  readonly points: readonly ProcessorPoint[];

  /** Wraps the answer for `model`. */
  constructor(model: GraphModel, data: ProcessorFrontData) {
    super({
      data,
      present: () => engine.presentProcessorFront(model, data),
      verify: () => engine.verifyProcessorFront(model, data),
    });
    this.points = data.schedules.map((one, i) => ({
      processors: i + 1,
      period: one.period!,
      lowerBound: one.lowerBound!,
      schedule: new OptimalSchedule(engine.onEqualProcessors(model, i + 1), one),
    }));
  }

  /** The time of all firings of an iteration. On n processors, no period is below `work / n`. */
  get work(): Rational {
    return this.data.work;
  }

  /** No number of processors gives a shorter period. `null` on deadlock. */
  get selfTimedPeriod(): Rational | null {
    return this.data.selfTimedPeriod;
  }

  /** The most firings that the self-timed execution runs at once; `null` if that is unbounded or unknown. */
  get selfTimedProcessors(): number | null {
    return this.data.selfTimedProcessors;
  }
}

/** The fewest equal processors that reach a period. */
export class ProcessorsNeeded extends Result<ProcessorsNeededData> {
  /** A schedule on that many processors, which reaches the period; `null` if none was found. */
  readonly schedule: OptimalSchedule | null;

  /** Wraps the answer for `model`. */
  constructor(model: GraphModel, data: ProcessorsNeededData) {
    super({
      data,
      present: () => engine.presentProcessorsNeeded(model, data),
      verify: () => engine.verifyProcessorsNeeded(model, data),
    });
    this.schedule = data.schedule &&
      new OptimalSchedule(engine.onEqualProcessors(model, data.processors ?? 0), data.schedule);
  }

  /** That many are enough. `null` if no number is, and `undefined` if a limit came before any schedule was found. */
  get processors(): number | null | undefined {
    return this.data.processors;
  }

  /** Fewer are not enough. It equals `processors` if `guarantee` is `"exact"`. */
  get lowerBound(): number | null {
    return this.data.lowerBound;
  }

  /** The most firings that the self-timed execution runs at once; `null` if that is unbounded or unknown. */
  get selfTimedProcessors(): number | null {
    return this.data.selfTimedProcessors;
  }
}
