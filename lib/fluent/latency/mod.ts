/** Latency. */
export type { LatencyFrontOptions, LatencyGraphOptions, LatencyOptions, LatencyScheduleOptions } from "./options.ts";
export type { Latency, LatencyFront, LatencySchedule } from "./results.ts";
