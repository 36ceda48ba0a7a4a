/** How optimal and fastest schedules, and the answers to reachability queries, show themselves. */
import type { FastestData } from "../../analysis/optimal/fastest.ts";
import { type Gap, gapsBefore } from "../../analysis/optimal/idle.ts";
import type { OptimalData } from "../../analysis/optimal/optimal.ts";
import type { Goal, ReachData } from "../../analysis/optimal/reach.ts";
import { type CyclicSchedule, repeater, type ScheduledFiring } from "../../analysis/optimal/timetable.ts";
import { listOf, plural } from "../../base/text.ts";
import type { SchedulingAutomata } from "../../io/uppaal/scheduling.ts";
import { Rational } from "../../math/rational.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";
import { type Figure, ganttFigure, type GanttSpec } from "../figures.ts";
import { actorPalette } from "../palette.ts";
import type { Presentation, Row } from "../presentation.ts";
import { formatValue } from "../words.ts";
import { firingBar, pauseBar, withPauses } from "./timeline.ts";

/** About how many firings of a long schedule are drawn. */
const DRAWN = 250;

/** The finding for a graph that no schedule can run. */
export function presentDeadlock(name: string): Presentation {
  return {
    finding: `${name} deadlocks under every schedule.`,
    notes: ["liveness() shows the starved cycle."],
    rows: () => [],
  };
}

/** How far `found` is above `bound`, as in "0.3%". */
export function gapOf(found: Rational, bound: Rational): string {
  return bound.eq(0) ? "an unknown share" : `${Number((100 * Number(found.sub(bound).div(bound))).toPrecision(2))}%`;
}

function subject({ graph, platform }: MappingModel): string {
  return `${graph.name} on ${plural(partsOf(platform, "processor").length, "processor")}`;
}

function rowsOf(firings: readonly ScheduledFiring[]): Row[] {
  return firings.map((firing) => ({ ...firing }));
}

function gantt(
  mapping: MappingModel,
  title: string,
  firings: readonly ScheduledFiring[],
  more: Partial<GanttSpec> = {},
  gaps: readonly Gap[] = gapsBefore(mapping.graph, firings, Rational.ZERO),
): Figure {
  return ganttFigure({
    title,
    lanes: partsOf(mapping.platform, "processor").map(({ name }) => name),
    ...withPauses(actorPalette(mapping.graph)),
    bars: firings.map(({ actor, processor, start, end }) => firingBar(processor, actor, start, end))
      .concat(gaps.map((gap) => pauseBar(gap.processor, gap))),
    ...more,
  });
}

/** The firings of all rounds that run between two times. */
function between(schedule: CyclicSchedule, from: Rational, until: Rational): ScheduledFiring[] {
  const [inRound, { firings, duration }] = [repeater(schedule), schedule];
  return firings.flatMap((firing) => {
    const first = Math.max(0, Number(from.sub(firing.end).div(duration).floor()) + 1);
    const length = Math.max(0, Number(until.sub(firing.start).div(duration).ceil()) - first);
    return Array.from({ length }, (_, i) => inRound(firing, first + i));
  });
}

/** The start-up and two rounds, of which the first is shaded. Where that is too much, one round or a part of it. */
function cyclicFigure(mapping: MappingModel, schedule: CyclicSchedule): Figure {
  const { firings, duration, iterations } = schedule;
  const title = `Schedule of ${subject(mapping)}`;
  if (duration.eq(0)) return gantt(mapping, title, firings);
  const steady = firings.reduce((latest, { end }) => Rational.max(latest, end.sub(duration)), Rational.ZERO);
  const [room, whole] = [duration.mul(Rational.of(DRAWN, firings.length)), steady.add(duration.mul(2))];
  const label = `round of ${plural(iterations, "iteration")}`;
  const drawn = (from: Rational, until: Rational, more: Partial<GanttSpec>) => {
    // The last gaps wait for firings that start beyond the edge.
    const ahead = between(schedule, from, until.add(Rational.min(duration, until.sub(from))));
    const gaps = gapsBefore(mapping.graph, ahead, from, firings, duration).filter(({ start }) => start.lt(until))
      .map((gap) => ({ ...gap, end: Rational.min(gap.end, until) }));
    return gantt(
      mapping,
      title,
      ahead.filter(({ start }) => start.lt(until)),
      { domain: [from, until], ...more },
      gaps,
    );
  };
  if (whole.le(room)) {
    const spans = [{ start: steady, end: steady.add(duration), label }];
    return drawn(Rational.ZERO, whole, { spans });
  }
  const length = Rational.min(duration, Rational.max(room, duration.div(iterations)));
  return drawn(steady, steady.add(length), {
    note: `${length.eq(duration) ? "One" : "Part of a"} ${label}, which repeats every ${
      formatValue(duration)
    }. The start-up is left out.`,
  });
}

