import type { Picture } from "../figure.ts";
import type { GanttSpec } from "../spec/gantt.ts";
import { emptyFigure } from "./frame.ts";

export function drawGantt(spec: GanttSpec, width: number, _labels?: number): Promise<Picture> {
  return Promise.resolve(emptyFigure(spec, width));
}
