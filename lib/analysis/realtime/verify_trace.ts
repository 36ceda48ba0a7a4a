/** Checks that a dated run obeys its system. It works on the finished trace, and shares no code with the machine. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { type Segment, segmentsOf } from "./segments.ts";
import {
  type Access,
  ACTIVITIES,
  AWAIT,
  CHECK,
  COMPUTE,
  DATA,
  DRIVER,
  INSTANT,
  POLL,
  PREPARE,
  REQUEST,
  SCHEDULE,
  SLEEP,
  type Span,
  type System,
  WAIT,
} from "./system.ts";
import type { Trace } from "./trace.ts";

/** Where a run has left the lanes and the FIFOs. */
export interface Ending {
  /** Per lane, the task and the step that come next. */
  readonly next: readonly { readonly task: number; readonly access: Access | undefined }[];
  readonly tokens: readonly number[];
}

/** The running total of the tokens that one end of a channel has moved. */
class Moved {
  readonly #times: number[] = [];
  readonly #totals = [0];

  add(time: number, tokens: number): void {
    this.#times.push(time);
    this.#totals.push(this.#totals.at(-1)! + tokens);
  }

  /** The total before `time`, or with `inclusive` up to it. */
  by(time: number, inclusive: boolean): number {
    let [low, high] = [0, this.#times.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#times[middle] < time || inclusive && this.#times[middle] === time) low = middle + 1;
      else high = middle;
    }
    return this.#totals[low];
  }
}

function allowedTime({ tiles, tasks }: System, { phase, tile, task, access, beat }: Segment): Span | undefined {
  if (phase === SCHEDULE) return tiles[tile].schedule;
  if (phase === COMPUTE) return tasks[task].compute;
  if (phase === POLL) return tiles[tile].poll;
  if (phase === DRIVER) return access?.driver;
  if (phase === CHECK) return access?.check;
  if (phase === DATA) return access?.data;
  if (phase === PREPARE) return beat === 1 ? access?.prepare : INSTANT;
  return phase === REQUEST ? INSTANT : { lo: 0, hi: Infinity };
}

function verifyDurations(system: System, segments: readonly Segment[]): void {
  for (const segment of segments) {
    const [allowed, length] = [allowedTime(system, segment), segment.end - segment.time];
    confirm(
      allowed !== undefined && length >= (segment.open ? 0 : allowed.lo) && length <= allowed.hi,
      () =>
        `${show(ACTIVITIES[segment.phase])} of ${show(system.tasks[segment.task].name)} cannot take ${length} ticks.`,
    );
  }
}

/** Follows each lane through its order. Returns what comes next in each, and when each task's firings began and ended. */
function followOrders({ lanes, tasks }: System, segments: readonly Segment[]) {
  const programs = lanes.map(function* ({ runs }): Generator<{ task: number; step: number; beat: number }, never> {
    for (let run = 0;; run = (run + 1) % runs.length) {
      for (let { task, count } = runs[run]; count > 0; count--) {
        for (const [step, access] of tasks[task].steps.entries()) {
          for (let beat = 1; beat <= (access?.beats ?? 1); beat++) yield { task, step, beat };
        }
      }
    }
  });
  const due = programs.map((program) => program.next().value);
  const [began, ended] = [tasks.map((): number[] => []), tasks.map((): number[] => [])];
  for (const { phase, task, access, beat, time, end, open } of segments) {
    const { lane, steps, name } = tasks[task];
    confirm(due[lane].task === task, () => `${show(name)} runs out of turn.`);
    if (phase !== SCHEDULE && phase !== AWAIT && began[task].length === ended[task].length) began[task].push(time);
    if (open || phase !== DATA && phase !== COMPUTE) continue;
    const expected = steps[due[lane].step];
    confirm(access === expected && (!access || beat === due[lane].beat), () => `${show(name)} skips a step.`);
    if (due[lane].step === steps.length - 1 && due[lane].beat === (access?.beats ?? 1)) ended[task].push(end);
    due[lane] = programs[lane].next().value;
  }
  return { began, ended, next: due.map(({ task, step }) => ({ task, access: tasks[task].steps[step] })) };
}