const REASONS = {
  cycle: "A cycle of the graph takes that long per iteration.",
  load: "The work of an iteration does not fit in less time.",
  search: "A search through all schedules found none that is faster.",
};

function openNote(found: Rational, bound: Rational, complete: boolean): string {
  const remedy = complete ? "That is within the tolerance." : "A higher timeLimit or memoryLimit may narrow the gap.";
  return `No schedule beats ${bound}, so this one is at most ${gapOf(found, bound)} above the best. ${remedy}`;
}

/** The Gantt chart of the schedule, with the reason why none is faster. */
export function presentOptimal(mapping: MappingModel, data: OptimalData): Presentation {
  const { period, lowerBound, schedule, proof, guarantee, complete } = data;
  if (!schedule || !period || !lowerBound || !proof) return presentDeadlock(mapping.graph.name);
  const exact = guarantee === "exact";
  const round = schedule.iterations > 1 ? `: ${schedule.iterations} iterations every ${schedule.duration}` : "";
  return {
    finding: `The ${exact ? "shortest period of" : "best period found for"} ${subject(mapping)} is ${period}${round}.`,
    notes: [exact ? REASONS[proof] : openNote(period, lowerBound, complete)],
    figure: schedule.firings.length > 0 ? () => cyclicFigure(mapping, schedule) : undefined,
    rows: () => rowsOf(schedule.firings),
  };
}

/** The Gantt chart of the fastest iterations. */
export function presentFastest(mapping: MappingModel, data: FastestData): Presentation {
  const { makespan, lowerBound, firings, iterations, guarantee, complete } = data;
  if (!makespan || !lowerBound) return presentDeadlock(mapping.graph.name);
  const [exact, what] = [guarantee === "exact", `${plural(iterations, "iteration")} of ${subject(mapping)}`];
  return {
    finding: `The ${exact ? "shortest time" : "best time found"} for ${what} is ${makespan}.`,
    notes: exact ? [] : [openNote(makespan, lowerBound, complete)],
    figure: firings.length > 0
      ? () =>
        gantt(mapping, what, firings, { markers: [{ time: makespan, label: `makespan ${formatValue(makespan)}` }] })
      : undefined,
    rows: () => rowsOf(firings),
  };
}

/** The verdict of a query, with the way to its state. */
export function presentReach(
  mapping: MappingModel,
  goal: Goal,
  { reachable, witness, states }: ReachData,
): Presentation {
  const [who, what] = [subject(mapping), goal === "deadlock" ? "a deadlock" : "such a state"];
  if (reachable === null) {
    return {
      finding: `It is unknown whether ${who} can reach ${what}; none of the first ${plural(states, "state")} is one.`,
      notes: ["Without capacities the states may never end. Give the channels capacities, or raise timeLimit."],
      rows: () => [],
    };
  }
  if (!witness) {
    const notes = goal === "deadlock" ? [] : [`All ${plural(states, "state")} were looked at.`];
    return { finding: `No schedule of ${who} reaches ${what}.`, notes, rows: () => [] };
  }
  const { time, firings, fired, tokens } = witness;
  const counts = (values: Readonly<Record<string, number>>) =>
    listOf(Object.entries(values).filter(([, count]) => count > 0).map(([name, count]) => `${count} ${name}`)) ||
    "none";
  const held = listOf(Object.entries(tokens).map(([name, count]) => `${count} in ${name}`)) || "none";
  const markers = [{ time, label: goal === "deadlock" ? "deadlock" : "state reached" }];
  return {
    finding: `${who} can reach ${what} at time ${time}.`,
    notes: [`Ended: ${counts(fired)}. Running: ${counts(witness.running)}. Tokens: ${held}.`],
    figure: firings.length > 0 ? () => gantt(mapping, `Witness for ${who}`, firings, { markers }) : undefined,
    rows: () => rowsOf(firings),
  };
}

/** The queries of an exported model, and what its identifiers mean. */
export function presentAutomata(
  mapping: MappingModel,
  { processes, queries, legend, warnings }: SchedulingAutomata,
): Presentation {
  return {
    finding: `${subject(mapping)} is a network of ${processes.length} timed automata, to save as .xml and .q.`,
    notes: [...queries.map(({ formula }) => `Query: ${formula}`), ...warnings.map((warning) => `Warning: ${warning}`)],
    rows: () => legend.map((entry) => ({ ...entry })),
  };
}
