import type { Picture } from "../figure.ts";
import type { RectanglesSpec } from "../spec/charts.ts";
import { emptyFigure } from "./frame.ts";

export function drawRectangles(spec: RectanglesSpec, width: number): Promise<Picture> {
  return Promise.resolve(emptyFigure(spec, width));
}
