/** Max-plus matrices and shared resources. */
import { SourceMethods } from "../source/graph_methods.ts";

/** The methods of a graph for max-plus matrices and shared resources. */
export abstract class MaxPlusMethods extends SourceMethods {}
