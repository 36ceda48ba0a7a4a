/** The shared figures. Each factory takes plain data, and draws nothing until the figure is rendered. */
import { drawBars } from "./draw/bars.ts";
import { type Frame, framed } from "./draw/frame.ts";
import { drawGantt } from "./draw/gantt.ts";
import { drawHeatMap } from "./draw/heat_map.ts";
import { drawLines } from "./draw/lines.ts";
import { drawNetwork } from "./draw/network.ts";
import { drawPlot, type PlotBuilder } from "./draw/plot.ts";
import { drawRectangles } from "./draw/rectangles.ts";
import { staircaseVegaLite } from "./draw/staircase.ts";
import { drawTable, matrixGrid, tableGrid, tableHtml } from "./draw/table.ts";
import { drawVegaLite, themedVegaLite } from "./draw/vega.ts";
import { type Figure, figure, type Picture, type VegaLite } from "./figure.ts";
import type * as Charts from "./spec/charts.ts";
import type { Titled } from "./spec/common.ts";
import type { GanttSpec } from "./spec/gantt.ts";
import type { NetworkSpec } from "./spec/network.ts";
import { WIDTH } from "./theme.ts";

export type { Figure } from "./figure.ts";
export { actorNode, channelEdge, graphFigure, type GraphFigureOptions, graphNetwork } from "./graph_figure.ts";
export { column, row } from "./layout.ts";
export type * from "./spec/charts.ts";
export type * from "./spec/common.ts";
export type * from "./spec/gantt.ts";
export type * from "./spec/network.ts";

/** Nodes and edges, laid out by Graphviz. */
export function networkFigure(spec: NetworkSpec): Figure {
  return figure({ title: spec.title, draw: (width) => drawNetwork(spec, width) });
}

/** Lanes of bars above step curves. */
export function ganttFigure(spec: GanttSpec): Figure {
  return figure({ title: spec.title, gantt: spec, draw: (width, least) => drawGantt(spec, width, least) });
}

/** Pareto fronts, whose points show their details on hovering. */
export function staircaseFigure(spec: Charts.StaircaseSpec): Figure {
  return figure({
    title: spec.title,
    staircase: spec,
    vegaLite: () => staircaseVegaLite(spec, WIDTH),
    draw: (width) => drawVegaLite(staircaseVegaLite(spec, width)),
  });
}

/** Stacked, grouped or range bars. */
export function barsFigure(spec: Charts.BarsSpec): Figure {
  return figure({ title: spec.title, draw: (width) => drawBars(spec, width) });
}

/** Lines and scattered points. */
export function linesFigure(spec: Charts.LinesSpec): Figure {
  return figure({ title: spec.title, draw: (width, least) => drawLines(spec, width, least) });
}

/** A grid of coloured cells. */
export function heatMapFigure(spec: Charts.HeatMapSpec): Figure {
  return figure({ title: spec.title, draw: (width) => drawHeatMap(spec, width) });
}

/** Rectangles on two axes, such as a memory map. */
export function rectanglesFigure(spec: Charts.RectanglesSpec): Figure {
  return figure({ title: spec.title, draw: (width, least) => drawRectangles(spec, width, least) });
}

/** Rows as a table. */
export function tableFigure(spec: Charts.TableSpec): Figure {
  const grid = () => tableGrid(spec);
  return figure({ title: spec.title, html: () => tableHtml(grid()), draw: (width) => drawTable(grid(), width) });
}

/** A matrix as a table. */
export function matrixFigure(spec: Charts.MatrixSpec): Figure {
  const grid = () => matrixGrid(spec);
  return figure({ title: spec.title, html: () => tableHtml(grid()), draw: (width) => drawTable(grid(), width) });
}

/** Any other Observable Plot chart, in the shared frame and theme. */
export function plotFigure(frame: Frame, build: PlotBuilder): Figure {
  return figure({ title: frame.title, draw: async (width) => framed(await drawPlot(width, build), frame, width) });
}

/** Any other Vega-Lite chart, such as one with sliders. Its static form has the sliders at their first values. */
export function vegaFigure(titled: Titled, build: (width: number) => VegaLite): Figure {
  const themed = (width: number) => themedVegaLite(titled, build(width - 150), width);
  return figure({ title: titled.title, vegaLite: () => themed(WIDTH), draw: (width) => drawVegaLite(themed(width)) });
}

/** SVG elements that no library draws, in the shared frame and theme. */
export function svgFigure(frame: Frame, draw: (width: number) => Picture | Promise<Picture>): Figure {
  return figure({ title: frame.title, draw: async (width) => framed(await draw(width), frame, width) });
}
