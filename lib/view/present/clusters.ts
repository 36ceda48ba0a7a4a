/** How packings and cluster memory show themselves. */
import type { ClusterMemoryData } from "../../analysis/clusters/cluster_memory.ts";
import type { ClusterCountsData } from "../../analysis/clusters/counts.ts";
import type { MemoryGraphData } from "../../analysis/clusters/memory_graph.ts";
import type { PackingData } from "../../analysis/clusters/packing.ts";
import { listOf, plural } from "../../base/text.ts";
import { largest, sum } from "../../math/integer.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";
import type { Presentation } from "../presentation.ts";
import { clusterCountsFigure, memoryBars, memoryGraphFigure, packingFigure } from "./clusters_figures.ts";
import { actorList, bytes, misfitClause, obstacleFinding, sizingNotes } from "./clusters_words.ts";

function tooFewClause({ platform }: MappingModel, data: PackingData): string {
  const { count, lowerBound, unplaced, shortfall, uncutMemory } = data;
  const memories = partsOf(platform, "cluster").map(({ memory }) => memory);
  const left = `${actorList(unplaced)}, of ${bytes(shortfall)}, ${unplaced.length === 1 ? "is" : "are"} left over`;
  if (lowerBound > memories.length) {
    const lacking = uncutMemory - sum(memories);
    const volume = lacking > 0 ? `, with ${bytes(lacking)} too few in all` : "";
    return `it needs at least ${plural(lowerBound, "cluster")}, not ${memories.length}${volume}; ${left}`;
  }
  return count > memories.length ? `${count} clusters would do, but there are only ${memories.length}; ${left}` : left;
}

function packingFinding(mapping: MappingModel, data: PackingData): string {
  const { graph, platform } = mapping;
  const { fits, count, lowerBound, method, misfits, obstacle } = data;
  if (obstacle) return obstacleFinding(mapping, obstacle);
  if (fits) {
    const quality = count === lowerBound ? "the fewest possible" : `and needs at least ${lowerBound}`;
    const available = plural(partsOf(platform, "cluster").length, "cluster");
    return `${graph.name} fits ${count} of the ${available} of ${platform.name}, ${quality}.`;
  }
  const verdict = fits === false
    ? `${graph.name} does not fit ${platform.name}`
    : `The method ${method} found no way to fit ${graph.name} on ${platform.name}, though there may be one`;
  return `${verdict}: ${misfits.length > 0 ? misfitClause(misfits) : tooFewClause(mapping, data)}.`;
}

function slowNotes({ slowLinks, period }: Pick<PackingData, "slowLinks" | "period">, consequence: string): string[] {
  if (slowLinks.length === 0) return [];
  const names = listOf(slowLinks.map(({ channel }) => channel), 3);
  return [`The network is too slow to carry ${names} at period ${period}, ${consequence}.`];
}

/** The cluster count with its bound, or what does not fit, and the graph coloured by cluster. */
export function presentPacking(mapping: MappingModel, data: PackingData): Presentation {
  const placeOf = new Map(Object.entries(data.places));
  return {
    finding: packingFinding(mapping, data),
    notes: [...sizingNotes(data), ...slowNotes(data, "so those ends stay together unless they are pinned apart")],
    ...!data.obstacle && { figure: () => packingFigure(mapping, placeOf, data) },
    rows: () => mapping.graph.actors.map(({ name }) => ({ actor: name, cluster: placeOf.get(name) ?? null })),
  };
}

function memoryFinding(mapping: MappingModel, data: ClusterMemoryData): string {
  const { graph, platform } = mapping;
  const { clusters, breakdown, total, misfits, unplaced, obstacle, slowLinks } = data;
  if (obstacle) return obstacleFinding(mapping, obstacle);
  if (misfits.length > 0) return `${graph.name} does not fit ${platform.name} as mapped: ${misfitClause(misfits)}.`;
  const taken = `${graph.name} takes ${bytes(total)} in ${plural(clusters.length, "cluster")} of ${platform.name}`;
  if (unplaced.length > 0) {
    return `${taken} so far: ${actorList(unplaced)} ${unplaced.length === 1 ? "has" : "have"} no cluster yet.`;
  }
  if (clusters.length === 0) return `${taken}.`;
  const fill = (i: number): number => clusters[i].memory / (breakdown[i].capacity || 1);
  const i = clusters.reduce((best, _, other) => fill(other) > fill(best) ? other : best, 0);
  const slow = slowLinks.length > 0
    ? `, but the network is too slow for ${listOf(slowLinks.map((l) => l.channel), 3)}`
    : "";
  return `${taken}; the fullest, ${clusters[i].name}, uses ${clusters[i].memory} of ${breakdown[i].capacity}${slow}.`;
}

/** The memory bars. If they come from a packing that failed, its finding stands. */
export function presentClusterMemory(mapping: MappingModel, data: ClusterMemoryData, from?: PackingData): Presentation {
  const { clusters, breakdown, cutBuffers, unplaced } = data;
  const cut = cutBuffers.length > 0 ? [`${plural(cutBuffers.length, "buffer is", "buffers are")} cut.`] : [];
  const open = unplaced.length > 0 && !from && !data.obstacle ? ["packClusters() places the other actors."] : [];
  return {
    finding: from && !from.fits ? packingFinding(mapping, from) : memoryFinding(mapping, data),
    notes: [...sizingNotes(data), ...cut, ...open],
    ...clusters.length > 0 && { figure: () => memoryBars(mapping, data) },
    rows: () =>
      clusters.map(({ name, actors, memory }, i) => {
        const { own, local, cut, capacity } = breakdown[i];
        return { cluster: name, actors: actors.length, own, local, cut, memory, capacity };
      }),
  };
}

/** The graph with three weights per buffer. */
export function presentMemoryGraph(mapping: MappingModel, data: MemoryGraphData): Presentation {
  const { buffers, obstacle } = data;
  const uncut = sum(buffers.map(({ local }) => local));
  const cut = sum(buffers.map(({ producer, consumer }) => producer + consumer));
  const taken = `${mapping.graph.name} has ${plural(buffers.length, "buffer")} of ${bytes(uncut)} in all`;
  return {
    finding: obstacle ? obstacleFinding(mapping, obstacle) : `${taken}, or ${cut} with every one cut.`,
    notes: [...sizingNotes(data), ...slowNotes(data, "and their weights keep liveness only")],
    ...!obstacle && { figure: () => memoryGraphFigure(mapping, data) },
    rows: () => buffers.map((buffer) => ({ ...buffer })),
  };
}

/** The cluster count against the memory per cluster. */
export function presentClusterCounts(mapping: MappingModel, data: ClusterCountsData): Presentation {
  const { points, obstacle } = data;
  const rows = () => points.map((point) => ({ ...point }));
  const found = points.filter(({ count }) => count !== null);
  if (obstacle) return { finding: obstacleFinding(mapping, obstacle), rows };
  if (found.length === 0) {
    const most = largest(points.map(({ memory }) => memory));
    return { finding: `No method fits ${mapping.graph.name} into clusters of up to ${bytes(most)}.`, rows };
  }
  const bestAt = (size: number): string => {
    const count = -largest(found.filter(({ memory }) => memory === size).map((point) => -point.count!));
    return `${plural(count, "cluster")} of ${bytes(size)}`;
  };
  const ends = [...new Set([found[0].memory, found[found.length - 1].memory])].map(bestAt);
  return {
    finding: `${mapping.graph.name} fits ${ends.join(", down to ")}.`,
    notes: sizingNotes(data),
    figure: () => clusterCountsFigure(mapping, data),
    rows,
  };
}
