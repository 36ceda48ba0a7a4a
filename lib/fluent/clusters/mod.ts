/** Packing actors into cluster memories. */
export type { ClusterLoad, CutBuffer } from "../../analysis/clusters/cluster_memory.ts";
export type { ClusterCount } from "../../analysis/clusters/counts.ts";
export type { BufferWeights } from "../../analysis/clusters/memory_graph.ts";
export type { PackingMethod } from "../../analysis/clusters/choices.ts";
export type { Misfit } from "../../analysis/clusters/packing.ts";
export type { Recheck } from "../../analysis/clusters/recheck.ts";
export type { SlowLink } from "../../analysis/clusters/transfers.ts";
export type { ClusterCountsOptions, ClusterMemoryOptions, PackClustersOptions } from "./options.ts";
export type { ClusterCounts, ClusterMemory, ClusterPacking, MemoryGraph } from "./results.ts";