/** Accesses go ahead only with enough tokens or space, and fail only without. Returns the tokens at the end. */
function verifyFifos({ fifos }: System, segments: readonly Segment[], horizon: number): number[] {
  const [moved, own] = [fifos.map(() => [new Moved(), new Moved()]), fifos.map(() => [0, 0])];
  for (const { phase, access, beat, end, open } of segments) {
    if (phase !== DATA || open) continue;
    const after = (beats: number) => Math.floor(beats * access!.tokens / access!.beats);
    moved[access!.channel][Number(access!.writes)].add(end, after(beat) - after(beat - 1));
  }
  for (const { phase, access, beat, time } of segments) {
    const goes = phase === DATA && beat === 1;
    if (!goes && phase !== POLL && phase !== SLEEP || time >= horizon) continue;
    const { channel, writes, tokens } = access!;
    const [{ name, capacity, tokens: initial }, side] = [fifos[channel], Number(writes)];
    const available = (writes ? capacity - initial : initial) + moved[channel][1 - side].by(time, goes) -
      own[channel][side];
    confirm(
      goes === available >= tokens,
      () => `an access to ${show(name)} ${goes ? "goes ahead" : "fails"} with ${available} of ${tokens}.`,
    );
    if (goes) own[channel][side] += tokens;
  }
  return fifos.map(({ tokens }, c) => tokens + moved[c][1].by(Infinity, true) - moved[c][0].by(Infinity, true));
}

/** One owner at a time, chosen as the arbiter would. Behind a bridge, only the former and the slots are checked. */
function verifyBus({ buses }: System, bus: number, segments: readonly Segment[]): void {
  const { name, policy, masters, slot, arbitration } = buses[bus];
  const grants = segments.flatMap((segment, i) =>
    (segment.phase === CHECK || segment.phase === DATA) && segment.access!.route.includes(bus)
      ? [{ ...segment, asked: segments[i - 1].phase === WAIT ? segments[i - 1].time : segment.time }]
      : []
  ).sort((a, b) => a.time - b.time || Number(a.open) - Number(b.open) || a.end - b.end);
  const direct = segments.every(({ access }) => !access?.route.includes(bus) || access.route.length === 1);
  const later = new Map<number, typeof grants[number]>();
  for (let i = grants.length - 1; i >= 0; i--) {
    const [{ tile, time, end, asked }, free] = [grants[i], grants[i - 1]?.end ?? 0];
    confirm(free <= time, `two tiles hold ${show(name)} at once.`);
    if (policy === "tdma") {
      const fits = (turn: number) => masters[turn % masters.length] === tile && end <= (turn + 1) * slot;
      confirm(
        fits(Math.floor(time / slot)) || fits(Math.ceil(time / slot) - 1),
        `a transaction leaves its slot on ${show(name)}.`,
      );
    } else if (direct) {
      confirm(time <= Math.max(free, asked) + arbitration.hi, `${show(name)} idles while a request waits.`);
      for (const rival of later.values()) {
        if (rival.tile === tile || rival.time <= time || rival.asked >= time) continue;
        const again = later.get(tile);
        const passed = policy === "fcfs"
          ? rival.asked < asked
          : policy === "fixed-priority"
          ? masters.indexOf(rival.tile) < masters.indexOf(tile)
          : again !== undefined && again.time < rival.time;
        confirm(!passed, `${show(name)} breaks its ${policy} arbitration.`);
      }
    }
    later.set(tile, grants[i]);
  }
}

/** Throws unless the trace is a possible run, and its iterations are those that its firings make. */
export function verifyTrace(system: System, trace: Trace): Ending {
  const segments = segmentsOf(trace, system.tiles.length).flat();
  verifyDurations(system, segments);
  const { began, ended, next } = followOrders(system, segments);
  system.buses.forEach((_, bus) => verifyBus(system, bus, segments));
  system.applications.forEach(({ name, source, sink, trigger }, i) => {
    const { begun, completed, missed } = trace.iterations[i];
    const every = (times: number[], { firings }: System["tasks"][number], offset: number) =>
      times.filter((_, k) => (k + offset) % firings === 0);
    const agrees = (found: number[], told: number[]) =>
      found.every((time, k) => time === told[k]) && !(told[found.length] < trace.end);
    confirm(agrees(every(ended[sink], system.tasks[sink], 1), completed), `${show(name)} completes at other times.`);
    const starts = every(began[source], system.tasks[source], 0);
    const releases = begun.concat(missed).sort((a, b) => a - b).map((time, k, all) => time - (all[k - 1] ?? 0));
    confirm(
      trigger
        ? releases.every((gap) => gap >= trigger.lo && gap <= trigger.hi) && starts.every((time, k) => time >= begun[k])
        : agrees(starts, begun),
      `${show(name)} begins at other times.`,
    );
  });
  return { next, tokens: verifyFifos(system, segments, trace.end) };
}
