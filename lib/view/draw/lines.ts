/** Lines and scattered points. */
import type { Margins, Picture } from "../figure.ts";
import type { LinesSpec, Series } from "../spec/charts.ts";
import { assignTones, INK, SOLID } from "../theme.ts";
import { fit, printable, textWidth } from "../words.ts";
import { emptyFigure, framed, type LegendEntry, markEntry, showing } from "./frame.ts";
import { Obstacles, tiesAbove } from "./labels.ts";
import { drawPlane, type Placement } from "./plane.ts";
import * as Chart from "./plot.ts";
import { drawable } from "./scale.ts";

interface Dot {
  readonly x: number;
  readonly y: number;
  readonly label?: string;
  readonly marked?: boolean;
  readonly plain?: boolean;
}

const MOST_SERIES = 24;
const MOST_POINTS = 2400;
const MOST_DOTS_ON_A_LINE = 40;

/** Shapes tell series apart where colours do not. */
const SYMBOLS = [
  ["circle", "M-4,0a4,4 0 1 0 0,-.01"],
  ["square", "M-3.6,-3.6h7.2v7.2h-7.2z"],
  ["triangle", "M0,-5L4.6,3.4H-4.6z"],
  ["diamond2", "M0,-5L5,0L0,5L-5,0z"],
  ["cross", "M-1.5,-4.5h3v3h3v3h-3v3h-3v-3h-3v-3h3z"],
] as const;

/** At most about `most` points: the lowest and the highest of each run, both ends, and those that are singled out. */
function thin(points: readonly Dot[], most: number): readonly Dot[] {
  if (points.length <= most) return points;
  const run = Math.ceil(2 * points.length / most);
  const kept = new Set([points[0], points[points.length - 1], ...points.filter((dot) => dot.marked).slice(0, 100)]);
  for (let start = 0; start < points.length; start += run) {
    const part = points.slice(start, start + run);
    kept.add(part.reduce((a, b) => b.y < a.y ? b : a)).add(part.reduce((a, b) => b.y > a.y ? b : a));
  }
  return points.filter((dot) => kept.has(dot));
}

/** The labels of points, each on a free side of its point. One that has none is left out. */
function labelMarks(Plot: Chart.PlotLibrary, dots: readonly Dot[], place: Placement): Chart.Marks {
  const taken = new Obstacles();
  for (const { x, y } of dots) taken.add({ x: place.x(x), y: place.y(y), width: 8, height: 8 });
  return dots.filter(({ label }) => label).slice(0, 60).map((dot) => {
    const label = fit(printable(dot.label ?? ""), 180, 11);
    const [x, y, width] = [place.x(dot.x), place.y(dot.y), textWidth(label, 11)];
    const side = width / 2 + 9;
    const box = [[0, 14], [side, 0], [-side, 0], [0, -14], [side - 4, 12], [4 - side, 12], [side - 4, -12], [
      4 - side,
      -12,
    ]]
      .map(([dx, dy]) => ({ x: x + dx, y: y + dy, width, height: 12 }))
      .find((box) =>
        box.x >= width / 2 && box.x <= place.width + 10 - width / 2 && box.y >= 6 && box.y <= place.height + 2 &&
        taken.covered(box) === 0
      );
    if (!box) return [];
    taken.add(box);
    return Plot.text([label], { x: dot.x, y: dot.y, dx: box.x - x, dy: y - box.y, fill: INK.text, ...Chart.HALO });
  });
}

function isDotted({ style = "line" }: Series, dots: readonly Dot[]): boolean {
  return style === "points" || dots.length === 1 || (style !== "dashed" && dots.length <= MOST_DOTS_ON_A_LINE);
}

/** Draws the series. Points that an axis has no place for are left out, and counted. */
export async function drawLines(spec: LinesSpec, width: number, least?: Margins): Promise<Picture> {
  const series = spec.series.slice(0, MOST_SERIES);
  const dots = series.map(({ points }) =>
    thin(
      points.map((point) => ({ ...point, x: Number(point.x), y: Number(point.y) }))
        .filter(({ x, y }) => drawable(x, spec.x) && drawable(y, spec.y)),
      MOST_POINTS / series.length,
    )
  );
  const all = dots.flat();
  if (all.length === 0) return emptyFigure(spec, width);
  const tones = assignTones(spec, series.map(({ name }) => name));
  const colors = series.map(({ name }) => SOLID[tones.get(name) ?? "blue"]);
  const marked = all.filter((dot) => dot.marked);
  const order = [...new Set([...spec.groups ?? [], ...series.map(({ name }) => name)])];
  const symbols = series.map(({ name }) => SYMBOLS[order.indexOf(name) % SYMBOLS.length]);
  const dotted = series.map((one, s) => isDotted(one, dots[s]) ? dots[s].filter(({ plain }) => !plain) : []);
  const ties = tiesAbove(dotted);
  const [xs, ys] = [all.map(({ x }) => x), all.map(({ y }) => y)];
  const plane = { ...spec, xs, ys, least, height: Math.min(280, width * 0.55) };
  const clip = spec.x.domain || spec.y.domain ? "frame" : undefined;
  const chart = await drawPlane(plane, width, (Plot, place) => [
    series.map(({ style }, s) =>
      style === "points" ? [] : Plot.line(dots[s], {
        ...{ x: "x", y: "y", stroke: colors[s], strokeWidth: 2, clip } as const,
        curve: style === "step" ? "step-after" : "linear",
        strokeDasharray: style === "dashed" ? "6 4" : undefined,
      })
    ),
    dotted.map((own, s) => {
      const inside = ({ x, y }: Dot): boolean =>
        place.x(x) >= 0 && place.x(x) <= place.width && place.y(y) >= 0 && place.y(y) <= place.height;
      const look = (tied: number) =>
        all.length > 300 ? { r: 2.2, fillOpacity: 0.7 } : { r: 4 + 2.4 * tied, stroke: INK.paper, strokeWidth: 0.8 };
      return [...Map.groupBy(own.filter(inside), ties)].map(([tied, batch]) =>
        Plot.dot(batch, { x: "x", y: "y", fill: colors[s], symbol: symbols[s][0], ...look(tied) })
      );
    }),
    Plot.dot(marked, { x: "x", y: "y", r: 7.5, stroke: INK.mark, strokeWidth: 1.8 }),
    labelMarks(Plot, all, place),
  ]);
  const entries = series.map((one, s): LegendEntry => {
    const look = isDotted(one, dots[s]) ? { symbol: symbols[s][1] } : {};
    return { label: one.name, color: colors[s], shape: one.style === "dashed" ? "dashed" : "line", ...look };
  });
  const legend = [
    ...series.length > 1 && !spec.unkeyed ? entries.filter(({ label }) => label) : [],
    ...markEntry(spec.markLabel, marked.length > 0, "ring"),
  ];
  const omitted = [
    ...showing(series.length, spec.series.length, "series"),
    ...showing(all.length, series.reduce((sum, { points }) => sum + points.length, 0), "points"),
  ];
  return framed(chart, { ...spec, legend, omitted }, width);
}
