/** Throughput, self-timed execution and periodic schedules. */
export type { CriticalCycle, CycleLink, CycleStep } from "../../analysis/throughput/critical_cycle.ts";
export type { ThroughputMethod, ThroughputStatus } from "../../analysis/throughput/throughput.ts";
export type { Throughput, ThroughputOptions } from "./throughput.ts";
