/** The answers that need no search of their own. */
import type { BusResponse, ClosedFormData } from "../../analysis/realtime/closed_form.ts";
import type { ApplicationSamples, SamplesData } from "../../analysis/realtime/simulate.ts";
import type { SlotsData } from "../../analysis/realtime/slots.ts";
import type { Rational } from "../../math/rational.ts";
import { Result } from "../display/result.ts";

/** One random run on shared buses. It draws its start, and has a row per iteration. */
export class TimingSimulation extends Result<SamplesData> {
  /** What each application did. */
  get applications(): Readonly<Record<string, ApplicationSamples>> {
    return this.data.applications;
  }

  /** Why it stopped. `"no progress"` suggests starvation, which only `timing()` can prove. */
  get ending(): "iterations" | "deadlock" | "no progress" | "budget" {
    return this.data.ending;
  }
}

/** Safe bounds from formulas alone. A bound is `null` where none holds. */
export class TimingBounds extends Result<ClosedFormData> {
  /** The response of each bus to each tile that uses it. */
  get buses(): readonly BusResponse[] {
    return this.data.buses;
  }

  /** The response time of each actor if it never blocks: with all waits for buses, and under round-robin for its turn. */
  get actors(): Readonly<Record<string, Rational | null>> {
    return this.data.actors;
  }

  /** The period and latency that no run of each application exceeds. */
  get applications(): ClosedFormData["applications"] {
    return this.data.applications;
  }
}

/** A wheel of time slots for groups of applications. */
export class TimeSlots extends Result<SlotsData> {
  /** The length of each slot; `null` if one of its applications has no bound. */
  get slots(): Readonly<Record<string, Rational | null>> {
    return this.data.slots;
  }

  /** One turn of the wheel, in which every application completes an iteration. */
  get bound(): Rational | null {
    return this.data.bound;
  }

  /** Whether a turn fits the deadline; `null` if that is not known, or none was given. */
  get meetsDeadline(): boolean | null {
    return this.data.meetsDeadline;
  }

  /** The longest switch with which it would; `null` if there is none. */
  get longestSwitchTime(): Rational | null {
    return this.data.longestSwitchTime;
  }
}
