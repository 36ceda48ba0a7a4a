/** How a sweep and its Pareto set show themselves. */
import {
  candidates,
  cellOf,
  compareQuantities,
  type DesignPoint,
  type Goal,
  isQuantity,
  type SweepData,
} from "../../analysis/sweep/readings.ts";
import type { Space } from "../../analysis/sweep/space.ts";
import { listOf, plural } from "../../base/text.ts";
import { linesFigure, staircaseFigure, type Value } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";
import { formatCell } from "../words.ts";
import { sweepFigure } from "./sweep_figure.ts";

const MOST_REASONS = 2;

function rowOf({ parameters, measures }: SweepData, point: DesignPoint): Row {
  return Object.fromEntries([...parameters, ...measures].map((column) => [column, cellOf(point, column)]));
}

function rowsOf(data: SweepData, points: readonly DesignPoint[]): Row[] {
  return points.map((point) => ({ ...rowOf(data, point), status: point.status, reason: point.reason }));
}

function place({ parameters }: DesignPoint): string {
  return Object.entries(parameters).map(([name, value]) => `${name} = ${formatCell(value)}`).join(", ");
}

function finding({ sampled }: Space, { points, parameters }: SweepData, y: string | undefined): string {
  const scope = `${sampled ? "a sample of " : ""}${plural(points.length, "point")} of ${listOf(parameters, 4)}`;
  const values = y === undefined ? [] : candidates(points, [{ column: y, maximise: false }]).map((p) => cellOf(p, y));
  if (values.length === 0) {
    return `Over ${scope}, ${points.filter(({ status }) => status === "ok").length || "none"} gave an answer.`;
  }
  values.sort(compareQuantities);
  const [least, most] = [formatCell(values[0]), formatCell(values.at(-1))];
  return `Over ${scope}, ${y} ${least === most ? `is always ${least}` : `ranges from ${least} to ${most}`}.`;
}

function notes({ points }: SweepData): string[] {
  const { failed = [], incomplete = [], pending = [] } = Object.groupBy(points, ({ status }) => status);
  const byReason = [...Map.groupBy(failed, ({ reason }) => reason).values()].sort((a, b) => b.length - a.length);
  const lines = byReason.slice(0, MOST_REASONS).map(([first, ...rest]) =>
    `${plural(rest.length + 1, "point")} failed, ${rest.length ? "such as" : "at"} ${place(first)}: ${first.reason}`
  );
  const others = byReason.slice(MOST_REASONS).flat().length;
  if (others > 0) lines.push(`${plural(others, "more point")} failed for other reasons, which the rows give.`);
  if (incomplete.length > 0) {
    lines.push(`At ${plural(incomplete.length, "point")} an analysis reached its limit, and gave its best so far.`);
  }
  if (pending.length > 0) {
    lines.push(
      `The time limit left ${plural(pending.length, "point")} open. Raise timeLimit, or run again with a checkpoint.`,
    );
  }
  return lines;
}

/** The range of a measure, over a chart with sliders. The rows are the points. */
export function presentSweep(
  space: Space,
  data: SweepData,
  axes: { readonly x?: string; readonly y?: string; readonly color?: string },
): Presentation {
  const numeric = data.measures.filter((column) => data.points.some((point) => isQuantity(cellOf(point, column))));
  const { color, y = numeric.find((column) => column !== axes.x) ?? numeric.at(0) } = axes;
  const varying = space.dimensions.find(({ name, values }) => values.length > 1 && name !== color);
  const { x = (varying ?? space.dimensions[0]).name } = axes;
  return {
    finding: finding(space, data, y),
    notes: notes(data),
    figure: y === undefined ? undefined : () => sweepFigure(space, data, { x, y, color }),
    rows: () => rowsOf(data, data.points),
  };
}

/** The unbeaten points: a staircase for two goals, and otherwise a table. */
export function presentSweepFront(
  data: SweepData,
  goals: readonly Goal[],
  front: readonly DesignPoint[],
): Presentation {
  const aims = listOf(goals.map(({ column, maximise }) => `${maximise ? "high" : "low"} ${column}`));
  const among = plural(candidates(data.points, goals).length, "point");
  const figure = () => {
    const [x, y] = goals.map(({ column }) => column);
    const points = front.map((point) => ({
      x: cellOf(point, x) as Value,
      y: cellOf(point, y) as Value,
      details: Object.fromEntries(Object.entries(rowOf(data, point)).filter(([key]) => key !== x && key !== y)),
    }));
    const frame = { title: `Best trade-offs between ${x} and ${y}`, x: { title: x }, y: { title: y } };
    // A staircase says that more of x buys at least as much, which holds only where x is a cost.
    return goals[0].maximise
      ? linesFigure({ ...frame, series: [{ name: y, points, style: "points" }] })
      : staircaseFigure({ ...frame, fronts: [{ name: y, points }] });
  };
  return {
    finding: `Of ${among} with an answer, ${front.length} ${front.length === 1 ? "is" : "are"} unbeaten for ${aims}.`,
    notes: data.complete ? [] : ["The sweep is incomplete, so better points may be missing."],
    figure: goals.length === 2 && front.length > 0 ? figure : undefined,
    rows: () => rowsOf(data, front),
  };
}
