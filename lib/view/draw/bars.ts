/** Stacked, grouped and range bars. */
import type { Picture } from "../figure.ts";
import type { BarsSpec } from "../spec/charts.ts";
import { assignTones, INK, SOLID } from "../theme.ts";
import { fit, inscription, printable, textWidth, widest } from "../words.ts";
import { arrange, type Arrangement, clearOf, type Piece, widestGap } from "./bars_layout.ts";
import { emptyFigure, framed, legendOf, markEntry, weightOf } from "./frame.ts";
import { levelMarks } from "./guides.ts";
import { drawLanes, evenBands } from "./lanes.ts";
import * as Chart from "./plot.ts";
import { drawable, extent, type Scale, scaleOf } from "./scale.ts";

const MOST_FLAT = 24;
/** The most pixels across one upright bar. */
const WIDEST_BAR = 130;

/** The axis along which bars grow. */
interface Along {
  readonly side: "x" | "y";
  readonly scale: Scale;
  /** The place of a value, in pixels. */
  readonly at: (value: number) => number;
}

function along(spec: BarsSpec, pieces: readonly Piece[], length: number, side: "x" | "y"): Along {
  const ranges = spec.bars.every((bar) => bar.from !== undefined);
  const values = [
    ...pieces.flatMap(({ low, high, bar }) => [low, high, Number(bar.limit)]),
    ...(spec.limits ?? []).map(({ value }) => Number(value)),
  ].filter((value) => drawable(value, spec.value));
  // On a log axis bars start at a power of ten below the shortest, which would otherwise have no length.
  const base = spec.value.log && !ranges ? [10 ** Math.ceil(Math.log10(extent(values)[0]) - 1.2)] : [];
  const scale = scaleOf({ zero: !ranges, ...spec.value }, [...values, ...base], length, side);
  return { side, scale, at: (value) => scale.share(scale.clamp(value)) * length };
}

/** The rectangles, and the limits of single bars. */
function pieceMarks(Plot: Chart.PlotLibrary, spec: BarsSpec, pieces: readonly Piece[], axis: Along): Chart.Marks {
  const { side, scale, at } = axis;
  const across = side === "x" ? "y" : "x";
  const tones = assignTones(spec, spec.bars.map((bar) => bar.group));
  const edges = (low: (piece: Piece) => number, high = low, overhang = 0) => ({
    [`${side}1`]: (piece: Piece) => scale.clamp(low(piece)),
    [`${side}2`]: (piece: Piece) => scale.clamp(high(piece)),
    [`${across}1`]: ({ near, far }: Piece) => near - overhang * (far - near),
    [`${across}2`]: ({ near, far }: Piece) => far + overhang * (far - near),
  });
  const body = edges(({ low }) => low, ({ high }) => high);
  const fill = ({ bar }: Piece): string =>
    SOLID[bar.group === undefined ? tones.size > 0 ? "grey" : "blue" : tones.get(bar.group) ?? "grey"];
  const points = pieces.filter(({ low, high, bar }) => bar.from !== undefined && low === high);
  // An outline would be all that is left of a sliver.
  const outlined = ({ low, high }: Piece): boolean => pieces.length <= 400 && Math.abs(at(high) - at(low)) >= 3;
  const marked = pieces.filter(({ bar }) => bar.marked);
  return [
    Plot.rect(pieces.filter(outlined), { ...body, fill, stroke: INK.paper, strokeWidth: 0.8, rx: 2 }),
    Plot.rect(pieces.filter((piece) => !outlined(piece)), { ...body, fill }),
    Plot.link(points, { ...body, stroke: fill, strokeWidth: 3 }),
    Plot.rect(marked, { ...body, fill: "none", stroke: INK.text, strokeWidth: 1.5, rx: 2 }),
    Plot.link(pieces.filter(({ bar }) => scale.holds(Number(bar.limit))), {
      ...edges(({ bar }) => Number(bar.limit), undefined, 0.12),
      stroke: INK.text,
      strokeWidth: 2,
    }),
  ];
}

const middle = ({ near, far }: Piece): number => (near + far) / 2;

/** The limits that cross the row or column of a piece. */
function limitsOf({ limits = [] }: BarsSpec, { bar }: Piece, { scale }: Along): number[] {
  return [bar.limit, ...limits.map(({ value }) => value)].map(Number).filter(scale.holds);
}

/** The values at the `end` of a piece and at the `start` of its label, which takes `size` pixels and meets no limit. */
function labelPlace(spec: BarsSpec, piece: Piece, axis: Along, size: number): { end: number; start: number } {
  const [end, limits] = [axis.scale.clamp(Math.max(piece.low, piece.high)), limitsOf(spec, piece, axis)];
  const start = clearOf(limits.map(axis.at), axis.at(end), size);
  return { end, start: limits.find((limit) => axis.at(limit) === start) ?? end };
}

/** The names inside flat bars, each on the longest stretch that no limit crosses. */
function nameMarks(Plot: Chart.PlotLibrary, spec: BarsSpec, pieces: readonly Piece[], axis: Along): Chart.Marks {
  const names = pieces.flatMap((piece) => {
    const [low, high] = widestGap(limitsOf(spec, piece, axis), piece.low, piece.high);
    const text = inscription(piece.bar.name ?? "", axis.at(high) - axis.at(low) - 6);
    return text ? { x: (low + high) / 2, y: middle(piece), text } : [];
  });
  return [Plot.text(names, { x: "x", y: "y", text: "text", fontSize: 10, fill: INK.onColor })];
}

