/** How the answers about the number of processors show themselves. */
import {
  type Extremes,
  onEqualProcessors,
  type ProcessorFrontData,
  type ProcessorsNeededData,
} from "../../analysis/optimal/processors.ts";
import { plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type Figure, linesFigure, type Series } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { presentDeadlock, presentOptimal } from "./optimal.ts";

function selfTimedNotes({ selfTimedProcessors: count }: Extremes): string[] {
  return count === null ? [] : [`Starting every firing as soon as it can takes ${plural(count, "processor")}.`];
}

/** The staircase under its two bounds: the line of the work, and the ceiling of the self-timed execution. */
function frontFigure(name: string, { schedules, work, selfTimedPeriod: floor, guarantee }: ProcessorFrontData): Figure {
  const inverse = (period: Rational) => Rational.ONE.div(period);
  const found = schedules.map(({ period }, i) => ({ x: i + 1, y: inverse(period!), label: `period ${period}` }));
  const last = floor?.gt(0) ? Rational.min(schedules.length, work.div(floor).mul(1.1)) : Rational.of(schedules.length);
  const series: Series[] = [
    { name: guarantee === "exact" ? "optimal schedule" : "best schedule found", points: found, style: "step" },
    { name: "no processor idles", points: [Rational.ONE, last].map((x) => ({ x, y: x.div(work) })), style: "dashed" },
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
    colors: { "no processor idles": "grey" },
    guides: floor?.gt(0) ? [{ y: inverse(floor), label: "self-timed" }] : [],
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
