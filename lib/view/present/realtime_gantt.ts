/** A stretch of a run on shared buses: a lane per tile and bus, above the fill of the FIFOs. */
import { type Segment, segmentsOf } from "../../analysis/realtime/segments.ts";
import {
  AWAIT,
  CHECK,
  COMPUTE,
  DATA,
  inUnits,
  POLL,
  SLEEP,
  type System,
  WAIT,
} from "../../analysis/realtime/system.ts";
import type { Trace } from "../../analysis/realtime/trace.ts";
import type { Rational } from "../../math/rational.ts";
import { type Figure, type GanttBar, ganttFigure, type StepCurve } from "../figures.ts";

/** What a tile does for some time. */
export interface TraceStep {
  /** The processor. */
  readonly tile: string;
  /** The actor whose turn it is. */
  readonly actor: string;
  /** `"software"` is the scheduler or a driver, and `"check"` the transaction that reads a fill level. */
  readonly activity: keyof typeof COLORS;
  /** The channel that it is at, if any. */
  readonly channel: string | null;
  /** The buses that it holds. */
  readonly buses: readonly string[];
  /** When the step begins. */
  readonly start: Rational;
  /** When it ends, or else the run does. */
  readonly end: Rational;
}

const COLORS = {
  read: "green",
  compute: "blue",
  write: "orange",
  check: "purple",
  software: "brown",
  "bus wait": "red",
  polling: "sky",
  blocked: "grey",
  "awaits release": "pink",
} as const;

const NAMES = new Map<number, TraceStep["activity"]>([
  [COMPUTE, "compute"],
  [CHECK, "check"],
  [WAIT, "bus wait"],
  [POLL, "polling"],
  [SLEEP, "blocked"],
  [AWAIT, "awaits release"],
]);

/** A stretch of a trace, in ticks. */
export type Window = readonly [from: number, to: number];

function activityOf({ phase, access }: Segment): TraceStep["activity"] {
  return phase === DATA ? access!.writes ? "write" : "read" : NAMES.get(phase) ?? "software";
}

/** The steps that take time and reach into the window, by tile and then by time. */
export function stepsIn(system: System, trace: Trace, [from, to]: Window): TraceStep[] {
  const { tiles, tasks, fifos, buses } = system;
  return segmentsOf(trace, tiles.length).flat().filter(({ time, end }) => end > Math.max(time, from) && time < to).map(
    (segment) => {
      const { tile, task, access, phase, time, end } = segment;
      return {
        tile: tiles[tile].name,
        actor: tasks[task].name,
        activity: activityOf(segment),
        channel: access ? fifos[access.channel].name : null,
        buses: phase === DATA || phase === CHECK ? access!.route.map((bus) => buses[bus].name) : [],
        start: inUnits(system, time),
        end: inUnits(system, end),
      };
    },
  );
}

function curvesIn(system: System, trace: Trace, [from, to]: Window): StepCurve[] {
  const curves = system.fifos.map(({ name, tokens, capacity }) => ({
    name,
    capacity,
    times: [from],
    values: [tokens],
  }));
  const moves = segmentsOf(trace, system.tiles.length).flat().filter(({ phase, open, end }) =>
    phase === DATA && !open && end <= to
  );
  for (const [end, together] of Map.groupBy(moves.sort((a, b) => a.end - b.end), ({ end }) => Math.max(end, from))) {
    for (const { access, beat } of together) {
      const { channel, writes, tokens, beats } = access!;
      const [{ times, values }, count] = [
        curves[channel],
        Math.floor(beat * tokens / beats) - Math.floor((beat - 1) * tokens / beats),
      ];
      if (times.at(-1) !== end) times.push(end), values.push(values.at(-1)!);
      values[values.length - 1] += writes ? count : -count;
    }
  }
  return curves.filter(({ values }) => values.length > 1 || values[0] > 0).map((curve) => ({
    ...curve,
    times: curve.times.map((time) => inUnits(system, time)),
  }));
}

/** The Gantt chart of a window. `label` names it, and makes the chart show a little of what came before. */
export function traceFigure(system: System, trace: Trace, window: Window, title: string, label?: string): Figure {
  const [from, to] = window;
  const shown: Window = label ? [Math.max(0, from - Math.ceil((to - from) / 10)), to] : window;
  const bars = stepsIn(system, trace, shown).flatMap(
    ({ tile, actor, activity: group, buses, start, end }): GanttBar[] => {
      const kind = group === "bus wait" || group === "polling"
        ? "stall"
        : group === "blocked" || group === "awaits release"
        ? "idle"
        : "busy";
      const held = buses.map((lane) => ({ lane, start, end, group, label: tile }));
      return [{ lane: tile, start, end, group, kind, label: kind === "busy" ? actor : undefined }, ...held];
    },
  );
  const time = (ticks: number) => inUnits(system, ticks);
  const used = new Set(bars.map(({ group }) => group));
  return ganttFigure({
    title,
    lanes: [...system.tiles, ...system.buses].map(({ name }) => name),
    bars,
    groups: Object.keys(COLORS).filter((group) => used.has(group)),
    colors: COLORS,
    spans: label ? [{ start: time(from), end: time(to), label }] : [],
    curves: curvesIn(system, trace, shown),
    domain: [time(shown[0]), time(Math.max(shown[1], shown[0] + 1))],
  });
}
