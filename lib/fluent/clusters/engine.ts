/** What this topic uses of the layers below. It loads on first use, through ../engines.ts. */
export { clusterMemory } from "../../analysis/clusters/cluster_memory.ts";
export { clusterCounts } from "../../analysis/clusters/counts.ts";
export { withTransfers } from "../../analysis/clusters/mapped_graph.ts";
export { withMargins } from "../../analysis/clusters/margins.ts";
export { memoryGraph } from "../../analysis/clusters/memory_graph.ts";
export { packedMapping, packingWithMargins } from "../../analysis/clusters/packing.ts";
export { clustersOf } from "../../analysis/clusters/places.ts";
export { prepare } from "../../analysis/clusters/prepare.ts";
export { recheck } from "../../analysis/clusters/recheck.ts";
export {
  verifyClusterCounts,
  verifyClusterMemory,
  verifyMemoryGraph,
  verifyPacking,
} from "../../analysis/clusters/verify.ts";
export {
  presentClusterCounts,
  presentClusterMemory,
  presentMemoryGraph,
  presentPacking,
} from "../../view/present/clusters.ts";
export { recheckNote } from "../../view/present/clusters_words.ts";
