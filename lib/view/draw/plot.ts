/** Observable Plot in the shared theme, and the axes and guides of its charts. */
import type * as PlotModule from "npm:@observablehq/plot@0.6.19";
import type { Picture } from "../figure.ts";
import type { Axis, Guide, Span } from "../spec/common.ts";
import { INK } from "../theme.ts";
import { fit, formatNumber, printable, textWidth, widest } from "../words.ts";
import { fromDocument } from "./compact.ts";
import { loadPlot } from "./libraries.ts";
import { type Scale, scaleOf } from "./scale.ts";

/** The Plot library. */
export type PlotLibrary = typeof PlotModule;
/** Anything that Plot draws. */
export type Marks = PlotModule.Markish[];
/** Describes a chart for a width in pixels. It must not ask Plot for a title or legend, which the frame draws. */
export type PlotBuilder = (Plot: PlotLibrary, width: number) => PlotModule.PlotOptions;

/** Draws a chart. */
export async function drawPlot(width: number, build: PlotBuilder): Promise<Picture> {
  const { Plot, document } = await loadPlot();
  const picture = fromDocument(String(Plot.plot({ width, ...build(Plot, width), document, figure: false }).outerHTML));
  return { ...picture, body: `<g font-size="11" text-anchor="middle">${picture.body}</g>` };
}

/** The options of a text that stays legible on top of lines. */
export const HALO = { stroke: INK.paper, strokeWidth: 3 } as const;

/** The options that give Plot the same scale. */
export function scaleOptions({ log, domain }: Scale): PlotModule.ScaleOptions {
  return { type: log ? "log" : "linear", domain, axis: null };
}

/** The room that the vertical axis of `scale` takes. */
export function leftMargin(scale: Scale): number {
  return Math.ceil(widest(scale.ticks.map(formatNumber), 11)) + 32;
}

/** The room that the last tick of the horizontal axis of `scale` takes. */
export function rightMargin(scale: Scale): number {
  return Math.max(12, Math.ceil(textWidth(formatNumber(scale.domain[1]), 11) / 2));
}

/** The title of an axis, in the middle of its edge. `margin` is the room on that side. */
export function axisTitle(Plot: PlotLibrary, side: "x" | "y", title: string, margin: number): Marks {
  const place = side === "x"
    ? { frameAnchor: "bottom", dy: margin - 6 } as const
    : { frameAnchor: "left", dx: 8 - margin, rotate: -90 } as const;
  return [
    Plot.text([fit(printable(title), side === "y" ? 280 : 480)], {
      ...place,
      textAnchor: "middle",
      fontSize: 12,
      fill: INK.text,
    }),
  ];
}

/** The height of a horizontal axis with its title. */
export const BOTTOM = 42;

/** The grid lines, ticks and title of an axis. */
export function axisMarks(Plot: PlotLibrary, side: "x" | "y", scale: Scale, title: string, margin: number): Marks {
  const grid = { stroke: INK.grid, strokeOpacity: 1 };
  const axis = { tickSize: 0, tickPadding: 7, text: formatNumber, fill: INK.soft, label: null };
  return [
    side === "x" ? Plot.gridX(scale.ticks, grid) : Plot.gridY(scale.ticks, grid),
    side === "x" ? Plot.axisX(scale.ticks, axis) : Plot.axisY(scale.ticks, axis),
    axisTitle(Plot, side, title, margin),
  ];
}

/** Labels at places on the horizontal axis, in as many lines above the chart as keep them apart. */
export function topLabels(
  labels: readonly { readonly at: number; readonly label: string; readonly color: string }[],
  scale: Scale,
  length: number,
): { height: number; marks: (Plot: PlotLibrary) => Marks } {
  const ends: number[] = [];
  const placed = labels.filter(({ label }) => label).toSorted((a, b) => a.at - b.at).flatMap(({ at, label, color }) => {
    const content = fit(printable(label), length, 11);
    const half = textWidth(content, 11) / 2;
    const middle = Math.max(half, Math.min(length - half, scale.share(at) * length));
    const free = ends.findIndex((end) => end + 8 <= middle - half);
    const line = free < 0 ? ends.length : free;
    if (line >= 3) return [];
    ends[line] = middle + half;
    return [{ content, color, dx: middle - length / 2, dy: -14 - 13 * line }];
  });
  return {
    height: 8 + 13 * ends.length,
    marks: (Plot) =>
      placed.map(({ content, color, dx, dy }) => Plot.text([content], { frameAnchor: "top", dx, dy, fill: color })),
  };
}

