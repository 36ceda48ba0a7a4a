/** One random run of a system, in lock-step with a plant (Fakih 2016, section 6.4). */
import { LimitError, UsageError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { largest } from "../../math/integer.ts";
import { Random } from "../../math/random.ts";
import type { Rational } from "../../math/rational.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { inUnits, type System } from "./system.ts";
import { Points } from "./timers.ts";
import { SHARED_BUS } from "./timing.ts";
import { type Iterations, Recorder, type Trace } from "./trace.ts";

/** An iteration that has just completed: one step of a controller. */
export interface ControlStep {
  /** The application whose iteration it is. */
  readonly application: string;
  /** Counted from 0. */
  readonly iteration: number;
  /** When it was released, or its source was activated: the moment at which sensors are read. */
  readonly start: Rational;
  /** When its sink finished: the moment at which actuators are set. */
  readonly end: Rational;
  /** Whether it took longer than the period of its trigger. */
  readonly overlong: boolean;
}

/** Advances a model of the environment by one step, and may return an output to record. */
export type Plant = (step: ControlStep) => number | void;

/** What one application did. */
export interface ApplicationSamples {
  /** The times between completions. */
  readonly periods: readonly Rational[];
  /** The latency of each iteration. */
  readonly latencies: readonly Rational[];
  /** The iterations that took longer than the period of the trigger. */
  readonly overlong: readonly number[];
  /** How many releases were lost. */
  readonly missedReleases: number;
  /** What the plant returned, by iteration; `null` where it returned nothing. */
  readonly outputs: readonly (number | null)[];
  /** The largest difference between those and the reference's. `null` if there is nothing to compare. */
  readonly deviation: number | null;
}

/** The answer of a simulation. */
export interface SamplesData extends Outcome {
  readonly applications: Readonly<Record<string, ApplicationSamples>>;
  /** Why it stopped. */
  readonly ending: "iterations" | "deadlock" | "no progress" | "budget";
  readonly end: Rational;
}

/** How to simulate. */
export interface SampleSettings {
  readonly seed?: number;
  readonly iterations?: number;
  readonly plant?: Plant;
  readonly reference?: Plant;
}

const MOST_MARKS = 20_000;
/** Events after which an application that has completed nothing counts as starved, besides those its own work needs. */
const PATIENCE = 2_000_000;

/** Calls the plant and its reference, which sees every step end at its start. */
class Lockstep {
  readonly outputs: (number | null)[] = [];
  readonly errors: number[] = [];

  constructor(readonly settings: SampleSettings) {}

  take(step: ControlStep): void {
    const [actual, ideal] = [
      this.#call("plant", step),
      this.#call("reference", { ...step, end: step.start, overlong: false }),
    ];
    this.outputs[step.iteration] = actual;
    if (actual !== null && ideal !== null) this.errors.push(Math.abs(actual - ideal));
  }

  #call(which: "plant" | "reference", step: ControlStep): number | null {
    const output: unknown = this.settings[which]?.(step);
    if (output === undefined || typeof output === "number" && Number.isFinite(output)) return output ?? null;
    throw new UsageError(
      `simulateTiming(): ${which} returned ${
        show(output)
      } in iteration ${step.iteration}. Return a finite number, or nothing.`,
    );
  }
}

function samplesOf(
  system: System,
  application: number,
  { begun, completed, missed }: Iterations,
  lockstep: Lockstep,
): ApplicationSamples {
  const limit = system.applications[application].trigger?.lo ?? Infinity;
  const latencies = completed.map((time, k) => time - begun[k]);
  return {
    periods: completed.slice(1).map((time, k) => inUnits(system, time - completed[k])),
    latencies: latencies.filter((ticks) => ticks >= 0).map((ticks) => inUnits(system, ticks)),
    overlong: [...latencies.keys()].filter((k) => latencies[k] > limit),
    missedReleases: missed.length,
    outputs: Array.from(lockstep.outputs, (output) => output ?? null),
    deviation: lockstep.errors.length > 0 ? largest(lockstep.errors) : null,
  };
}

/** Runs until every application has completed its iterations. Delays are uniform over whole ticks, and so are ties. */
export function simulate(
  system: System,
  settings: SampleSettings,
  budget: Budget,
): { data: SamplesData; trace: Trace } {
  const [{ seed = 1, iterations: wanted = 100 }, { applications }] = [settings, system];
  const random = new Random(seed);
  const { machine, marks, iterations } = new Recorder(
    system,
    (n) => new Points(n, (_, lo, hi) => random.int(lo, hi)),
    MOST_MARKS,
  );
  const [locksteps, done, lastProgress] = [
    applications.map(() => new Lockstep(settings)),
    applications.map(() => 0),
    applications.map(() => 0),
  ];
  const patience = system.tasks.reduce(
    (events, { firings, steps }) => steps.reduce((n, step) => n + 8 * firings * (step?.beats ?? 1), events),
    PATIENCE,
  );
  let [open, ending]: [number, SamplesData["ending"] | undefined] = [applications.length, undefined];
  machine.start();
  for (let events = 0; open > 0 && !ending; events++) {
    machine.fire(machine.events[random.int(0, machine.enabled() - 1)]);
    if (machine.timers.now > 2 ** 52) throw new LimitError("The run passes 2^52 steps of time. Use fewer iterations.");
    for (let i = 0; i < applications.length; i++) {
      if (done[i] < wanted && events - lastProgress[i] > patience) ending = "no progress";
      if (iterations[i].completed.length === done[i]) continue;
      const [{ name, trigger }, start, end] = [applications[i], iterations[i].begun[done[i]], machine.timers.now];
      if ((settings.plant || settings.reference) && start !== undefined) {
        const overlong = end - start > (trigger?.lo ?? Infinity);
        locksteps[i].take({
          application: name,
          iteration: done[i],
          start: inUnits(system, start),
          end: inUnits(system, end),
          overlong,
        });
      }
      lastProgress[i] = events;
      if (++done[i] === wanted) open--;
    }
    if (machine.standstill) ending = "deadlock";
    else if (open > 0 && budget.tick()) ending = "budget";
  }
  return {
    data: {
      guarantee: "heuristic",
      complete: ending === undefined || ending === "deadlock",
      semantics: SHARED_BUS,
      warnings: system.warnings,
      applications: keyedByName(applications, (_, i) => samplesOf(system, i, iterations[i], locksteps[i])),
      ending: ending ?? "iterations",
      end: inUnits(system, machine.timers.now),
    },
    trace: { marks, iterations, end: marks.length < MOST_MARKS ? machine.timers.now : marks[marks.length - 1].time },
  };
}
