/** The Gantt chart. Its vertical scale is in pixels, so lanes and curves share one plot and one time axis. */
import type { Picture } from "../figure.ts";
import type { Tone } from "../spec/common.ts";
import type { GanttSpec, StepCurve } from "../spec/gantt.ts";
import { assignTones, INK, SOLID } from "../theme.ts";
import { fit, formatNumber, formatValue, printable, textWidth, widest } from "../words.ts";
import { emptyFigure, framed, hatch, hatchPattern, type LegendEntry, markEntry, showing } from "./frame.ts";
import * as Layout from "./gantt_layout.ts";
import * as Chart from "./plot.ts";
import { extent, type Scale, scaleOf } from "./scale.ts";

/** A block with its place, in pixels from the top. */
interface Placed extends Layout.Block {
  readonly top: number;
  readonly bottom: number;
}

/** A lane or a curve with its place. */
interface Band {
  readonly name: string;
  readonly top: number;
  readonly bottom: number;
}

interface CurveBand extends Band {
  readonly steps: readonly [number, number][];
  readonly capacity: number | undefined;
  /** The value at the top of the band. */
  readonly ceiling: number;
}

const CURVE = { heading: 24, height: 32, gap: 12 };
const MOST_ARROWS = 120;

function placeLanes(lanes: readonly Layout.Lane[]): { bands: Band[]; blocks: Placed[] } {
  const [bands, blocks]: [Band[], Placed[]] = [[], []];
  const single = lanes.length > 16 ? 14 : 20;
  for (const { name, rows } of lanes) {
    const top = bands.at(-1)?.bottom ?? 0;
    const pitch = rows.length === 1 ? single : rows.length <= 3 ? single - 4 : Math.floor(single / 2) - 1;
    rows.forEach((row, r) => {
      for (const block of row) {
        const inset = block.kind === "idle" ? Math.max(0, pitch / 2 - 3) : 0;
        blocks.push({ ...block, top: top + 4 + r * pitch + inset, bottom: top + 3 + (r + 1) * pitch - inset });
      }
    });
    bands.push({ name, top, bottom: top + rows.length * pitch + 7 });
  }
  return { bands, blocks };
}

function placeCurves(curves: readonly StepCurve[], domain: readonly number[], from: number): CurveBand[] {
  return curves.map((curve, c) => {
    const steps = Layout.curveSteps(curve, domain, Math.min(320, 900 / curves.length));
    const capacity = Number.isFinite(Number(curve.capacity)) ? Number(curve.capacity) : undefined;
    const ceiling = extent([0, capacity ?? 0, ...steps.map(([, value]) => value)])[1];
    const top = from + CURVE.heading + CURVE.gap / 2 + c * (CURVE.height + CURVE.gap);
    return { name: curve.name, steps, capacity, ceiling, top, bottom: top + CURVE.height };
  });
}

