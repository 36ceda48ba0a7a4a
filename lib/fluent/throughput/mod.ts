/** Throughput, self-timed execution and periodic schedules. */
export type { CriticalCycle, CycleLink, CycleStep } from "../../analysis/throughput/critical_cycle.ts";
export type { ThroughputMethod, ThroughputStatus } from "../../analysis/throughput/throughput.ts";
export type { Throughput, ThroughputOptions } from "./throughput.ts";
export type { ConstraintCycle, ConstraintStep } from "../../analysis/periodic/constraint_cycle.ts";
export type { ScheduleStatus } from "../../analysis/periodic/periodic.ts";
export type { PeriodicPhase } from "../../analysis/simulation/simulate.ts";
export type { Firing } from "../../analysis/simulation/trace.ts";
export type { PeriodicSchedule, PeriodicScheduleOptions } from "./periodic.ts";
export type { Occupancy, Simulation, SimulationOptions } from "./simulation.ts";
