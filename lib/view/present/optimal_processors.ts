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
import { type Figure, staircaseFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { formatValue } from "../words.ts";
import { presentDeadlock, presentOptimal } from "./optimal.ts";

function selfTimedNotes({ selfTimedProcessors: count }: Extremes): string[] {
  return count === null ? [] : [`Starting every firing as soon as it can takes ${plural(count, "processor")}.`];
}

/** The staircase under its two bounds: the line of the work, and the ceiling of the self-timed execution. */
function frontFigure(name: string, { schedules, work, selfTimedPeriod: floor, guarantee }: ProcessorFrontData): Figure {
  const inverse = (period: Rational) => Rational.ONE.div(period);
  const corners = (periodOf: (schedule: typeof schedules[number]) => Rational) =>
    schedules.map((one, i) => ({ x: i + 1, y: inverse(periodOf(one)), details: { period: periodOf(one) } }));
  const [exact, bounded] = [guarantee === "exact", floor?.gt(0)];
  const last = Math.min(schedules.length, bounded ? Number(work.div(floor!).ceil()) : Infinity);
  const busy = (x: number) => ({ x, y: Rational.of(x).div(work) });
  return staircaseFigure({
    title: `Throughput of ${name} against processors`,
    x: { title: "Processors" },
    y: { title: "Throughput (iterations per time unit)", zero: true },
    fronts: [{ name, points: corners(({ period }) => period!), possible: exact ? [] : corners((s) => s.lowerBound!) }],
    guides: bounded ? [{ y: inverse(floor!), label: "self-timed bound" }] : [],
    slope: last > 1 ? { label: "bound if no processor idles", from: busy(1), to: busy(last) } : undefined,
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
