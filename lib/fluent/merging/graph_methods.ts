/** Slack and the merging of firings. */
import { LatencyMethods } from "../latency/graph_methods.ts";

/** The methods of a graph for slack and the merging of firings. */
export abstract class MergingMethods extends LatencyMethods {}