function blockMarks(
  Plot: Chart.PlotLibrary,
  blocks: readonly Placed[],
  tones: ReadonlyMap<string, Tone>,
  pixels: (block: Placed) => number,
): Chart.Marks {
  const fade = blocks.some((block) => block.marked) ? 0.55 : 1;
  const edges = { x1: "start", x2: "end", y1: "top", y2: "bottom" };
  // Wide bars stand a hair apart, and thin ones are widened so that they show.
  const fineness = (block: Placed): number => pixels(block) < 1.2 ? 0 : pixels(block) < 4 ? 1 : 2;
  const batches = Map.groupBy(
    blocks,
    (block) => `${fineness(block)} ${block.kind} ${block.marked} ${tones.get(block.group)}`,
  );
  const rank = ([block]: Placed[]): number => Number(block.marked) - 2 * Math.min(1, fineness(block));
  const bars = [...batches.values()].sort((a, b) => rank(a) - rank(b)).map((batch) => {
    const [{ kind, marked, group }] = batch;
    const color = SOLID[tones.get(group) ?? "grey"];
    const level = fineness(batch[0]);
    const inset = [-0.6, 0.2, 0.5][level];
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
  const labelled = blocks.filter((block) =>
    block.label && block.bottom - block.top >= 12 && textWidth(block.label, 10) + 4 <= pixels(block)
  );
  const labels = [
    ...Map.groupBy(
      labelled,
      ({ kind, marked }) => kind === "stall" ? "halo" : marked || fade === 1 ? "solid" : "faded",
    ),
  ]
    .map(([ground, batch]) =>
      Plot.text(batch, {
        x: (block: Placed) => (block.start + block.end) / 2,
        y: (block: Placed) => (block.top + block.bottom) / 2,
        text: (block: Placed) => printable(block.label),
        fontSize: 10,
        fill: ground === "solid" ? INK.onColor : INK.text,
        ...(ground === "halo" ? Chart.HALO : {}),
      })
    );
  return [bars, labels];
}

function curveMarks(Plot: Chart.PlotLibrary, { steps, capacity, ceiling, top, bottom }: CurveBand): Chart.Marks {
  const level = (value: number): number => bottom - (bottom - top) * value / (ceiling || 1);
  const shape = { x: ([time]: number[]) => time, curve: "step-after" } as const;
  const y = ([, value]: number[]): number => level(value);
  const tick = { frameAnchor: "right", textAnchor: "start", dx: 5, fontSize: 10, fill: INK.soft } as const;
  return [
    Plot.areaY(steps, { ...shape, y1: bottom, y2: y, fill: SOLID.blue, fillOpacity: 0.22 }),
    Plot.ruleY([bottom], { stroke: INK.grid }),
    Plot.line(steps, { ...shape, y, stroke: SOLID.blue, strokeWidth: steps.length > 300 ? 0.8 : 1.4 }),
    capacity === undefined ? [] : Plot.ruleY([level(capacity)], { ...Chart.GUIDE, strokeWidth: 1 }),
    Plot.text([[bottom - 2, "0"], ...ceiling > 0 ? [[top + 1, formatValue(ceiling)]] : []], {
      ...tick,
      y: "0",
      text: "1",
    }),
  ];
}

function arrowMarks(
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

/** An entry per group, apart from those that the name of their lane explains. */
function legend(spec: GanttSpec, lanes: readonly Layout.Lane[], tones: ReadonlyMap<string, Tone>): LegendEntry[] {
  const blocks = lanes.flatMap(({ name, rows }) =>
    rows.flat().map((block) => ({ ...block, own: block.group === name }))
  );
  const kinds = Map.groupBy(blocks.filter(({ own }) => !own), ({ group }) => group);
  const shapes = { busy: "box", stall: "hatched", idle: "strip" } as const;
  const capped = Layout.shownCurves(spec).some(({ capacity }) => Number.isFinite(Number(capacity)));
  return [
    ...[...tones].flatMap(([label, tone]) =>
      [...new Set(kinds.get(label)?.map(({ kind }) => kind))].map((kind) => ({
        label,
        color: SOLID[tone],
        shape: shapes[kind],
      }))
    ),
    ...markEntry(spec.markLabel, blocks.some(({ marked }) => marked)).map((entry) => ({ ...entry, outline: INK.text })),
    ...markEntry("capacity", capped, "dashed"),
  ];
}

/** Draws the chart. Charts that stand beneath each other are given the same `labelWidth`. */
export async function drawGantt(
  spec: GanttSpec,
  width: number,
  labelWidth = Layout.labelWidthOf(spec),
): Promise<Picture> {
  const domain = Layout.timeDomain(spec);
  const marginLeft = Math.min(labelWidth, width / 3);
  const { lanes, merged } = Layout.layOutLanes(spec, domain, width - marginLeft);
  const { bands, blocks } = placeLanes(lanes);
  const lanesEnd = bands.at(-1)?.bottom ?? 0;
  const curves = placeCurves(Layout.shownCurves(spec), domain, lanesEnd);
  if (bands.length + curves.length === 0) return emptyFigure(spec, width);
  const height = curves.length > 0 ? curves[curves.length - 1].bottom + 4 : lanesEnd;
  const whole = blocks.every(({ end }) => Number.isInteger(end));
  const scale = scaleOf({ title: "", domain }, [whole ? 0 : 0.5], width - marginLeft - 40, "x");
  const marginRight = Math.max(
    36,
    Chart.rightMargin(scale),
    widest(curves.map(({ ceiling }) => formatValue(ceiling)), 10) + 8,
  );
  const length = width - marginLeft - marginRight;
  const spans = (spec.spans ?? []).slice(0, 100)
    .map(({ start, end, label }) => ({ x1: scale.clamp(Number(start)), x2: scale.clamp(Number(end)), label }))
    .filter(({ x1, x2 }) => x1 < x2);
  const markers = (spec.markers ?? []).map(({ time, label }) => ({ at: Number(time), label, color: INK.mark }))
    .filter(({ at }) => scale.holds(at)).slice(0, 200);
  const labels = Chart.topLabels(
    [...spans.map(({ x1, x2, label }) => ({ at: (x1 + x2) / 2, label, color: INK.soft })), ...markers],
    scale,
    length,
  );
  const colors = { idle: "grey", stall: "grey", ...spec.colors } as const;
  const tones = assignTones({ groups: Layout.groupOrder(spec), colors }, blocks.map(({ group }) => group));
  const chart = await Chart.drawPlot(width, (Plot) => ({
    height: height + labels.height + Chart.BOTTOM,
    marginLeft,
    marginRight,
    marginTop: labels.height,
    marginBottom: Chart.BOTTOM,
    x: Chart.scaleOptions(scale),
    y: { domain: [height, 0], axis: null },
    marks: [
      Plot.rect(spans, { x1: "x1", x2: "x2", fill: INK.shade }),
      Chart.axisMarks(Plot, "x", scale, spec.timeTitle ?? "Time", Chart.BOTTOM),
      Plot.ruleY(bands.map(({ bottom }) => bottom), { stroke: INK.grid }),
      Plot.ruleX(spans.flatMap(({ x1, x2 }) => [x1, x2]), { stroke: INK.line, strokeDasharray: "2 3" }),
      Plot.frame({ anchor: "bottom", stroke: INK.line }),
      Plot.text([...bands, ...curves], {
        y: ({ top, bottom }: Band) => (top + bottom) / 2,
        text: ({ name }: Band) => fit(printable(name), marginLeft - 10),
        ...{ frameAnchor: "left", textAnchor: "end", dx: -8, fontSize: 12, fill: INK.text } as const,
      }),
      blockMarks(Plot, blocks, tones, ({ start, end }) => (scale.share(end) - scale.share(start)) * length),
      curves.map((curve) => curveMarks(Plot, curve)),
      Plot.ruleX(markers, { x: "at", ...Chart.GUIDE }),
      Plot.text(curves.length > 0 ? [printable(spec.curveTitle ?? "Channel occupancy (tokens)")] : [], {
        ...{
          y: lanesEnd + 16,
          frameAnchor: "left",
          dx: -marginLeft,
          fontSize: 11.5,
          fontWeight: "bold",
          fill: INK.soft,
        } as const,
      }),
      arrowMarks(Plot, spec, bands, scale),
      labels.marks(Plot),
    ],
  }));
  const hatched = new Set(
    blocks.filter(({ kind }) => kind === "stall").map(({ group }) => SOLID[tones.get(group) ?? "grey"]),
  );
  const overfull = lanes.find((lane) => lane.overfull);
  const omitted = [
    ...showing(lanes.length, Layout.laneNames(spec).length, "lanes"),
    ...showing(curves.length, spec.curves?.length ?? 0, "curves"),
    ...showing(MOST_ARROWS, spec.arrows?.length ?? 0, "arrows"),
    merged ? `Of ${formatNumber(spec.bars.length)} bars, those too fine to tell apart are merged.` : "",
    overfull ? `Where more than ${overfull.rows.length} bars overlap, the last row stands for the rest.` : "",
  ];
  const body = [...hatched].map(hatchPattern).join("") + chart.body;
  return framed({ ...chart, body }, { ...spec, legend: legend(spec, lanes, tones), omitted }, width);
}
