/** How a front of any dimension shows itself. */
import type { ResourceFrontData, ResourcePoint } from "../../analysis/resources/front.ts";
import { nameSupply } from "../../base/names.ts";
import { listOf, plural } from "../../base/text.ts";
import { minimise, ParetoSet } from "../../math/pareto.ts";
import type { ResourceModel } from "../../model/resources.ts";
import { type Figure, type Front, heatMapFigure, staircaseFigure } from "../figures.ts";
import type { Presentation, Row } from "../presentation.ts";
import { formatValue } from "../words.ts";
import { presentStandstill, usageText } from "./resources.ts";
import { periodText } from "./throughput.ts";

/** With more staircases than colours, the points become a table of shades. */
const MOST_STAIRCASES = 8;

function rowOf({ period, capacities }: ResourcePoint): Row {
  const fresh = nameSupply(["period"]);
  return Object.fromEntries([...Object.entries(capacities).map(([pool, units]) => [fresh(pool), units]), [
    "period",
    period,
  ]]);
}

/** For each setting of the other pools, the best points along `pool` that fit within it. */
function staircases(points: readonly ResourcePoint[], pool: string, others: readonly string[], name: string): Front[] {
  const label = ({ capacities }: ResourcePoint) =>
    others.map((other) => `${other} = ${capacities[other]}`).join(", ") || name;
  const ordered = points.toSorted((a, b) => others.map((p) => a.capacities[p] - b.capacities[p]).find(Boolean) ?? 0);
  return [...Map.groupBy(ordered, label)].map(([name, [{ capacities: limit }]]) => {
    const best = new ParetoSet<ResourcePoint>(
      [minimise(({ capacities }) => capacities[pool]), (a, b) => a.period.compare(b.period)],
      points.filter(({ capacities }) => others.every((other) => capacities[other] <= limit[other])),
    );
    const corner = (point: ResourcePoint) => ({
      x: point.capacities[pool],
      y: point.period,
      details: { point: points.indexOf(point) },
      // A point that needs less of the other pools has its dot on that staircase.
      plain: label(point) !== name,
    });
    const corners = best.items.map(corner).sort((a, b) => a.x - b.x);
    // Up to the step into its first own point, it would only cover another staircase.
    return { name, points: corners.slice(Math.max(0, corners.findIndex(({ plain }) => !plain) - 1)) };
  });
}

/** A row per point and a column per objective, shaded from the best value of the column to the worst. */
function shades(points: readonly ResourcePoint[], title: string): Figure {
  const rows = points.map(rowOf) as Record<string, number>[];
  const cells = Object.keys(rows[0]).flatMap((x) => {
    const values = rows.map((row) => Number(row[x]));
    const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    const share = (value: number) => most > least ? Math.round(100 * (value - least) / (most - least)) : 0;
    return rows.map((row, i) => ({ x, y: `${i}`, value: share(values[i]), label: formatValue(row[x]) }));
  });
  return heatMapFigure({
    title,
    x: { title: "Objective" },
    y: { title: "Point" },
    cells,
    valueTitle: "From best to worst (%)",
  });
}

function frontFigure({ graph, pools }: ResourceModel, { points, lowerBound }: ResourceFrontData): Figure {
  const variety = (pool: string) => new Set(points.map(({ capacities }) => capacities[pool])).size;
  const [pool, ...others] = pools.map(({ name }) => name).sort((a, b) => variety(b) - variety(a));
  const title = `Period of ${graph.name} against ${
    others.length > 2 ? plural(pools.length, "pool") : listOf([pool, ...others])
  }`;
  const fronts = staircases(points, pool, others, graph.name);
  if (fronts.length > MOST_STAIRCASES || others.length > 2) return shades(points, title);
  const guides = lowerBound?.gt(0) ? [{ y: lowerBound, label: "lower bound" }] : [];
  return staircaseFigure({
    title,
    x: { title: `${pool} (units)` },
    y: { title: "Period (time per iteration)" },
    fronts,
    guides,
  });
}

/** The range of the front, its staircases, and a row per point. */
export function presentResourceFront(model: ResourceModel, data: ResourceFrontData): Presentation {
  const { points, configurations, complete } = data;
  if (points.length === 0) {
    const notes = data.status === "deadlock" ? ["That is at the largest capacities of the grid."] : [];
    return { ...presentStandstill(model, data.status, []), notes };
  }
  const [slowest, fastest] = [1, -1].map((sign) =>
    points.reduce((a, b) => sign * a.period.compare(b.period) >= 0 ? a : b)
  );
  const text = ({ period, capacities }: ResourcePoint) => `period ${periodText(period)} with ${usageText(capacities)}`;
  const range = points.length === 1 ? `: ${text(fastest)}` : `, from ${text(slowest)} to ${text(fastest)}`;
  return {
    finding: `${model.graph.name} has ${plural(points.length, "trade-off")}${range}.`,
    notes: [
      `${complete ? "The search tried" : "The budget ended the search after"} ${
        plural(configurations, "configuration")
      }. ` +
      "Every point has a schedule; better points may exist.",
    ],
    figure: () => frontFigure(model, data),
    rows: () => points.map(rowOf),
  };
}
