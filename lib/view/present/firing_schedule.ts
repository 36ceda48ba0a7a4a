/** A schedule of one iteration, as a sentence and a Gantt chart. */
import type { Nest } from "../../analysis/hierarchy/resolve.ts";
import type { FiringScheduleData } from "../../analysis/virtual_dag/schedule.ts";
import { plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { type Figure, ganttFigure } from "../figures.ts";
import { type Named, paletteOf } from "../palette.ts";
import type { Presentation } from "../presentation.ts";
import { byNumber, formatValue } from "../words.ts";
import { firingBar } from "./timeline.ts";

function about(time: Rational): string {
  return `${time.den === 1n || String(time).length <= 7 ? "" : "about "}${formatValue(time)}`;
}

function findingOf(name: string, { deadlock, makespan, processors, firings }: FiringScheduleData): string {
  if (deadlock) return `${name} deadlocks, so it has no schedule; liveness() shows where.`;
  if (makespan === null) return `The schedule of ${name} was cut short after ${plural(firings.length, "firing")}.`;
  return `One iteration of ${name} takes ${about(makespan)} on ${plural(processors.length, "processor")}.`;
}

function notesOf({ makespan, lowerBound, processors, firings }: FiringScheduleData): string[] {
  if (makespan === null || lowerBound === null || makespan.eq(0)) return [];
  const work = Rational.sum(firings.map(({ start, end }) => end.sub(start)));
  const busy = Math.round(100 * Number(work.div(makespan)) / processors.length);
  const bound = makespan.eq(lowerBound) ? "No schedule is shorter" : `No schedule takes less than ${about(lowerBound)}`;
  return [`${bound}. The processors are busy for ${busy}% of the time.`];
}

/** The actors of a level and of those of its subgraphs that are `opened`, in the order of the flattened graph. */
function actorsOf({ graph, nodes }: Nest, path: string, opened: ReadonlySet<string>): Named[] {
  return graph.actors.flatMap(({ name, role }, a) => {
    const [{ type, child }, own] = [nodes[a], pathTo(path, name)];
    if (child && opened.has(own)) return actorsOf(child, own, opened);
    return type === "actor" ? [{ name: own, role }] : [];
  });
}

function chartOf(title: string, top: Nest, { firings, processors }: FiringScheduleData): Figure {
  const paths = [...new Set(firings.map(({ actor }) => actor))].map((actor) => actor.split("/"));
  const opened = new Set(paths.flatMap((steps) => steps.map((_, depth) => steps.slice(0, depth).join("/"))));
  const bars = firings.filter(({ start, end }) => end.gt(start)).map(({ firing, actor, processor, start, end }) =>
    firingBar(processor!, actor, start, end, firing.slice(firing.lastIndexOf("/") + 1))
  );
  const lanes = processors.toSorted(byNumber);
  return ganttFigure({ ...paletteOf(actorsOf(top, "", opened)), title, lanes, bars });
}

/** `title` names the chart. */
export function presentFiringSchedule(name: string, title: string, top: Nest, data: FiringScheduleData): Presentation {
  return {
    finding: findingOf(name, data),
    notes: notesOf(data),
    ...!data.deadlock && { figure: () => chartOf(title, top, data) },
    rows: () => data.firings.map((firing) => ({ ...firing })).sort((a, b) => a.start.compare(b.start)),
  };
}
