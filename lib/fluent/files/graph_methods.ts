/** Reading and writing files. */
import { ConsistencyMethods } from "../consistency/graph_methods.ts";

/** The methods of a graph for reading and writing files. */
export abstract class FileMethods extends ConsistencyMethods {}
