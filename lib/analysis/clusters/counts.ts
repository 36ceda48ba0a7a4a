/** How the number of clusters falls as their memory grows, for each method. */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { largest, sum } from "../../math/integer.ts";
import type { MappingModel } from "../../model/mapping.ts";
import type { Cluster } from "../../model/platform.ts";
import type { PackingMethod } from "./choices.ts";
import { joinGroups } from "./items.ts";
import { packing, type PackingData } from "./packing.ts";
import { pinnedGroups } from "./places.ts";
import { type Preparation, type Prepared, semanticsOf, summarise } from "./prepared.ts";
import { toProblem } from "./problem.ts";
import { memoryWeights } from "./weights.ts";

const DEFAULT_SIZES = 8;

/** What one method needs for one size of cluster. */
export interface ClusterCount {
  /** Bytes per cluster. */
  readonly memory: number;
  /** The packing method that gave this count. */
  readonly method: PackingMethod;
  /** The clusters that it uses; `null` if it found no packing. */
  readonly count: number | null;
  /** No packing has fewer clusters. */
  readonly lowerBound: number;
}

/** The counts by rising memory. */
export interface ClusterCountsData extends Outcome, Preparation {
  readonly points: readonly ClusterCount[];
  /** The packing behind each point. */
  readonly packings: readonly PackingData[];
}

/** Which counts to find. */
export interface CountsRequest {
  readonly memories?: readonly number[];
  readonly methods: readonly PackingMethod[];
  readonly seed: number;
  readonly where: string;
}

/** The mapping on as many clusters of `memory` bytes as it could use. Those with pinned actors keep their names. */
export function onEqualClusters(mapping: MappingModel, memory: number): MappingModel {
  const names = new Set(mapping.places.values());
  for (let i = 0; names.size <= mapping.graph.actors.length; i++) names.add(`c${i}`);
  const parts = [...names].map((name): Cluster => ({ kind: "cluster", name, memory }));
  return { ...mapping, platform: { ...mapping.platform, parts } };
}

/** Sizes in equal ratios, from the one that holds the largest group of actors to the one that holds everything. */
function usefulSizes(mapping: MappingModel, { graph, pace }: Prepared, where: string): number[] {
  const weights = memoryWeights(graph, mapping.platform.network, pace);
  const { alone, share } = toProblem(joinGroups(pinnedGroups(mapping, where), []), weights, []);
  const least = largest(alone, 1);
  const ratio = Math.max(1, sum(share) / least);
  const size = (i: number): number => Math.round(least * ratio ** (i / (DEFAULT_SIZES - 1)));
  return Array.from({ length: DEFAULT_SIZES }, (_, i) => size(i));
}

/** Packs once per size and method. Each packing gets an equal part of the time that is left, if any is. */
export function clusterCounts(
  mapping: MappingModel,
  prepared: Prepared,
  { memories, methods, seed, where }: CountsRequest,
  budget: Budget,
): ClusterCountsData {
  pinnedGroups(mapping, where);
  const sizes = prepared.obstacle ? [] : [...new Set(memories ?? usefulSizes(mapping, prepared, where))];
  const runs = sizes.sort((a, b) => a - b).flatMap((memory) => methods.map((method) => ({ memory, method })));
  const packings: PackingData[] = [];
  for (const [i, { memory, method }] of runs.entries()) {
    if (!budget.admits(i * mapping.graph.actors.length)) break;
    budget.status = () => `${method} on ${memory} bytes`;
    const share = budget.part(1 / (runs.length - i));
    packings.push(packing(onEqualClusters(mapping, memory), prepared, { method, seed, where }, share));
  }
  const all = packings.length === runs.length;
  const left = `The budget ended after ${packings.length} of ${runs.length} packings. Raise timeLimit.`;
  return {
    guarantee: all && prepared.complete && packings.every(({ guarantee }) => guarantee === "exact")
      ? "exact"
      : "heuristic",
    complete: all && prepared.complete && packings.every(({ complete }) => complete),
    semantics: semanticsOf(prepared),
    warnings: all ? prepared.warnings : [...prepared.warnings, left],
    ...summarise(prepared),
    points: packings.map(({ fits, count, lowerBound }, i) => ({ ...runs[i], count: fits ? count : null, lowerBound })),
    packings,
  };
}
