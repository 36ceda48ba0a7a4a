import type { Picture } from "../figure.ts";
import type { BarsSpec } from "../spec/charts.ts";
import { emptyFigure } from "./frame.ts";

export function drawBars(spec: BarsSpec, width: number): Promise<Picture> {
  return Promise.resolve(emptyFigure(spec, width));
}
