/** Stacked, grouped and range bars. */
import type { Picture } from "../figure.ts";
import type { Bar, BarsSpec } from "../spec/charts.ts";
import { assignTones, INK, SOLID } from "../theme.ts";
import { fit, formatNumber, formatValue, printable, textWidth, widest } from "../words.ts";
import { emptyFigure, framed, legendOf, markEntry, showing } from "./frame.ts";
import * as Chart from "./plot.ts";
import { drawable, extent, type Scale, scaleOf } from "./scale.ts";

/** A rectangle, from `low` to `high` in value and from `near` to `far` across, where each category takes 1. */
interface Piece {
  readonly low: number;
  readonly high: number;
  readonly near: number;
  readonly far: number;
  readonly bar: Bar;
  /** What is written at its end. */
  readonly label: string;
}

/** The bars, laid out apart from their direction. */
interface Arrangement {
  readonly names: readonly string[];
  readonly pieces: readonly Piece[];
  /** The most bars that stand side by side in a category. */
  readonly slots: number;
  readonly omitted: readonly string[];
}

const MOST_FLAT = 24;
const MOST_CATEGORIES = 200;
const MOST_PIECES = 2000;

function stack(bars: readonly Bar[], near: number, far: number): Piece[] {
  const ends = { up: 0, down: 0 };
  const pieces = bars.map((bar): Piece => {
    const way = Number(bar.value) < 0 ? "down" : "up";
    const low = ends[way];
    ends[way] += Number.isFinite(Number(bar.value)) ? Number(bar.value) : 0;
    return { low, high: ends[way], near, far, bar, label: "" };
  });
  const last = pieces.findLastIndex(({ high }) => high === ends.up);
  const label = bars.findLast((bar) => bar.label)?.label ??
    formatValue(bars.length === 1 ? bars[0].value : ends.up + ends.down);
  return pieces.map((piece, i) => i === Math.max(0, last) ? { ...piece, label } : piece);
}

function alone(bar: Bar, near: number, far: number): Piece {
  const range = bar.from === undefined || Number(bar.from) === Number(bar.value) ? "" : `${formatValue(bar.from)} to `;
  const [low, high] = [Number(bar.from ?? 0), Number(bar.value)];
  return {
    low,
    high: Number.isFinite(high) ? high : low,
    near,
    far,
    bar,
    label: bar.label ?? range + formatValue(bar.value),
  };
}

/** Of many categories, the one with the longest bar in each run of neighbours, so that the outline stays. */
function tallest(categories: readonly Bar[][]): Bar[][] {
  const run = Math.ceil(categories.length / MOST_CATEGORIES);
  const total = (bars: readonly Bar[]): number => bars.reduce((sum, bar) => sum + Number(bar.value), 0);
  return Array.from({ length: Math.ceil(categories.length / run) }, (_, i) => {
    return categories.slice(i * run, (i + 1) * run).reduce((best, bars) => total(bars) > total(best) ? bars : best);
  });
}

function arrange({ bars, mode, value }: BarsSpec): Arrangement {
  const all = [...Map.groupBy(bars, (bar) => bar.category).values()];
  const categories = tallest(all);
  const grouped = mode === "grouped" || value.log || bars.some((bar) => bar.from !== undefined);
  const slots = grouped ? Math.min(16, extent(categories.map((own) => own.length))[1]) : 1;
  const fill = categories.length > 60 ? 0.9 : slots > 1 ? 0.8 : 0.7;
  const pieces = categories.flatMap((own, c) => {
    if (!grouped) return stack(own, c + 0.5 - fill / 2, c + 0.5 + fill / 2);
    const edge = (slot: number): number => c + 0.5 + (slot - Math.min(slots, own.length) / 2) * fill / slots;
    return own.slice(0, slots).map((bar, slot) => alone(bar, edge(slot), edge(slot + 1)));
  }).slice(0, MOST_PIECES);
  const omitted = categories.length < all.length
    ? [
      `Showing the longest of every ${Math.ceil(all.length / MOST_CATEGORIES)} neighbours among ${
        formatNumber(all.length)
      } bars.`,
    ]
    : showing(pieces.length, bars.length, "bars");
  return { names: categories.map(([bar]) => printable(bar.category)), pieces, slots, omitted };
}

