/** How the windows of firings and of periodic tasks show themselves. */
import type { SlackData } from "../../analysis/merging/slack.ts";
import type { TaskData } from "../../analysis/merging/tasks.ts";
import { listOf, plural } from "../../base/text.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type GanttBar, ganttFigure } from "../figures.ts";
import { actorPalette } from "../palette.ts";
import type { Presentation } from "../presentation.ts";
import { presentLiveness } from "./liveness.ts";

/** Beyond this many firings, those of an actor share a lane. */
const MOST_LANES = 40;

/** A bar for the execution time, and a strip for what is left of the window. */
function windowBars(busy: GanttBar & { readonly end: Rational }, closes: Rational, reason: string): GanttBar[] {
  const spare: GanttBar = { lane: busy.lane, start: busy.end, end: closes, kind: "idle", group: reason };
  return closes.gt(busy.end) ? [busy, spare] : [busy];
}

function slackFigure(model: GraphModel, { firings, path, latency }: SlackData) {
  const [critical, shared] = [new Set(path), firings.length > MOST_LANES];
  const bars = firings.flatMap(({ name, actor, time, earliestStart: start, latestFinish }, v) => {
    const busy = { lane: shared ? actor : name, start, end: start.add(time), group: actor, marked: critical.has(name) };
    return shared && firings[v + 1]?.actor === actor ? [busy] : windowBars(busy, latestFinish, "slack");
  });
  const { groups, colors } = actorPalette(model);
  return ganttFigure({
    title: `Earliest starts and slack of ${model.name}`,
    groups,
    colors: { slack: "grey", ...colors },
    bars,
    markLabel: "critical path",
    markers: [{ time: latency!, label: `latency ${latency}` }],
    note: shared ? "Slack is drawn for the last firing of each actor." : undefined,
  });
}

/** A window per firing, with the critical path. */
export function presentSlack(model: GraphModel, data: SlackData): Presentation {
  const { obstacle, criticalPath, latency, path, firings } = data;
  if (obstacle) return presentLiveness(model, obstacle);
  const spare = latency!.sub(criticalPath!);
  return {
    finding: spare.lt(0)
      ? `${model.name} cannot meet a latency of ${latency}: its critical path takes ${criticalPath}, the best possible.`
      : `The critical path of ${model.name} takes ${criticalPath}, which leaves it ${spare} of slack within ${latency}.`,
    notes: path.length > 0 ? [`It runs through ${listOf(path)}.`] : [],
    ...firings.length > 0 && { figure: () => slackFigure(model, data) },
    rows: () => firings.map((firing) => ({ ...firing })),
  };
}

function taskFinding(name: string, { feasible, tasks, period, latency, bestPeriod, bestLatency }: TaskData): string {
  if (feasible) return `${name} runs as ${plural(tasks.length, "task")} with period ${period}, all due by ${latency}.`;
  return period.lt(bestPeriod!)
    ? `${name} has no tasks with period ${period}: its cycles allow ${bestPeriod} at best, with latency ${bestLatency}.`
    : `${name} has no tasks with period ${period} and latency ${latency}: at that period the best is ${bestLatency}.`;
}

/** The first job of every task, from its release to its deadline. */
export function presentTasks(model: GraphModel, data: TaskData): Presentation {
  const { obstacle, tasks, period, latency } = data;
  if (obstacle) return presentLiveness(model, obstacle);
  const figure = () =>
    ganttFigure({
      title: `First jobs of the tasks of ${model.name}, period ${period}`,
      colors: { "spare until the deadline": "grey" },
      bars: tasks.flatMap(({ name, time, offset, deadline }) =>
        windowBars(
          { lane: name, start: offset, end: offset.add(time), group: "execution time" },
          offset.add(deadline),
          "spare until the deadline",
        )
      ),
      markers: [{ time: latency!, label: `latency ${latency}` }],
    });
  return {
    finding: taskFinding(model.name, data),
    ...tasks.length > 0 && { figure, showRows: true },
    rows: () => tasks.map((task) => ({ ...task })),
  };
}
