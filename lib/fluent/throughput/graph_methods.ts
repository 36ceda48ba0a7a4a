/** Throughput, self-timed execution and periodic schedules. */
import { LivenessMethods } from "../liveness/graph_methods.ts";

/** The methods of a graph for throughput, self-timed execution and periodic schedules. */
export abstract class ThroughputMethods extends LivenessMethods {}
