/** How executions and periodic schedules show themselves: a Gantt chart above the occupancy of the channels. */
import type { PeriodicData } from "../../analysis/periodic/periodic.ts";
import type { Timetable } from "../../analysis/periodic/unroll.ts";
import type { SimulationData } from "../../analysis/simulation/simulate.ts";
import { firingCount, firingsOf, makespan, type Ticks, type Trace } from "../../analysis/simulation/trace.ts";
import { listOf, plural } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type GanttBar, ganttFigure, type GanttSpec, graphFigure } from "../figures.ts";
import { actorPalette } from "../palette.ts";
import type { Presentation } from "../presentation.ts";
import { conflictText, periodText, route } from "./throughput.ts";
import { occupancyCurves, phaseSpans } from "./timeline.ts";

/** A chart gets the beginning of a longer trace. */
const MOST_BARS = 100_000;

/** The same share of every actor's firings, so that at most about `MOST_BARS` are left, and when they stop being all. */
function beginning(trace: Trace): { shown: Trace; until?: number } {
  const share = MOST_BARS / firingCount(trace);
  if (share >= 1) return { shown: trace };
  const cut = (times: readonly Ticks[]) => times.map((own) => own.slice(0, Math.ceil(own.length * share)));
  const shown = { scale: trace.scale, starts: cut(trace.starts), ends: cut(trace.ends) };
  const until = trace.starts.reduce((last, own, a) => Math.max(last, Number(own[shown.starts[a].length] ?? 0)), 0);
  return { shown, until: until > 0 ? until / Number(trace.scale) : undefined };
}

/** The lanes, bars and occupancy curves of a trace, to spread into a `ganttFigure`. */
export function traceChart(model: GraphModel, trace: Trace): Omit<GanttSpec, "title"> {
  const { shown, until } = beginning(trace);
  const time = (tick: number | bigint) => Number(tick) / Number(trace.scale);
  const bars = model.actors.flatMap(({ name, time: { length }, initialTime = [] }, a) =>
    Array.from(shown.starts[a] as ArrayLike<number | bigint>, (start, n): GanttBar => {
      const cyclic = n - initialTime.length;
      const label = cyclic < 0 ? `i${n + 1}` : length > 1 ? `${cyclic % length + 1}` : undefined;
      return { lane: name, start: time(start), end: time(shown.ends[a][n]), label };
    })
  );
  const notes = [
    ...shown === trace ? [] : [`Only the beginning of the ${firingCount(trace)} firings is drawn.`],
    ...bars.length < 1000 && bars.some((bar) => bar.label)
      ? ["Labels are phases, counted from 1; i marks an initial one."]
      : [],
  ];
  return {
    ...actorPalette(model),
    lanes: model.actors.map(({ name }) => name),
    bars,
    curves: occupancyCurves(model, shown),
    curveTitle: "Channel occupancy (tokens held or claimed)",
    note: notes.join(" ") || undefined,
    domain: until === undefined ? undefined : [0, until],
  };
}

function simulationFinding(name: string, data: SimulationData): string {
  const { trace, deadlock, periodicPhase, period, makespan: end } = data;
  const run = `${plural(firingCount(trace), "firing")}`;
  if (deadlock) return `${name} deadlocks on the cycle ${route(deadlock)}, and runs ${run} until time ${end}.`;
  if (!periodicPhase || !period) return `${name} runs ${run} until time ${end}.`;
  if (period.num === 0n) return `${name} has period 0: nothing keeps its iterations from running all at once.`;
  const { start, duration, iterations } = periodicPhase;
  const repeat = iterations === 1 ? "" : `, as ${iterations} iterations every ${duration}`;
  return `${name} repeats from time ${start} with period ${periodText(period)}${repeat}.`;
}

