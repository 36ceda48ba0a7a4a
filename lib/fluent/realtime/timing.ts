/** The answer of `timing()`, and the runs behind it. */
import type { Metric } from "../../analysis/realtime/observers.ts";
import type { System } from "../../analysis/realtime/system.ts";
import type { ApplicationTiming, TimingData, TimingWait } from "../../analysis/realtime/timing.ts";
import type { Goal } from "../../analysis/realtime/trace.ts";
import type { WitnessData } from "../../analysis/realtime/witness.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { indexByName, lookUp } from "../../base/names.ts";
import { listOf, show } from "../../base/text.ts";
import { type Json, toPlainJson } from "../../io/plain_json.ts";
import type { Rational } from "../../math/rational.ts";
import type { TraceStep } from "../../view/present/realtime_gantt.ts";
import { Result } from "../display/result.ts";
import { realtimeEngine as engine } from "../engines.ts";
import { aMetric } from "./options.ts";

/** Which run `witness()` returns. */
export interface WitnessOptions {
  /** Default: the one that the result draws. */
  readonly application?: string;
  /** Default: the application's `metric`. */
  readonly metric?: Metric;
  /** Which end of the range the run attains. Default `"worst"`. */
  readonly side?: "best" | "worst";
}

/** A run that attains a best or worst case, or ends in a deadlock or starvation. It draws a lane per tile and bus. */
export class TimingWitness extends Result<WitnessData> {
  readonly #system: System;

  /** Wraps a run. */
  constructor(system: System, data: WitnessData, { application, metric }: Goal) {
    const { trace, value, waits } = data;
    super({
      data,
      present: () => engine.presentWitness(system, data),
      verify: () => {
        if (waits) engine.verifyDeadlock(system, trace, waits);
        else if (value) engine.verifyWitness(system, trace, application, metric, value);
        else engine.verifyTrace(system, trace);
      },
    });
    this.#system = system;
  }

  /** The period or latency that it attains; `null` for a deadlock or starvation. */
  get value(): Rational | null {
    return this.data.value;
  }

  /** Every step that takes time, from time 0, by tile. `rows()` has those that are drawn. */
  get steps(): TraceStep[] {
    return engine.stepsIn(this.#system, this.data.trace, [0, Infinity]);
  }

  /** The finding and the steps. */
  override toJSON(): { readonly [key: string]: Json } {
    const { trace: _trace, window: _window, ...rest } = this.data;
    return toPlainJson({ finding: this.finding, ...rest, steps: this.steps }) as { readonly [key: string]: Json };
  }
}

/** The application that most needs a look: one that stalls or misses its deadline, or else the first with a witness. */
function focus({ applications }: System, data: TimingData): Goal | undefined {
  const goals = applications.map(({ name }, application) => ({ ...data.applications[name], application }));
  const chosen = goals.find(({ starves }) => starves || data.deadlock) ??
    goals.find(({ meetsDeadline }) => meetsDeadline === false) ?? goals.find((goal) => goal[goal.metric].worstSeen);
  return chosen && { application: chosen.application, metric: chosen.metric, side: "worst" };
}

/**
 * The best and worst period and latency of each application. It draws a worst-case run.
 *
 * After an unfinished search, `buses`, `attempts`, `occupancy` and `parallel` hold what was seen, and no more.
 */
export class Timing extends Result<TimingData> {
  readonly #system: System;

  /** Wraps the answer of a search. */
  constructor(system: System, data: TimingData) {
    const goal = focus(system, data);
    const figure = goal && (() => engine.witnessFigure(system, engine.witnessOf(system, data, goal, "timing()")));
    super({ data, present: () => engine.presentTiming(data, figure), verify: () => engine.verifyTiming(system, data) });
    this.#system = system;
  }

  /** The ranges and verdicts of each application. */
  get applications(): Readonly<Record<string, ApplicationTiming>> {
    return this.data.applications;
  }

  /** Whether every application keeps completing iterations in every run; `null` if that is not known. */
  get live(): boolean | null {
    return this.data.live;
  }

  /** The actors that wait for each other for ever, even if they poll; `null` if none were found. */
  get deadlock(): readonly TimingWait[] | null {
    return this.data.deadlock;
  }

  /** Whether every run meets every deadline; `null` if that is not known, or none was given. */
  get meetsDeadline(): boolean | null {
    const verdicts = Object.values(this.applications).filter(({ deadline }) => deadline).map((one) =>
      one.meetsDeadline
    );
    return verdicts.includes(false) ? false : verdicts.length > 0 && !verdicts.includes(null) || null;
  }

  /** Per bus in use: the most requests present at once, with the one being served, and whether that passes 1. */
  get buses(): TimingData["buses"] {
    return this.data.buses;
  }

  /** Per actor, the attempts at ports over a bus in one firing, failed ones included. `most` is `null` if it may starve. */
  get attempts(): TimingData["attempts"] {
    return this.data.attempts;
  }

  /** The most tokens in each channel. */
  get occupancy(): Readonly<Record<string, number>> {
    return this.data.occupancy;
  }

  /** The pairs of actors that can compute at the same time, for longer than an instant. */
  get parallel(): readonly (readonly [string, string])[] {
    return this.data.parallel;
  }

  /** The engine, the states that it kept with their bytes, and the events that it took. */
  get search(): TimingData["search"] {
    return this.data.search;
  }

  /** The ranges and verdicts of one application, whose name may be left out if it is the only one. */
  application(name?: string): ApplicationTiming {
    const names = this.#system.applications.map((one) => one.name);
    if (name === undefined && names.length !== 1) {
      throw new UsageError(
        `application(): there are ${names.length} applications. Name ${listOf(names.map(show), 8, "or") || "one"}.`,
      );
    }
    return this.applications[names[name === undefined ? 0 : this.#position(name, "application()")]];
  }

  /** The run that attains a best or worst value, or that deadlocks or starves. */
  witness(options?: WitnessOptions): TimingWitness {
    const [where, system] = ["witness()", this.#system];
    const given = check.options(options, where, {
      application: check.name,
      metric: aMetric,
      side: check.oneOf(["best", "worst"]),
    });
    if (system.applications.length === 0) {
      throw new UsageError(`${where}: there are no actors, and so no runs. Add an actor.`);
    }
    const application = given.application === undefined
      ? focus(system, this.data)?.application ?? 0
      : this.#position(given.application, where);
    const { metric = this.applications[system.applications[application].name].metric, side = "worst" } = given;
    const goal = { application, metric, side };
    return new TimingWitness(system, engine.witnessOf(system, this.data, goal, where), goal);
  }

  #position(name: string, where: string): number {
    return lookUp(indexByName(this.#system.applications), check.name(name, `${where}: the name`), "application", where);
  }
}
