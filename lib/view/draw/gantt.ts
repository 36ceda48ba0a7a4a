/** The Gantt chart. Its vertical scale is in pixels, so lanes and curves share one plot and one time axis. */
import type { Margins, Picture } from "../figure.ts";
import type { Tone } from "../spec/common.ts";
import type { GanttSpec, StepCurve } from "../spec/gantt.ts";
import { assignTones, INK, SOLID } from "../theme.ts";
import { formatNumber, formatValue, widest } from "../words.ts";
import {
  emptyFigure,
  framed,
  hatchPattern,
  type LegendEntry,
  legendOf,
  markEntry,
  showing,
  weightOf,
} from "./frame.ts";
import * as Layout from "./gantt_layout.ts";
import {
  arrowMarks,
  blockMarks,
  type CurveBand,
  curveMarks,
  headingMarks,
  MOST_ARROWS,
  type Placed,
} from "./gantt_marks.ts";
import { type Band, drawLanes } from "./lanes.ts";
import * as Chart from "./plot.ts";
import { extent, scaleOf } from "./scale.ts";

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
  const blocks = lanes.flatMap(({ name, rows }) => {
    const plain = rows.flat().every(({ kind, group }) => kind !== "busy" || group === name);
    return rows.flat().map((block) => ({ ...block, own: plain && block.group === name }));
  });
  const keyed = Map.groupBy(blocks.filter(({ own }) => !own), ({ kind }) => kind);
  const shapes = [["busy", "box"], ["stall", "hatched"], ["idle", "strip"]] as const;
  const capped = Layout.shownCurves(spec).some(({ capacity }) => Number.isFinite(Number(capacity)));
  return [
    ...shapes.flatMap(([kind, shape]) => {
      const own = keyed.get(kind) ?? [];
      const groups = new Set(own.map(({ group }) => group));
      const weight = weightOf(own, ({ start, end }) => end - start);
      return legendOf(new Map([...tones].filter(([group]) => groups.has(group))), { weight })
        .map((entry) => ({ ...entry, shape }));
    }),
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

/** Draws the chart. */
export async function drawGantt(spec: GanttSpec, width: number, least?: Margins): Promise<Picture> {
  const domain = Layout.timeDomain(spec);
  const known = [domain[0], Number(spec.knownUntil ?? domain[1])];
  const left = Math.max(Math.min(Layout.labelWidthOf(spec), width / 3), least?.left ?? 0);
  const { lanes, merged } = Layout.layOutLanes(
    spec,
    known,
    (width - left) * (known[1] - known[0]) / (domain[1] - domain[0]),
  );
  const { bands, blocks } = placeLanes(lanes);
  const lanesEnd = bands.at(-1)?.bottom ?? 0;
  const curves = placeCurves(Layout.shownCurves(spec), known, lanesEnd);
  if (bands.length + curves.length === 0) return emptyFigure(spec, width);
  const whole = blocks.every(({ end }) => Number.isInteger(end));
  const scale = scaleOf({ title: "", domain }, [whole ? 0 : 0.5], width - left - 40, "x");
  const ceilings = widest(curves.map(({ ceiling }) => formatValue(ceiling)), 10) + 8;
  const margins = { left, right: Math.max(Chart.rightMargin(scale), 24, ceilings, least?.right ?? 0) };
  const length = width - left - margins.right;
  const colors = { idle: "grey", stall: "grey", ...spec.colors } as const;
  const tones = assignTones({ groups: Layout.groupOrder(spec), colors }, blocks.map(({ group }) => group));
  const frame = {
    bands: [...bands, ...curves],
    height: curves.length > 0 ? curves[curves.length - 1].bottom + 4 : lanesEnd,
    scale,
    title: spec.timeTitle ?? "Time",
    margins,
    spans: spec.spans,
    guides: spec.markers?.map(({ time, label }) => ({ x: time, label })),
  };
  const chart = await drawLanes(frame, width, (Plot) => ({
    body: [
      Plot.ruleY(bands.map(({ bottom }) => bottom), { stroke: INK.grid }),
      Plot.frame({ anchor: "bottom", stroke: INK.line }),
      blockMarks(Plot, blocks, tones, ({ start, end }) => (scale.share(end) - scale.share(start)) * length),
      curves.map((curve) => curveMarks(Plot, curve)),
    ],
    words: [
      curves.length > 0 ? headingMarks(Plot, spec.curveTitle ?? "Channel occupancy (tokens)", lanesEnd, left) : [],
      arrowMarks(Plot, spec, bands, scale),
    ],
  }));
  const hatched = new Set(
    blocks.filter(({ kind }) => kind === "stall").map(({ group }) => SOLID[tones.get(group) ?? "grey"]),
  );
  const omitted = omissions(spec, lanes, merged);
  const body = [...hatched].map(hatchPattern).join("") + chart.body;
  return framed({ ...chart, body, margins }, { ...spec, legend: legend(spec, lanes, tones), omitted }, width);
}
