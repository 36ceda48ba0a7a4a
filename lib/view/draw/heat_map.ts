/** A grid of coloured cells. */
import type { Picture } from "../figure.ts";
import type { HeatCell, HeatMapSpec, HeatPlace } from "../spec/charts.ts";
import type { Tone } from "../spec/common.ts";
import { assignTones, INK, mix, SOLID } from "../theme.ts";
import { fit, formatValue, printable, textWidth, widest } from "../words.ts";
import { abreast, emptyFigure, framed, legendOf, markEntry, moved, text } from "./frame.ts";
import * as Chart from "./plot.ts";
import { extent } from "./scale.ts";

/** The columns or the rows of the grid. Where there are too many, each stands for `run` neighbours. */
interface Bands {
  readonly labels: readonly string[];
  readonly run: number;
  readonly of: (place: HeatPlace) => number;
}

/** A cell whose place is its column and row. */
type PlacedCell = HeatCell & Readonly<Record<"x" | "y", number>>;
type PaintedCell = PlacedCell & Readonly<Record<"fill" | "ink" | "text", string>>;

const MOST_BANDS = 50;

/** From yellow through green to blue, falling evenly in lightness, and clear of both papers. */
const RAMP = ["#f6efa6", "#a5db8f", "#4dbba0", "#2b8cb0", "#3558a8"];

function rampColor(share: number): string {
  const at = share * (RAMP.length - 1);
  const stop = Math.min(RAMP.length - 2, Math.floor(at));
  return mix(RAMP[stop], RAMP[stop + 1], at - stop);
}

function bandsOf(spec: HeatMapSpec, side: "x" | "y"): Bands {
  const given = [...spec[side].order ?? [], ...spec.cells.map((cell) => cell[side])];
  const places = [...new Map(given.map((place) => [String(place), place])).values()];
  if (places.every((place) => typeof place !== "string")) {
    places.sort((a, b) => (Number(a) - Number(b)) * (side === "x" ? 1 : -1));
  }
  const run = Math.ceil(places.length / MOST_BANDS);
  const index = new Map(places.map((place, i) => [String(place), Math.floor(i / run)]));
  const labels = places.filter((_, i) => i % run === 0).map((place) =>
    typeof place === "string" ? printable(place) : formatValue(place)
  );
  return { labels, run, of: (place) => index.get(String(place[side])) ?? NaN };
}

function quantityOf({ value }: HeatCell): number {
  return value === null || typeof value === "string" ? NaN : Number(value);
}

/** Plot's own ramp needs a canvas. */
function drawRamp(title: string, [low, high]: readonly number[], height: number): Picture {
  const steps = low === high ? 1 : 24;
  const strips = Array.from({ length: steps }, (_, i) => {
    const fill = rampColor(steps === 1 ? 0.5 : 1 - i / (steps - 1));
    return `<rect y="${Math.floor(i * height / steps)}" width="12" height="${
      Math.ceil(height / steps)
    }" fill="${fill}"/>`;
  });
  const ends = [formatValue(high), low === high ? "" : formatValue(low)];
  const heading = fit(title, 150, 11);
  const labels = text(17, 9, ends[0]) + text(17, height, ends[1]);
  const body = text(0, 12, heading) + moved(`${strips.join("")}<g fill="${INK.soft}">${labels}</g>`, 0, 20);
  return {
    width: Math.max(textWidth(heading, 11), 17 + widest(ends, 11)),
    height: height + 22,
    body: `<g font-size="11">${body}</g>`,
  };
}

/** One cell per place in the grid. Where several fall together, the greatest stands for them. */
function placeCells(cells: readonly HeatCell[], columns: Bands, rows: Bands): PlacedCell[] {
  const placed = new Map<number, PlacedCell>();
  for (const cell of cells) {
    const [x, y] = [columns.of(cell), rows.of(cell)];
    const old = placed.get(x * MOST_BANDS + y);
    if (!old || old.value === null || quantityOf(cell) > quantityOf(old)) {
      placed.set(x * MOST_BANDS + y, { ...cell, x, y });
    }
  }
  return [...placed.values()];
}

function paint(cell: PlacedCell, [low, high]: readonly number[], tones: ReadonlyMap<string, Tone>): PaintedCell {
  const quantity = quantityOf(cell);
  const share = Number.isFinite(quantity) ? high > low ? (quantity - low) / (high - low) : 0.5 : undefined;
  const tone = typeof cell.value === "string" ? tones.get(cell.value) : undefined;
  const own = cell.value === null || typeof cell.value === "string" ? "" : formatValue(cell.value);
  return {
    ...cell,
    fill: tone ? SOLID[tone] : share === undefined ? INK.grid : rampColor(share),
    ink: !tone && share === undefined ? INK.soft : (share ?? 0) > 0.76 ? "#fefefe" : INK.onColor,
    text: printable(cell.label ?? own),
  };
}

