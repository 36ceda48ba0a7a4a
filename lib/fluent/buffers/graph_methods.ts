/** Buffer sizing. */
import { ThroughputMethods } from "../throughput/graph_methods.ts";

/** The methods of a graph for buffer sizing. */
export abstract class BufferMethods extends ThroughputMethods {}
