/** The answer of `periodicSchedule()`. */
import type { RateConflict } from "../../analysis/consistency/consistency.ts";
import type { ConstraintCycle } from "../../analysis/periodic/constraint_cycle.ts";
import type { PeriodicData, ScheduleStatus } from "../../analysis/periodic/periodic.ts";
import { Timetable } from "../../analysis/periodic/unroll.ts";
import { verifyPeriodic } from "../../analysis/periodic/verify.ts";
import { type Firing, firingsOf } from "../../analysis/simulation/trace.ts";
import * as check from "../../base/check.ts";
import { type Json, toPlainJson } from "../../io/plain_json.ts";
import type { BudgetOptions } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { presentPeriodic } from "../../view/present/simulation.ts";
import { Result } from "../display/result.ts";
import type { ByName } from "../graph/builder.ts";

/** The options of `periodicSchedule()`. */
export interface PeriodicScheduleOptions extends BudgetOptions {
  /** After how many cycles of phases an actor's starts repeat: one number for all, or one per named actor. Default 1. */
  readonly k?: number | ByName<number | bigint>;
}

/** The best schedule in which every actor repeats the starts of `k` cycles of phases at a fixed interval. */
export class PeriodicSchedule extends Result<Omit<PeriodicData, "schedule" | "prologue">> {
  readonly #timetable: () => Timetable;
  #starts: Readonly<Record<string, readonly Rational[]>> | undefined;

  /** Wraps the answer for `model`. */
  constructor(model: GraphModel, answer: PeriodicData) {
    const { schedule, prologue, ...data } = answer;
    let built: Timetable | undefined;
    const timetable = () => built ??= new Timetable(model, schedule!, prologue);
    super({
      data,
      present: () => presentPeriodic(model, answer, timetable),
      verify: () => verifyPeriodic(model, answer),
    });
    this.#timetable = timetable;
  }

  /** `"feasible"`, `"infeasible"` for these `k`, `"deadlock"`, `"inconsistent"`, or `"unknown"` at a limit. */
  get status(): ScheduleStatus {
    return this.data.status;
  }

  /** The time per iteration; `null` if there is no such schedule, and `undefined` if a limit left that unknown. */
  get period(): Rational | null | undefined {
    return this.data.period;
  }

  /** After how many cycles of phases each actor's starts repeat. */
  get k(): Readonly<Record<string, number>> {
    return this.data.k;
  }

  /** The starts of each actor's first periodic firings, for `k` cycles of phases; `null` without a schedule. */
  get starts(): Readonly<Record<string, readonly Rational[]>> | null {
    if (!this.data.period) return null;
    if (this.#starts) return this.#starts;
    const blocks = this.#timetable().firstBlocks();
    return this.#starts = keyedByName(this.#timetable().model.actors, (_, a) => blocks[a]);
  }

  /** The time after which each actor's `starts` repeat; `null` without a schedule. */
  get intervals(): Readonly<Record<string, Rational>> | null {
    if (!this.data.period) return null;
    const { model, intervals, scale } = this.#timetable();
    return keyedByName(model.actors, (_, a) => Rational.of(intervals[a], scale));
  }

  /** The constraints that rule out a shorter period, or any; `null` if there are none. */
  get criticalCycle(): ConstraintCycle | null {
    return this.data.criticalCycle;
  }

  /** The cycle whose rates conflict; `null` if consistent. */
  get conflict(): RateConflict | null {
    return this.data.conflict;
  }

  /** Any initial phases and what they wait for, then the firings of `iterations` (default 1), by rising start. */
  unroll(options?: { readonly iterations?: number }): Firing[] {
    const { iterations = 1 } = check.options(options, "unroll()", { iterations: check.natural });
    return this.data.period ? firingsOf(this.#timetable().model, this.#timetable().trace(iterations)) : [];
  }

  /** The answer with its starts and intervals. */
  override toJSON(): { readonly [key: string]: Json } {
    return { ...super.toJSON(), starts: toPlainJson(this.starts), intervals: toPlainJson(this.intervals) };
  }
}
