/** Rectangles on two axes. */
import type { Margins, Picture } from "../figure.ts";
import type { Rectangle, RectanglesSpec } from "../spec/charts.ts";
import { assignTones, INK, SOLID } from "../theme.ts";
import { inscription, textWidth } from "../words.ts";
import { emptyFigure, framed, legendOf, markEntry, showing, weightOf } from "./frame.ts";
import { guideValues } from "./guides.ts";
import { Obstacles } from "./labels.ts";
import { drawPlane, type Placement } from "./plane.ts";
import type * as Chart from "./plot.ts";

type Tile = Omit<Rectangle, "x1" | "x2" | "y1" | "y2"> & Readonly<Record<"x1" | "x2" | "y1" | "y2", number>>;

const MOST_RECTANGLES = 2000;

function area({ x1, x2, y1, y2 }: Tile): number {
  return Math.abs((x2 - x1) * (y2 - y1));
}

/** Where in a rectangle its label is tried, as shares of its width and height. */
const SPOTS = [0.5, 0.75, 0.25, 0.88, 0.12].flatMap((up) => [0.5, 0.25, 0.75].map((across) => [across, up]));

/** The labels, each on a part of its rectangle that no guide crosses and no smaller rectangle hides. */
function labelMarks(Plot: Chart.PlotLibrary, tiles: readonly Tile[], levels: number[], place: Placement): Chart.Marks {
  const taken = new Obstacles();
  for (const level of levels) taken.add({ x: place.width / 2, y: place.y(level), width: place.width, height: 1 });
  const labels = tiles.toReversed().flatMap(({ x1, x2, y1, y2, label = "", muted }) => {
    const [width, height] = [Math.abs(place.x(x2) - place.x(x1)), Math.abs(place.y(y2) - place.y(y1))];
    const text = height < 11 ? "" : inscription(label, width - 4);
    const size = { width: textWidth(text, 10), height: 10 };
    const spot = SPOTS.filter(([across, up]) =>
      text && Math.min(across, 1 - across) * width >= size.width / 2 && Math.min(up, 1 - up) * height >= 5.5
    ).map(([across, up]) => ({ x: x1 + across * (x2 - x1), y: y1 + up * (y2 - y1) }))
      .find(({ x, y }) => taken.covered({ x: place.x(x), y: place.y(y), ...size }) === 0);
    taken.add({ x: place.x((x1 + x2) / 2), y: place.y((y1 + y2) / 2), width, height });
    return spot ? { ...spot, text, fill: muted ? INK.soft : INK.onColor } : [];
  });
  return [Plot.text(labels, { x: "x", y: "y", text: "text", fill: "fill", fontSize: 10 })];
}

/** Draws the rectangles, smaller ones on top. Of very many, the marked and the largest are drawn. */
export async function drawRectangles(spec: RectanglesSpec, width: number, least?: Margins): Promise<Picture> {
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
  const chart = await drawPlane({ ...spec, xs, ys, height, least }, width, (Plot, place) => {
    const fine = ({ x1, x2, y1, y2 }: Tile): boolean =>
      Math.min(Math.abs(place.x(x2) - place.x(x1)), Math.abs(place.y(y2) - place.y(y1))) < 2.5;
    return [
      Plot.rect(tiles.filter((tile) => !fine(tile)), { ...edges, fill, stroke: INK.paper, strokeWidth: 0.8 }),
      Plot.rect(tiles.filter(fine), { ...edges, fill, inset: -0.25 }),
      Plot.rect(marked, { ...edges, fill: "none", stroke: INK.text, strokeWidth: 1.6 }),
      labelMarks(Plot, tiles, guideValues(spec.guides, "y"), place),
    ];
  });
  const coloured = new Set(all.filter(({ muted }) => !muted).map(({ group }) => group));
  const keyed = spec.unkeyed ? [] : [...tones];
  const legend = [
    ...legendOf(new Map(keyed.filter(([group]) => coloured.has(group))), { weight: weightOf(all, area) }),
    ...keyed.filter(([group]) => !coloured.has(group)).map(([label]) => ({ label, color: INK.grid })),
    ...markEntry(spec.markLabel, marked.length > 0).map((entry) => ({ ...entry, outline: INK.text })),
  ];
  return framed(chart, {
    ...spec,
    legend,
    omitted: showing(tiles.length, spec.rectangles.length, "rectangles", ", the largest"),
  }, width);
}