function valueScale(spec: BarsSpec, pieces: readonly Piece[], length: number, side: "x" | "y"): Scale {
  const ranges = spec.bars.every((bar) => bar.from !== undefined);
  const values = [
    ...pieces.flatMap(({ low, high, bar }) => [low, high, Number(bar.limit)]),
    ...(spec.limits ?? []).map(({ value }) => Number(value)),
  ].filter((value) => drawable(value, spec.value));
  // On a log axis bars start at a power of ten below the shortest, which would otherwise have no length.
  const base = spec.value.log && !ranges ? [10 ** Math.ceil(Math.log10(extent(values)[0]) - 1.2)] : [];
  return scaleOf({ zero: !ranges, ...spec.value }, [...values, ...base], length, side);
}

/** The rectangles, and the limits of single bars. `value` names the axis along which they grow. */
function pieceMarks(
  Plot: Chart.PlotLibrary,
  spec: BarsSpec,
  pieces: readonly Piece[],
  scale: Scale,
  value: "x" | "y",
): Chart.Marks {
  const across = value === "x" ? "y" : "x";
  const tones = assignTones(spec, spec.bars.map((bar) => bar.group));
  const edges = (low: (piece: Piece) => number, high = low) => ({
    [`${value}1`]: (piece: Piece) => scale.clamp(low(piece)),
    [`${value}2`]: (piece: Piece) => scale.clamp(high(piece)),
    [`${across}1`]: "near",
    [`${across}2`]: "far",
  });
  const body = edges(({ low }) => low, ({ high }) => high);
  const fill = ({ bar }: Piece): string =>
    SOLID[bar.group === undefined ? tones.size > 0 ? "grey" : "blue" : tones.get(bar.group) ?? "grey"];
  const points = pieces.filter(({ low, high, bar }) => bar.from !== undefined && low === high);
  return [
    Plot.rect(pieces, {
      ...body,
      fill,
      ...(pieces.length <= 150 ? { stroke: INK.paper, strokeWidth: 0.8, rx: 2 } : {}),
    }),
    Plot.link(points, { ...body, stroke: fill, strokeWidth: 3 }),
    Plot.rect(pieces.filter(({ bar }) => bar.marked), {
      ...body,
      fill: "none",
      stroke: INK.text,
      strokeWidth: 1.5,
      rx: 2,
    }),
    Plot.link(pieces.filter(({ bar }) => scale.holds(Number(bar.limit))), {
      ...edges(({ bar }) => Number(bar.limit)),
      stroke: INK.mark,
      strokeWidth: 2,
    }),
  ];
}

const middle = ({ near, far }: Piece): number => (near + far) / 2;

/** Where the label of a flat bar starts: at its end, or after a limit that would cross the label. */
function labelStart({ low, high, bar, label }: Piece, limits: readonly number[], scale: Scale, length: number): number {
  const end = scale.clamp(Math.max(low, high));
  const crosses = (limit: number): boolean =>
    limit > end && (scale.share(limit) - scale.share(end)) * length < textWidth(label, 11) + 6;
  return [Number(bar.limit), ...limits].find(crosses) ?? end;
}

function drawFlat(spec: BarsSpec, { names, pieces, slots }: Arrangement, width: number): Promise<Picture> {
  const height = names.length * (slots > 1 ? 17 * slots + 8 : 28);
  const nameRoom = Math.min(width / 3, widest(names)) + 10;
  const marginLeft = nameRoom + (spec.categoryTitle ? 22 : 0);
  const texts = pieces.filter(({ label }) => label).map((piece) => ({
    ...piece,
    label: fit(printable(piece.label), width / 4, 11),
  }));
  const marginRight = Math.max(24, widest(texts.map(({ label }) => label), 11) + 4);
  const length = width - marginLeft - marginRight;
  const scale = valueScale(spec, pieces, length, "x");
  const limits = (spec.limits ?? []).map(({ value, label }) => ({ at: Number(value), label, color: INK.mark })).filter((
    { at },
  ) => scale.holds(at));
  const labels = Chart.topLabels(limits, scale, length);
  return Chart.drawPlot(width, (Plot) => ({
    height: height + labels.height + Chart.BOTTOM,
    marginLeft,
    marginRight,
    marginTop: labels.height,
    marginBottom: Chart.BOTTOM,
    x: Chart.scaleOptions(scale),
    y: { domain: [names.length, 0], axis: null },
    color: { type: "identity" },
    marks: [
      Chart.axisMarks(Plot, "x", scale, spec.value.title, Chart.BOTTOM),
      spec.categoryTitle ? Chart.axisTitle(Plot, "y", spec.categoryTitle, marginLeft) : [],
      pieceMarks(Plot, spec, pieces, scale, "x"),
      Plot.frame({ anchor: "left", stroke: INK.line }),
      Plot.text(names.map((name) => fit(name, nameRoom - 9)), {
        ...{
          y: (_: string, c: number) => c + 0.5,
          frameAnchor: "left",
          textAnchor: "end",
          dx: -8,
          fontSize: 12,
        } as const,
      }),
      Plot.ruleX(limits, { x: "at", ...Chart.GUIDE }),
      Plot.text(texts, {
        x: (piece: Piece) => labelStart(piece, limits.map(({ at }) => at), scale, length),
        ...{ y: middle, text: "label", textAnchor: "start", dx: 5, fill: INK.soft, ...Chart.HALO } as const,
      }),
      labels.marks(Plot),
    ],
  }));
}

