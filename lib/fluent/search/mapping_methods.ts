/** Mapping search and optimal schedules. */
import { SchedulingMethods } from "../scheduling/mapping_methods.ts";

/** The methods of a mapping for mapping search and optimal schedules. */
export abstract class SearchMethods extends SchedulingMethods {}
