/** Rectangles on two axes. */
import type { Picture } from "../figure.ts";
import type { Rectangle, RectanglesSpec } from "../spec/charts.ts";
import { assignTones, INK, SOLID } from "../theme.ts";
import { fit, printable, textWidth } from "../words.ts";
import { emptyFigure, framed, legendOf, markEntry, showing } from "./frame.ts";
import { Obstacles } from "./labels.ts";
import * as Chart from "./plot.ts";

type Tile = Omit<Rectangle, "x1" | "x2" | "y1" | "y2"> & Readonly<Record<"x1" | "x2" | "y1" | "y2", number>>;

const MOST_RECTANGLES = 2000;

function area({ x1, x2, y1, y2 }: Tile): number {
  return Math.abs((x2 - x1) * (y2 - y1));
}

/** The labels that fit their rectangles, smaller rectangles first since they lie on top. */
function labelMarks(Plot: Chart.PlotLibrary, tiles: readonly Tile[], place: Chart.Placement): Chart.Marks {
  const taken = new Obstacles();
  const labels = tiles.toReversed().flatMap(({ x1, x2, y1, y2, label, muted }) => {
    const [room, height] = [Math.abs(place.x(x2) - place.x(x1)) - 4, Math.abs(place.y(y2) - place.y(y1))];
    if (!label || height < 12 || room < Math.min(44, textWidth(label, 10))) return [];
    const [x, y, text] = [(x1 + x2) / 2, (y1 + y2) / 2, fit(printable(label), room, 10)];
    const box = { x: place.x(x), y: place.y(y), width: textWidth(text, 10), height: 11 };
    if (taken.covered(box) > 0) return [];
    taken.add(box);
    return { x, y, text, fill: muted ? INK.soft : INK.onColor };
  });
  return [Plot.text(labels, { x: "x", y: "y", text: "text", fill: "fill", fontSize: 10 })];
}

/** Draws the rectangles, smaller ones on top. Of very many, the marked and the largest are drawn. */
export async function drawRectangles(spec: RectanglesSpec, width: number): Promise<Picture> {
  const all = spec.rectangles
    .map((one): Tile => ({ ...one, x1: Number(one.x1), x2: Number(one.x2), y1: Number(one.y1), y2: Number(one.y2) }))
    .filter((tile) => Number.isFinite(area(tile)));
  if (all.length === 0) return emptyFigure(spec, width);
  const tiles = all.toSorted((a, b) => Number(b.marked ?? false) - Number(a.marked ?? false) || area(b) - area(a))
    .slice(0, MOST_RECTANGLES).sort((a, b) => area(b) - area(a));
  const tones = assignTones(spec, all.map(({ group }) => group));
  const fill = ({ group, muted }: Tile): string =>
    muted ? INK.grid : SOLID[group === undefined ? "blue" : tones.get(group) ?? "blue"];
  const marked = tiles.filter((tile) => tile.marked);
  const edges = { x1: "x1", x2: "x2", y1: "y1", y2: "y2", clip: spec.x.domain || spec.y?.domain ? true : undefined };
  const [xs, ys] = [all.flatMap(({ x1, x2 }) => [x1, x2]), all.flatMap(({ y1, y2 }) => [y1, y2])];
  const height = spec.height ?? (spec.y ? 300 : Math.min(300, 32 * new Set(all.map(({ y1 }) => y1)).size));
  const chart = await Chart.drawPlane({ ...spec, xs, ys, height }, width, (Plot, place) => {
    const fine = ({ x1, x2, y1, y2 }: Tile): boolean =>
      Math.min(Math.abs(place.x(x2) - place.x(x1)), Math.abs(place.y(y2) - place.y(y1))) < 2.5;
    return [
      Plot.rect(tiles.filter((tile) => !fine(tile)), { ...edges, fill, stroke: INK.paper, strokeWidth: 0.8 }),
      Plot.rect(tiles.filter(fine), { ...edges, fill, inset: -0.25 }),
      Plot.rect(marked, { ...edges, fill: "none", stroke: INK.text, strokeWidth: 1.6 }),
      labelMarks(Plot, tiles, place),
    ];
  });
  const coloured = new Set(all.filter(({ muted }) => !muted).map(({ group }) => group));
  const legend = [
    ...legendOf(tones).map((entry) => coloured.has(entry.label) ? entry : { ...entry, color: INK.grid }),
    ...markEntry(spec.markLabel, marked.length > 0).map((entry) => ({ ...entry, outline: INK.text })),
  ];
  return framed(chart, {
    ...spec,
    legend,
    omitted: showing(tiles.length, spec.rectangles.length, "rectangles", ", the largest"),
  }, width);
}
