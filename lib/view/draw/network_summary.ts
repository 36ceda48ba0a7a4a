/** Choosing what to draw of a network that is too large to read. */
import type { NetworkEdge, NetworkNode, NetworkSpec } from "../spec/network.ts";
import { formatNumber } from "../words.ts";

/** The part of a network that is drawn, and sentences about the rest. */
export interface Summary extends NetworkSpec {
  readonly omitted: readonly string[];
}

/** Self-loops cost a layout little, so only `links` leaves them out. */
const WHOLE = { nodes: 80, links: 140, edges: 240 };
const REST = "\0rest";

function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function neighbours(edges: readonly NetworkEdge[], bothWays: boolean): Map<string, string[]> {
  const lists = new Map<string, string[]>();
  const add = (from: string, to: string) => lists.get(from)?.push(to) ?? lists.set(from, [to]);
  for (const { from, to } of edges) add(from, to);
  if (bothWays) { for (const { from, to } of edges) add(to, from); }
  return lists;
}

/** `start`, then what lies nearest to it, then likewise from each of `seeds`, until there are `most`. */
function grow(
  start: readonly string[],
  seeds: readonly string[],
  next: Map<string, string[]>,
  most: number,
): Set<string> {
  const kept = new Set(start);
  const queue = [...start];
  for (let head = 0, seed = 0; kept.size < most && (head < queue.length || seed < seeds.length);) {
    for (const id of head < queue.length ? next.get(queue[head++]) ?? [] : [seeds[seed++]]) {
      if (kept.size < most && !kept.has(id)) queue.push(id);
      if (kept.size < most) kept.add(id);
    }
  }
  return kept;
}

/** One edge for each pair of nodes. A marked edge stands for its pair, and otherwise a count does. */
function bundle(edges: readonly NetworkEdge[], noun: string): NetworkEdge[] {
  return [...Map.groupBy(edges, ({ from, to }) => `${from.length} ${from}${to}`).values()].flatMap((parallel) => {
    if (parallel.length === 1) return parallel;
    const marked = parallel.filter((edge) => edge.marked);
    if (marked.length > 0) return marked.slice(0, 2);
    return { from: parallel[0].from, to: parallel[0].to, label: counted(parallel.length, noun) };
  });
}

/** At most `most` edges: the marked ones, then those that tie a further node in, then the others. */
function thin(edges: readonly NetworkEdge[], most: number): NetworkEdge[] {
  const tied = new Set<string>();
  const rank = new Map(edges.map((edge) => {
    const ties = edge.from !== edge.to && !(tied.has(edge.from) && tied.has(edge.to));
    if (ties) tied.add(edge.from).add(edge.to);
    return [edge, edge.marked ? 0 : ties ? 1 : 2];
  }));
  const kept = new Set(edges.toSorted((a, b) => Number(rank.get(a)) - Number(rank.get(b))).slice(0, most));
  return edges.filter((edge) => kept.has(edge));
}

/** The marked nodes and their surroundings. The tail of a long marked cycle becomes one node, so that it still closes. */
export function excerpt(spec: NetworkSpec, most: number): Summary {
  const { nodes, edges, nouns: [nodeNoun, edgeNoun] = ["node", "edge"] } = spec;
  const marked = new Set(nodes.filter((node) => node.marked).map(({ id }) => id));
  const markedEdges = edges.filter((edge) => edge.marked);
  for (const { from, to } of markedEdges) marked.add(from).add(to);
  const core = grow([], [...marked], neighbours(markedEdges, false), marked.size <= most ? most : most / 4);
  const folded = marked.size - core.size;
  const room = folded > 0 ? core.size : Math.min(most, marked.size > 0 ? core.size + 12 : most);
  const kept = grow([...core], marked.size > 0 ? [] : nodes.map(({ id }) => id), neighbours(edges, true), room);
  const place = (id: string): string => kept.has(id) ? id : REST;
  const inner = edges.filter(({ from, to }) => kept.has(from) && kept.has(to));
  const crossing = markedEdges.filter(({ from, to }) => kept.has(from) !== kept.has(to))
    .map((edge) => ({ ...edge, from: place(edge.from), to: place(edge.to) }));
  const crowded = inner.length > 2 * most;
  const bundled = [...crowded ? bundle(inner, edgeNoun) : inner, ...bundle(crossing, edgeNoun)];
  const drawn = thin(bundled, 2 * most);
  const outside = new Map<string, number>();
  for (const { from, to, marked } of edges) {
    const end = kept.has(from) ? from : to;
    if (!marked && kept.has(from) !== kept.has(to)) outside.set(end, (outside.get(end) ?? 0) + 1);
  }
  const shown = nodes.filter(({ id }) => kept.has(id)).map((node): NetworkNode => {
    const count = outside.get(node.id);
    return count ? { ...node, details: [...node.details ?? [], `+${counted(count, edgeNoun)}`] } : node;
  });
  if (folded > 0) shown.push({ id: REST, label: counted(folded, `more ${nodeNoun}`), marked: true, muted: true });
  const around = marked.size > 0 ? `, around the ${spec.markLabel ?? "marked part"}` : "";
  const omitted = [
    kept.size < nodes.length ? `Showing ${kept.size} of ${counted(nodes.length, nodeNoun)}${around}.` : "",
    drawn.length < bundled.length || crowded
      ? `Of ${counted(edges.length, edgeNoun)}, some are bundled or left out.`
      : "",
  ];
  return { ...spec, nodes: shown, edges: drawn, omitted };
}

/** A node per group, or else per cluster, where there are few of those and nothing is marked. */
export function overview(spec: NetworkSpec, most: number): Summary | undefined {
  const { nodes, edges, nouns: [nodeNoun, edgeNoun] = ["node", "edge"] } = spec;
  const key = (["group", "cluster"] as const).find((key) => nodes.every((node) => node[key] !== undefined));
  if (!key || nodes.some((node) => node.marked) || edges.some((edge) => edge.marked)) return undefined;
  const parts = Map.groupBy(nodes, (node) => String(node[key]));
  if (parts.size < 2 || parts.size > most) return undefined;
  const partOf = new Map(nodes.map((node) => [node.id, String(node[key])]));
  const labels = new Map(key === "cluster" ? spec.clusters?.map(({ id, label }) => [id, label]) : []);
  const between = edges.map(({ from, to }) => ({ from: partOf.get(from) ?? "", to: partOf.get(to) ?? "" }));
  const bundled = bundle(between.filter(({ from, to }) => from !== to), edgeNoun);
  const drawn = thin(bundled, 2 * most);
  const omitted = [
    `The ${counted(nodes.length, nodeNoun)} are drawn as ${parts.size} groups.`,
    drawn.length < bundled.length ? `Showing ${drawn.length} of the ${bundled.length} links between them.` : "",
  ];
  const groups = [...parts].map(([id, members]) => {
    return { id, label: labels.get(id), details: [counted(members.length, nodeNoun)], group: id };
  });
  return { ...spec, nodes: groups, edges: drawn, clusters: [], omitted };
}

/** The whole network if it is small, and otherwise about `most` nodes of it. */
export function summarise(spec: NetworkSpec, most: number): Summary {
  const { nodes, edges } = spec;
  const fewEdges = edges.length <= WHOLE.edges && edges.filter(({ from, to }) => from !== to).length <= WHOLE.links;
  if (nodes.length <= WHOLE.nodes && fewEdges) return { ...spec, omitted: [] };
  if (nodes.length <= WHOLE.nodes / 2) return excerpt(spec, WHOLE.nodes / 2);
  return overview(spec, WHOLE.nodes / 2) ?? excerpt(spec, most);
}
