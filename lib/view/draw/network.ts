/** The drawing of nodes and edges, on Graphviz's layout. */
import type { Picture } from "../figure.ts";
import type { Tone } from "../spec/common.ts";
import type { NetworkCluster, NetworkEdge, NetworkNode, NetworkSpec } from "../spec/network.ts";
import { assignTones, INK, SOLID, tint } from "../theme.ts";
import { formatNumber, shorten, textWidth, widest } from "../words.ts";
import { emptyFigure, framed, type LegendEntry, legendOf, markEntry, moved, px, text } from "./frame.ts";
import { beside, type Box, distance, Obstacles, type Spot, trace } from "./labels.ts";
import * as Layout from "./network_layout.ts";
import { excerpt, overview, summarise, type Summary } from "./network_summary.ts";

type Tones = ReadonlyMap<string | undefined, Tone>;

/** The distance between the points of a traced edge. */
const STEP = 3;
const { SIZE } = Layout;

function rectangle({ x, y, width, height }: Box, radius: number, paint: string): string {
  return `<rect x="${px(x - width / 2)}" y="${px(y - height / 2)}" width="${px(width)}" height="${px(height)}" ` +
    `rx="${radius}" ${paint}/>`;
}

function drawNode(node: NetworkNode, box: Box, tone: Tone): string {
  const fill = node.muted ? INK.paper : node.shape === "point" ? INK.soft : tint(tone);
  const stroke = node.marked ? INK.mark : node.muted ? INK.line : SOLID[tone];
  const paint = `fill="${fill}" stroke="${stroke}" stroke-width="${node.marked ? 2.4 : 1.3}"` +
    (node.muted ? ' stroke-dasharray="4 3"' : "");
  const shape = node.shape === "circle" || node.shape === "point"
    ? `<ellipse cx="${px(box.x)}" cy="${px(box.y)}" rx="${px(box.width / 2)}" ry="${px(box.height / 2)}" ${paint}/>`
    : rectangle(box, node.shape === "port" ? 1 : 8, paint);
  const lines = Layout.nodeLines(node);
  const top = box.y + 4.5 - 6.5 * (lines.length - 1);
  const name = `font-size="${node.shape === "port" ? SIZE.edge : SIZE.name}" font-weight="bold"`;
  const detail = `font-size="${SIZE.detail}" fill="${INK.soft}"`;
  return shape + lines.map((line, i) => text(box.x, top + 13 * i + Math.min(i, 0.5), line, i ? detail : name)).join("");
}

function drawBadge({ badge }: NetworkNode, node: Box, taken: Obstacles): string {
  if (!badge) return "";
  const label = shorten(badge, 14);
  const width = Math.max(18, textWidth(label, 11.2) + 9);
  const [dx, dy] = [Math.max(0, node.width / 2 - width / 2 + 4), node.height / 2 + 4];
  const corners = [[dx, dy], [-dx, dy], [dx, -dy], [-dx, -dy]];
  const box = taken.place(corners.map(([x, y]) => ({ x: node.x + x, y: node.y + y, width, height: 15 })));
  return rectangle(box, 4, `fill="${SOLID.yellow}"`) +
    text(box.x, box.y + 3.7, label, `font-size="10.5" font-weight="bold" fill="${INK.onColor}"`);
}

/** The four sides of a box, as thin boxes. */
function sidesOf(box: Box): Box[] {
  return [-0.5, 0.5].flatMap((side) => [
    { ...box, x: box.x + side * box.width, width: 2 },
    { ...box, y: box.y + side * box.height, height: 2 },
  ]);
}

/** Breaks the lines behind a text. */
const HALO = `stroke="${INK.paper}" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`;

function drawCluster(cluster: NetworkCluster, box: Box, tone: Tone | undefined, taken: Obstacles) {
  const stroke = cluster.marked ? INK.mark : tone ? SOLID[tone] : INK.line;
  const paint = `fill="${SOLID[tone ?? "grey"]}" fill-opacity="0.08" stroke="${stroke}"` +
    (cluster.marked ? ' stroke-width="2"' : "");
  const label = Layout.clusterLabel(cluster);
  const width = textWidth(label, SIZE.cluster * 1.07);
  const shift = Math.max(0, (box.width - width) / 2 - 9);
  const y = box.y - box.height / 2 + 11;
  const { x } = taken.place([-shift, shift, 0].map((dx) => ({ x: box.x + dx, y, width, height: 12 })));
  return {
    outline: rectangle(box, 10, paint),
    label: text(x, y + 4, label, `font-size="${SIZE.cluster}" font-weight="bold" fill="${INK.soft}"`),
  };
}

