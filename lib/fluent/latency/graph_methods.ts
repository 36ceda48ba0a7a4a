/** Latency. */
import { ParallelismMethods } from "../search/graph_methods.ts";

/** The methods of a graph for latency. */
export abstract class LatencyMethods extends ParallelismMethods {}
