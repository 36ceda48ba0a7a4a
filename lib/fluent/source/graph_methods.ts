/** Generated source code. */
import { MemoryMethods } from "../memory/graph_methods.ts";

/** The methods of a graph for generated source code. */
export abstract class SourceMethods extends MemoryMethods {}
