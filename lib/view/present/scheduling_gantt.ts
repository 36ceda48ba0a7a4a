/** How the execution and the decision states of a mapping show themselves: a lane per processor, link and bus. */
import { type Activity, lanesOf, tenanciesOf } from "../../analysis/scheduling/activity.ts";
import { waitsAlong } from "../../analysis/scheduling/causes.ts";
import type { DecisionData } from "../../analysis/scheduling/decision_report.ts";
import type { Running } from "../../analysis/scheduling/running.ts";
import type { Scheduled } from "../../analysis/scheduling/scheduled.ts";
import { withoutBypassed } from "../../analysis/scheduling/scheduled_graph.ts";
import { idleTimes, mappedFirings } from "../../analysis/scheduling/timetable.ts";
import type { SimulationData } from "../../analysis/simulation/simulate.ts";
import { execute, makespan, type Trace } from "../../analysis/simulation/trace.ts";
import { listOf, plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import {
  column,
  type Figure,
  type GanttBar,
  ganttFigure,
  type GanttSpec,
  graphFigure,
  rectanglesFigure,
} from "../figures.ts";
import { actorPalette, channelPalette, ROLE_TONES } from "../palette.ts";
import type { Presentation } from "../presentation.ts";
import { presentDeadlock, reasonText, subjectOf } from "./scheduling.ts";
import { presentSimulation } from "./simulation.ts";
import { firingBar, pauseBar, phaseSpans, withPauses } from "./timeline.ts";

const [MOST_BARS, MOST_MAPS] = [50_000, 4];

/** The trace up to the time by which about `MOST_BARS` firings have started. */
function beginning(trace: Trace): Trace {
  if (trace.starts.reduce((total, { length }) => total + length, 0) <= MOST_BARS) return trace;
  const until = Float64Array.from(
    trace.starts.flatMap((own) => Array.from(own.slice(0, MOST_BARS) as ArrayLike<number | bigint>, Number)),
  ).sort()[MOST_BARS - 1];
  const kept = trace.starts.map((own) => {
    const late = own.findIndex((start, n) => start > until || n >= MOST_BARS);
    return late < 0 ? own.length : late;
  });
  return {
    ...trace,
    starts: trace.starts.map((own, a) => own.slice(0, kept[a])),
    ends: trace.ends.map((own, a) => own.slice(0, kept[a])),
  };
}

/** The lanes and bars of a mapping's trace, to spread into a `ganttFigure`. `marked` picks firings by their place in a lane. */
export function resourceChart(
  scheduled: Scheduled,
  whole: Trace,
  marked?: (resource: string, position: number) => boolean,
): Omit<GanttSpec, "title"> {
  const [{ graph, transfers, holds, mapping }, trace] = [scheduled.design, beginning(whole)];
  const carried = new Map(transfers.map(({ actor, name }) => [actor, name]));
  const time = (tick: number | bigint) => Number(tick) / Number(trace.scale);
  const bar = (lane: string, { actor, start, end }: Activity): GanttBar => {
    const group = carried.has(actor) ? "transfer" : graph.actors[actor].name;
    return firingBar(lane, group, time(start), time(end), carried.get(actor));
  };
  const lanes = lanesOf(scheduled, trace);
  const busy = [...lanes].flatMap(([lane, activities]) =>
    activities.map((activity, i) => ({ ...bar(lane, activity), marked: marked?.(lane, i) }))
  );
  const unheld = transfers.filter(({ actor }) => holds[actor].every(({ length }) => length === 0)).flatMap((
    { actor },
  ) =>
    Array.from(
      trace.starts[actor].keys(),
      (firing) =>
        bar("(uncontended)", { actor, firing, start: trace.starts[actor][firing], end: trace.ends[actor][firing] }),
    )
  );
  const idle = marked ? [] : idleTimes(scheduled, trace).map((pause) => pauseBar(pause.resource, pause));
  const { groups, colors } = withPauses(actorPalette(mapping.graph));
  return {
    lanes: [...lanes.keys(), ...unheld.length > 0 ? ["(uncontended)"] : []],
    bars: [...busy, ...unheld, ...idle],
    groups,
    colors: { transfer: ROLE_TONES.get("transfer")!, ...colors },
    note: trace === whole ? undefined : "Only the beginning is drawn.",
  };
}

/** Addresses against time, for each memory that has buffers at addresses. */
function memoryMaps(scheduled: Scheduled, whole: Trace): Figure[] {
  const trace = beginning(whole);
  const last = makespan(trace);
  const memories = Map.groupBy(tenanciesOf(scheduled, trace), ({ buffer }) => buffer.memory);
  return [...memories].slice(0, MOST_MAPS).map(([memory, tenancies]) =>
    rectanglesFigure({
      ...channelPalette(scheduled.design.mapping.graph),
      title: `Tokens stored in ${memory}`,
      x: { title: "Time", domain: [0, last] },
      y: { title: "Address (bytes)" },
      height: 150,
      note: memories.size > MOST_MAPS ? `${MOST_MAPS} of ${memories.size} memories are drawn.` : undefined,
      rectangles: tenancies.slice(0, MOST_BARS).map(({ buffer: { name, tokenSize }, address, start, end }) => ({
        x1: Rational.of(start, trace.scale),
        x2: end === undefined ? last : Rational.of(end, trace.scale),
        y1: address,
        y2: address + tokenSize,
        group: name,
      })),
    })
  );
}

function idleNotes(scheduled: Scheduled, trace: Trace): string[] {
  const totals = new Map<string, number>();
  for (const { resource, start, end, ...reason } of idleTimes(scheduled, beginning(trace))) {
    const key = `${resource} for ${reasonText(reason)}`;
    totals.set(key, (totals.get(key) ?? 0) + Number(end) - Number(start));
  }
  const longest = [...totals].sort((a, b) => b[1] - a[1]).slice(0, 3).map(([text]) => text);
  return longest.length > 0 ? [`Waiting longest: ${listOf(longest)}.`] : [];
}

/** The execution by resource, above the use of addresses. The rows are its firings and transfers. */
export function presentMappedSimulation(run: Running, data: SimulationData): Presentation {
  const [{ scheduled }, { trace, deadlock }] = [run, data];
  const graph = { ...scheduled?.design.graph ?? run.graph, name: subjectOf(run) };
  const own = {
    ...trace,
    starts: trace.starts.slice(0, graph.actors.length),
    ends: trace.ends.slice(0, graph.actors.length),
  };
  const plain = presentSimulation(graph, { ...data, trace: own });
  if (!scheduled) return plain;
  const stuck = deadlock && presentDeadlock(run, waitsAlong(scheduled, deadlock.steps));
  const spans = phaseSpans(graph, data);
  const markers = deadlock ? [{ time: data.makespan, label: "deadlock" }] : [];
  return {
    finding: (stuck ?? plain).finding,
    notes: stuck?.notes ?? [...plain.notes ?? [], ...idleNotes(scheduled, trace)],
    figure: () => {
      const chart = ganttFigure({
        title: `Execution of ${graph.name}`,
        ...resourceChart(scheduled, trace),
        spans,
        markers,
      });
      const maps = memoryMaps(scheduled, trace);
      return maps.length > 0 ? column([chart, ...maps]) : chart;
    },
    rows: () =>
      mappedFirings(run, trace).map(({ resources, ...firing }) => ({ resource: resources.join(", "), ...firing })),
  };
}

/** The extended graph, above one pass of the orders with its decision states marked. The rows are those states. */
export function presentDecisions(run: Running, { states, counts }: DecisionData): Presentation {
  const scheduled = run.scheduled!;
  const graph = withoutBypassed(scheduled);
  const size = `${plural(graph.actors.length, "actor")} and ${plural(graph.channels.length, "channel")}`;
  const figure = () => {
    const lengths = new Map(
      scheduled.enforced.map(({ resource, loop }) => [resource, loop.reduce((total, { count }) => total + count, 0)]),
    );
    const kept = new Set(states.map(({ resource, position }) => `${position - 1} ${resource}`));
    // Only the beginning is drawn, and every firing has a channel per decision state to look at.
    const { trace } = execute(
      scheduled.graph,
      scheduled.firings.map((count) => Math.min(Number(count), MOST_BARS + 1)),
    );
    const chart = resourceChart(
      scheduled,
      trace,
      (resource, at) => kept.has(`${at % lengths.get(resource)!} ${resource}`),
    );
    return column([
      graphFigure(graph, { title: `${subjectOf(run)} with its orders` }),
      ganttFigure({ title: "One pass of the orders", ...chart, markLabel: "decision state" }),
    ]);
  };
  return {
    finding: `The orders of ${subjectOf(run)} need ${plural(states.length, "decision state")}, in a graph of ${size}.`,
    notes: counts.filter(({ positions }) => positions.length > 0).slice(0, 8).map((
      { resource, positions, reduced, folded },
    ) =>
      `${resource} has a choice at ${
        plural(positions.length, "firing")
      }; reduction leaves ${reduced}, and folding ${folded}.`
    ),
    figure,
    rows: () => states.map((state) => ({ ...state, rivals: state.rivals.join(", ") })),
  };
}
