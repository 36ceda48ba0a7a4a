/** Packing actors into cluster memories. */
export type { ClusterCountsOptions, ClusterMemoryOptions, PackClustersOptions } from "./options.ts";
export type { ClusterCounts, ClusterMemory, ClusterPacking, MemoryGraph } from "./results.ts";
