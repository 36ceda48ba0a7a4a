/** The virtual DAG, its dependency matrices and token ribbons, and the cost of its variants. */
import type { DependencyData, DependencyInterval, FiringPath } from "../../analysis/virtual_dag/dependencies.ts";
import type { Segment, Strip } from "../../analysis/virtual_dag/ribbon.ts";
import type { ComparisonData } from "../../analysis/virtual_dag/variants.ts";
import { plural } from "../../base/text.ts";
import type { Count } from "../../math/integer.ts";
import { barsFigure, column, matrixFigure, rectanglesFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";

/** The sizes of a virtual DAG. */
export function presentVirtualDag(
  name: string,
  { firings, nodes, edges }: { readonly firings: Count; readonly nodes: number; readonly edges: number },
): Presentation {
  return {
    finding: `The virtual DAG of ${name} stands for ${plural(firings, "firing")}, and stores ` +
      `${plural(nodes, "actor")} and ${plural(edges, "channel")}.`,
    rows: () => [{ firings, "stored actors": nodes, "stored channels": edges }],
  };
}

function pathText({ actors, firings }: FiringPath): string {
  return actors.map((actor, depth) => `${actor}[${firings[depth]}]`).join("/");
}

function intervalText(interval: DependencyInterval | null): string {
  if (!interval) return "nothing";
  const [first, last] = [pathText(interval.first), pathText(interval.last)];
  return first === last ? first : `${first} … ${last}`;
}

function readsInitial(interval: DependencyInterval | null): boolean {
  return interval !== null && Math.min(interval.first.firings.at(-1)!, interval.last.firings.at(-1)!) < 0;
}

/** The matrix, with its firings down the side where their entries would not fit across. */
export function presentDependencies(
  { actor, repetitions, channels, firings, intervals }: DependencyData,
): Presentation {
  const own = actor.slice(actor.lastIndexOf("/") + 1);
  const [title, names] = [`Dependency matrix of ${actor}`, firings.map((firing) => `${own}[${firing}]`)];
  const figure = () => {
    const width = intervals[0].reduce(
      (total, interval) => total + intervalText(interval).length + 4,
      channels[0].length,
    );
    const across = width <= 90 || firings.length <= channels.length;
    const at = (row: number, column: number) => across ? intervals[row][column] : intervals[column][row];
    return matrixFigure({
      title,
      rows: across ? channels : names,
      columns: across ? names : channels,
      cell: (row, column) => intervalText(at(row, column)),
      marked: (row, column) => readsInitial(at(row, column)),
    });
  };
  const initial = intervals.some((row) => row.some(readsInitial));
  return {
    finding: channels.length === 0
      ? `${actor} reads no channel, so it depends on no firing.`
      : `${actor} has ${plural(repetitions, "firing")} per iteration of its graph, and reads ` +
        `${plural(channels.length, "channel")}.`,
    notes: initial ? ["Marked entries read initial tokens, which have negative firings."] : [],
    ...channels.length > 0 && { figure },
    rows: () =>
      intervals.flatMap((row, c) =>
        row.map((interval, k) => ({
          channel: channels[c],
          firing: firings[k],
          first: interval && pathText(interval.first),
          last: interval && pathText(interval.last),
        }))
      ),
  };
}

const STATES: Readonly<Record<Segment["state"], string>> = {
  needed: "needed",
  other: "not needed",
  initial: "initial tokens",
  discarded: "discarded",
};

function stripFigure({ channel, segments, cut }: Strip, depth: number) {
  return rectanglesFigure({
    title: `${depth === 0 ? "Channel" : `${plural(depth, "level")} down, channel`} ${channel}: writers above readers`,
    ...cut && { note: "Only the first firings of the subgraph are shown." },
    x: { title: "Tokens" },
    height: 110,
    groups: Object.values(STATES).filter((group) => segments.some(({ state }) => STATES[state] === group)),
    colors: { needed: "orange", "not needed": "blue", "initial tokens": "green", discarded: "grey" },
    rectangles: segments.map(({ side, from, to, label, state }) => {
      const y1 = side === "written" ? 1.1 : 0;
      return { x1: from, x2: to, y1, y2: y1 + 1, label, group: STATES[state] };
    }),
  });
}

/** A strip per level. */
export function presentRibbon(
  reader: string,
  interval: DependencyInterval | null,
  strips: readonly Strip[],
): Presentation {
  const writers = interval ? `the tokens of ${intervalText(interval)}` : "nothing";
  return {
    finding: `${reader} reads ${writers} from ${strips[0].channel}.`,
    figure: () => column(strips.map(stripFigure)),
    rows: () => strips.flatMap(({ channel, segments }, depth) => segments.map((part) => ({ depth, channel, ...part }))),
  };
}

/** What each variant stores, above the table. */
export function presentComparison(name: string, { variants }: ComparisonData): Presentation {
  const [explicit, , relaxed] = variants.map(({ nodes, edges }) => nodes + edges);
  const bars = variants.flatMap(({ method: category, nodes, edges }) => [
    { category, value: nodes, group: "nodes" },
    { category, value: edges, group: "edges" },
  ]);
  return {
    finding: `The explicit DAG of ${name} stores ${explicit} nodes and edges, and the virtual one ${relaxed}.`,
    figure: () => barsFigure({ title: `Size of the DAG of ${name}`, bars, value: { title: "Stored nodes and edges" } }),
    showRows: true,
    rows: () =>
      variants.map(({ method, nodes, edges, constructionTime, schedulingTime, makespan }) => ({
        method,
        nodes,
        edges,
        "construction (ms)": Number((1000 * constructionTime).toPrecision(2)),
        "scheduling (ms)": Number((1000 * schedulingTime).toPrecision(2)),
        makespan,
      })),
  };
}
