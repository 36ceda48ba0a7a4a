/** The Gantt chart. Its vertical scale is in pixels, so lanes and curves share one plot and one time axis. */
import type { Picture } from "../figure.ts";
import type { Tone } from "../spec/common.ts";
import type { GanttSpec, StepCurve } from "../spec/gantt.ts";
import { assignTones, INK, SOLID } from "../theme.ts";
import { formatNumber, formatValue, widest } from "../words.ts";
import { emptyFigure, framed, hatchPattern, type LegendEntry, markEntry, showing } from "./frame.ts";
import * as Layout from "./gantt_layout.ts";
import {
  arrowMarks,
  type Band,
  blockMarks,
  type CurveBand,
  curveMarks,
  headingMarks,
  MOST_ARROWS,
  nameMarks,
  type Placed,
} from "./gantt_marks.ts";
import * as Chart from "./plot.ts";
import { extent, type Scale, scaleOf } from "./scale.ts";

const CURVE = { heading: 24, height: 32, gap: 12 };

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

function omissions(spec: GanttSpec, lanes: readonly Layout.Lane[], merged: boolean): string[] {
  const overfull = lanes.find((lane) => lane.overfull);
  return [
    ...showing(lanes.length, Layout.laneNames(spec).length, "lanes"),
    ...showing(Layout.shownCurves(spec).length, spec.curves?.length ?? 0, "curves"),
    ...showing(MOST_ARROWS, spec.arrows?.length ?? 0, "arrows"),
    merged ? `Of ${formatNumber(spec.bars.length)} bars, those too fine to tell apart are merged.` : "",
    overfull ? `Where more than ${overfull.rows.length} bars overlap, the last row stands for the rest.` : "",
  ];
}

/** The spans and markers within the times shown, and their labels above an axis of `length` pixels. */
function annotations(spec: GanttSpec, scale: Scale, length: number) {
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
  return { spans, markers, labels };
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
  const { spans, markers, labels } = annotations(spec, scale, length);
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
      nameMarks(Plot, [...bands, ...curves], marginLeft),
      blockMarks(Plot, blocks, tones, ({ start, end }) => (scale.share(end) - scale.share(start)) * length),
      curves.map((curve) => curveMarks(Plot, curve)),
      Plot.ruleX(markers, { x: "at", ...Chart.GUIDE }),
      curves.length > 0
        ? headingMarks(Plot, spec.curveTitle ?? "Channel occupancy (tokens)", lanesEnd, marginLeft)
        : [],
      arrowMarks(Plot, spec, bands, scale),
      labels.marks(Plot),
    ],
  }));
  const hatched = new Set(
    blocks.filter(({ kind }) => kind === "stall").map(({ group }) => SOLID[tones.get(group) ?? "grey"]),
  );
  const omitted = omissions(spec, lanes, merged);
  const body = [...hatched].map(hatchPattern).join("") + chart.body;
  return framed({ ...chart, body }, { ...spec, legend: legend(spec, lanes, tones), omitted }, width);
}
