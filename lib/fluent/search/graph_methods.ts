/** Parallelism between actors. */
import { BufferMethods } from "../buffers/graph_methods.ts";

/** The methods of a graph for parallelism between actors. */
export abstract class ParallelismMethods extends BufferMethods {}
