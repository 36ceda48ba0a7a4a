/** How merges and their sweeps show themselves. */
import type { Constraints, FiringGraphTiming } from "../../analysis/merging/firings.ts";
import type { Merged, MergeData } from "../../analysis/merging/merge.ts";
import type { SweepBuffers, SweepData } from "../../analysis/merging/sweep.ts";
import { listOf, plural } from "../../base/text.ts";
import type { GraphModel } from "../../model/graph.ts";
import { column, type Figure, graphFigure, linesFigure } from "../figures.ts";
import type { Presentation } from "../presentation.ts";
import { presentLiveness } from "./liveness.ts";

/** The actors of a path or a cycle, and the token-free channels between neighbours. */
function marking({ actors, channels }: GraphModel, path: readonly string[]) {
  const next = new Map(path.map((name, i) => [name, path[i + 1] ?? path[0]]));
  const joins = channels.filter(({ from, to, tokens }) =>
    tokens === 0 && next.get(actors[from].name) === actors[to].name
  );
  return { actors: path, channels: joins.map(({ name }) => name) };
}

function beforeAndAfter({ data: { clusters, before, after, cycle }, expanded, reduced }: Merged): Figure {
  const clusterOf = new Map(clusters.flatMap((cluster) => cluster.firings.map((firing) => [firing, cluster] as const)));
  const merged = clusters.filter(({ firings }) => firings.length > 1);
  const summary = ({ nodes, criticalPath }: FiringGraphTiming) =>
    `${plural(nodes, "node")}, critical path ${criticalPath}`;
  const first = graphFigure(expanded!, {
    title: `${expanded!.name} before merging: ${summary(before!)}`,
    marked: marking(expanded!, before!.path),
    markLabel: "critical path",
    clusterOf: ({ name }) => clusterOf.get(name)?.firings[1] === undefined ? undefined : clusterOf.get(name)!.name,
    clusters: merged.map(({ name }) => ({ id: name, label: name })),
  });
  if (!reduced) return first;
  const second = graphFigure(reduced, {
    title: `After merging: ${after ? summary(after) : "deadlock"}`,
    marked: marking(reduced, after?.path ?? cycle!),
    markLabel: after ? "critical path" : "cycle without tokens",
  });
  return column([first, second]);
}

/** The constraints that a graph misses, as clauses. */
function misses(timing: FiringGraphTiming, { period, latency }: Constraints): string[] {
  return [
    ...period?.lt(timing.period) ? [`its period is ${timing.period}, above ${period}`] : [],
    ...latency?.lt(timing.criticalPath) ? [`its critical path takes ${timing.criticalPath}, above ${latency}`] : [],
  ];
}

function mergeFinding(name: string, { status, before, after, cycle, clusters, constraints }: MergeData): string {
  if (status === "infeasible") {
    const reasons = listOf(misses(before!, constraints));
    return `No merge of ${name} meets the constraints: even unmerged, which is the best case, ${reasons}.`;
  }
  if (!after) return `The merge is unsafe: it closes a cycle without tokens through ${listOf(cycle!, 6)}.`;
  if (status === "valid") {
    return `${name} merges from ${plural(before!.nodes, "firing")} to ${plural(after.nodes, "node")}, with critical ` +
      `path ${after.criticalPath} and period ${after.period}.`;
  }
  const faults = clusters.flatMap(({ name, actor, firings, time }) => [
    ...actor === null ? [`${name} mixes actors`] : [],
    ...firings.length > 1 && constraints.period?.lt(time) ? [`${name} takes ${time}, longer than the period`] : [],
  ]);
  return `The merge is safe but not valid: ${listOf([...misses(after, constraints), ...faults], 4)}.`;
}

function mergeNotes({ status, method, before, after, lowerBound, complete }: MergeData): string[] {
  if (status !== "valid") return [];
  return [
    `Unmerged, the critical path is ${before!.criticalPath} and the period ${before!.period}.`,
    ...method
      ? [`No valid merge has fewer ${lowerBound === after!.nodes ? "nodes" : `than ${lowerBound} nodes`}.`]
      : [],
    ...complete ? [] : ["A limit ended the search; this merge is valid, and more time may find a smaller one."],
  ];
}

/** The expansion with its clusters outlined, above the reduced graph. The rows are the clusters. */
export function presentMerge(model: GraphModel, merged: Merged): Presentation {
  const { data } = merged;
  if (data.obstacle) return presentLiveness(model, data.obstacle);
  return {
    finding: mergeFinding(model.name, data),
    notes: mergeNotes(data),
    figure: () => beforeAndAfter(merged),
    rows: () => data.clusters.map(({ name, actor, firings, time }) => ({ name, actor, firings: firings.length, time })),
  };
}

const SERIES: Record<SweepBuffers, string> = {
  unbounded: "unbounded buffers",
  fastest: "smallest for the best period",
  smallest: "smallest for each period",
};

function sweepFinding(name: string, { status, firings, points }: SweepData): string {
  const counts = points.flatMap(({ nodes }) => nodes ?? []).sort((a, b) => a - b);
  if (status === "deadlock") return `${name} deadlocks with any buffers; liveness() shows where.`;
  if (status === "inconsistent") return `${name} is inconsistent; consistency() shows why.`;
  if (status === "endless") return `${name} has no highest throughput to sweep up to; withConcurrency(1) gives it one.`;
  if (points.length === 0) return `The limit was reached before any merge of ${name}.`;
  if (counts.length === 0) {
    const best = points.map(({ criticalPath }) => criticalPath).reduce((a, b) => a.lt(b) ? a : b);
    return `No merge of ${name} meets a latency of ${points[0].latency}: the critical path takes ${best} at best.`;
  }
  const range = counts[0] === counts.at(-1)
    ? plural(counts[0], "node")
    : `between ${counts[0]} and ${counts.at(-1)} nodes`;
  return `The ${plural(firings!, "firing")} of ${name} merge to ${range} within a latency of ${points[0].latency}.`;
}

/** A curve of nodes against the throughput constraint per choice of buffers. */
export function presentSweep({ name }: GraphModel, data: SweepData): Presentation {
  const merged = data.points.filter(({ nodes }) => nodes !== null);
  const figure = () =>
    linesFigure({
      title: `Nodes of ${name} after merging`,
      x: { title: "Throughput constraint (% of the way from the least to the best)" },
      y: { title: "Nodes", zero: true },
      series: [...Map.groupBy(merged, ({ sizing }) => sizing)].map(([sizing, points]) => ({
        name: SERIES[sizing],
        points: points.map(({ percent, nodes }) => ({ x: percent, y: nodes! })),
      })),
      guides: [{ y: data.firings!, label: "unmerged" }],
    });
  return {
    finding: sweepFinding(name, data),
    notes: [
      ...merged.length < data.points.length ? ["Steps whose critical path is above the latency have no point."] : [],
      ...data.complete ? [] : ["A limit left points out, or their buffers or merges larger than they need be."],
    ],
    ...merged.length > 0 && { figure },
    rows: () => data.points.map((point) => ({ ...point })),
  };
}