function drawLine(edge: NetworkEdge, { points, tip }: Layout.NetworkLayout["edges"][number], tones: Tones): string {
  if (points.length === 0) return "";
  const tone = tones.get(edge.group);
  const color = edge.marked ? INK.mark : tone ? SOLID[tone] : INK.line;
  const [start, ...rest] = points.map(({ x, y }) => `${px(x)},${px(y)}`);
  const line = `<path d="M${start}C${rest.join(" ")}" fill="none" stroke="${color}" ` +
    `stroke-width="${edge.marked ? 2.4 : 1.4}"${edge.dashed ? ' stroke-dasharray="5 3"' : ""}/>`;
  if (!tip) return line;
  const base = points[points.length - 1];
  const spread = (edge.marked ? 4.6 : 3.6) / (distance(base, tip) || 1);
  const [dx, dy] = [(tip.y - base.y) * spread, (base.x - tip.x) * spread];
  const corners = [[tip.x, tip.y], [base.x + dx, base.y + dy], [base.x - dx, base.y - dy]];
  return `${line}<path d="M${corners.map((corner) => corner.map(px)).join(" ")}z" fill="${color}"/>`;
}

/** Positions on a path, outwards from `wish`. */
function around(path: readonly Spot[], wish: number, reach = 8): number[] {
  return Array.from({ length: 2 * reach + 1 }, (_, i) => Math.round(wish) + (i % 2 ? i + 1 : -i))
    .filter((at, i) => i === 0 || (at >= 0 && at < path.length))
    .map((at) => Math.max(0, Math.min(path.length - 1, at)));
}

/** The point of a path that lies midway between the labels at its ends. */
function middleOf(edge: NetworkEdge, path: readonly Spot[]): number {
  const [start, end] = [edge.fromLabel, edge.toLabel].map((label) => widest(Layout.labelLines(label), SIZE.edge));
  const level = Math.abs(path[0].x - path[path.length - 1].x) / (path.length * STEP);
  return (path.length - 1 + (edge.from === edge.to ? 0 : level * (start - end) / STEP)) / 2;
}

function drawTokens(edge: NetworkEdge, path: readonly Spot[], taken: Obstacles): string {
  const { tokens = 0 } = edge;
  if (tokens === 0 || path.length === 0) return "";
  const middle = middleOf(edge, path);
  // Tokens on a crossing would belong to either edge.
  const size = { width: Layout.tokenWidth(tokens), height: 16 };
  const places = around(path, middle, Math.min(8, path.length >> 3));
  const crossed = (at: number): number => taken.covered({ ...path[at], width: size.width + 6, height: 20 }, path);
  const at = places.find((place) => crossed(place) === 0) ?? places[0];
  if (tokens > Layout.MOST_DOTS) {
    const box = { ...path[at], ...size, owner: path };
    const style = `font-size="10.5" font-weight="bold" fill="${INK.paper}"`;
    taken.add(box);
    return rectangle(box, 8, `fill="${INK.text}"`) + text(box.x, box.y + 3.7, formatNumber(tokens), style);
  }
  return Array.from({ length: tokens }, (_, i) => {
    const { x, y } = path[around(path, at + 3 * i - 1.5 * (tokens - 1), 0)[0]];
    taken.add({ x, y, width: 8, height: 8, owner: path });
    return `<circle cx="${px(x)}" cy="${px(y)}" r="4" stroke="${INK.paper}"/>`;
  }).join("");
}

function drawLabel(
  edge: NetworkEdge,
  which: "fromLabel" | "label" | "toLabel",
  path: readonly Spot[],
  taken: Obstacles,
): string {
  const lines = Layout.labelLines(edge[which]);
  if (lines.length === 0 || path.length === 0) return "";
  const [width, height] = [widest(lines, SIZE.edge) + 3, 13 * lines.length - 2];
  const inwards = Array.from({ length: Math.max(1, Math.min(path.length >> 1, 24 + width / STEP)) }, (_, i) => i);
  const candidates = which === "label"
    ? around(path, middleOf(edge, path)).flatMap((at) => beside(path, at, width, height, edge.tokens ? 9 : 3))
    : inwards.flatMap((i) => beside(path, which === "fromLabel" ? i : path.length - 1 - i, width, height, 3));
  // A label that is nearer to another edge would be read as that edge's.
  const { x, y } = taken.place(
    candidates,
    (box) => 0.2 * taken.covered({ ...box, width: width + 8, height: height + 14 }, path),
  );
  const color = edge.marked ? `fill="${INK.mark}"` : which === "label" ? `fill="${INK.soft}"` : "";
  return lines.map((line, i) => text(x, y - height / 2 + 9.5 + 13 * i, line, color)).join("");
}

