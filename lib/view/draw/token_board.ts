/** The parts of the token game's graph that never move, on the shared layout. */
import type { NetworkSpec } from "../spec/network.ts";
import { widest } from "../words.ts";
import { px } from "./frame.ts";
import { beside, Obstacles, type Spot, trace } from "./labels.ts";
import { labelLines, layOut, nodeLines, SIZE } from "./network_layout.ts";
import { vegaText } from "./vega.ts";

/** Up to this many tokens are a dot each. */
export const MOST_DOTS = 6;

/** The distance between the points of a traced edge, and between tokens, in points. */
const [STEP, SEAT] = [2, 5];

/** A taller graph shrinks, so that it stays in view with its slider. */
const TALLEST = 500;

/** `edge` is set on the lines in the middle of an edge. */
type Words = Spot & { readonly text: string; readonly edge?: number };

/** Where things lie, in pixels from the upper left corner. */
export interface Board {
  readonly width: number;
  readonly height: number;
  /** By how much the layout was enlarged or shrunk. */
  readonly scale: number;
  readonly boxes: readonly (Spot & { readonly x2: number; readonly y2: number })[];
  readonly paths: readonly (readonly Spot[])[];
  readonly arrows: readonly (Spot & { readonly angle: number })[];
  readonly names: readonly Words[];
  readonly labels: readonly Words[];
  /** The places of `count` tokens on a channel. */
  seats(channel: number, count: number): Spot[];
}

function seatsOn(path: readonly Spot[], count: number): Spot[] {
  const gap = Math.min(SEAT, (path.length - 1) / count);
  return Array.from({ length: count }, (_, i) => path[Math.round((path.length - 1) / 2 + gap * (i - (count - 1) / 2))]);
}

function edgeLabels({ edges }: NetworkSpec, paths: readonly Spot[][], taken: Obstacles): Words[] {
  return (["toLabel", "fromLabel", "label"] as const).flatMap((which) =>
    edges.flatMap((edge, e) => {
      const [lines, path] = [labelLines(edge[which]), paths[e]];
      if (lines.length === 0) return [];
      const [width, height] = [widest(lines, SIZE.edge) + 3, 13 * lines.length - 2];
      const place = (i: number) =>
        which === "fromLabel" ? i : which === "toLabel" ? path.length - 1 - i : (path.length >> 1) + (i % 2 ? -i : i);
      const spots = Array.from({ length: Math.max(1, Math.min(30, path.length >> 1)) }, (_, i) => place(i));
      const { x, y } = taken.place(spots.flatMap((at) => beside(path, at, width, height, which === "label" ? 13 : 4)));
      const owner = which === "label" ? { edge: e } : {};
      return lines.map((text, i) => ({ x, y: y + 13 * (i - (lines.length - 1) / 2), text, ...owner }));
    })
  );
}

/** Lays the network out with room for a row of tokens on every edge. */
export async function boardOf(network: NetworkSpec, room: number): Promise<Board> {
  // The layout reserves room by the width of an edge's texts, so a blank line of digits stands in for the tokens.
  const edges = network.edges.map((edge) => ({ ...edge, tokens: 1, label: `${"0".repeat(9)}\n${edge.label || " "}` }));
  const layout = await layOut({ ...network, edges }, room);
  const taken = new Obstacles();
  for (const box of layout.nodes) taken.add({ ...box, width: box.width + 4, height: box.height + 4 });
  const paths = layout.edges.map(({ points }) => trace(points, STEP));
  for (const path of paths) {
    for (const spot of path) taken.add({ ...spot, width: 3, height: 3 });
    taken.add({ ...seatsOn(path, 1)[0], width: 24, height: 24 });
  }
  const labels = edgeLabels(network, paths, taken);
  const { left, top, right, bottom } = taken.bounds;
  const scale = Math.max(0.7, Math.min(1.15, room / (right - left || 1), TALLEST / (bottom - top || 1)));
  const at = ({ x, y }: Spot): Spot => ({ x: px((x - left) * scale), y: px((y - top) * scale + 6) });
  const written = (words: Words): Words => ({ ...words, ...at(words), text: vegaText(words.text) });
  const lines = network.nodes.map((node, n) => {
    const { x, y } = layout.nodes[n];
    return nodeLines(node).map((text, i, all) => written({ x, y: y + 13.5 * (i - (all.length - 1) / 2), text }));
  });
  return {
    width: Math.ceil((right - left) * scale),
    height: Math.ceil((bottom - top) * scale) + 6,
    scale,
    boxes: layout.nodes.map(({ x, y, width, height }) => {
      const corner = at({ x: x + width / 2, y: y + height / 2 });
      return { ...at({ x: x - width / 2, y: y - height / 2 }), x2: corner.x, y2: corner.y };
    }),
    paths: paths.map((path, e) => [...path.filter((_, i) => i % 4 === 0), layout.edges[e].points.at(-1)!].map(at)),
    arrows: layout.edges.map(({ points, tip = points[0] }) => {
      const base = points[points.length - 1];
      const angle = Math.round(Math.atan2(tip.x - base.x, base.y - tip.y) * 180 / Math.PI);
      return { ...at({ x: (base.x * 2 + tip.x) / 3, y: (base.y * 2 + tip.y) / 3 }), angle };
    }),
    names: lines.map(([name]) => name),
    labels: [...lines.flatMap((own) => own.slice(1)), ...labels.map(written)],
    seats: (channel, count) => seatsOn(paths[channel], count).map(at),
  };
}
