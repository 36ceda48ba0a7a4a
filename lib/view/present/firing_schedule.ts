/** A schedule of one iteration, as a sentence and a Gantt chart. */
import type { FiringScheduleData } from "../../analysis/virtual_dag/schedule.ts";
import { plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { type Figure, type GanttBar, ganttFigure } from "../figures.ts";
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

const MOST_COLOURS = 8;
const OTHERS = "other actors";

/** Where there are more actors than colours, those with the most work get one. */
function chartOf(title: string, { firings, processors }: FiringScheduleData): Figure {
  const busy = firings.filter(({ start, end }) => end.gt(start));
  const work = new Map<string, number>();
  for (const { actor, start, end } of busy) work.set(actor, (work.get(actor) ?? 0) + Number(end) - Number(start));
  const many = work.size > MOST_COLOURS;
  const named = many ? [...work].sort((a, b) => b[1] - a[1]).slice(0, MOST_COLOURS).map(([actor]) => actor) : undefined;
  const bars = busy.map(({ firing, actor, processor, start, end }): GanttBar => {
    const group = named?.includes(actor) ?? true ? actor : OTHERS;
    return { lane: processor!, start, end, group, label: firing.slice(firing.lastIndexOf("/") + 1) };
  });
  const lanes = processors.toSorted(new Intl.Collator("en", { numeric: true }).compare);
  return ganttFigure({ title, lanes, bars, ...named && { groups: [...named, OTHERS], colors: { [OTHERS]: "grey" } } });
}

/** `title` names the chart. */
export function presentFiringSchedule(name: string, title: string, data: FiringScheduleData): Presentation {
  return {
    finding: findingOf(name, data),
    notes: notesOf(data),
    ...!data.deadlock && { figure: () => chartOf(title, data) },
    rows: () => data.firings.map((firing) => ({ ...firing })).sort((a, b) => a.start.compare(b.start)),
  };
}
