/** The answers of `latency()`, `latencySchedule()` and `latencyFront()`. */
import { latencyAt, type LatencyFrontData, type LatencyPoint, periodFor } from "../../analysis/latency/front.ts";
import type { LatencyOutcome, LatencyStatus } from "../../analysis/latency/hold.ts";
import type { LatencyData } from "../../analysis/latency/minimal.ts";
import type { LatencyStep } from "../../analysis/latency/path.ts";
import type { LatencyMethod, LatencyResponse, LatencyScheduleData } from "../../analysis/latency/schedule.ts";
import { type Firing, firingsOf } from "../../analysis/simulation/trace.ts";
import type { Count } from "../../math/integer.ts";
import { nonNegativeRational, type Numeric, type Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { Result, type ResultParts } from "../display/result.ts";

/** What every answer about latency has. */
export abstract class LatencyResult<Data extends LatencyOutcome> extends Result<Data> {
  /** `"live"` if the destination responds to the source, and otherwise why there is no answer. */
  get status(): LatencyStatus {
    return this.data.status;
  }

  /**
   * How many iterations the destination completes on initial tokens alone. Iteration k of the source corresponds to
   * iteration `k + offset` of the destination. `null` if there is no such correspondence.
   */
  get offset(): Count | null {
    return this.data.offset;
  }
}

/** The least time from an iteration of one actor to the corresponding iteration of another. */
export class Latency extends LatencyResult<LatencyData> {
  readonly #path: () => readonly LatencyStep[];

  /** Wraps the answer. */
  constructor(parts: ResultParts<LatencyData>, path: () => readonly LatencyStep[]) {
    super(parts);
    this.#path = path;
  }

  /** The minimal latency, for a graph on unlimited processors. `null` if there is none, and `undefined` if a limit came first. */
  get latency(): Rational | null | undefined {
    return this.data.latency;
  }

  /** No execution has a lower latency. It equals `latency` unless a limit came first. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** The minimal latency on one processor, which bounds that on any number from above. `null` for a mapping. */
  get singleProcessor(): Rational | null {
    return this.data.singleProcessor;
  }

  /** The firings of each actor while the source is held; `null` for an actor that does not depend on it. */
  get prologue(): Readonly<Record<string, Count | null>> | null {
    return this.data.prologue;
  }

  /** The firings of each actor that must lie between a release and its completion. */
  get needed(): Readonly<Record<string, Count>> | null {
    return this.data.needed;
  }

  /** A chain of firings from the source to the destination whose times add up to the latency. */
  get path(): readonly LatencyStep[] {
    return this.#path();
  }
}

/** An endless execution, with its latency and its period. */
export class LatencySchedule extends LatencyResult<LatencyScheduleData> {
  readonly #model: GraphModel;

  /** Wraps the answer for `model`. */
  constructor(parts: ResultParts<LatencyScheduleData>, model: GraphModel) {
    super(parts);
    this.#model = model;
  }

  /** The scheme that it follows. */
  get method(): LatencyMethod {
    return this.data.method;
  }

  /** The worst latency of any release. `null` if there is none or it grows for ever, `undefined` if a limit came first. */
  get latency(): Rational | null | undefined {
    return this.data.latency;
  }

  /** The time per iteration. `null` if there is no schedule, and `undefined` if a limit came first. */
  get period(): Rational | null | undefined {
    return this.data.period;
  }

  /** Whether the schedule exists and keeps the period that was asked for, if any; `null` if a limit came first. */
  get feasible(): boolean | null {
    const { period, target } = this.data;
    return period === undefined ? null : period !== null && period.le(target ?? period);
  }

  /** The least latency of any execution. */
  get bestLatency(): Rational | null {
    return this.data.bestLatency;
  }

  /** The least period of any execution. */
  get bestPeriod(): Rational | null {
    return this.data.bestPeriod;
  }

  /** The first releases with their completions. The worst is among them. */
  get responses(): readonly LatencyResponse[] {
    return this.data.responses;
  }

  /** On one processor, the static order as a mapping's `order()` takes it; otherwise `null`. */
  get order(): string | null {
    return this.data.order;
  }

  /** The firings that go with `responses`, by rising start. */
  get firings(): readonly Firing[] {
    return this.data.trace ? firingsOf(this.#model, this.data.trace) : [];
  }
}

/** The least latency for every period. */
export class LatencyFront extends LatencyResult<LatencyFrontData> {
  /** The corners, from the best period to the minimal latency. The curve is straight between them, and level after. */
  get points(): readonly LatencyPoint[] {
    return this.data.points;
  }

  /** The least latency at a period; `null` if the graph cannot keep it, or there is no curve. */
  latencyAt(period: Numeric): Rational | null {
    return latencyAt(this.points, nonNegativeRational(period, "latencyAt(): the period"));
  }

  /** The least period that allows a latency; `null` if that is below the minimal one, or there is no curve. */
  periodFor(latency: Numeric): Rational | null {
    return periodFor(this.points, nonNegativeRational(latency, "periodFor(): the latency"));
  }
}
