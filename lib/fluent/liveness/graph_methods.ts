/** Liveness, markings and normalisation. */
import { ExpansionMethods } from "../expansion/graph_methods.ts";

/** The methods of a graph for liveness, markings and normalisation. */
export abstract class LivenessMethods extends ExpansionMethods {}
