import type { Picture } from "../figure.ts";
import type { LinesSpec } from "../spec/charts.ts";
import { emptyFigure } from "./frame.ts";

export function drawLines(spec: LinesSpec, width: number): Promise<Picture> {
  return Promise.resolve(emptyFigure(spec, width));
}
