/** Checks the evidence of real-time results. That no run is worse than the worst witness is the search's own claim. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Rational } from "../../math/rational.ts";
import type { Metric } from "./observers.ts";
import { inUnits, type System, WAIT } from "./system.ts";
import type { TimingData, TimingRange, TimingWait } from "./timing.ts";
import { type Iterations, type Trace, traceOf } from "./trace.ts";
import { verifyTrace } from "./verify_trace.ts";

function valuesIn({ begun, completed }: Iterations, metric: Metric): number[] {
  if (metric === "period") return completed.slice(1).map((time, k) => time - completed[k]);
  return completed.map((time, k) => time - begun[k]).filter((ticks) => ticks >= 0);
}

/** Throws unless the trace is a run whose last iteration of `application` measures `value`. */
export function verifyWitness(
  system: System,
  trace: Trace,
  application: number,
  metric: Metric,
  value: Rational,
): void {
  verifyTrace(system, trace);
  const last = valuesIn(trace.iterations[application], metric).at(-1);
  confirm(
    last !== undefined && inUnits(system, last).eq(value),
    `the witness does not attain a ${metric} of ${value}.`,
  );
}

/** Throws unless every value in the trace is within the ranges. */
function verifyWithin(system: System, trace: Trace, { applications }: TimingData): void {
  system.applications.forEach(({ name }, i) => {
    for (const metric of ["period", "latency"] as const) {
      const { best, worst, bound }: TimingRange = applications[name][metric];
      for (const ticks of new Set(valuesIn(trace.iterations[i], metric))) {
        const value = inUnits(system, ticks);
        // An iteration that the sink completes first has no latency, even if the source follows at the same instant.
        const low = best?.gt(value) && (ticks > 0 || metric === "period");
        confirm(!low && !worst?.lt(value) && !bound?.lt(value), `a run of ${show(name)} has a ${metric} of ${value}.`);
      }
    }
  });
}

/** Throws unless the trace is a run after which each actor waits for the next. */
export function verifyDeadlock(system: System, trace: Trace, waits: readonly TimingWait[]): void {
  const [{ tasks, fifos, lanes }, { next, tokens }] = [system, verifyTrace(system, trace)];
  const laneOf = waits.map(({ actor }) => tasks.find(({ name }) => name === actor)!.lane);
  waits.forEach(({ actor, channel, needs }, i) => {
    const [{ task, access }, awaited] = [next[laneOf[i]], laneOf[(i + 1) % waits.length]];
    confirm(
      tasks[task].name === actor && !!access && fifos[access.channel].name === channel,
      `${show(actor)} is elsewhere.`,
    );
    const available = access.writes ? fifos[access.channel].capacity - tokens[access.channel] : tokens[access.channel];
    const stuck = needs === "bus"
      ? trace.marks.findLast(({ tile }) => tile === lanes[laneOf[i]].tile)?.phase === WAIT &&
        access.route.slice(1).some((bus) => next[awaited].access?.route.includes(bus))
      : available < access.tokens && access.peer === awaited && access.writes === (needs === "space");
    confirm(stuck, `${show(actor)} does not wait for ${needs} on ${show(channel)}.`);
  });
}

/** Replays every witness. */
export function verifyTiming(system: System, data: TimingData): void {
  const { seen, deadlock } = data.evidence;
  confirm((deadlock === null) === (data.deadlock === null), "the deadlock has no run.");
  if (deadlock) verifyDeadlock(system, traceOf(system, deadlock), data.deadlock!);
  system.applications.forEach(({ name }, application) => {
    const { starvation } = seen[application];
    if (starvation) verifyTrace(system, traceOf(system, starvation));
    for (const metric of ["period", "latency"] as const) {
      for (const side of ["best", "worst"] as const) {
        const [range, extreme] = [data.applications[name][metric], seen[application][metric][side]];
        const value = range[side] ?? range[`${side}Seen`];
        if (!value) continue;
        confirm(extreme !== undefined, `the ${side} ${metric} of ${show(name)} has no witness.`);
        const trace = traceOf(system, extreme.path, { application, metric, side });
        verifyWitness(system, trace, application, metric, value);
        verifyWithin(system, trace, data);
      }
    }
  });
}
