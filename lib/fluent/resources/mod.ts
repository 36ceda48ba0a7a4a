/** Resource-aware SDF, and the comparison of fronts. */
export type { ResourceFiring, ResourceSchedule } from "../../analysis/resources/closing.ts";
export type { Imbalance as PoolImbalance } from "../../analysis/resources/consistency.ts";
export type { ResourcePoint } from "../../analysis/resources/front.ts";
export type { Capacities as PoolCapacities, CapacityRange } from "../../analysis/resources/grid.ts";
export type { Order as ResourceOrder, Shortage as ResourceShortage } from "../../analysis/resources/liveness.ts";
export type { PeriodBound, StampedTokens } from "../../analysis/resources/replay.ts";
export type { ResourceMethod } from "../../analysis/resources/choices.ts";
export type { Amounts as PoolAmounts, PoolOptions, SharedBufferOptions } from "../../model/resources.ts";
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
