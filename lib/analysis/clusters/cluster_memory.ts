/** The memory question: how many bytes each cluster takes under a mapping (Lesparre 2017, section 6.3). */
import type { Outcome } from "../../base/outcome.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { MappingModel } from "../../model/mapping.ts";
import type { Half } from "../../transform/split.ts";
import { type MemoryEdge, memoryWeights } from "./weights.ts";
import type { Misfit } from "./packing.ts";
import { clusterPerActor, clustersOf } from "./places.ts";
import { type Preparation, type Prepared, semanticsOf, summarise } from "./prepared.ts";
import { addedTokens, type SlowLink, slowLinks, splitWarnings } from "./transfers.ts";

/** A cluster that holds actors. */
export interface ClusterLoad {
  /** The cluster's name. */
  readonly name: string;
  /** The names of its actors, in the graph's order. */
  readonly actors: readonly string[];
  /** The bytes that it needs. */
  readonly memory: number;
}

/** What the bytes of one cluster are for. */
export interface ClusterBreakdown {
  readonly capacity: number;
  readonly own: number;
  readonly local: number;
  readonly cut: number;
}

/** A buffer between two clusters. */
export interface CutBuffer {
  /** The channel's name. */
  readonly channel: string;
  /** The tokens that one transfer moves. */
  readonly step: number;
  /** The duration of one transfer. */
  readonly time: Rational;
  /** The initial tokens and the capacity in the producer's cluster. */
  readonly producer: Half;
  /** The initial tokens and the capacity in the consumer's cluster. */
  readonly consumer: Half;
  /** The data tokens that were added to keep the period. */
  readonly addedTokens: number;
}

/** The answer to the memory question. */
export interface ClusterMemoryData extends Outcome, Preparation {
  readonly fits: boolean | null;
  readonly clusters: readonly ClusterLoad[];
  /** One entry for each of `clusters`. */
  readonly breakdown: readonly ClusterBreakdown[];
  readonly total: number;
  readonly misfits: readonly Misfit[];
  readonly unplaced: readonly string[];
  readonly cutBuffers: readonly CutBuffer[];
  readonly slowLinks: readonly SlowLink[];
}

function describeCut(graph: GraphModel, edge: MemoryEdge): CutBuffer {
  const { step, time, producer, consumer } = edge.split;
  const channel = graph.channels[edge.channel].name;
  return { channel, step, time: Rational.from(time), producer, consumer, addedTokens: addedTokens(graph, edge) };
}

/** The bytes of each cluster that holds actors. Neighbours without a cluster count as remote. Linear time. */
export function clusterMemory(mapping: MappingModel, prepared: Prepared, where: string): ClusterMemoryData {
  const { graph, pace, obstacle } = prepared;
  const tally = new Map(
    clustersOf(mapping, where).map((c) => [c, { actors: [] as string[], own: 0, local: 0, cut: 0 }]),
  );
  const tallyOf = clusterPerActor(mapping, where).map((cluster) =>
    cluster && !obstacle ? tally.get(cluster) : undefined
  );
  const { own, edges } = obstacle ? { own: [], edges: [] } : memoryWeights(graph, mapping.platform.network, pace);
  tallyOf.forEach((here, a) => {
    if (!here) return;
    here.actors.push(graph.actors[a].name);
    here.own += own[a];
  });
  const cut: MemoryEdge[] = [];
  for (const edge of edges) {
    const [source, target] = [tallyOf[edge.from], tallyOf[edge.to]];
    if (source) source[source === target ? "local" : "cut"] += source === target ? edge.local : edge.producer;
    if (target && target !== source) target.cut += edge.consumer;
    if (source && target && target !== source) cut.push(edge);
  }
  const used = [...tally].filter(([, { actors }]) => actors.length > 0);
  const clusters = used.map(([{ name }, { actors, own, local, cut }]) => ({ name, actors, memory: own + local + cut }));
  const misfits = clusters.map(({ name, actors, memory }, i): Misfit => {
    const capacity = used[i][0].memory;
    return { actors, cluster: name, memory, capacity, excess: memory - capacity };
  }).filter(({ excess }) => excess > 0).sort((a, b) => b.excess - a.excess);
  const unplaced = graph.actors.filter((_, a) => !tallyOf[a]).map(({ name }) => name);
  const undecided = obstacle || misfits.length > 0 ? !prepared.complete : unplaced.length > 0;
  return {
    guarantee: undecided && !prepared.complete ? "heuristic" : "exact",
    complete: prepared.complete,
    semantics: semanticsOf(prepared),
    warnings: [...prepared.warnings, ...splitWarnings(graph, cut)],
    ...summarise(prepared),
    fits: undecided ? null : !obstacle && misfits.length === 0,
    clusters,
    breakdown: used.map(([{ memory }, { own, local, cut }]) => ({ capacity: memory, own, local, cut })),
    total: sum(clusters.map(({ memory }) => memory)),
    misfits,
    unplaced,
    cutBuffers: cut.map((edge) => describeCut(graph, edge)),
    slowLinks: slowLinks(graph, cut),
  };
}
