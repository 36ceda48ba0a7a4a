/** Expansion into one actor per firing. */
import { FileMethods } from "../files/graph_methods.ts";

/** The methods of a graph for expansion into one actor per firing. */
export abstract class ExpansionMethods extends FileMethods {}
