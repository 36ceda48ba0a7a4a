/** How the answers about the number of processors show themselves. */
import {
  type Extremes,
  onEqualProcessors,
  type ProcessorFrontData,
  type ProcessorsNeededData,
} from "../../analysis/optimal/processors.ts";
import { listOf, plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type Figure, linesFigure, type Point, type Series } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { formatValue } from "../words.ts";
import { presentDeadlock, presentOptimal } from "./optimal.ts";

const [BY_WORK, BY_CYCLE] = ["bound: no processor idles", "bound: self-timed"];

function selfTimedNotes({ selfTimedProcessors: count }: Extremes): string[] {
  return count === null ? [] : [`Starting every firing as soon as it can takes ${plural(count, "processor")}.`];
}

/** The staircase under its two bounds: the line of the work, and the ceiling of the self-timed execution. */
function frontFigure(name: string, { schedules, work, selfTimedPeriod: floor, guarantee }: ProcessorFrontData): Figure {
  const inverse = (period: Rational) => Rational.ONE.div(period);
  const found: Point[] = schedules.map(({ period }, i) => ({ x: i + 1, y: inverse(period!) }));
  // A front that has reached the ceiling stays there, which one more step shows.
  if (floor && schedules.at(-1)!.period!.le(floor)) found.push({ x: found.length + 1, y: inverse(floor) });
  const crossing = floor?.gt(0) ? Math.max(2, Number(work.div(floor).ceil())) : Infinity;
  const bound = (name: string, last: number, y: (x: number) => Rational): Series => (
    { name, points: [1, last].map((x) => ({ x, y: y(x) })), style: "dashed" }
  );
  const series: Series[] = [
    bound(BY_WORK, Math.min(found.length, crossing), (x) => Rational.of(x).div(work)),
    ...floor?.gt(0) ? [bound(BY_CYCLE, found.length, () => inverse(floor))] : [],
    { name: guarantee === "exact" ? "optimal schedule" : "best schedule found", points: found, style: "step" },
  ];
  const open = schedules.flatMap((one, i) =>
    one.guarantee === "exact" ? [] : [{ x: i + 1, y: inverse(one.lowerBound!) }]
  );
  if (open.length > 0) series.push({ name: "still possible", points: open, style: "points" });
  return linesFigure({
    title: `Throughput of ${name} against processors`,
    x: { title: "Processors" },
    y: { title: "Throughput (iterations per time unit)", zero: true },
    series,
    colors: { [BY_WORK]: "grey", [BY_CYCLE]: "orange" },
    note: `Periods from 1 processor on: ${listOf(schedules.map(({ period }) => formatValue(period!)), 16)}.`,
  });
}

/** Throughput against the number of processors. */
export function presentProcessorFront({ name }: GraphModel, data: ProcessorFrontData): Presentation {
  const { schedules, work, selfTimedPeriod: floor } = data;
  if (!floor) return presentDeadlock(name);
  const [last, open] = [schedules.at(-1)!.period!, schedules.filter(({ guarantee }) => guarantee !== "exact").length];
  const more = schedules.length > 1 ? ` and ${last} on ${schedules.length}` : "";
  return {
    finding: `${name} has period ${schedules[0].period} on 1 processor${more}${
      last.le(floor) ? ", and more do not help" : ""
    }.`,
    notes: [
      ...last.gt(floor) ? [`More processors may bring it closer to the self-timed period, ${floor}.`] : [],
      ...open > 0 ? [`${open} of the periods may not be the shortest; the rows give their bounds.`] : [],
      ...selfTimedNotes(data),
    ],
    figure: work.gt(0) ? () => frontFigure(name, data) : undefined,
    rows: () =>
      schedules.map(({ period, lowerBound, proof, guarantee }, i) => (
        { processors: i + 1, period, "lower bound": lowerBound, "bound by": proof, proven: guarantee === "exact" }
      )),
  };
}

/** The fewest processors, with their schedule. */
export function presentProcessorsNeeded(graph: GraphModel, data: ProcessorsNeededData): Presentation {
  const [{ name }, { processors, lowerBound, target, selfTimedPeriod: floor, schedule }] = [graph, data];
  if (!floor) return presentDeadlock(name);
  if (processors === null) {
    const note = floor.gt(0)
      ? `Its self-timed period is ${floor}.`
      : "Each processor shortens the period further. Ask for a period above 0, or limit the concurrency of the actors.";
    return { finding: `No number of processors gives ${name} period ${target}.`, notes: [note], rows: () => [] };
  }
  if (processors === undefined || !schedule) {
    const finding = `${name} needs at least ${
      plural(lowerBound!, "processor")
    } for period ${target}; no schedule was found.`;
    return { finding, notes: selfTimedNotes(data), rows: () => [] };
  }
  const count = `${processors === lowerBound ? "" : `${lowerBound} to `}${plural(processors, "processor")}`;
  return {
    ...presentOptimal(onEqualProcessors(graph, processors), schedule),
    finding: `${name} needs ${count} for period ${target}.`,
    notes: selfTimedNotes(data),
  };
}
