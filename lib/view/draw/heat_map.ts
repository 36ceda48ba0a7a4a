import type { Picture } from "../figure.ts";
import type { HeatMapSpec } from "../spec/charts.ts";
import { emptyFigure } from "./frame.ts";

export function drawHeatMap(spec: HeatMapSpec, width: number): Promise<Picture> {
  return Promise.resolve(emptyFigure(spec, width));
}
