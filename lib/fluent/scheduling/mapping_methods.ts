/** Static orders and contention. */
import { ClusterMethods } from "../clusters/mapping_methods.ts";

/** The methods of a mapping for static orders and contention. */
export abstract class SchedulingMethods extends ClusterMethods {}
