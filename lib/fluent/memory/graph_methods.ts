/** Shared-memory bounds and allocation. */
import { MergingMethods } from "../merging/graph_methods.ts";

/** The methods of a graph for shared-memory bounds and allocation. */
export abstract class MemoryMethods extends MergingMethods {}
