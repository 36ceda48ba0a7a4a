/** Asking Graphviz where the nodes, edges and clusters of a network go. It is given sizes only, and no user's text. */
import { type DotScope, writeDot } from "../../io/dot_writer.ts";
import type { NetworkCluster, NetworkEdge, NetworkNode, NetworkSpec } from "../spec/network.ts";
import { formatNumber, shorten, textWidth, widest } from "../words.ts";
import type { Box, Spot } from "./labels.ts";
import { loadGraphviz } from "./libraries.ts";

/** Where everything lies, in pixels from the upper left corner. */
export interface NetworkLayout {
  readonly width: number;
  readonly height: number;
  /** A box per node of the description. */
  readonly nodes: readonly Box[];
  /** Per edge of the description, the control points of its Bézier curves, and the tip of its arrow. */
  readonly edges: readonly { readonly points: readonly Spot[]; readonly tip?: Spot }[];
  /** The outlines, outer ones first. */
  readonly clusters: readonly { readonly cluster: NetworkCluster; readonly box: Box }[];
}

interface GraphvizJson {
  readonly bb: string;
  readonly objects?: readonly { readonly name: string; readonly pos?: string; readonly bb?: string }[];
  readonly edges?: readonly { readonly id: string; readonly pos?: string }[];
}

/** Font sizes. */
export const SIZE = { name: 13, detail: 10.5, edge: 11, cluster: 11.5 } as const;

/** Up to this many tokens are drawn as a dot each. */
export const MOST_DOTS = 3;

/** The lines of a node: its name, then its details. */
export function nodeLines({ id, label = id, details = [], shape }: NetworkNode): string[] {
  return shape === "point" ? [] : [shorten(label, 30), ...details.slice(0, 8).map((line) => shorten(line, 44))];
}

/** The lines of one of an edge's labels. */
export function labelLines(label: string | undefined): string[] {
  return label ? label.split("\n").slice(0, 5).map((line) => shorten(line, 44)) : [];
}

/** The text on an outline. */
export function clusterLabel({ id, label = id }: NetworkCluster): string {
  return shorten(label, 60);
}

/** The room that the tokens of an edge take. */
export function tokenWidth(tokens = 0): number {
  return tokens <= MOST_DOTS ? tokens * 9 : Math.max(16, textWidth(formatNumber(tokens), 10.5) + 9);
}

function nodeSize(node: NetworkNode): { width: number; height: number } {
  if (node.shape === "point") return { width: 8, height: 8 };
  const [name, ...details] = nodeLines(node);
  const width = Math.max(textWidth(name, SIZE.name * 1.07), widest(details, SIZE.detail));
  const height = 16 + 13 * details.length;
  if (node.shape === "port") return { width: width + 12, height: height + 4 };
  if (node.shape !== "circle") return { width: Math.max(42, width + 20), height: height + 14 };
  const diameter = Math.max(36, height * 1.3 + 8);
  return { width: Math.max(diameter, width * 1.25 + 14), height: diameter };
}

/** The size of each node. A box where many rates meet is stretched across the flow, so that their edges fan out. */
function nodeSizes({ nodes, edges }: NetworkSpec, layout: keyof typeof ENGINES): { width: number; height: number }[] {
  const ends = edges.filter(({ from, to }) => from !== to).flatMap(({ from, to, fromLabel, toLabel }) => [
    ...fromLabel ? [from] : [],
    ...toLabel ? [to] : [],
  ]);
  const labels = Map.groupBy(ends, (id) => id);
  return nodes.map((node) => {
    const { width, height } = nodeSize(node);
    const count = labels.get(node.id)?.length ?? 0;
    if (count < 5 || (node.shape ?? "box") !== "box" || ENGINES[layout] !== "dot") return { width, height };
    const span = Math.min(260, 20 * count);
    return layout === "down" ? { width: Math.max(width, span), height } : { width, height: Math.max(height, span) };
  });
}

function blank(width: number, height: number): { markup: string } {
  const size = `WIDTH="${Math.ceil(width)}" HEIGHT="${Math.ceil(height)}"`;
  return { markup: `<TABLE BORDER="0" CELLPADDING="0" CELLSPACING="0"><TR><TD ${size}></TD></TR></TABLE>` };
}

/** Room on the edge for all its texts, since Graphviz reserves none for those at the ends. */
function edgeRoom(edge: NetworkEdge, across: boolean): { markup: string } | undefined {
  const [start, middle, end] = [edge.fromLabel, edge.label, edge.toLabel].map(labelLines);
  const [ends, inner] = [[start, end].map((lines) => widest(lines, SIZE.edge)), widest(middle, SIZE.edge)];
  const tokens = tokenWidth(edge.tokens);
  if (ends[0] + ends[1] + inner + tokens === 0) return undefined;
  const height = 13 * Math.max(1, middle.length);
  if (edge.from === edge.to) return blank(Math.max(inner, tokens, 14), height);
  // Without the gaps, a rate would read as part of the text in the middle.
  const gaps = inner > 0 && ends[0] + ends[1] > 0 ? 20 : 0;
  if (across) {
    return blank(ends[0] + ends[1] + gaps + Math.max(inner, tokens, 8), height + (tokens > 0 && inner > 0 ? 10 : 2));
  }
  return blank(Math.max(inner + tokens / 2, ends[0], ends[1], tokens) + 4, height + (tokens > 0 ? 8 : 0) + gaps);
}