function drawLaidOut(spec: NetworkSpec, layout: Layout.NetworkLayout, tones: Tones): Picture {
  const taken = new Obstacles();
  const plain = spec.nodes.some((node) => node.group !== undefined) && [...tones.values()].includes("blue")
    ? "grey"
    : "blue";
  const nodes = spec.nodes.map((node, n) => drawNode(node, layout.nodes[n], tones.get(node.group) ?? plain));
  for (const box of layout.nodes) taken.add({ ...box, width: box.width + 4, height: box.height + 4 });

  const paths = layout.edges.map(({ points }) => trace(points, STEP));
  for (const path of paths) for (const spot of path) taken.add({ ...spot, width: 4, height: 4, owner: path });
  const tokens = spec.edges.map((edge, e) => drawTokens(edge, paths[e], taken));
  for (const { points, tip } of layout.edges) if (tip) taken.add({ ...points[points.length - 1], width: 7, height: 7 });
  const badges = spec.nodes.map((node, n) => drawBadge(node, layout.nodes[n], taken));
  const clusters = layout.clusters.map(({ cluster, box }) =>
    drawCluster(cluster, box, tones.get(cluster.group), taken)
  );
  for (const side of layout.clusters.flatMap(({ box }) => sidesOf(box))) taken.add(side);
  const labels = (["toLabel", "fromLabel", "label"] as const)
    .flatMap((which) => spec.edges.map((edge, e) => drawLabel(edge, which, paths[e], taken)));

  const lines = (marked: boolean): string[] =>
    spec.edges.map((edge, e) => Boolean(edge.marked) === marked ? drawLine(edge, layout.edges[e], tones) : "");
  const words = `<g ${HALO}>${[...clusters.map(({ label }) => label), ...labels].join("")}</g>`;
  const outlines = clusters.map(({ outline }) => outline);
  const elements = [outlines, lines(false), lines(true), nodes, badges, tokens, words].flat().join("");
  const { left, top, right, bottom } = taken.bounds;
  const body = moved(`<g text-anchor="middle" font-size="${SIZE.edge}">${elements}</g>`, 1 - left, 5 - top);
  return { width: right - left + 2, height: bottom - top + 10, body };
}

function legend(summary: Summary, tones: ReadonlyMap<string, Tone>): LegendEntry[] {
  const { nodes, edges, clusters = [], markLabel, tokenLabel = "initial tokens" } = summary;
  const areas = new Set([...nodes, ...clusters].map(({ group }) => group));
  const selfNamed = new Set(nodes.filter(({ id, group }) => id === group).map(({ id }) => id));
  const keyed = summary.unkeyed ? [] : [...tones].filter(([group]) => !selfNamed.has(group));
  const markedEdge = edges.some((edge) => edge.marked);
  return [
    ...legendOf(new Map(keyed.filter(([group]) => areas.has(group))), { pale: true }),
    ...keyed.filter(([group]) => !areas.has(group)).map(([label, tone]): LegendEntry => {
      const dashed = edges.some((edge) => edge.group === label && edge.dashed);
      return { label, color: SOLID[tone], shape: dashed ? "dashed" : "line" };
    }),
    ...markEntry(
      markLabel,
      markedEdge || [...nodes, ...clusters].some((item) => item.marked),
      markedEdge ? "line" : undefined,
    ),
    ...edges.some((edge) => edge.tokens)
      ? [{ label: tokenLabel, color: INK.text, symbol: "M-4,0a4,4 0 1 0 0,-.01" }]
      : [],
  ];
}

/** As much of the network as can be read in `room` pixels, since a page shrinks a wide drawing. */
async function legiblePart(spec: NetworkSpec, room: number): Promise<[Summary, Layout.NetworkLayout]> {
  const laidOut = async (part: Summary): Promise<[Summary, Layout.NetworkLayout]> => [
    part,
    await Layout.layOut(part, room),
  ];
  const [shown, layout] = await laidOut(summarise(spec, 28));
  if (shown.nodes.length < spec.nodes.length) {
    return Layout.excess(layout, room) > 1.3 ? laidOut(summarise(spec, 12)) : [shown, layout];
  }
  const limit = Math.max(1900, 1.4 * room);
  if (layout.width <= limit || shown.nodes.length <= 20) return [shown, layout];
  if (!shown.edges.some((edge) => edge.marked) && layout.clusters.length === 0) {
    const sprung = await laidOut({ ...shown, layout: "spring" });
    if (sprung[1].width <= limit) return sprung;
  }
  const part = overview(spec, 40) ?? excerpt(spec, 16);
  const remedy = `All of it is drawn with { width: ${Math.ceil(layout.width / 500) * 500} } for svg() or save().`;
  return laidOut({ ...part, omitted: [...part.omitted, remedy] });
}

/** Draws the network, or as much of it as can be read. */
export async function drawNetwork(spec: NetworkSpec, room: number): Promise<Picture> {
  if (spec.nodes.length === 0) return emptyFigure(spec, room);
  const [shown, layout] = await legiblePart(spec, room);
  const items = [...shown.nodes, ...layout.clusters.map(({ cluster }) => cluster), ...shown.edges];
  // Blue is left to the nodes without a group, unless the groups have an order to keep.
  const blueIsTaken = !spec.groups && shown.nodes.some((node) => node.group === undefined && !node.muted);
  const tones = assignTones(blueIsTaken ? { ...spec, groups: ["\0"] } : spec, items.map(({ group }) => group));
  return framed(drawLaidOut(shown, layout, tones), { ...shown, legend: legend(shown, tones) }, room);
}
