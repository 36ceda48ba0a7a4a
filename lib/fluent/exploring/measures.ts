/** The period, latency and memory of any kind of design, for comparisons, assertions and baselines. */
import type { Measurement, Quantity } from "../../analysis/comparison/comparison.ts";
import * as check from "../../base/check.ts";
import { LimitError, ModelError } from "../../base/errors.ts";
import { graphToJson, present } from "../../io/json/graph.ts";
import type { JsonObject } from "../../io/json/envelope.ts";
import type { Budget, BudgetOptions } from "../../math/budget.ts";
import { type Numeric, Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isBuffer, isSwitchedOff } from "../../model/graph_queries.ts";
import { partsOf } from "../../model/platform.ts";
import type { MinimalBuffers } from "../buffers/result.ts";
import { wayToGraph } from "../display/referral.ts";
import type { Result } from "../display/result.ts";
import { Graph } from "../graph/graph.ts";
import { Hierarchy } from "../hierarchy/hierarchy.ts";
import { Mapping } from "../mapping/mapping.ts";
import { Platform } from "../platform/platform.ts";
import { Diagram } from "../realtime/diagram.ts";
import { ResourceGraph } from "../resources/resource_graph.ts";
import { MappedScenarios } from "../scenarios/mapped.ts";
import { Scenarios } from "../scenarios/scenarios.ts";

/** What has a period, a latency and buffers. */
export type BufferedDesign = Graph | Mapping | Hierarchy;

/** What has a period: every model but a platform. */
export type Design = BufferedDesign | Scenarios | MappedScenarios | ResourceGraph | Diagram;

/** Which latency is meant. Without actors, it is the time until the first iteration has ended. */
export interface LatencyEnds {
  /** The source actor of a minimal latency. In a hierarchy, it is a path. */
  readonly from?: string;
  /** Its destination. */
  readonly to?: string;
}

/** The checks of {@link LatencyEnds}. */
export const endChecks = { from: check.name, to: check.name };

/** A value with the result that it came from. */
export interface Finding {
  readonly value: Numeric | null | undefined;
  readonly result: Result;
}

/** Whether `value` is a design with buffers. */
export function isBuffered(value: unknown): value is BufferedDesign {
  return value instanceof Graph || value instanceof Mapping || value instanceof Hierarchy;
}

/** Whether `value` is a scenario model, on processors or not. */
export function hasScenarios(value: unknown): value is Scenarios | MappedScenarios {
  return value instanceof Scenarios || value instanceof MappedScenarios;
}

/** Whether `value` is a design. */
export function isDesign(value: unknown): value is Design {
  return isBuffered(value) || hasScenarios(value) || value instanceof ResourceGraph || value instanceof Diagram;
}

/** Accepts a design with buffers. */
export const aBufferedDesign: check.Check<BufferedDesign> = (value, where) =>
  isBuffered(value) ? value : check.reject(value, where, "a graph, a mapping or a hierarchy", wayToGraph(value));

/** Accepts a design. */
export const aDesign: check.Check<Design> = (value, where) => {
  if (isDesign(value)) return value;
  const way = value instanceof Platform ? "Put a graph on it with mapping()." : wayToGraph(value);
  return check.reject(value, where, "a model with a period, such as a graph or a mapping", way);
};

/** The name of a design's application, and of its platform if it has one. */
export function nameOf(design: Design): string {
  if (design instanceof Mapping) return `${design.model.graph.name} on ${design.model.platform.name}`;
  if (design instanceof MappedScenarios) return `${design.application.name} on ${design.platform.name}`;
  return design instanceof ResourceGraph ? design.graph.name : design.name;
}

/** Whether the design's platform is made of clusters. */
export function hasClusters(design: Mapping): boolean {
  return partsOf(design.model.platform, "cluster").length > 0;
}

/** The design as JSON without its name, in which an application has the same keys with a platform or pools as without. */
export function describe(design: Design): JsonObject {
  const { format: _format, version: _version, kind: _kind, graph: _graph, application: scenarios, ...json } = design
    .toJSON();
  const holdsGraph = design instanceof Mapping || design instanceof ResourceGraph;
  const model = holdsGraph ? design.model.graph : design instanceof Graph ? design.model : undefined;
  const application = model
    ? graphToJson({ ...model, defaultConcurrency: undefined })
    : scenarios as JsonObject | undefined;
  return present({ ...json, concurrency: model ? undefined : json.concurrency, ...application, name: undefined });
}

/** The latency that `ends` asks for. */
export function latencyOf(design: BufferedDesign, { from, to }: LatencyEnds, limits: BudgetOptions): Finding {
  if (from !== undefined || to !== undefined) {
    const result = (design instanceof Hierarchy ? design.flatten() : design).latency({
      from: from!,
      to: to!,
      ...limits,
    });
    return { value: result.latency, result };
  }
  if (design instanceof Hierarchy) {
    const result = design.latency(limits);
    return { value: result.latency, result };
  }
  const consistency = design.consistency();
  if (!consistency.consistent) return { value: null, result: consistency };
  const result = design.simulate({ iterations: 1, ...limits });
  return { value: result.deadlock ? null : result.complete ? result.makespan : undefined, result };
}

