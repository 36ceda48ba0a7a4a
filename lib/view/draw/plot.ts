/** Observable Plot in the shared theme, and the axes of its charts. */
import type * as PlotModule from "npm:@observablehq/plot@0.6.19";
import type { Margins, Picture } from "../figure.ts";
import { INK } from "../theme.ts";
import { fit, printable, textWidth, widest } from "../words.ts";
import { fromDocument } from "./compact.ts";
import { loadPlot } from "./libraries.ts";
import { type Scale, titleOn } from "./scale.ts";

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
  return Math.ceil(widest(scale.labels, 11)) + 32;
}

/** The room that the last tick of the horizontal axis of `scale` takes. */
export function rightMargin(scale: Scale): number {
  return Math.max(12, Math.ceil(textWidth(scale.labels.at(-1) ?? "", 11) / 2));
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
  const text = (tick: number): string => scale.labels[scale.ticks.indexOf(tick)];
  const axis = { tickSize: 0, tickPadding: 7, text, fill: INK.soft, label: null };
  return [
    side === "x" ? Plot.gridX(scale.ticks, grid) : Plot.gridY(scale.ticks, grid),
    side === "x" ? Plot.axisX(scale.ticks, axis) : Plot.axisY(scale.ticks, axis),
    axisTitle(Plot, side, titleOn(scale, title), margin),
  ];
}

/** The options of a chart whose data area is `height` pixels high, under `top` pixels of labels. */
export function frameOptions(height: number, { left, right }: Margins, top: number, bottom = BOTTOM) {
  const margins = { marginLeft: left, marginRight: right, marginTop: top, marginBottom: bottom };
  return { height: top + height + bottom, ...margins, color: { type: "identity" } } as const;
}