function drawGrid(
  spec: HeatMapSpec,
  cells: readonly PaintedCell[],
  [columns, rows]: readonly Bands[],
  room: number,
): Promise<Picture> {
  const nameRoom = Math.min(130, widest(rows.labels, 11));
  const marginLeft = nameRoom + (spec.y.title ? 32 : 10);
  const textRoom = widest(cells.map((cell) => cell.text), 10) + 4;
  const wish = Math.max(40, textRoom + 6, Math.min(118, widest(columns.labels, 11) + 8));
  const across = Math.max(
    3,
    Math.floor(Math.min(wish, (room - marginLeft) / columns.labels.length)),
  );
  const down = Math.floor(Math.min(across, 32, 520 / rows.labels.length));
  const columnRoom = Math.min(110, widest(columns.labels, 11));
  const turned = columnRoom + 4 > across && columns.labels.some((label) => !/^[-\d.,/]+$/.test(label));
  const marginBottom = (turned ? columnRoom + 10 : 22) + (spec.x.title ? 20 : 0);
  const ticks = ({ labels }: Bands, stride: number, most: number) =>
    labels.map((label, i) => ({ at: i + 0.5, label: fit(label, most + 1, 11) })).filter((_, i) =>
      i % Math.ceil(stride) === 0
    );
  const path = (spec.path ?? []).slice(0, 200).map((place) => [columns.of(place) + 0.5, rows.of(place) + 0.5]);
  const square = { x1: "x", x2: ({ x }: PlacedCell) => x + 1, y1: "y", y2: ({ y }: PlacedCell) => y + 1 };
  return Chart.drawPlot(marginLeft + across * columns.labels.length + 12, (Plot) => ({
    height: down * rows.labels.length + 6 + marginBottom,
    marginLeft,
    marginRight: 12,
    marginTop: 6,
    marginBottom,
    x: { domain: [0, columns.labels.length], axis: null },
    y: { domain: [rows.labels.length, 0], axis: null },
    color: { type: "identity" },
    marks: [
      Plot.rect(cells, { ...square, fill: "fill", ...(down >= 14 ? { inset: 0.5, rx: 2 } : {}) }),
      Plot.rect(cells.filter((cell) => cell.marked), {
        ...square,
        fill: "none",
        stroke: INK.mark,
        strokeWidth: 2.2,
        rx: 2,
      }),
      Plot.arrow(path.slice(1).map((to, i) => [...path[i], ...to]), {
        x1: "0",
        y1: "1",
        x2: "2",
        y2: "3",
        stroke: INK.mark,
        // Short of the centres, so that the numbers there can be read.
        inset: Math.min(across, down) * 0.3,
      }),
      Plot.text(textRoom <= across && down >= 13 && cells.length <= 900 ? cells.filter((cell) => cell.text) : [], {
        ...{
          x: ({ x }: PlacedCell) => x + 0.5,
          y: ({ y }: PlacedCell) => y + 0.5,
          text: "text",
          fill: "ink",
          fontSize: 10,
        },
        // An arrow that passes a cell is broken for its text.
        ...(path.length > 0 ? { stroke: "fill", strokeWidth: 4, paintOrder: "stroke" } : {}),
      }),
      Plot.text(ticks(rows, 13 / down, nameRoom), {
        y: "at",
        text: "label",
        frameAnchor: "left",
        textAnchor: "end",
        dx: -6,
        fill: INK.soft,
      }),
      Plot.text(ticks(columns, (turned ? 13 : columnRoom + 4) / across, columnRoom), {
        ...{ x: "at", text: "label", frameAnchor: "bottom", fill: INK.soft } as const,
        ...(turned ? { rotate: -90, textAnchor: "end", lineAnchor: "middle", dy: 6 } as const : { dy: 15 }),
      }),
      Chart.axisTitle(Plot, "x", spec.x.title, marginBottom),
      Chart.axisTitle(Plot, "y", spec.y.title, marginLeft),
    ],
  }));
}

/** Draws the heat map. */
export async function drawHeatMap(spec: HeatMapSpec, room: number): Promise<Picture> {
  if (spec.cells.length === 0) return emptyFigure(spec, room);
  const [columns, rows] = [bandsOf(spec, "x"), bandsOf(spec, "y")];
  const [low, high] = extent(spec.cells.map(quantityOf));
  const tones = assignTones(spec, spec.cells.map(({ value }) => typeof value === "string" ? value : undefined));
  const cells = placeCells(spec.cells, columns, rows).map((cell) => paint(cell, [low, high], tones));
  const chart = await drawGrid(spec, cells, [columns, rows], room - (low <= high ? 110 : 12));
  const ramp = low <= high
    ? [drawRamp(spec.valueTitle ?? "", [low, high], Math.max(48, Math.min(144, chart.height - 64)))]
    : [];
  const legend = [
    ...legendOf(tones),
    ...spec.nullLabel && cells.some(({ value }) => value === null) ? [{ label: spec.nullLabel, color: INK.grid }] : [],
    ...markEntry(spec.markLabel, cells.some((cell) => cell.marked)),
  ];
  const omitted = columns.run * rows.run > 1
    ? [`Each cell shows the ${low <= high ? "greatest" : "first"} of ${columns.run} × ${rows.run} values.`]
    : [];
  return framed(abreast([chart, ...ramp], 6), { ...spec, legend, omitted }, room);
}
