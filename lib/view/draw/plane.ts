/** The frame of every static chart on two quantitative axes. */
import type { Margins, Picture } from "../figure.ts";
import type { Axis, Guide, Span } from "../spec/common.ts";
import { INK } from "../theme.ts";
import { crossings, guideValues, levelMarks } from "./guides.ts";
import * as Chart from "./plot.ts";
import { scaleOf } from "./scale.ts";

/** A chart on two quantitative axes. */
export interface Plane {
  readonly x: Axis;
  readonly y?: Axis;
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  readonly guides?: readonly Guide[];
  readonly spans?: readonly Span[];
  readonly height: number;
  /** The margins of the charts that it lines up with. */
  readonly least?: Margins;
}

/** Where values fall, in pixels from the lower left corner of the data area. */
export interface Placement {
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
  readonly width: number;
  readonly height: number;
}

/** Draws the axes, spans and guides of a plane round the marks that `content` makes. */
export async function drawPlane(
  plane: Plane,
  width: number,
  content: (Plot: Chart.PlotLibrary, place: Placement) => Chart.Marks,
): Promise<Picture> {
  const { x, y, xs, ys, guides = [], height, least } = plane;
  const yScale = scaleOf(y ?? { title: "" }, [...ys, ...guideValues(guides, "y")], height, "y", y !== undefined);
  const left = Math.max(y ? Chart.leftMargin(yScale) : 12, least?.left ?? 0);
  const xScale = scaleOf(x, [...xs, ...guideValues(guides, "x")], width - left - 40, "x");
  const margins = { left, right: Math.max(Chart.rightMargin(xScale), least?.right ?? 0) };
  const length = width - margins.left - margins.right;
  const across = crossings(plane, xScale, length, margins.right);
  const top = Math.max(across.height, guideValues(guides, "y").length > 0 ? 16 : 0);
  const place = {
    x: (at: number) => xScale.share(at) * length,
    y: (at: number) => yScale.share(at) * height,
    width: length,
    height,
  };
  const picture = await Chart.drawPlot(width, (Plot) => ({
    ...Chart.frameOptions(height, margins, top),
    x: Chart.scaleOptions(xScale),
    y: Chart.scaleOptions(yScale),
    marks: [
      across.under(Plot),
      Chart.axisMarks(Plot, "x", xScale, x.title, Chart.BOTTOM),
      y ? Chart.axisMarks(Plot, "y", yScale, y.title, left) : [],
      Plot.frame({ anchor: "bottom", stroke: INK.line }),
      content(Plot, place),
      across.over(Plot),
      levelMarks(Plot, guides, yScale, height),
    ],
  }));
  return { ...picture, margins };
}
