/** The answers of a resource-aware graph. */
import type { ResourceFiring, ResourceSchedule } from "../../analysis/resources/closing.ts";
import type { Imbalance, ResourceConsistencyData } from "../../analysis/resources/consistency.ts";
import type { ResourceFrontData, ResourcePoint } from "../../analysis/resources/front.ts";
import type { ResourceLivenessData, Shortage } from "../../analysis/resources/liveness.ts";
import type { PeriodBound, ReplayData, StampedTokens } from "../../analysis/resources/replay.ts";
import type { ResourceThroughputData } from "../../analysis/resources/throughput.ts";
import type { ThroughputStatus } from "../../analysis/throughput/throughput.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import type { Rational } from "../../math/rational.ts";
import { foldNames } from "../../model/order.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import { Consistency } from "../consistency/result.ts";
import { Result, type ResultParts } from "../display/result.ts";
import { LivenessResult } from "../liveness/result.ts";
import { ThroughputResult } from "../throughput/period.ts";

type Rates = Pick<ResourceConsistencyData, "conflict">;

/** Whether some iteration restores every channel and every pool. */
export class ResourceConsistency extends Consistency {
  /** The pool whose claims and releases differ, or `null`. */
  get unbalanced(): Imbalance | null {
    return (this.data as ResourceConsistencyData).unbalanced;
  }
}

/** Whether some order of firings goes on for ever. */
export class ResourceLiveness extends LivenessResult<ResourceLivenessData & Rates> {
  /** Such an order as text, such as `"a^2 b"`, or `"a (a b)*"` if it has a prefix; `null` unless live. */
  get order(): string | null {
    const { order } = this.data;
    return order && formatOrder({ prefix: foldNames(order.prefix), loop: foldNames(order.cycle) });
  }

  /** Without such an order: what is lacking where the longest order tried ends. */
  get shortages(): readonly Shortage[] {
    return this.data.shortages;
  }
}

/** The best schedule found for given capacities. The guarantee is `"exact"` if its `period` meets `lowerBound`. */
export class ResourceThroughput extends ThroughputResult<ResourceThroughputData & Rates> {
  /** The firings that reach the period. */
  get schedule(): ResourceSchedule | null {
    return this.data.schedule;
  }

  /** The units of each limited pool that suffice for the schedule. Fewer may reach the same period. */
  get usage(): Readonly<Record<string, number>> | null {
    return this.data.usage;
  }

  /** The pools that run out and lie on the schedule's critical cycle. */
  get bottlenecks(): readonly string[] {
    return this.data.bottlenecks;
  }

  /** Without a schedule: what is lacking where the longest order tried ends. */
  get shortages(): readonly Shortage[] {
    return this.data.shortages;
  }

  /** How many states the searches expanded. */
  get states(): number {
    return this.data.states;
  }

  /** Whether more states cannot help: the period is optimal, or only dominated states were left out up to the depth. */
  get exhaustive(): boolean {
    return this.data.exhaustive;
  }
}

/** The trade-offs between the period and the capacities of all pools. */
export class ResourceFront extends Result<ResourceFrontData> {
  readonly #point: (index: number) => ResourceThroughput;

  /** `point` builds the answer for one point. */
  constructor(parts: ResultParts<ResourceFrontData>, point: (index: number) => ResourceThroughput) {
    super(parts);
    this.#point = point;
  }

  /** `"live"` if there are points, and otherwise what holds at the largest capacities. */
  get status(): ThroughputStatus {
    return this.data.status;
  }

  /** The points that no other one found matches in all objectives, by rising capacity of the first pool, and so on. */
  get points(): readonly ResourcePoint[] {
    return this.data.points;
  }

  /** No capacities of the grid allow a shorter period. */
  get lowerBound(): Rational | null {
    return this.data.lowerBound;
  }

  /** The capacities of the grid, by pool. A point may need less than the capacities at which it was found. */
  get grid(): Readonly<Record<string, readonly number[]>> {
    return this.data.grid;
  }

  /** How many combinations of capacities were tried. */
  get configurations(): number {
    return this.data.configurations;
  }

  /** How many states the searches expanded. */
  get states(): number {
    return this.data.states;
  }

  /** The schedule of one of `points`, drawn above the occupancy of the pools. A negative index counts from the end. */
  at(index: number): ResourceThroughput {
    const { length } = this.points;
    if (length === 0) throw new UsageError(`at(): the front has no points. ${this.finding}`);
    return this.#point((check.whole(-length, length - 1)(index, "at(): the index") + length) % length);
  }
}

/** What one order of firings does. */
export class ResourceReplay extends Result<ReplayData> {
  /** The firings in the given order, up to the first that cannot fire. */
  get firings(): readonly ResourceFiring[] {
    return this.data.firings;
  }

  /** The max-plus state afterwards: the tokens of each channel and the free units of each limited pool, oldest first. */
  get stamps(): readonly StampedTokens[] {
    return this.data.stamps;
  }

  /** The units of each limited pool that have been used. */
  get usage(): Readonly<Record<string, number>> {
    return this.data.usage;
  }

  /** The best period that repeating the last whole iterations is sure to keep; `null` if the stamps give none. */
  get bound(): PeriodBound | null {
    return this.data.bound;
  }

  /** If the order stopped early, what its next firing lacks. */
  get shortages(): readonly Shortage[] {
    return this.data.shortages;
  }
}