/** The options of a line that marks a limit. */
export const GUIDE = { stroke: INK.mark, strokeWidth: 1.3, strokeDasharray: "5 3" } as const;

/** The finite places of the guides on one axis. */
export function guideValues(guides: readonly Guide[] = [], side: "x" | "y"): number[] {
  return guides.map((guide) => Number(guide[side])).filter(Number.isFinite);
}

/** Horizontal guides, labelled at their right ends. A label that would hit the one above goes under its line. */
export function levelMarks(Plot: PlotLibrary, guides: readonly Guide[], scale: Scale, length: number): Marks {
  let above = Infinity;
  const levels = guides.filter(({ y }) => scale.holds(Number(y))).toSorted((a, b) => Number(b.y) - Number(a.y));
  return levels.map(({ y, label }) => {
    const level = scale.share(Number(y)) * length;
    const place = level + 8 <= above - 13 ? level + 8 : Math.min(level - 8, above - 13);
    above = place;
    const options = { y: Number(y), frameAnchor: "right", dx: -3, dy: level - place, fill: INK.mark, ...HALO } as const;
    return [Plot.ruleY([Number(y)], GUIDE), Plot.text([fit(printable(label), 320, 11)], options)];
  });
}

/** A chart on two quantitative axes. */
export interface Plane {
  readonly x: Axis;
  readonly y?: Axis;
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  readonly guides?: readonly Guide[];
  readonly spans?: readonly Span[];
  readonly height: number;
}

/** Where values fall, in pixels from the lower left corner of the data area. */
export interface Placement {
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
  readonly width: number;
  readonly height: number;
}

/** Draws the axes, spans and guides of a plane round the marks that `content` makes. */
export function drawPlane(
  { x, y, xs, ys, guides = [], spans = [], height }: Plane,
  width: number,
  content: (Plot: PlotLibrary, place: Placement) => Marks,
): Promise<Picture> {
  const yScale = scaleOf(y ?? { title: "" }, [...ys, ...guideValues(guides, "y")], height, "y", y !== undefined);
  const xScale = scaleOf(x, [...xs, ...guideValues(guides, "x")], width - 80, "x");
  const [marginLeft, marginRight] = [y ? leftMargin(yScale) : 12, rightMargin(xScale)];
  const length = width - marginLeft - marginRight;
  const shaded = spans.map((span) => ({
    ...span,
    x1: xScale.clamp(Number(span.start)),
    x2: xScale.clamp(Number(span.end)),
  }));
  const uprights = guides.filter((guide) => xScale.holds(Number(guide.x)));
  const labels = topLabels(
    [
      ...shaded.map(({ x1, x2, label }) => ({
        at: xScale.log ? Math.sqrt(x1 * x2) : (x1 + x2) / 2,
        label,
        color: INK.soft,
      })),
      ...uprights.map((guide) => ({ at: Number(guide.x), label: guide.label, color: INK.mark })),
    ],
    xScale,
    length,
  );
  const marginTop = Math.max(labels.height, guideValues(guides, "y").length > 0 ? 16 : 0);
  const place = {
    x: (at: number) => xScale.share(at) * length,
    y: (at: number) => yScale.share(at) * height,
    width: length,
    height,
  };
  return drawPlot(width, (Plot) => ({
    height: height + marginTop + BOTTOM,
    marginLeft,
    marginRight,
    marginTop,
    marginBottom: BOTTOM,
    x: scaleOptions(xScale),
    y: scaleOptions(yScale),
    color: { type: "identity" },
    marks: [
      Plot.rect(shaded, { x1: "x1", x2: "x2", fill: INK.shade }),
      axisMarks(Plot, "x", xScale, x.title, BOTTOM),
      y ? axisMarks(Plot, "y", yScale, y.title, marginLeft) : [],
      Plot.frame({ anchor: "bottom", stroke: INK.line }),
      content(Plot, place),
      Plot.ruleX(guideValues(uprights, "x"), GUIDE),
      levelMarks(Plot, guides, yScale, height),
      labels.marks(Plot),
    ],
  }));
}