/** The execution, with its first periodic phase shaded. The rows are its firings. */
export function presentSimulation(model: GraphModel, data: SimulationData): Presentation {
  const { trace, periodicPhase: phase, runaways, complete, period, deadlock, makespan: end } = data;
  const notes = [
    ...phase ? [`The run has ${plural(firingCount(trace), "firing")} and ends at time ${end}.`] : [],
    ...runaways.length > 0
      ? [`Faster than the period, so that channels may fill without bound: ${listOf(runaways)}.`]
      : [],
    ...period === undefined ? ["The periodic phase was not reached; throughput() finds the period without it."] : [],
    ...complete ? [] : ["A limit ended the run early. Ask for fewer iterations, or raise timeLimit or memoryLimit."],
  ];
  const spans = phaseSpans(model, data);
  const markers = deadlock ? [{ time: lastEnd(model, trace, deadlock.actors), label: "deadlock" }] : [];
  return {
    finding: simulationFinding(model.name, data),
    notes,
    figure: () =>
      ganttFigure({ title: `Self-timed execution of ${model.name}`, ...traceChart(model, trace), spans, markers }),
    rows: () => firingsOf(model, trace).map((firing) => ({ ...firing })),
  };
}

function lastEnd({ actors }: GraphModel, trace: Trace, names: readonly string[]): Rational {
  const named = new Set(names);
  return makespan({ ...trace, ends: trace.ends.filter((_, a) => named.has(actors[a].name)) });
}

function scheduleFinding(name: string, kind: string, data: PeriodicData): string {
  const { period, conflict, deadlock, criticalCycle: cycle } = data;
  if (conflict) return `${name} is inconsistent, so it has no periodic schedule: ${conflictText(conflict)}.`;
  if (deadlock) return `${name} deadlocks on the cycle ${route(deadlock)}, so it has no periodic schedule.`;
  if (period) return `The best ${kind} schedule of ${name} has period ${periodText(period)}.`;
  if (cycle) return `${name} has no ${kind} schedule: the cycle ${route(cycle)} has too few tokens for one.`;
  return `Whether ${name} has a ${kind} schedule is unknown: the search reached its limit.`;
}

/** From time 0 until two iterations after every actor has begun, or as far as a chart can show. */
function scheduleChart(model: GraphModel, timetable: Timetable, period: Rational): Omit<GanttSpec, "title"> {
  const most = Math.min(50, MOST_BARS / Math.max(1, sum(timetable.perIteration)));
  const firsts = timetable.trace(Number.MIN_VALUE);
  const begun = firsts.starts.reduce(
    (last, own) => Rational.max(last, Rational.of(own.at(-1)!, firsts.scale)),
    timetable.begins,
  );
  const until = begun.add(period.mul(2));
  const whole = period.num > 0n && until.le(timetable.begins.add(period.mul(Math.floor(most))));
  if (!whole) return traceChart(model, timetable.trace(Math.min(most, 2)));
  const spans = [{ start: begun, end: begun.add(period), label: "one iteration" }];
  return { ...traceChart(model, timetable.trace(most, until)), spans, domain: [0, until] };
}

/** The schedule as a Gantt chart, or the graph with the cycle that rules one out. The rows are the first blocks. */
export function presentPeriodic(model: GraphModel, data: PeriodicData, timetable: () => Timetable): Presentation {
  const { period, criticalCycle: cycle, conflict, deadlock, status, k } = data;
  const kind = Object.values(k).every((cycles) => cycles === 1) ? "one-periodic" : "K-periodic";
  const title = `${kind[0].toUpperCase()}${kind.slice(1)} schedule of ${model.name}`;
  const finding = scheduleFinding(model.name, kind, data);
  if (!period) {
    const markLabel = conflict ? "conflicting rates" : deadlock ? "deadlocked cycle" : "cycle without a schedule";
    return {
      finding,
      notes: cycle ? ["If the graph is live, larger k gives one; k: consistency().cycles always does."] : [],
      figure: () => graphFigure(model, { title, marked: conflict ?? deadlock ?? cycle ?? undefined, markLabel }),
      rows: () => cycle?.steps.map((step) => ({ ...step })) ?? [{ graph: model.name, status }],
    };
  }
  return {
    finding,
    notes: !cycle
      ? []
      : [`It is set by ${cycle.actors.length > 1 ? `the cycle ${route(cycle)}` : `actor ${cycle.actors[0]}`}.`],
    figure: () => ganttFigure({ title: `${title}, period ${period}`, ...scheduleChart(model, timetable(), period) }),
    rows: () => {
      const { intervals, scale } = timetable();
      return timetable().firstBlocks().flatMap((starts, a) =>
        starts.map((start, firing) => ({
          actor: model.actors[a].name,
          firing,
          start,
          every: Rational.of(intervals[a], scale),
        }))
      );
    },
  };
}