function drawFlat(spec: BarsSpec, { names, pieces, slots }: Arrangement, width: number): Promise<Picture> {
  const nameRoom = Math.min(width / 3, widest(names)) + 10;
  const labelled = pieces.filter(({ label }) => label)
    .map((piece) => ({ ...piece, label: fit(printable(piece.label), width / 4, 11) }));
  const margins = {
    left: nameRoom + (spec.categoryTitle ? 22 : 0),
    right: Math.max(24, widest(labelled.map(({ label }) => label), 11) + 4),
  };
  const axis = along(spec, pieces, width - margins.left - margins.right, "x");
  const labels = labelled.map((piece) => ({
    ...labelPlace(spec, piece, axis, textWidth(piece.label, 11) + 9),
    y: middle(piece),
    text: piece.label,
  }));
  const lanes = {
    bands: evenBands(names),
    height: names.length * (slots > 1 ? 17 * slots + 8 : 28),
    depth: names.length,
    scale: axis.scale,
    title: spec.value.title,
    margins,
    nameRoom,
    guides: spec.limits?.map(({ value, label }) => ({ x: value, label })),
  };
  const detached = labels.filter(({ end, start }) => axis.at(start) - axis.at(end) > 8);
  return drawLanes(lanes, width, (Plot) => ({
    body: [
      spec.categoryTitle ? Chart.axisTitle(Plot, "y", spec.categoryTitle, margins.left) : [],
      Plot.ruleY(detached, { y: "y", x1: "end", x2: "start", stroke: INK.line, strokeDasharray: "1 3" }),
      pieceMarks(Plot, spec, pieces, axis),
      Plot.frame({ anchor: "left", stroke: INK.line }),
    ],
    words: [
      nameMarks(Plot, spec, pieces, axis),
      Plot.text(labels, {
        x: "start",
        y: "y",
        text: "text",
        textAnchor: "start",
        dx: 5,
        fill: INK.soft,
        ...Chart.HALO,
      }),
    ],
  }));
}

function drawUpright(spec: BarsSpec, { names, pieces, slots }: Arrangement, room: number): Promise<Picture> {
  const height = 240;
  const axis = along(spec, pieces, height, "y");
  const margins = { left: Chart.leftMargin(axis.scale), right: 12 };
  // The labels of limits stand beside the bars, where no value can meet them.
  const limits = (spec.limits ?? []).map(({ value, label }) => ({ y: value, label }));
  const limitRoom = Math.min(room / 3, widest(limits.map(({ label }) => label), 11));
  const beside = margins.left + margins.right + limitRoom;
  const pitch = Math.min((room - beside) / names.length, Math.max(WIDEST_BAR * slots, widest(names, 11) + 8));
  const nameRoom = Math.min(widest(names, 11), Math.max(110, pitch - 8));
  const stride = Math.ceil((nameRoom + 8) / pitch - 1e-9);
  const ticks = names.map((name, c) => ({ name: fit(name, nameRoom + 1, 11), at: c + 0.5 }))
    .filter(({ at }, c) => c % stride === 0 && (names.length - at) * pitch + 12 >= nameRoom / 2);
  const legible = widest(pieces.map(({ label }) => label), 10) + 3 <= pitch * 0.8 / slots;
  const labels = pieces.filter(({ label }) => legible && label)
    .map((piece) => ({ x: middle(piece), y: labelPlace(spec, piece, axis, 15).start, text: printable(piece.label) }));
  const bottom = spec.categoryTitle ? Chart.BOTTOM : 24;
  return Chart.drawPlot(beside + pitch * names.length, (Plot) => ({
    ...Chart.frameOptions(height, margins, 16, bottom),
    x: { domain: [0, names.length + limitRoom / pitch], axis: null },
    y: Chart.scaleOptions(axis.scale),
    marks: [
      Chart.axisMarks(Plot, "y", axis.scale, spec.value.title, margins.left),
      spec.categoryTitle ? Chart.axisTitle(Plot, "x", spec.categoryTitle, bottom) : [],
      pieceMarks(Plot, spec, pieces, axis),
      Plot.frame({ anchor: "bottom", stroke: INK.line }),
      Plot.text(ticks, { x: "at", text: "name", frameAnchor: "bottom", dy: 16, fill: INK.soft }),
      Plot.text(labels, { x: "x", y: "y", text: "text", dy: -8, fontSize: 10, fill: INK.soft, ...Chart.HALO }),
      levelMarks(Plot, limits, axis.scale, height),
    ],
  }));
}

/** Draws the bars. */
export async function drawBars(spec: BarsSpec, width: number): Promise<Picture> {
  const { bars, markLabel, limitLabel = "capacity" } = spec;
  if (bars.length === 0) return emptyFigure(spec, width);
  const arrangement = arrange(spec);
  const upright = arrangement.names.length > 60 || (spec.upright ?? arrangement.names.length > MOST_FLAT);
  const chart = await (upright ? drawUpright : drawFlat)(spec, arrangement, width);
  const tones = assignTones(spec, bars.map((bar) => bar.group));
  const limited = bars.some((bar) => Number.isFinite(Number(bar.limit)));
  const legend = [
    ...legendOf(tones, { weight: weightOf(bars, ({ value }) => Number(value)) }),
    ...markEntry(markLabel, bars.some((bar) => bar.marked)).map((entry) => ({ ...entry, outline: INK.text })),
    ...limited ? [{ label: limitLabel, color: INK.text, symbol: "M-1,-7h2v14h-2z" }] : [],
  ];
  return framed(chart, { ...spec, legend, omitted: arrangement.omitted }, width);
}