/** A design's buffers: the bounded ones as they are, and the others as small as they can be. */
export interface Buffers {
  readonly model: GraphModel;
  /** The size of the bounded ones. */
  readonly fixed: number;
  readonly result: MinimalBuffers;
}

/** Sizes the unbounded buffers for `period`, by default the best. A hierarchy is flattened. */
export function buffersOf(
  design: BufferedDesign,
  options: { readonly period?: Numeric; readonly unit: "tokens" | "bytes" } & BudgetOptions,
): Buffers {
  const flat = design instanceof Hierarchy ? design.flatten() : design;
  const model = flat instanceof Mapping ? flat.model.graph : flat.model;
  const buffers = model.channels.filter(isBuffer);
  const weight = (tokenSize = 1): number => options.unit === "bytes" ? tokenSize : 1;
  const fixed = buffers.reduce((sum, { capacity = 0, tokenSize }) => sum + capacity * weight(tokenSize), 0);
  const open = buffers.filter((channel) => channel.capacity === undefined && !isSwitchedOff(channel));
  return { model, fixed, result: flat.minimalBuffers({ ...options, channels: open.map(({ name }) => name) }) };
}

function memoryOf(design: BufferedDesign, period: Rational, limits: BudgetOptions): Finding {
  if (design instanceof Mapping && hasClusters(design)) {
    const result = design.clusterMemory(limits);
    return { value: result.unplaced.length > 0 ? null : result.total, result };
  }
  const { model, fixed, result } = buffersOf(design, { ...limits, unit: "bytes", period });
  const own = model.actors.reduce((sum, { memory = 0 }) => sum + memory, 0);
  return { value: result.size === null ? null : own + fixed + result.size, result };
}

/** A measurement, and the result behind it unless the design could not be asked. */
export interface Measured extends Measurement {
  readonly result?: Result;
}

function measured(find: () => Finding): Measured {
  try {
    const { value, result } = find();
    const { guarantee, complete } = result;
    const exact = Rational.parse(value) ?? null;
    return { value: exact, guarantee, complete, reason: exact && complete ? null : result.finding, result };
  } catch (error) {
    if (!(error instanceof ModelError || error instanceof LimitError)) throw error;
    return { value: null, guarantee: "exact", complete: error instanceof ModelError, reason: error.message };
  }
}

function absent(reason: string): Measured {
  return { value: null, guarantee: "exact", complete: true, reason };
}

/** What a scenario model has besides its period. */
function ofScenarios(design: Scenarios | MappedScenarios, period: Rational, { from }: LatencyEnds) {
  const latency = from !== undefined ? absent("A scenario model has no latency between two actors.") : measured(() => {
    const result = design.latency({ period });
    return { value: result.latency, result };
  });
  return { latency, memory: absent("Buffers are sized for one scenario at a time.") };
}

/** The three quantities within one budget. What a design cannot answer is a reason, and no error. */
export function measure(design: Design, ends: LatencyEnds, budget: Budget): Record<Quantity, Measured> {
  const limits = (share: number) => ({
    timeLimit: Math.max(0.001, budget.remaining * share),
    memoryLimit: budget.bytes / 1e6,
  });
  const period = measured(() => {
    const result = design.throughput(limits(1 / 2));
    return { value: result.period, result };
  });
  const { value } = period;
  if (value === null) return { period, latency: period, memory: period };
  if (hasScenarios(design)) return { period, ...ofScenarios(design, value, ends) };
  if (design instanceof ResourceGraph) {
    const none = absent("A graph with pools is measured by its period only; front() sets that against their sizes.");
    return { period, latency: none, memory: none };
  }
  const buffered = design instanceof Diagram ? design.toGraph() : design;
  const latency = measured(() => latencyOf(buffered, ends, limits(1 / 2)));
  const memory = measured(() => memoryOf(buffered, value, limits(1)));
  // Buffers for a period that is only a bound say nothing of those for the true one.
  return { period, latency, memory: period.complete ? memory : { ...period, value: null } };
}

/** What latency and memory mean, as sentences. */
export function definitions(designs: readonly Design[], { from, to }: LatencyEnds): string {
  const latency = from === undefined ? "the time of the first iteration" : `the least from ${from} to ${to}`;
  const usual =
    `Latency is ${latency}. Memory counts actors and buffers, with unbounded ones as small as the period allows.`;
  const scenarios = "A scenario model has its worst-case period, and the latency of a consumer at that period.";
  const sentenceFor = (design: Design) =>
    hasScenarios(design)
      ? scenarios
      : design instanceof ResourceGraph
      ? "With pools, the period is that of the best schedule found."
      : usual;
  return [...new Set(designs.map(sentenceFor))].join(" ");
}

/** Accepts both ends of a latency, or neither. */
export function endsOf({ from, to }: LatencyEnds, where: string): LatencyEnds {
  if (from === undefined && to === undefined) return {};
  const example = '{ from: "a", to: "b" }';
  return { from: check.required(from, `${where}: from`, example), to: check.required(to, `${where}: to`, example) };
}