/** Where the label of an upright bar stands: on its end, or on a limit that would cross the label. */
function labelFoot({ low, high, bar }: Piece, { limits = [] }: BarsSpec, scale: Scale, height: number): number {
  const end = scale.clamp(Math.max(low, high));
  const crosses = (limit: number): boolean => limit > end && (scale.share(limit) - scale.share(end)) * height < 14;
  return [bar.limit, ...limits.map(({ value }) => value)].map(Number).find(crosses) ?? end;
}

function drawUpright(spec: BarsSpec, { names, pieces, slots }: Arrangement, width: number): Promise<Picture> {
  const height = 240;
  const scale = valueScale(spec, pieces, height, "y");
  const marginLeft = Chart.leftMargin(scale);
  // The labels of limits stand beside the bars, where no value can meet them.
  const limits = (spec.limits ?? []).map(({ value, label }) => ({ y: value, label }));
  const limitRoom = Math.min(width / 4, widest(limits.map(({ label }) => label ?? ""), 11));
  const pitch = (width - marginLeft - 12 - limitRoom) / names.length;
  const nameRoom = Math.min(widest(names, 11), Math.max(110, pitch - 8));
  const stride = Math.ceil((nameRoom + 8) / pitch);
  const ticks = names.map((name, c) => ({ name: fit(name, nameRoom + 1, 11), at: c + 0.5 }))
    .filter(({ at }, c) => c % stride === 0 && (names.length - at) * pitch + 12 >= nameRoom / 2);
  const texts = widest(pieces.map(({ label }) => label), 10) + 3 <= pitch * 0.8 / slots
    ? pieces.filter(({ label }) => label)
    : [];
  const marginBottom = spec.categoryTitle ? Chart.BOTTOM : 24;
  return Chart.drawPlot(width, (Plot) => ({
    height: height + 16 + marginBottom,
    marginLeft,
    marginRight: 12,
    marginTop: 16,
    marginBottom,
    x: { domain: [0, names.length + limitRoom / pitch], axis: null },
    y: Chart.scaleOptions(scale),
    color: { type: "identity" },
    marks: [
      Chart.axisMarks(Plot, "y", scale, spec.value.title, marginLeft),
      spec.categoryTitle ? Chart.axisTitle(Plot, "x", spec.categoryTitle, marginBottom) : [],
      pieceMarks(Plot, spec, pieces, scale, "y"),
      Plot.frame({ anchor: "bottom", stroke: INK.line }),
      Plot.text(ticks, { x: "at", text: "name", frameAnchor: "bottom", dy: 16, fill: INK.soft }),
      Plot.text(texts, {
        y: (piece: Piece) => labelFoot(piece, spec, scale, height),
        ...{ x: middle, text: ({ label }: Piece) => printable(label), dy: -7, fontSize: 10, fill: INK.soft },
      }),
      Chart.levelMarks(Plot, limits, scale, height),
    ],
  }));
}

/** Draws the bars. */
export async function drawBars(spec: BarsSpec, width: number): Promise<Picture> {
  if (spec.bars.length === 0) return emptyFigure(spec, width);
  const arrangement = arrange(spec);
  const upright = arrangement.names.length > 60 || (spec.upright ?? arrangement.names.length > MOST_FLAT);
  const chart = await (upright ? drawUpright : drawFlat)(spec, arrangement, width);
  const legend = [
    ...legendOf(assignTones(spec, spec.bars.map((bar) => bar.group))),
    ...markEntry(spec.markLabel, spec.bars.some((bar) => bar.marked)).map((entry) => ({ ...entry, outline: INK.text })),
    ...markEntry(spec.limitLabel ?? "capacity", spec.bars.some((bar) => Number.isFinite(Number(bar.limit))), "line"),
  ];
  return framed(chart, { ...spec, legend, omitted: arrangement.omitted }, width);
}
