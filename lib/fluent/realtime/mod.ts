/** Guaranteed timing on shared buses. */
export type { BusResponse } from "../../analysis/realtime/closed_form.ts";
export type { ApplicationSamples, ControlStep, Plant } from "../../analysis/realtime/simulate.ts";
export type { ApplicationTiming, TimingRange, TimingWait } from "../../analysis/realtime/timing.ts";
export type { ApplicationOptions, TriggerOptions } from "../../model/applications.ts";
export type { TraceStep } from "../../view/present/realtime_gantt.ts";
export {
  compareTimings,
  type CompareTimingsOptions,
  timeSlots,
  type TimeSlotsOptions,
  type TimingComparison,
} from "./combine.ts";
export type { SimulateTimingOptions, TimingOptions } from "./options.ts";
export type { TimeSlots, TimingBounds, TimingSimulation } from "./results.ts";
export type { Timing, TimingWitness, WitnessOptions } from "./timing.ts";
