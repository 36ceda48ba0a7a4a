/** Throughput, self-timed execution and periodic schedules. */
export type { CriticalCycle } from "../../analysis/throughput/critical_cycle.ts";
export type { Throughput, ThroughputOptions } from "./throughput.ts";
export type { Firing } from "../../analysis/simulation/trace.ts";
export type { PeriodicSchedule, PeriodicScheduleOptions } from "./periodic.ts";
export type { Simulation, SimulationOptions } from "./simulation.ts";
