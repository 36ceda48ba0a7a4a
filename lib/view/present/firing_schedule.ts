/** A schedule of one iteration, as a sentence and a Gantt chart. */
import type { FiringScheduleData } from "../../analysis/virtual_dag/schedule.ts";
import { plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { type GanttBar, ganttFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { formatValue } from "../words.ts";

function about(time: Rational): string {
  return `${time.den === 1n || String(time).length <= 7 ? "" : "about "}${formatValue(time)}`;
}

function findingOf(name: string, { deadlock, latency, processors, firings }: FiringScheduleData): string {
  if (deadlock) return `${name} deadlocks, so it has no schedule; liveness() shows where.`;
  if (latency === null) return `The schedule of ${name} was cut short after ${plural(firings.length, "firing")}.`;
  return `One iteration of ${name} takes ${about(latency)} on ${plural(processors.length, "processor")}.`;
}

function notesOf({ latency, lowerBound, processors, firings }: FiringScheduleData): string[] {
  if (latency === null || lowerBound === null || latency.eq(0)) return [];
  const work = Rational.sum(firings.map(({ start, end }) => end.sub(start)));
  const busy = Math.round(100 * Number(work.div(latency)) / processors.length);
  const bound = latency.eq(lowerBound) ? "No schedule is shorter" : `No schedule takes less than ${about(lowerBound)}`;
  return [`${bound}. The processors are busy for ${busy}% of the time.`];
}

/** `title` names the chart. */
export function presentFiringSchedule(name: string, title: string, data: FiringScheduleData): Presentation {
  const bars = () =>
    data.firings.filter(({ start, end }) => end.gt(start)).map(({ firing, actor, processor, start, end }): GanttBar => (
      { lane: processor!, start, end, group: actor, label: firing.slice(firing.lastIndexOf("/") + 1) }
    ));
  return {
    finding: findingOf(name, data),
    notes: notesOf(data),
    ...!data.deadlock && { figure: () => ganttFigure({ title, lanes: data.processors, bars: bars() }) },
    rows: () => data.firings.map((firing) => ({ ...firing })).sort((a, b) => a.start.compare(b.start)),
  };
}
