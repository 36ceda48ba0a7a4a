/** What the Gantt charts of executions and schedules have in common: firings, waits, occupancy and the periodic phase. */
import { occupancy } from "../../analysis/simulation/occupancy.ts";
import type { SimulationData } from "../../analysis/simulation/simulate.ts";
import type { Trace } from "../../analysis/simulation/trace.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import { MOST_CURVES } from "../draw/gantt_layout.ts";
import type { GanttBar, Span, StepCurve, Tone, Value } from "../figures.ts";
import { type Palette, ROLE_TONES } from "../palette.ts";

/** What the legend calls each reason for which a processor or link runs nothing. */
const WAITING = {
  data: "waits for tokens",
  space: "waits for space",
  concurrency: "waits for an earlier firing",
  order: "waits for its turn elsewhere",
  memory: "waits for an address",
  choice: "could start earlier",
};

/** A stretch in which a processor or link runs nothing, and the channel, actor or resource that it waits for. */
export interface Pause {
  readonly start: Value;
  readonly end: Value;
  readonly kind: keyof typeof WAITING;
  readonly name?: string;
}

/** A firing on a processor, in the colour of its actor. */
export function firingBar(lane: string, actor: string, start: Value, end: Value, label = actor): GanttBar {
  return { lane, start, end, group: actor, label };
}

/** A hatched bar that names what is waited for, or a strip where nothing is. */
export function pauseBar(lane: string, { start, end, kind, name }: Pause): GanttBar {
  const label = name === undefined ? undefined : `for ${name}`;
  return { lane, start, end, kind: kind === "choice" ? "idle" : "stall", group: WAITING[kind], label };
}

/** A palette with the colours of pauses, which their hatching tells from those of the palette itself. */
export function withPauses({ groups, colors }: Palette): Palette {
  const pauses = Object.entries(WAITING).map(([kind, text]): [string, Tone] => [text, ROLE_TONES.get(kind) ?? "grey"]);
  return { groups: [...groups, ...Object.values(WAITING)], colors: { ...Object.fromEntries(pauses), ...colors } };
}

/** A curve per buffer. Those that a chart only counts are left empty. */
export function occupancyCurves({ channels }: GraphModel, trace: Trace): StepCurve[] {
  return channels.filter(isBuffer).map((channel, c) => {
    if (c >= MOST_CURVES) return { name: channel.name, times: [], values: [] };
    const { ticks, space } = occupancy(channel, trace);
    const times = ticks.map((tick) => Number(tick) / Number(trace.scale));
    return { name: channel.name, times, values: space, capacity: channel.capacity };
  });
}

/** The first periodic phase, unless the run was too short for every actor that it paces to fire in it. */
export function phaseSpans({ actors }: GraphModel, data: SimulationData): Span[] {
  const { trace, periodicPhase: phase, makespan, runaways } = data;
  if (!phase || phase.duration.num === 0n || phase.start.add(phase.duration).gt(makespan)) return [];
  const [ahead, first] = [new Set(runaways), phase.start.mul(trace.scale)];
  const stopped = actors.some(({ name }, a) => {
    const last = trace.starts[a].at(-1);
    return last !== undefined && !ahead.has(name) && first.gt(last);
  });
  return stopped ? [] : [{ start: phase.start, end: phase.start.add(phase.duration), label: "periodic phase" }];
}
