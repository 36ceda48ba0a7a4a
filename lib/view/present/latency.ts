/** How latencies, their schedules and their fronts show themselves. */
import type { LatencyFrontData } from "../../analysis/latency/front.ts";
import type { Hold, LatencyOutcome } from "../../analysis/latency/hold.ts";
import type { LatencyData } from "../../analysis/latency/minimal.ts";
import type { LatencyStep } from "../../analysis/latency/path.ts";
import type { LatencyScheduleData } from "../../analysis/latency/schedule.ts";
import type { Trace } from "../../analysis/simulation/trace.ts";
import { listOf, plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type Figure, ganttFigure, type GanttSpec, graphFigure, linesFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { presentLiveness } from "./liveness.ts";
import { traceChart } from "./simulation.ts";
import { periodText as exact } from "./throughput.ts";

/** A chart of a schedule shows this many releases, or as many as lead up to the worst. */
const SHOWN_RELEASES = 5;

/** The finding where there is no latency to show. */
function obstacleOf(model: GraphModel, { status, from, to, obstacle }: LatencyOutcome, known = ""): Presentation {
  if (obstacle) {
    const shown = presentLiveness(model, obstacle);
    return { ...shown, finding: `There is no latency from ${from} to ${to}, since ${shown.finding}` };
  }
  const rows = () => [{ from, to, status }];
  if (status === "unknown") {
    const finding = `The latency from ${from} to ${to} is unknown: the analysis reached its limit.${known}`;
    return { finding, notes: ["Raise timeLimit or memoryLimit."], rows };
  }
  return {
    finding: `${to} does not depend on ${from}, since no chain of channels leads there, so it has no latency: ` +
      "at best it has delivered before the input comes, with a wait of 0.",
    notes: ["Check the direction: from is the actor that takes the input, and to the one that gives the output."],
    figure: () => graphFigure(model, { marked: { actors: [from, to] }, markLabel: "source and destination" }),
    rows,
  };
}

/** Lanes and bars without phase labels and curves. `marked` gets an actor's position and the bar's place in its lane. */
function chartOf(
  { name, actors }: GraphModel,
  trace: Trace,
  marked: (actor: number, n: number) => boolean,
): Omit<GanttSpec, "title"> {
  const chart = traceChart(
    { name, actors: actors.map(({ name, role }) => ({ name, role, time: [0] })), channels: [] },
    trace,
  );
  let [actor, n] = [0, 0];
  const bars = chart.bars.map((bar) => {
    for (; actors[actor].name !== bar.lane; n = 0) actor++;
    return { ...bar, marked: marked(actor, n++) };
  });
  return { ...chart, bars };
}

function pathFigure(model: GraphModel, data: LatencyData, path: readonly LatencyStep[]): Figure {
  const { from, to, trace, prologue, needed, latency } = data;
  const onPath = new Set(path.map(({ actor, firing }) => `${BigInt(firing) - BigInt(prologue![actor]!)} ${actor}`));
  const chart = chartOf(model, trace!, (a, n) => onPath.has(`${n} ${model.actors[a].name}`));
  return ganttFigure({
    ...chart,
    title: `Firings needed from ${from} to ${to} in ${model.name}`,
    lanes: chart.lanes!.filter((name) => needed![name] > 0),
    markLabel: "latency path",
    markers: [{ time: latency!, label: `latency ${latency}` }],
    timeTitle: "Time since the release",
  });
}

/** The needed firings with the latency path. The rows are that path. */
export function presentLatency(model: GraphModel, data: LatencyData, path: () => readonly LatencyStep[]): Presentation {
  const { from, to, latency, lowerBound, singleProcessor, offset, needed } = data;
  if (!latency) {
    const range = singleProcessor ? `lies between ${lowerBound} and ${singleProcessor}` : `is at least ${lowerBound}`;
    return obstacleOf(model, data, lowerBound ? ` It ${range}.` : "");
  }
  const firings = Object.values(needed!).reduce<number>((total, count) => total + Number(count), 0);
  return {
    finding: `The minimal latency of ${model.name} from ${from} to ${to} is ${exact(latency)}.`,
    notes: [
      `It needs ${plural(firings, "firing")}${
        singleProcessor ? `; on one processor it is ${exact(singleProcessor)}` : ""
      }.`,
      ...offset! > 0 ? [`${to} completes ${plural(offset!, "iteration")} on initial tokens, before any input.`] : [],
    ],
    figure: () => pathFigure(model, data, path()),
    rows: () => path().map((step) => ({ ...step })),
  };
}

function scheduleFigure(name: string, hold: Hold, data: LatencyScheduleData): Figure {
  const { responses, period, method } = data;
  const { model, held, needed, firings, src, dst } = hold;
  const worst = responses.reduce((best, { latency }, k) => latency.gt(responses[best].latency) ? k : best, 0);
  const shown = responses.slice(0, Math.max(SHOWN_RELEASES, worst + 1));
  const isNeeded = (a: number, n: number) => {
    const firing = BigInt(n) - BigInt(worst) * firings[a];
    return held[a] !== undefined && firing >= held[a] && firing < needed[a]!;
  };
  const chart = chartOf(model, data.trace!, isNeeded);
  const [source, sink] = [model.actors[src].name, model.actors[dst].name];
  const start = shown[1].release;
  const end = Rational.max(shown[shown.length - 1].completion, start.add(period!));
  const steps = method !== "self-timed" && method !== "heuristic" && period!.gt(0);
  return ganttFigure({
    ...chart,
    title: `The ${method} schedule of ${name}${data.latency ? `, latency ${data.latency}` : ""}`,
    lanes: [source, ...chart.lanes!.slice(0, src), sink],
    note: `Each arrow leads from a release to its completion. ${chart.note ?? ""}`.trim(),
    markLabel: "needed for the slowest release",
    arrows: shown.map(({ release, completion }) => ({
      from: { lane: source, time: release },
      to: { lane: sink, time: completion },
    })),
    spans: steps ? [{ start, end: start.add(period!), label: `period ${period}` }] : [],
    domain: end.gt(0) ? [0, end] : undefined,
  });
}

function scheduleFinding(name: string, data: LatencyScheduleData): string {
  const { from, to, method, latency, period, target } = data;
  if (!latency) return `Self-timed, ${from} runs ever further ahead of ${to}, so the latency of ${name} has no bound.`;
  const reached = `latency ${exact(latency)} from ${from} to ${to}`;
  if (!target?.lt(period!)) return `The ${method} schedule of ${name} has ${reached}, at period ${exact(period!)}.`;
  return `${name} cannot keep a period of ${target}: its cycles allow ${exact(period!)} at best, with ${reached}.`;
}

/** The execution with an arrow from each release to its completion. The rows are those pairs. */
export function presentLatencySchedule(model: GraphModel, data: LatencyScheduleData, hold?: Hold): Presentation {
  const { bestLatency, bestPeriod, latency, responses, complete } = data;
  if (!hold || !data.trace) return obstacleOf(model, data, bestLatency ? ` It is at least ${bestLatency}.` : "");
  return {
    finding: scheduleFinding(model.name, data),
    notes: [
      `On unlimited processors, the minimal latency is ${bestLatency} and the best period ${bestPeriod}.`,
      ...latency ? [] : ['Give the channels capacities, or pace the source with method: "periodic".'],
      ...complete ? [] : ["A limit ended the search before all orders were tried."],
    ],
    figure: () => scheduleFigure(model.name, hold, data),
    rows: () => responses.map((response, iteration) => ({ iteration, ...response })),
  };
}

function frontFinding(name: string, { from, to, points }: LatencyFrontData): string {
  const [first, last] = [points[0], points[points.length - 1]].map(({ period, latency }) =>
    `${exact(latency)} at period ${exact(period)}`
  );
  return points.length === 1
    ? `${name} has its minimal latency from ${from} to ${to} at full throughput: ${first}.`
    : `The least latency of ${name} from ${from} to ${to} falls from ${first} to ${last}.`;
}

function frontFigure(name: string, { from, to, points }: LatencyFrontData, schemes: readonly LatencyScheduleData[]) {
  const last = points[points.length - 1];
  const placed = schemes.filter(({ latency }) => latency);
  const widest = placed.reduce((most, { period }) => Rational.max(most, period!), last.period);
  const tail = { x: widest.gt(0) ? widest.mul("9/8") : Rational.ONE, y: last.latency, plain: true };
  const spots = Map.groupBy(placed, ({ period, latency }) => `${period} ${latency}`);
  return linesFigure({
    title: `Latency from ${from} to ${to} against period of ${name}`,
    x: { title: "Period (time per iteration)" },
    y: { title: "Latency (time)", zero: true },
    series: [
      { name: "least latency", points: [...points.map(({ period, latency }) => ({ x: period, y: latency })), tail] },
      ...[...spots.values()].map((same) => ({
        name: listOf(same.map(({ method }) => method)),
        style: "points" as const,
        points: [{ x: same[0].period!, y: same[0].latency! }],
      })),
    ],
  });
}

/** The curve, with a point for each of the `schemes`. The rows are the corners and those points. */
export function presentLatencyFront(
  model: GraphModel,
  data: LatencyFrontData,
  schemes: readonly LatencyScheduleData[],
): Presentation {
  if (data.points.length === 0) return obstacleOf(model, data);
  const missing = schemes.filter(({ latency }) => !latency);
  return {
    finding: frontFinding(model.name, data),
    notes: missing.map(({ method, latency }) =>
      `The latency of the ${method} schedule ${latency === null ? "has no bound" : "was not found within the limits"}.`
    ),
    figure: () => frontFigure(model.name, data, schemes),
    rows: () => [
      ...data.points.map((point) => ({ method: "periodic", ...point })),
      ...schemes.map(({ method, period, latency }) => ({ method, period: period ?? null, latency: latency ?? null })),
    ],
  };
}
