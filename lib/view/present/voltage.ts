/** How mapped scenarios and their levels show themselves. */
import type { EnergyFrontData } from "../../analysis/scenarios/voltage/front.ts";
import type { LandscapeCell } from "../../analysis/scenarios/voltage/landscape.ts";
import type { Mapped } from "../../analysis/scenarios/voltage/mapped.ts";
import type { CycleExpression, LevelTable } from "../../analysis/scenarios/voltage/parametric.ts";
import type { ScalingData } from "../../analysis/scenarios/voltage/scaling.ts";
import { plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { foldNames } from "../../model/order.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import { barsFigure, heatMapFigure, staircaseFigure } from "../figures.ts";
import { placePalette } from "../palette.ts";
import type { Presentation, Row } from "../presentation.ts";
import { formatValue, shorten } from "../words.ts";
import { cycleText, presentObstacle } from "./scenarios.ts";

/** `10 p[s1, pe1] + 7 p[s1, pe2]`, divided by the reward unless that is 1. */
export function expressionText({ terms, constant, reward }: CycleExpression): string {
  const parts = terms.map(({ scenario, processor, coefficient }) => `${coefficient} p[${scenario}, ${processor}]`);
  const text = [...parts, ...constant.gt(0) || parts.length === 0 ? [constant] : []].join(" + ");
  return reward.eq(1) || reward.eq(0) ? text : `(${text}) / ${reward}`;
}

/** The static order of a processor in a scenario, as `mapTo()` reads it. */
export function orderText({ scenarios }: Mapped, scenario: string, host: number): string {
  const { graph, turns } = scenarios.get(scenario)!;
  return formatOrder({ prefix: [], loop: foldNames(turns[host].map((a) => graph.actors[a].name)) });
}

function nameOf({ model, platform }: Mapped): string {
  return `${model.name} on ${platform.name}`;
}

/** The work per scenario and processor, with the static orders. */
export function presentMapped(mapped: Mapped): Presentation {
  const { scenarios, hosts, fitness } = mapped;
  if (fitness.status !== "live") return presentObstacle(mapped);
  const uses = [...scenarios.values()].flatMap(({ name: scenario, work }) =>
    hosts.map(({ name: processor }, p) => ({ scenario, processor, work: work[p], p }))
  );
  return {
    finding: `${nameOf(mapped)} has static orders for ${plural(scenarios.size, "scenario")} on ` +
      `${plural(hosts.length, "processor")}.`,
    figure: () =>
      barsFigure({
        title: `Work of ${nameOf(mapped)}`,
        bars: uses.map(({ scenario, processor, work }) => ({ category: scenario, group: processor, value: work })),
        ...placePalette(mapped.platform, "processor"),
        value: { title: "Work (time at level 1)" },
        mode: "grouped",
      }),
    showRows: true,
    rows: () => uses.map(({ p, ...use }) => ({ ...use, order: orderText(mapped, use.scenario, p) })),
  };
}

function levelRows({ scenarios, hosts }: Mapped, levels: LevelTable) {
  return [...scenarios.values()].flatMap(({ name: scenario, work }) =>
    hosts.map(({ name: processor }, p) => {
      const level = levels[scenario][processor];
      return { scenario, processor, level, frequency: Rational.ONE.div(level), work: work[p] };
    })
  );
}

function savingText({ energy, fastestEnergy }: ScalingData): string {
  const saved = fastestEnergy ? Math.round(100 * (1 - energy! / fastestEnergy)) : 0;
  return `energy ${formatValue(energy!)} per scenario, ${saved}% below that of full speed`;
}

function presentController(mapped: Mapped, data: ScalingData): Presentation {
  const { controller, required, explored } = data;
  if (!controller) {
    return {
      finding: `The limit came after ${plural(explored, "state")}, before the controller was complete.`,
      rows: () => [],
    };
  }
  const rows = (): Row[] =>
    controller.moves.map(({ from, state, levels, to }) => ({
      from,
      "next state": state,
      levels: levels.join(", "),
      to,
    }));
  return {
    finding: `A controller with ${plural(explored, "state")} keeps ${nameOf(mapped)} to the period ${required} with ` +
      `${savingText(data)}.`,
    rows,
  };
}

/** The frequency per scenario and processor. */
export function presentScaling(mapped: Mapped, data: ScalingData): Presentation {
  const { levels, feasible, period, required, method, lowerBound } = data;
  if (data.status !== "live") return presentObstacle(mapped);
  if (!levels) return presentController(mapped, data);
  const reach = period ? `its fastest levels reach ${period}` : "it can stall at any levels";
  const chosen = { heuristic: "The heuristic's levels", exact: "The best levels", static: "The best fixed levels" };
  const subject = data.complete && method !== "state-space" ? chosen[method] : "The best levels found";
  return {
    finding: feasible
      ? `${subject} give ${nameOf(mapped)} the period ${period}, within ${required}, with ${savingText(data)}.`
      : `${nameOf(mapped)} cannot meet the period ${required}: ${reach}, when it repeats ${cycleText(data.cycle)}.`,
    notes: data.complete
      ? []
      : [`The limit ended the search. No levels take less than ${formatValue(lowerBound ?? 0)}.`],
    figure: () =>
      heatMapFigure({
        title: `Frequency per scenario and processor of ${nameOf(mapped)}`,
        x: { title: "Scenario" },
        y: { title: "Processor" },
        cells: levelRows(mapped, levels).map(({ scenario, processor, frequency, work }) => ({
          x: scenario,
          y: processor,
          value: work.eq(0) ? null : frequency,
        })),
        valueTitle: "Relative frequency (1 / level)",
        nullLabel: "no work",
      }),
    rows: () => levelRows(mapped, levels),
  };
}

/** Energy against period, as a staircase. */
export function presentEnergyFront(
  mapped: Mapped,
  { points, method, complete, status }: EnergyFrontData,
): Presentation {
  if (status !== "live") return presentObstacle(mapped);
  const [first, last] = [points[0], points.at(-1)];
  const rows = () => points.map(({ period, energy }) => ({ period, energy }));
  const notes = complete ? [] : ["The limit ended some of the searches."];
  if (!last) return { finding: `No levels were found for ${nameOf(mapped)} at any of the periods.`, notes, rows };
  return {
    finding: `The energy of ${nameOf(mapped)} per scenario goes from ${formatValue(first.energy)} at period ` +
      `${first.period} to ${formatValue(last.energy)} at period ${last.period}, in ${plural(points.length, "point")}.`,
    notes,
    figure: () =>
      staircaseFigure({
        title: `Energy against period of ${nameOf(mapped)}`,
        x: { title: "Period (time per reward)" },
        y: { title: "Energy per scenario", zero: true },
        fronts: [{ name: method, points: points.map(({ period, energy }) => ({ x: period, y: energy })) }],
      }),
    rows,
  };
}

/** A scenario and a processor, whose level is an axis. */
export type LevelAxis = readonly [scenario: string, processor: string];

/** The energy over the levels of two parameters, with the path of the heuristic. */
export function presentLandscape(
  data: ScalingData,
  x: LevelAxis,
  y: LevelAxis,
  cells: readonly LandscapeCell[],
): Presentation {
  const place = (table: LevelTable) => ({ x: table[x[0]][x[1]], y: table[y[0]][y[1]] });
  const title = ([scenario, processor]: LevelAxis): string => `p[${scenario}, ${processor}]`;
  const texts = cells.map(({ tooSlow }) => tooSlow && expressionText(tooSlow));
  const cycles = [...new Set(texts)].filter((text) => text !== undefined);
  const chosen = place(data.levels!);
  const visited = data.steps.flatMap(({ from, to }) => [place(from), place(to)]);
  return {
    finding:
      `${texts.filter((text) => !text).length} of ${cells.length} pairs of levels meet the period ${data.required}, ` +
      "with the other levels as chosen.",
    notes: cycles.map((text, i) => `Cycle C${i + 1} takes ${shorten(text, 200)}.`),
    figure: () =>
      heatMapFigure({
        title: "Energy over two levels, and the path of the heuristic",
        x: { title: `${title(x)}: larger is slower` },
        y: { title: title(y) },
        cells: cells.map((cell, i) => ({
          x: cell.x,
          y: cell.y,
          value: cell.tooSlow ? null : cell.energy,
          label: cell.tooSlow && `C${cycles.indexOf(texts[i]!) + 1}`,
          marked: cell.x.eq(chosen.x) && cell.y.eq(chosen.y),
        })),
        valueTitle: "Energy per scenario",
        nullLabel: "a cycle is too slow",
        markLabel: "chosen",
        path: visited.filter((at, i) => i === 0 || !at.x.eq(visited[i - 1].x) || !at.y.eq(visited[i - 1].y)),
      }),
    rows: () => cells.map(({ x, y, energy }, i) => ({ x, y, energy, "too slow": texts[i] ?? null })),
  };
}
