/** Guaranteed timing on shared buses. */
export type { ControlStep, Plant } from "../../analysis/realtime/simulate.ts";
export type { ApplicationOptions, TriggerOptions } from "../../model/applications.ts";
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
export type { SignalOptions } from "../../model/diagram.ts";
export type { TranslationOptions } from "../../transform/diagram.ts";
export type { PackTransfersOptions } from "../../transform/pack_transfers.ts";
export type { TimingAutomata } from "./automata.ts";
export { type BlockOptions, Diagram, diagram, type SubsystemOptions, type WireOptions } from "./diagram.ts";
