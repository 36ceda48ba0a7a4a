/** How a hierarchy, and the answers about its levels and times, show themselves. */
import type { HierarchyConsistencyData } from "../../analysis/hierarchy/consistency.ts";
import type { HierarchyLatencyData } from "../../analysis/hierarchy/latency.ts";
import { type HierarchyLivenessData, livenessGraph } from "../../analysis/hierarchy/live.ts";
import type { Nest, Resolved } from "../../analysis/hierarchy/resolve.ts";
import type { Route } from "../../analysis/hierarchy/route.ts";
import type { HierarchyThroughputData } from "../../analysis/hierarchy/throughput.ts";
import type { LivenessData } from "../../analysis/liveness/liveness.ts";
import type { Remedy } from "../../analysis/liveness/remedy.ts";
import { listOf, plural } from "../../base/text.ts";
import { definitions, depthOf, type HierarchyModel, pathTo } from "../../model/hierarchy.ts";
import type { Presentation, Row } from "../presentation.ts";
import { levelLook, type NestedDrawing, nestedFigure } from "./hierarchy_drawing.ts";
import { describeRemedy, starvationParts } from "./liveness.ts";
import { periodText } from "./throughput.ts";

/** The hierarchy's size and drawing, with a row per actor of each distinct graph. */
export function presentHierarchy(
  model: HierarchyModel,
  top: () => Nest | undefined,
  warnings: readonly string[],
  drawing?: NestedDrawing,
): Presentation {
  const graphs = definitions(model);
  const actors = graphs.reduce((count, graph) => count + graph.actors.filter(({ subgraph }) => !subgraph).length, 0);
  const parameters = graphs.reduce((count, graph) => count + graph.parameters.length, 0);
  const parts = [
    plural(depthOf(model), "level"),
    plural(actors, "actor"),
    ...parameters ? [plural(parameters, "parameter")] : [],
  ];
  return {
    finding: `${model.name}: ${parameters ? "PiSDF" : "IBSDF"} graph of ${listOf(parts)}.`,
    notes: warnings.map((warning) => `Warning: ${warning}`),
    figure: () => nestedFigure(model, top(), drawing),
    rows: () =>
      graphs.toReversed().flatMap((graph) =>
        graph.actors.map(({ name, subgraph }) => ({ graph: graph.name, actor: name, subgraph: subgraph?.name ?? null }))
      ),
  };
}

function placeOf(path: string | null): string {
  return path ? `subgraph ${path}` : "the top graph";
}

/** The repetitions on the nested drawing, or the channels whose rates conflict. */
export function presentHierarchyConsistency(
  model: HierarchyModel,
  top: Nest,
  data: HierarchyConsistencyData,
): Presentation {
  const { conflict, path, levels, repetitionSum } = data;
  if (conflict) {
    const marked = conflictMarks(data);
    return {
      finding: `${model.name} is inconsistent: in ${placeOf(path)}, the rates of ${listOf(conflict.channels)} ` +
        `multiply to ${conflict.gain} instead of 1.`,
      figure: () =>
        nestedFigure(model, top, {
          title: `Conflicting rates in ${model.name}`,
          marked,
          markLabel: "conflicting cycle",
        }),
      rows: () => conflict.steps.map((step) => ({ ...step })),
    };
  }
  return {
    finding: `${model.name} is consistent on every level: one iteration has ${plural(repetitionSum ?? 0, "firing")}.`,
    figure: () =>
      nestedFigure(model, top, {
        title: `Firings per iteration of each level of ${model.name}`,
        repetitions: true,
        parameters: false,
      }),
    rows: () =>
      levels.toReversed().flatMap((level) =>
        Object.entries(level.repetitions ?? {}).map(([actor, repetitions]) => ({
          actor: pathTo(level.path, actor),
          repetitions,
        }))
      ),
  };
}

/** A note if the `whole` remedy changes more than the `shown` level. */
function otherFaults(whole: Remedy | null, shown: Remedy): string[] {
  const channels = ({ tokens, capacities }: Remedy) => Object.keys({ ...capacities, ...tokens });
  if (!whole || channels(whole).length === channels(shown).length) return [];
  return [`It is not the only graph that deadlocks. The remedy frees them all, through ${listOf(channels(whole), 6)}.`];
}

/** The channels and actors of a conflict by path, for the nested drawing. */
function conflictMarks({ conflict, path }: Pick<HierarchyLivenessData, "conflict" | "path">): NestedDrawing["marked"] {
  const byPath = (names: readonly string[]) => names.map((name) => pathTo(path ?? "", name));
  return conflict && { actors: byPath(conflict.actors), channels: byPath(conflict.channels) };
}

