/** Designs side by side: their best-to-worst ranges, under the histogram of a simulation. */
import type { ComparedTiming, ComparisonData } from "../../analysis/realtime/comparison.ts";
import { listOf } from "../../base/text.ts";
import type { Rational } from "../../math/rational.ts";
import { toTime } from "../../model/time.ts";
import { type LegendEntry, showing } from "../draw/frame.ts";
import { GUIDE } from "../draw/guides.ts";
import { drawLanes, evenBands } from "../draw/lanes.ts";
import { extent, type Scale, scaleOf } from "../draw/scale.ts";
import { column, type Figure, svgFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { INK, SOLID } from "../theme.ts";
import { formatValue, widest } from "../words.ts";
import { delayText } from "./platform.ts";

const [ROW, BINS, MOST_DESIGNS] = [34, 110, 40];

function rangeLabel({ range: { best, worst, worstSeen }, stalls }: ComparedTiming): string {
  if (stalls) return stalls;
  if (best && worst) return best.eq(worst) ? formatValue(worst) : `${formatValue(best)} to ${formatValue(worst)}`;
  return worstSeen ? `${formatValue(worstSeen)} or more` : "unknown";
}

/** Columns that rise from the top of a row's bar. Heights are square roots, so that rare values show. */
function histogram(samples: readonly Rational[], scale: Scale, y: number): { x: number; y1: number; y2: number }[] {
  const bins = [...Map.groupBy(samples.map(Number), (value) => Math.floor(scale.share(value) * BINS)).values()];
  const [, tallest] = extent(bins.map(({ length }) => length));
  return bins.map((bin) => ({ x: bin[0], y1: y + 0.6, y2: y + 0.55 - 0.42 * Math.sqrt(bin.length / tallest) }));
}

function rangesFigure(all: readonly ComparedTiming[]): Figure {
  const [rows, [{ application, metric, deadline }]] = [all.slice(0, MOST_DESIGNS), all];
  const ranges = rows.flatMap(({ range: { bestSeen, worstSeen, worst } }, y) =>
    bestSeen && worstSeen
      ? [{
        x1: Number(bestSeen),
        x2: Number(worstSeen),
        y1: y + 0.62,
        y2: y + 0.88,
        fill: worst ? SOLID.blue : SOLID.yellow,
      }]
      : []
  );
  const points = (pick: (row: ComparedTiming) => Rational | null) =>
    rows.flatMap((row, y) => pick(row) ? [{ x: Number(pick(row)), y: y + 0.75 }] : []);
  const [baselines, bounds] = [points((row) => row.baseline), points(({ range }) => range.worst ? null : range.bound)];
  const values = [
    ...ranges.flatMap(({ x1, x2 }) => [x1, x2]),
    ...[...baselines, ...bounds].map(({ x }) => x),
    ...deadline ? [Number(deadline)] : [],
  ];
  const [least, most] = extent(values);
  const entries: [boolean, LegendEntry][] = [
    [ranges.some(({ fill }) => fill === SOLID.blue), { label: "best to worst, exact", color: SOLID.blue }],
    [ranges.some(({ fill }) => fill === SOLID.yellow), { label: "seen, no guarantee", color: SOLID.yellow }],
    [rows.some(({ samples }) => samples.length > 0), { label: "simulated", color: SOLID.green }],
    [baselines.length > 0, { label: "pessimistic baseline", color: SOLID.orange, symbol: "M0,-6L4,0L0,6L-4,0Z" }],
    [bounds.length > 0, { label: "safe bound", color: SOLID.purple, symbol: "M0,-5L5,4L-5,4Z" }],
    [deadline !== null, { label: `deadline ${deadline && formatValue(deadline)}`, color: INK.mark, shape: "dashed" }],
  ];
  const frame = {
    title: `The ${metric} of ${application}`,
    legend: entries.filter(([shown]) => shown).map(([, entry]) => entry),
    omitted: showing(rows.length, all.length, "designs"),
  };
  return svgFigure(frame, (width) => {
    const [names, labels] = [rows.map(({ design }) => design), rows.map(rangeLabel)];
    const margins = { left: Math.min(width / 4, widest(names)) + 12, right: Math.ceil(widest(labels, 11)) + 20 };
    const log = least > 0 && most > 12 * least;
    const scale = scaleOf({ title: "", log }, values, width - margins.left - margins.right, "x");
    const title = `${metric === "period" ? "Period" : "Latency"} (time units)`;
    const lanes = { bands: evenBands(names), height: ROW * rows.length, depth: rows.length, scale, title, margins };
    const bins = rows.flatMap(({ samples }, y) => histogram(samples, scale, y));
    const beside = { frameAnchor: "right", dx: 10, textAnchor: "start", fill: INK.text } as const;
    return drawLanes(lanes, width, (Plot) => ({
      body: [
        Plot.ruleY(rows.map((_, y) => y + 1), { stroke: INK.grid }),
        Plot.ruleX(bins, { x: "x", y1: "y1", y2: "y2", stroke: SOLID.green, strokeWidth: 3 }),
        Plot.dot(baselines, { x: "x", y: "y", symbol: "diamond", r: 4.5, fill: SOLID.orange }),
        Plot.dot(bounds, { x: "x", y: "y", symbol: "triangle", r: 4, fill: SOLID.purple }),
        Plot.rect(ranges, { x1: "x1", x2: "x2", y1: "y1", y2: "y2", fill: "fill", insetLeft: -1.5, insetRight: -1.5 }),
        Plot.ruleX(deadline ? [Number(deadline)] : [], GUIDE),
        Plot.text(labels, { y: (_: unknown, y: number) => y + 0.5, text: String, ...beside }),
      ],
    }));
  });
}

function winner([application, rows]: [string, ComparedTiming[]]): string {
  const guaranteed = ({ range }: ComparedTiming) => range.worst ?? range.bound;
  const [first, ...others] = rows.filter(guaranteed).sort((a, b) => guaranteed(a)!.compare(guaranteed(b)!));
  if (!first) return `no design guarantees ${application} a ${rows[0].metric}`;
  const names = [first, ...others.filter((row) => guaranteed(row)!.eq(guaranteed(first)!))].map(({ design }) => design);
  return `the shortest guaranteed ${first.metric} of ${application} is ${delayText(toTime(guaranteed(first)!))}, with ${
    listOf(names, 3)
  }`;
}

/** The best design for each application, a chart for each, and a row per design and application. */
export function presentComparison({ entries, complete }: ComparisonData): Presentation {
  const groups = [...Map.groupBy(entries, ({ application }) => application)];
  const finding = groups.slice(0, 4).map(winner).join("; ") || "there are no actors to time";
  return {
    finding: `${finding[0].toUpperCase()}${finding.slice(1)}.`,
    notes: complete ? [] : ["Some searches did not finish. For those, only the safe bound is a guarantee."],
    figure: groups.length > 0 ? () => column(groups.slice(0, 6).map(([, rows]) => rangesFigure(rows))) : undefined,
    rows: () =>
      entries.map(({ design, application, metric, range, stalls, baseline, deadline, meetsDeadline }) => ({
        design,
        application,
        metric,
        best: range.best,
        worst: stalls ?? range.worst,
        ...!complete && { "worst seen": range.worstSeen, "safe bound": range.bound },
        "pessimistic baseline": baseline,
        ...deadline && { "meets deadline": meetsDeadline },
      })),
  };
}
