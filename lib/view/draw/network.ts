import type { Picture } from "../figure.ts";
import type { NetworkSpec } from "../spec/network.ts";
import { emptyFigure } from "./frame.ts";

export function drawNetwork(spec: NetworkSpec, width: number): Promise<Picture> {
  return Promise.resolve(emptyFigure(spec, width));
}
