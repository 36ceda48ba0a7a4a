/** Resource-aware SDF, and the comparison of fronts. */
export type { PoolOptions, SharedBufferOptions } from "../../model/resources.ts";
export type { ResourceFrontOptions, ResourceLivenessOptions, ResourceSearchOptions } from "./options.ts";
export { adrs, type ComparableFront, epsilonIndicator } from "./quality.ts";
export { ResourceGraph } from "./resource_graph.ts";
export type {
  ResourceConsistency,
  ResourceFront,
  ResourceLiveness,
  ResourceReplay,
  ResourceThroughput,
} from "./results.ts";
