/** The frame of every chart that has named rows along one horizontal axis: Gantt charts, flat bars and ranges. */
import type { Margins, Picture } from "../figure.ts";
import type { Guide, Span } from "../spec/common.ts";
import { fit, printable } from "../words.ts";
import { crossings } from "./guides.ts";
import * as Chart from "./plot.ts";
import type { Scale } from "./scale.ts";

/** A named row, with its place from the top. */
export interface Band {
  readonly name: string;
  readonly top: number;
  readonly bottom: number;
}

/** Rows along an axis. */
export interface Lanes {
  readonly bands: readonly Band[];
  /** The height of all rows, in pixels. */
  readonly height: number;
  /** That height in the units of the bands and marks; by default pixels. */
  readonly depth?: number;
  readonly scale: Scale;
  /** The title of the axis. */
  readonly title: string;
  readonly margins: Margins;
  /** The pixels of the left margin that the names may take; by default all. */
  readonly nameRoom?: number;
  readonly spans?: readonly Span[];
  readonly guides?: readonly Guide[];
}

/** Bands of height 1. */
export function evenBands(names: readonly string[]): Band[] {
  return names.map((name, top) => ({ name, top, bottom: top + 1 }));
}

/** Draws the axis, names, spans and guides. The guides cross the `body` of the content, and pass under its `words`. */
export async function drawLanes(
  lanes: Lanes,
  width: number,
  content: (Plot: Chart.PlotLibrary) => { readonly body: Chart.Marks; readonly words?: Chart.Marks },
): Promise<Picture> {
  const { bands, height, depth = height, scale, title, margins, nameRoom = margins.left } = lanes;
  const across = crossings(lanes, scale, width - margins.left - margins.right, margins.right);
  const names = bands.map(({ name, top, bottom }) => ({
    y: (top + bottom) / 2,
    name: fit(printable(name), nameRoom - 9),
  }));
  return await Chart.drawPlot(width, (Plot) => {
    const { body, words = [] } = content(Plot);
    return {
      ...Chart.frameOptions(height, margins, across.height),
      x: Chart.scaleOptions(scale),
      y: { domain: [depth, 0], axis: null },
      marks: [
        across.under(Plot),
        Chart.axisMarks(Plot, "x", scale, title, Chart.BOTTOM),
        Plot.text(names, { y: "y", text: "name", frameAnchor: "left", textAnchor: "end", dx: -8, fontSize: 12 }),
        body,
        across.over(Plot),
        words,
      ],
    };
  });
}