/** The verdict. A deadlock shows the level at fault, with its starved cycle and the remedy. */
export function presentHierarchyLiveness(
  model: HierarchyModel,
  { top, levels }: Resolved,
  data: HierarchyLivenessData,
  answers: readonly (LivenessData | null)[],
): Presentation {
  const { status, path, conflict } = data;
  const rows = () => data.levels.toReversed().map((level) => ({ ...level }));
  const dead = answers.findIndex((answer) => answer?.status === "deadlock");
  if (status === "deadlock") {
    const [graph, { starvedCycle, remedy }] = [livenessGraph(levels[dead]), answers[dead]!];
    const { place, ...shown } = starvationParts(graph, starvedCycle!, levelLook(levels[dead]));
    const atomic = data.starvedCycle?.actors.filter((name) =>
      levels[dead].graph.actors.some((actor, a) =>
        actor.name === name && levels[dead].nodes[a].child
      )
    ) ?? [];
    const hint = atomic.length > 0
      ? [`Tokens inside ${listOf(atomic)} cannot help: a subgraph waits for all its inputs.`]
      : [];
    const subject = path ? `In ${model.name}, subgraph ${graph.name}` : graph.name;
    const cure = data.remedy ? `; ${describeRemedy(graph, remedy!)} would free it` : "";
    const notes = [...shown.notes ?? [], ...hint, ...otherFaults(data.remedy, remedy!)];
    return { ...shown, finding: `${subject} deadlocks on ${place}${cure}.`, notes, rows };
  }
  const finding = conflict
    ? `${model.name} cannot run for ever in bounded memory: ${placeOf(path)} is inconsistent.`
    : status === "live"
    ? `${model.name} is live: ${
      levels.length === 1 ? "its one graph" : `each of its ${levels.length} graphs`
    } completes an iteration.`
    : `Whether ${model.name} is live is unknown: the search reached its limit in ${placeOf(path)}. Raise timeLimit.`;
  const marked = conflictMarks(data);
  const drawing = { title: `Liveness of ${model.name}`, marked, markLabel: "conflicting cycle", parameters: false };
  return { finding, figure: () => nestedFigure(model, top, drawing), rows };
}

function routeText({ steps, length, actors }: Route): string {
  if (steps.length <= 8) return steps.map(({ firing }) => firing).join(" → ");
  return `${plural(length, "firing")} of ${listOf(actors, 5)}${steps.length < length ? ", among others" : ""}`;
}

function routeRows(route: Route | null, otherwise: Row): Row[] {
  return route?.steps.length ? route.steps.map((step) => ({ ...step })) : [otherwise];
}

function noTime(name: string, status: string, what: string): string {
  return status === "unknown"
    ? `The ${what} of ${name} is unknown: the search reached its limit before deadlock was ruled out.`
    : `${name} ${
      status === "deadlock" ? "deadlocks" : "is inconsistent"
    }, so it has no ${what}; liveness() shows where.`;
}

/** The period, over the nested drawing with the critical cycle. */
export function presentHierarchyThroughput(
  model: HierarchyModel,
  top: Nest,
  data: HierarchyThroughputData,
): Presentation {
  const { status, period, lowerBound, execution, method, criticalCycle, guarantee } = data;
  const { name } = model;
  const finding = status !== "live"
    ? noTime(name, status, "period")
    : !period
    ? `The period of ${name} is at least ${lowerBound}: the search reached its limit. Raise timeLimit.`
    : guarantee === "heuristic"
    ? `Evaluate-Schedule-Replace estimates the relaxed period of ${name} as ${periodText(period)}.`
    : period.eq(0)
    ? `${name} has period 0 in ${execution} execution: no cycle takes time, so its throughput is unbounded.`
    : `${name} has period ${periodText(period)} in ${execution} execution.`;
  const notes = guarantee === "heuristic"
    ? ["The estimate may be too high or too low; the default method is exact."]
    : [];
  if (criticalCycle) {
    const { time, iterations } = criticalCycle;
    const span = iterations === 1 ? "iteration" : `${iterations} iterations`;
    notes.push(`The slowest cycle takes ${time} per ${span}: ${routeText(criticalCycle)}.`);
  }
  const drawing = { marked: criticalCycle, markLabel: "on the critical cycle", parameters: false };
  return {
    finding,
    notes,
    figure: () => nestedFigure(model, top, { title: `Throughput of ${name}, ${execution} execution`, ...drawing }),
    rows: () => routeRows(criticalCycle, { graph: name, execution, method, period: period ?? null }),
  };
}

/** The latency, over the nested drawing with the critical path. */
export function presentHierarchyLatency(model: HierarchyModel, top: Nest, data: HierarchyLatencyData): Presentation {
  const { status, latency, execution, criticalPath } = data;
  const { name } = model;
  const drawing = { marked: criticalPath, markLabel: "on the critical path", parameters: false };
  return {
    finding: latency
      ? `One iteration of ${name} takes ${periodText(latency)} in ${execution} execution.`
      : noTime(name, status, "latency"),
    notes: criticalPath?.steps.length ? [`The critical path is ${routeText(criticalPath)}.`] : [],
    figure: () => nestedFigure(model, top, { title: `Latency of ${name}, ${execution} execution`, ...drawing }),
    rows: () => routeRows(criticalPath, { graph: name, execution, latency: latency ?? null }),
  };
}
