/** How real-time results show themselves. */
import type { ClosedFormData } from "../../analysis/realtime/closed_form.ts";
import type { Metric } from "../../analysis/realtime/observers.ts";
import type { SamplesData } from "../../analysis/realtime/simulate.ts";
import type { SlotsData } from "../../analysis/realtime/slots.ts";
import { inUnits, type System } from "../../analysis/realtime/system.ts";
import type { ApplicationTiming, TimingData, TimingWait } from "../../analysis/realtime/timing.ts";
import type { Trace } from "../../analysis/realtime/trace.ts";
import type { WitnessData } from "../../analysis/realtime/witness.ts";
import { listOf, plural } from "../../base/text.ts";
import type { Rational } from "../../math/rational.ts";
import { toTime } from "../../model/time.ts";
import { barsFigure, type Figure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { delayText } from "./platform.ts";
import { stepsIn, traceFigure } from "./realtime_gantt.ts";

const METRICS = ["period", "latency"] as const;

function rangeText(best: Rational, worst = best): string {
  return delayText([toTime(best), toTime(worst)]);
}

function waitsText(waits: readonly TimingWait[]): string {
  return listOf(
    waits.map(({ actor, tile, channel, needs }) =>
      `${actor} on ${tile} waits for ${needs === "bus" ? "a bus" : needs} at ${channel}`
    ),
    4,
  );
}

/** What is known about one metric, as the rest of a sentence about its application. */
function claim(timing: ApplicationTiming, metric: Metric): string {
  const { best, worst, worstSeen, bound } = timing[metric];
  if (timing.starves) return `can starve, so its ${metric} is unbounded`;
  if (best && worst) return `has a ${metric} of ${rangeText(best, worst)}`;
  if (timing.starves === false) return `has no ${metric}`;
  const seen = worstSeen ? `was seen with a ${metric} of ${rangeText(worstSeen)}` : `was seen with no ${metric} yet`;
  return `${seen} (${bound ? `safe bound ${rangeText(bound)}` : "no safe bound"})`;
}

function verdict(timing: ApplicationTiming): string {
  const { deadline, meetsDeadline, missesReleases, metric } = timing;
  if (!deadline) return "";
  if (missesReleases && metric === "latency") {
    return ` and can lose a release, which misses its deadline of ${rangeText(deadline)}`;
  }
  const meets = timing[metric].worst ? "always meets" : "by the safe bound always meets";
  const words = meetsDeadline === null ? "may or may not meet" : meetsDeadline ? meets : "can miss";
  return ` and ${words} its deadline of ${rangeText(deadline)}`;
}

function timingFinding({ applications, deadlock, complete, search }: TimingData): string {
  if (deadlock) return `The design deadlocks: ${waitsText(deadlock)}.`;
  const claims = Object.entries(applications).map(([name, one]) => `${name} ${claim(one, one.metric)}${verdict(one)}`);
  if (claims.length === 0) return "There are no actors, and so nothing to time.";
  const text = claims.slice(0, 4).join("; ") + (claims.length > 4 ? `; the rows have ${claims.length - 4} more` : "");
  return complete
    ? `Over all runs, ${text}.`
    : `The search stopped after ${plural(search.states, "state")}, and what it saw is no guarantee: ${text}.`;
}

function timingNotes({ buses, complete, deadlock }: TimingData): string[] {
  if (deadlock) return [];
  const contended = Object.entries(buses).filter(([, { contended }]) => contended);
  if (contended.length === 0) {
    return complete && Object.keys(buses).length > 0 ? ["No two tiles ever want a bus at once."] : [];
  }
  const queues = listOf(contended.map(([name, { requests }]) => `${requests} tiles want ${name}`), 4);
  return [`${complete ? "Up to" : "At times"} ${queues} at once.`];
}

/** The ranges as a sentence and a table, under the chart of one witness. */
export function presentTiming(data: TimingData, figure: (() => Figure) | undefined): Presentation {
  return {
    finding: timingFinding(data),
    notes: timingNotes(data),
    figure,
    showRows: !data.deadlock,
    rows: () =>
      Object.entries(data.applications).flatMap(([application, timing]) =>
        METRICS.map((metric) => {
          const { best, worst, bestSeen, worstSeen, bound } = timing[metric];
          return {
            application,
            metric,
            ...data.complete
              ? { best, worst: timing.starves ? "unbounded" : worst }
              : { "best seen": bestSeen, "worst seen": worstSeen },
            "safe bound": bound,
            ...data.complete && { "pessimistic baseline": metric === "period" ? timing.baseline : null },
            ...timing.deadline && { deadline: metric === timing.metric ? timing.deadline : null },
          };
        })
      ),
  };
}

/** The Gantt chart of a witness. */
export function witnessFigure(system: System, { application, shows, value, trace, window }: WitnessData): Figure {
  const title = value ? `The ${shows} of ${application}` : `A run into ${shows}`;
  return traceFigure(system, trace, window, title, value ? `${shows}: ${rangeText(value)}` : undefined);
}

/** One run, with a row per step. */
export function presentWitness(system: System, data: WitnessData): Presentation {
  const { application, shows, value, trace, window, waits } = data;
  const [from, to] = window.map((ticks) => rangeText(inUnits(system, ticks)));
  const stall = waits
    ? `At time ${to}, ${waitsText(waits)}.`
    : `This run can go on repeating its end, and ${application} never completes again.`;
  return {
    finding: value
      ? `The ${shows} of ${application}, ${rangeText(value)}, occurs from time ${from} to ${to} of this run.`
      : stall,
    figure: () => witnessFigure(system, data),
    rows: () => stepsIn(system, trace, window).map(({ buses, ...step }) => ({ ...step, buses: buses.join(", ") })),
  };
}

function extremes(values: readonly Rational[]): [Rational, Rational] | [] {
  return values.length === 0
    ? []
    : [values.reduce((a, b) => a.le(b) ? a : b), values.reduce((a, b) => a.ge(b) ? a : b)];
}

/** What one run measured, above its start. */
export function presentSamples(system: System, { applications, ending }: SamplesData, trace: Trace): Presentation {
  const claims = Object.entries(applications).map(([name, { periods, latencies }]) => {
    const [period, latency] = [periods, latencies].map(extremes).map(([least, most]) =>
      least && rangeText(least, most)
    );
    return latency
      ? `${name} had ${period ? `periods of ${period} and ` : ""}latencies of ${latency}`
      : `${name} completed nothing`;
  });
  const how = {
    iterations: "",
    deadlock: " that deadlocked",
    "no progress": " in which an application stalled",
    budget: " that the budget cut short",
  };
  const shown = trace.iterations.reduce((most, { completed }) => Math.max(most, completed[1] ?? Infinity), 0);
  return {
    finding: `In one random run${how[ending]}, ${claims.slice(0, 4).join("; ") || "nothing ran"}.`,
    notes: Object.entries(applications).flatMap(([name, { overlong, missedReleases, deviation }]) => [
      ...overlong.length > 0 ? [`${plural(overlong.length, "step")} of ${name} took longer than its period.`] : [],
      ...missedReleases > 0 ? [`${name} lost ${plural(missedReleases, "release")}.`] : [],
      ...deviation === null
        ? []
        : [`The outputs of ${name} differ from the reference by at most ${Number(deviation.toPrecision(4))}.`],
    ]),
    figure: () => traceFigure(system, trace, [0, Math.min(shown, trace.end)], "The start of a random run"),
    rows: () =>
      system.applications.flatMap(({ name }, i) =>
        trace.iterations[i].completed.map((end, k, { length }) => {
          const [{ periods, latencies, outputs }, start] = [applications[name], trace.iterations[i].begun[k]];
          return {
            application: name,
            iteration: k,
            end: inUnits(system, end),
            period: periods[k - 1] ?? null,
            latency: latencies.length === length ? latencies[k] : start <= end ? inUnits(system, end - start) : null,
            ...outputs.length > 0 && { output: outputs[k] ?? null },
          };
        })
      ),
  };
}

/** The bounds of the applications, above those of each tile on each bus. */
export function presentClosedForm({ applications, buses }: ClosedFormData): Presentation {
  const claims = Object.entries(applications).map(([name, { period, latency }]) =>
    period && latency
      ? `${name} has a period of at most ${rangeText(period)} and a latency of at most ${rangeText(latency)}`
      : `${name} has no bound`
  );
  const unbounded = Object.values(applications).some(({ period }) => !period);
  return {
    finding: `Without a search, ${claims.slice(0, 4).join("; ") || "there is nothing to bound"}.`,
    notes: unbounded
      ? ["No formula holds below the top priority of a bus, or for a design that may deadlock. timing() decides those."]
      : [],
    rows: () => buses.map((row) => ({ ...row })),
  };
}

/** The wheel as one stacked bar, against the deadline. */
export function presentSlots(
  { slots, switchTime, bound, deadline, meetsDeadline, longestSwitchTime }: SlotsData,
): Presentation {
  const entries = Object.entries(slots);
  const rows = () => entries.map(([slot, length]) => ({ slot, length }));
  if (!bound) {
    return {
      finding: `Slot ${listOf(entries.filter(([, length]) => !length).map(([name]) => name))} has no bound.`,
      rows,
    };
  }
  const due = deadline ? `, which ${meetsDeadline ? "meets" : "passes"} the deadline of ${rangeText(deadline)}` : "";
  const parts = [...entries, ["switching", switchTime.mul(entries.length)] as const].filter(([, length]) =>
    length!.gt(0)
  );
  return {
    finding: `With ${plural(entries.length, "slot")}, every application completes once in ${rangeText(bound)}${due}.`,
    notes: longestSwitchTime
      ? [`The deadline holds while a switch takes at most ${rangeText(longestSwitchTime)}.`]
      : [],
    figure: () =>
      barsFigure({
        title: "One turn of the wheel",
        bars: parts.map(([group, length]) => ({ category: "wheel", group, value: length! })),
        value: { title: "Time" },
        colors: { switching: "grey" },
        limits: deadline ? [{ value: deadline, label: "deadline" }] : [],
      }),
    rows,
  };
}
