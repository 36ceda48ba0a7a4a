/** Guaranteed timing on shared buses. */
import { SearchMethods } from "../search/mapping_methods.ts";

/** The methods of a mapping for guaranteed timing on shared buses. */
export abstract class RealTimeMethods extends SearchMethods {}