/** The clusters that hold a node, directly or not, with those that are only named by one. */
function usedClusters({ nodes, clusters = [] }: NetworkSpec): NetworkCluster[] {
  const declared = new Map(clusters.map((cluster) => [cluster.id, cluster]));
  const used = new Map<string, NetworkCluster>();
  for (const node of nodes) {
    for (let id = node.cluster; id !== undefined && !used.has(id); id = declared.get(id)?.parent) {
      used.set(id, declared.get(id) ?? { id });
    }
  }
  return [...used.values()];
}

const ENGINES = { right: "dot", down: "dot", spring: "neato", circle: "neato" } as const;

/** A pinned place, in inches. Graphviz's own circular layout takes seconds on a dense network. */
function onCircle(nodes: readonly NetworkNode[], position: number): string {
  const angle = 2 * Math.PI * position / nodes.length;
  const radius = Math.max(1.1, nodes.length * 0.16);
  return `${(radius * Math.sin(angle)).toFixed(3)},${(radius * Math.cos(angle)).toFixed(3)}!`;
}

function toDot(spec: NetworkSpec, clusters: readonly NetworkCluster[], layout: keyof typeof ENGINES): string {
  const index = new Map(spec.nodes.map(({ id }, n) => [id, `n${n}`]));
  const sizes = nodeSizes(spec, layout);
  const scope = (id: string | undefined): Pick<DotScope, "nodes" | "clusters"> => ({
    nodes: spec.nodes.flatMap((node, n) => {
      if (node.cluster !== id && clusters.length > 0) return [];
      const { width, height } = sizes[n];
      const shape = node.shape === "circle" || node.shape === "point" ? "ellipse" : "box";
      const pos = layout === "circle" ? onCircle(spec.nodes, n) : undefined;
      return { id: `n${n}`, attributes: { shape, pos, width: width / 72, height: height / 72 } };
    }),
    clusters: clusters.flatMap((cluster, c) => {
      if (cluster.parent !== id) return [];
      const label = blank(textWidth(clusterLabel(cluster), SIZE.cluster * 1.07) + 4, 8);
      return { name: String(c), attributes: { label, margin: 12 }, ...scope(cluster.id) };
    }),
  });
  const across = layout !== "down";
  const layers = {
    rankdir: across ? "LR" : "TB",
    nodesep: 0.32,
    ranksep: 0.42,
    nslimit: 20,
    mclimit: 2,
  };
  // Graphviz fans out the edges between two nodes only if all or none have a label, and may else cross them.
  const pair = ({ from, to }: NetworkEdge): string => [index.get(from), index.get(to)].sort().join();
  const labelled = new Set(spec.edges.filter((edge) => edge.from !== edge.to && edgeRoom(edge, across)).map(pair));
  return writeDot({
    name: "",
    attributes: ENGINES[layout] === "dot" ? layers : { overlap: "scale", splines: true, sep: "+12" },
    nodeDefaults: { label: "", fixedsize: true },
    edgeDefaults: { arrowsize: 0.8, dir: spec.undirected ? "none" : "forward", len: 1.5 },
    ...scope(undefined),
    edges: spec.edges.flatMap((edge, e) => {
      const [from, to] = [index.get(edge.from), index.get(edge.to)];
      const label = edgeRoom(edge, across) ?? (labelled.has(pair(edge)) ? blank(8, 8) : undefined);
      return from && to ? { from, to, attributes: { id: e, label } } : [];
    }),
  });
}

async function layOutAs(spec: NetworkSpec, layout: keyof typeof ENGINES): Promise<NetworkLayout> {
  const clusters = ENGINES[layout] === "dot" ? usedClusters(spec) : [];
  const options = { format: "json0", engine: ENGINES[layout] };
  const json: GraphvizJson = JSON.parse((await loadGraphviz()).renderString(toDot(spec, clusters, layout), options));
  const numbers = (list = "0,0"): number[] => list.split(",").map(Number);
  const [left, bottom, right, top] = numbers(json.bb);
  const spot = ([x, y]: number[]): Spot => ({ x: x - left, y: top - y });
  const objects = new Map(json.objects?.map((object) => [object.name, object]));
  const routes = new Map(json.edges?.map(({ id, pos }) => [Number(id), pos?.split(/[ ;]/) ?? []]));
  return {
    width: right - left,
    height: top - bottom,
    nodes: nodeSizes(spec, layout).map((size, n) => ({ ...spot(numbers(objects.get(`n${n}`)?.pos)), ...size })),
    edges: spec.edges.map((_, e) => {
      const route = routes.get(e) ?? [];
      const tip = route.find((point) => point.startsWith("e,"));
      const points = route.filter((point) => !/^[es],/.test(point)).map((point) => spot(numbers(point)));
      return { points, tip: tip ? spot(numbers(tip.slice(2))) : undefined };
    }),
    clusters: clusters.flatMap((cluster, c) => {
      const corners = objects.get(`cluster_${c}`)?.bb;
      if (!corners) return [];
      const [x1, y1, x2, y2] = numbers(corners);
      return { cluster, box: { ...spot([(x1 + x2) / 2, (y1 + y2) / 2]), width: x2 - x1, height: y2 - y1 } };
    }).sort((a, b) => b.box.width - a.box.width),
  };
}

/** How far a layout is from fitting a page of `room` pixels, which can scroll a little; up to 1 if it fits. */
export function excess({ width, height }: NetworkLayout, room: number): number {
  return Math.max(width / (room * 1.4), height / 720);
}

/** Lays the network out, from left to right unless downwards fits better. */
export async function layOut(spec: NetworkSpec, room: number): Promise<NetworkLayout> {
  const first = await layOutAs(spec, spec.layout ?? "right");
  if (spec.layout || excess(first, room) <= 1) return first;
  const second = await layOutAs(spec, "down");
  return excess(second, room) < excess(first, room) ? second : first;
}
