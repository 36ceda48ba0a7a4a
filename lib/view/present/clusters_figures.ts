/** The figures of packings and cluster memory. */
import type { ClusterMemoryData } from "../../analysis/clusters/cluster_memory.ts";
import type { ClusterCountsData } from "../../analysis/clusters/counts.ts";
import type { MemoryGraphData } from "../../analysis/clusters/memory_graph.ts";
import type { PackingData } from "../../analysis/clusters/packing.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";
import { type Bar, barsFigure, type Figure, linesFigure, networkFigure, type Series } from "../figures.ts";
import { placePalette } from "../palette.ts";
import { formatValue } from "../words.ts";

const PARTS = ["local buffers", "cut buffers", "actors", "free"];
const NOUNS = ["actor", "buffer"] as const;

/** The clusters that hold actors, in the platform's order. */
function usedClusters({ platform }: MappingModel, placeOf: ReadonlyMap<string, string>): string[] {
  const used = new Set(placeOf.values());
  return partsOf(platform, "cluster").map(({ name }) => name).filter((name) => used.has(name));
}

/** Stacked bytes per cluster. Equal clusters get a capacity line, and unequal ones a bar for what is free. */
export function memoryBars({ graph, platform }: MappingModel, { clusters, breakdown }: ClusterMemoryData): Figure {
  const isUniform = breakdown.every(({ capacity }) => capacity === breakdown[0].capacity);
  const bars = clusters.flatMap(({ name, memory }, i): Bar[] => {
    const { own, local, cut, capacity } = breakdown[i];
    const parts = { "local buffers": local, "cut buffers": cut, actors: own, free: isUniform ? 0 : capacity - memory };
    const shown = Object.entries(parts).filter(([group, value]) => value > 0 || (memory === 0 && group === PARTS[0]));
    const label = isUniform ? undefined : `${formatValue(memory)} of ${formatValue(capacity)}`;
    return shown.map(([group, value]) => ({ category: name, group, value, label, marked: memory > capacity }));
  });
  return barsFigure({
    title: `Memory of ${graph.name} on ${platform.name}`,
    bars,
    value: { title: "Memory (bytes)" },
    categoryTitle: "Cluster",
    groups: PARTS.filter((part) => bars.some(({ group }) => group === part)),
    upright: isUniform,
    colors: { "local buffers": "blue", "cut buffers": "orange", actors: "green", free: "grey" },
    limits: isUniform
      ? [{ value: breakdown[0].capacity, label: `capacity ${formatValue(breakdown[0].capacity)}` }]
      : [],
    markLabel: "overflows",
  });
}

/** The actors coloured by cluster, with cut buffers dashed. */
export function packingFigure(mapping: MappingModel, placeOf: ReadonlyMap<string, string>, data: PackingData): Figure {
  const { actors, channels, name } = mapping.graph;
  const misfits = new Set([...data.unplaced, ...data.misfits.flatMap((misfit) => misfit.actors)]);
  return networkFigure({
    title: `${name} by cluster`,
    note: "Buffers between two clusters are cut.",
    nodes: actors.map(({ name }) => (
      { id: name, group: placeOf.get(name), cluster: placeOf.get(name), marked: misfits.has(name) }
    )),
    edges: channels.filter(isBuffer).map((channel) => {
      const [from, to] = [actors[channel.from].name, actors[channel.to].name];
      return { from, to, dashed: placeOf.get(from) !== placeOf.get(to) };
    }),
    clusters: usedClusters(mapping, placeOf).map((id) => ({ id })),
    ...placePalette(mapping.platform, "cluster"),
    markLabel: "does not fit",
    nouns: NOUNS,
  });
}

/** The undirected graph with the local weight in the middle of each edge, and the cut weights at its ends. */
export function memoryGraphFigure(mapping: MappingModel, { buffers, slowLinks }: MemoryGraphData): Figure {
  const { graph, places } = mapping;
  const slow = new Set(slowLinks.map(({ channel }) => channel));
  return networkFigure({
    title: `Memory graph of ${graph.name}`,
    note: "Bytes of each buffer: in the middle if it is local, and at its ends if it is cut.",
    nodes: graph.actors.map(({ name, memory }) => (
      { id: name, group: places.get(name), details: memory ? [`${memory} bytes`] : [] }
    )),
    edges: buffers.map(({ channel, from, to, local, producer, consumer }) => (
      { from, to, label: `local ${local}`, fromLabel: `${producer}`, toLabel: `${consumer}`, marked: slow.has(channel) }
    )),
    ...placePalette(mapping.platform, "cluster"),
    markLabel: "network too slow",
    undirected: true,
    nouns: NOUNS,
  });
}

/** One line per method, above the best lower bound. */
export function clusterCountsFigure({ graph }: MappingModel, { points }: ClusterCountsData): Figure {
  const found = points.filter(({ count }) => count !== null);
  const series = [...Map.groupBy(found, ({ method }) => method)].map(([name, own]): Series => (
    { name, points: own.map(({ memory, count }) => ({ x: memory, y: count! })) }
  ));
  const bounds = [...Map.groupBy(found, ({ memory }) => memory)].map(([x, own]) => (
    { x, y: own.reduce((best, { lowerBound }) => Math.max(best, lowerBound), 0) }
  ));
  const isWide = found[0].memory > 0 && found[found.length - 1].memory >= 8 * found[0].memory;
  return linesFigure({
    title: `Clusters that ${graph.name} needs`,
    x: { title: "Memory per cluster (bytes)", log: isWide, zero: false },
    y: { title: "Clusters", zero: true },
    series: [...series, { name: "lower bound", points: bounds, style: "dashed" }],
    colors: { "lower bound": "grey" },
  });
}
