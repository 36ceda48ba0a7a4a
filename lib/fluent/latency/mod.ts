/** Latency. */
export type { LatencyPoint } from "../../analysis/latency/front.ts";
export type { LatencyStatus } from "../../analysis/latency/hold.ts";
export type { LatencyStep } from "../../analysis/latency/path.ts";
export type { LatencyMethod, LatencyResponse } from "../../analysis/latency/schedule.ts";
export type { LatencyFrontOptions, LatencyGraphOptions, LatencyOptions, LatencyScheduleOptions } from "./options.ts";
export type { Latency, LatencyFront, LatencySchedule } from "./results.ts";
