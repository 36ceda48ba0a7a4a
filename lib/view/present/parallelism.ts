/** How a parallelism graph shows itself. */
import { cutOf, overlapOf, type ParallelismData } from "../../analysis/parallelism/parallelism.ts";
import { plural } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import { type Figure, heatMapFigure, networkFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { byNumber, formatValue } from "../words.ts";
import { presentDeadlock } from "./optimal.ts";

/** The most edges that a drawing has, and the most that it labels. */
const [DRAWN, LABELLED] = [60, 15];

/** The pairs of actors that overlap, by falling weight. */
function pairsOf({ overlap, executed: { actors } }: ParallelismData): [number, number][] {
  const [pairs, count] = [[] as [number, number][], actors.length];
  for (let a = 0; a < count; a++) {
    for (let b = a + 1; b < count; b++) if (overlap[a * count + b] > 0) pairs.push([a, b]);
  }
  return pairs.sort(([a, b], [c, d]) => overlap[c * count + d] - overlap[a * count + b]);
}

function heatMap(data: ParallelismData): Figure {
  const { actors, name } = data.executed;
  const order = actors.map((actor) => actor.name);
  // Whole weights need no fractions, of which a large map would have millions.
  const valueOf = data.unit.eq(1)
    ? (a: number, b: number) => data.overlap[a * order.length + b]
    : (a: number, b: number) => overlapOf(data, a, b);
  return heatMapFigure({
    title: `Parallelism graph of ${name}`,
    note: `Out of ${formatValue(data.duration)} time units. The diagonal has the time for which each actor runs.`,
    x: { title: "Actor", order },
    y: { title: "Actor", order },
    valueTitle: "Time side by side",
    cells: order.flatMap((y, a) => order.map((x, b) => ({ x, y, value: valueOf(a, b) }))),
  });
}

/** The heat map, and the pair that gains most from two processors. */
export function presentParallelism(data: ParallelismData): Presentation {
  const { executed: { actors, name }, duration, iterations, deadlocked, complete, start } = data;
  if (deadlocked) return presentDeadlock(name);
  const pairs = pairsOf(data);
  const [a, b] = pairs[0] ?? [];
  return {
    finding: pairs.length === 0
      ? `No two actors of ${name} run side by side.`
      : `In ${name}, ${actors[a].name} and ${actors[b].name} run side by side longest: for ${
        overlapOf(data, a, b)
      } out of ${duration}.`,
    notes: complete ? [`The periodic phase starts at ${start} and holds ${plural(iterations, "iteration")}.`] : [],
    figure: actors.length > 0 ? () => heatMap(data) : undefined,
    rows: () =>
      pairs.map(([a, b]) => ({ actor: actors[a].name, other: actors[b].name, overlap: overlapOf(data, a, b) })),
  };
}

/** The parallelism graph coloured by processor, where the overlaps that a shared processor gives up are marked. */
export function presentCut(data: ParallelismData, places: readonly (string | undefined)[]): Presentation {
  const [{ actors, name }, pairs] = [data.executed, pairsOf(data)];
  const total = Rational.sum(pairs.map(([a, b]) => overlapOf(data, a, b)));
  const lost = (a: number, b: number) => places[a] !== undefined && places[a] === places[b];
  const figure = () =>
    networkFigure({
      title: `Parallelism graph of ${name} by processor`,
      note: pairs.length > DRAWN ? `The ${DRAWN} heaviest of ${pairs.length} edges are drawn.` : undefined,
      nodes: actors.map((actor, a) => ({ id: actor.name, group: places[a], shape: "circle" })),
      groups: [...new Set(places.filter((place) => place !== undefined))].sort(byNumber),
      edges: pairs.slice(0, DRAWN).map(([a, b]) => ({
        from: actors[a].name,
        to: actors[b].name,
        label: pairs.length <= LABELLED || lost(a, b) ? formatValue(overlapOf(data, a, b)) : undefined,
        dashed: lost(a, b),
        group: lost(a, b) ? "same processor" : undefined,
      })),
      colors: { "same processor": "red" },
      layout: "circle",
      undirected: true,
    });
  return {
    finding: `These processors keep ${
      cutOf(data, places)
    } of the ${total} for which actors of ${name} run side by side.`,
    figure: actors.length > 0 ? figure : undefined,
    rows: () =>
      pairs.map(([a, b]) => ({
        actor: actors[a].name,
        other: actors[b].name,
        overlap: overlapOf(data, a, b),
        cut: !lost(a, b),
      })),
  };
}
