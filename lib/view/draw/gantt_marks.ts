/** The bars, curves and arrows of a Gantt chart, as marks of Plot. */
import type { Tone } from "../spec/common.ts";
import type { GanttSpec } from "../spec/gantt.ts";
import { INK, SOLID } from "../theme.ts";
import { fit, formatValue, inscription, printable, textWidth } from "../words.ts";
import { hatch } from "./frame.ts";
import type { Block } from "./gantt_layout.ts";
import { GUIDE } from "./guides.ts";
import type { Band } from "./lanes.ts";
import * as Chart from "./plot.ts";
import type { Scale } from "./scale.ts";

/** A block with its place, in pixels from the top. */
export interface Placed extends Block {
  readonly top: number;
  readonly bottom: number;
}

/** A curve with its place. */
export interface CurveBand extends Band {
  readonly steps: readonly [number, number][];
  readonly capacity: number | undefined;
  /** The value at the top of the band. */
  readonly ceiling: number;
}

/** The most arrows that are drawn. */
export const MOST_ARROWS = 120;

/** The bars and their labels. `pixels` gives the width of a block. */
export function blockMarks(
  Plot: Chart.PlotLibrary,
  blocks: readonly Placed[],
  tones: ReadonlyMap<string, Tone>,
  pixels: (block: Placed) => number,
): Chart.Marks {
  const fade = blocks.some((block) => block.marked) ? 0.55 : 1;
  const edges = { x1: "start", x2: "end", y1: "top", y2: "bottom" };
  // Wide bars stand a hair apart, and thin ones are widened so that they show.
  const fineness = (block: Placed): number => pixels(block) < 2 ? 0 : pixels(block) < 4 ? 1 : 2;
  const batches = Map.groupBy(
    blocks,
    (block) =>
      `${fineness(block)} ${block.start === block.end} ${block.kind} ${block.marked} ${tones.get(block.group)}`,
  );
  const rank = ([block]: Placed[]): number => Number(block.marked) - 2 * Math.min(1, fineness(block));
  const bars = [...batches.values()].sort((a, b) => rank(a) - rank(b)).map((batch) => {
    const [{ kind, marked, group }] = batch;
    const color = SOLID[tones.get(group) ?? "grey"];
    const level = fineness(batch[0]);
    const inset = [batch[0].start === batch[0].end ? -1.1 : -0.5, 0.2, 0.5][level];
    return Plot.rect(batch, {
      ...edges,
      insetLeft: inset,
      insetRight: inset,
      rx: level === 2 ? 2 : undefined,
      fill: kind === "stall" ? hatch(color) : color,
      fillOpacity: kind === "idle" ? 0.6 : marked ? 1 : fade,
      stroke: marked && level > 0 ? INK.text : kind === "stall" ? color : undefined,
      strokeWidth: marked && level === 2 ? 1.4 : 0.6,
    });
  });
  return [bars, labelMarks(Plot, blocks, pixels, fade < 1)];
}

/** The label of a stall stands on a patch of paper, whole or not at all. Others are shortened to fit. */
function labelMarks(
  Plot: Chart.PlotLibrary,
  blocks: readonly Placed[],
  pixels: (block: Placed) => number,
  fading: boolean,
): Chart.Marks {
  const labels = blocks.filter(({ label, top, bottom }) => label && bottom - top >= 12).flatMap((block) => {
    const { start, end, top, bottom, label, kind, marked } = block;
    const text = inscription(label, pixels(block) - (kind === "stall" ? 10 : 4));
    const ground = kind === "stall" ? "hatched" : fading && !marked ? "faded" : "solid";
    const shown = text && (kind !== "stall" || text === printable(label));
    const half = (textWidth(text, 10) / 2 + 2) / pixels(block) * (end - start);
    return shown ? { x: (start + end) / 2, y: (top + bottom) / 2, half, text, ground } : [];
  });
  const grounds = Map.groupBy(labels, ({ ground }) => ground);
  return [
    Plot.rect((grounds.get("hatched") ?? []).map(({ x, y, half }) => [x - half, x + half, y - 5.5, y + 5.5]), {
      ...{ x1: "0", x2: "1", y1: "2", y2: "3", fill: INK.paper, rx: 2 },
    }),
    [...grounds].map(([ground, batch]) => {
      const fill = ground === "solid" ? INK.onColor : ground === "faded" ? INK.text : INK.soft;
      return Plot.text(batch, { x: "x", y: "y", text: "text", fontSize: 10, fill });
    }),
  ];
}

/** One step curve with its capacity, and its scale on the right. */
export function curveMarks(Plot: Chart.PlotLibrary, { steps, capacity, ceiling, top, bottom }: CurveBand): Chart.Marks {
  const level = (value: number): number => bottom - (bottom - top) * value / (ceiling || 1);
  const shape = { x: ([time]: number[]) => time, curve: "step-after" } as const;
  const y = ([, value]: number[]): number => level(value);
  const tick = { frameAnchor: "right", textAnchor: "start", dx: 5, fontSize: 10, fill: INK.soft } as const;
  return [
    Plot.areaY(steps, { ...shape, y1: bottom, y2: y, fill: SOLID.blue, fillOpacity: 0.22 }),
    Plot.ruleY([bottom], { stroke: INK.grid }),
    Plot.line(steps, { ...shape, y, stroke: SOLID.blue, strokeWidth: steps.length > 300 ? 0.8 : 1.4 }),
    capacity === undefined ? [] : Plot.ruleY([level(capacity)], { ...GUIDE, strokeWidth: 1 }),
    Plot.text([[bottom - 2, "0"], ...ceiling > 0 ? [[top + 1, formatValue(ceiling)]] : []], {
      ...tick,
      y: "0",
      text: "1",
    }),
  ];
}

/** The arrows between the lanes that are drawn. */
export function arrowMarks(
  Plot: Chart.PlotLibrary,
  { arrows = [] }: GanttSpec,
  bands: readonly Band[],
  scale: Scale,
): Chart.Marks {
  const middles = new Map(bands.map(({ name, top, bottom }) => [name, (top + bottom) / 2]));
  const shown = arrows.slice(0, MOST_ARROWS)
    .filter(({ from, to }) => [from, to].every(({ lane, time }) => middles.has(lane) && scale.holds(Number(time))))
    .map(({ from, to, label = "" }) => {
      const [x1, x2, y1, y2] = [from.time, to.time, middles.get(from.lane), middles.get(to.lane)].map(Number);
      return { x1, x2, y1, y2, x: (x1 + x2) / 2, y: (y1 + y2) / 2, label: fit(printable(label), 200, 11) };
    });
  return [
    Plot.arrow(shown, { x1: "x1", x2: "x2", y1: "y1", y2: "y2", stroke: INK.text, strokeWidth: 1.3, headLength: 9 }),
    Plot.text(shown.filter(({ label }) => label), { x: "x", y: "y", text: "label", fill: INK.text, ...Chart.HALO }),
  ];
}

/** The heading of the curves, below `top`, from the left edge of a margin of `room` pixels. No line crosses it. */
export function headingMarks(Plot: Chart.PlotLibrary, heading: string, top: number, room: number): Chart.Marks {
  const look = { fontSize: 11.5, fontWeight: "bold", fill: INK.soft };
  return [
    Plot.rect([top], { y1: top + 1, y2: top + 25, insetLeft: -2, insetRight: -2, fill: INK.paper }),
    Plot.text([printable(heading)], { y: top + 16, frameAnchor: "left", dx: -room, ...look }),
  ];
}
