/** From a mapping to the one graph whose self-timed execution is the mapping's, and to its period. */
import { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { MappingModel, StaticOrder } from "../../model/mapping.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { Cause, Extension } from "../../transform/extension.ts";
import { PeriodEvaluator } from "../throughput/evaluator.ts";
import { memoryUse } from "./buffers.ts";
import type { Priority } from "./choices.ts";
import { type CheckedSequence, type Design, designOf, givenSequences, sequenceOf } from "./design.ts";
import { commonSpan, withSequences } from "./encode.ts";
import { listOrders } from "./list_orders.ts";
import { addHazards, type Hazard, memoryHazards } from "./memory_order.ts";

/** How a mapping becomes a graph. */
export interface ScheduleSettings {
  /** The rule for the orders that the mapping leaves open. Default `"critical-path"`. */
  readonly priority?: Priority;
  /** Whether links and shared addresses serve one user at a time, or only the links do. Default true. */
  readonly contention?: boolean | "links";
  /** Whether a repetitive order may become a cyclo-static actor. Default true; with false, SDF stays SDF. */
  readonly compact?: boolean;
}

/** A design with an order for every resource, unless it deadlocks under all. */
export interface OrderedDesign {
  readonly design: Design;
  /** Given and listed, in the platform's order. */
  readonly orders: ReadonlyMap<string, StaticOrder>;
  /** The same, written out. */
  readonly sequences: readonly CheckedSequence[];
  /** The resources with several users whose order the list scheduler chose. */
  readonly listed: readonly string[];
}

/** A mapping as a graph. */
export interface Scheduled extends OrderedDesign {
  /** The application's actors and channels keep their positions, and all that is added has a `role`. */
  readonly graph: GraphModel;
  /** How many iterations of the application one iteration of `graph` holds. */
  readonly iterations: bigint;
  /** What each channel that orders firings stands for, by name. */
  readonly causes: ReadonlyMap<string, Cause>;
  /** The firings of each actor in one iteration of `graph`. */
  readonly firings: readonly bigint[];
  /** The orders that `graph` follows. */
  readonly enforced: readonly CheckedSequence[];
  /** The writes that wait for a read. Absent if addresses are ignored. */
  readonly hazards: readonly Hazard[] | undefined;
  /** The bytes that the stored buffers take in each memory. */
  readonly memories: ReadonlyMap<string, number>;
}

/** Checks the orders of a mapping, and lets the list scheduler choose the missing ones. */
export function orderDesign(design: Design, priority: Priority = "critical-path"): OrderedDesign {
  const given = givenSequences(design);
  const open = design.resources.filter(({ name }) => !design.mapping.orders.has(name));
  const found = listOrders(design, given, open, priority);
  const checked = new Map(given.map((sequence) => [sequence.resource, sequence]));
  const [orders, sequences] = [new Map<string, StaticOrder>(), [] as CheckedSequence[]];
  for (const resource of design.resources) {
    const order = design.mapping.orders.get(resource.name) ?? found.get(resource.name);
    if (!order) continue;
    orders.set(resource.name, order);
    sequences.push(checked.get(resource.name) ?? sequenceOf(design, resource, order));
  }
  const listed = open.filter(({ name, parties }) => parties.size > 1 && found.has(name)).map(({ name }) => name);
  return { design, orders, sequences, listed };
}

/** The orders that hold: all, or without contention only those of the processors. */
export function sequencesInForce(
  { design, sequences }: OrderedDesign,
  contention: boolean | "links",
): CheckedSequence[] {
  const processors = new Set(design.resources.filter(({ isProcessor }) => isProcessor).map(({ name }) => name));
  return sequences.filter(({ resource }) => contention || processors.has(resource));
}

/** Encodes an ordered design. `extend` may put its orders into the graph in another way. */
export function encode(
  ordered: OrderedDesign,
  { contention = true, compact = true }: ScheduleSettings = {},
  extend = (sequences: readonly CheckedSequence[]): Extension => withSequences(ordered.design, sequences, compact),
): Scheduled {
  const [{ design }, enforced] = [ordered, sequencesInForce(ordered, contention)];
  const [extension, memories] = [extend(enforced), memoryUse(design)];
  const hazards = contention === true ? memoryHazards(design, enforced) : undefined;
  addHazards(extension, hazards ?? []);
  const { iterations, firings } = commonSpan(design, extension);
  return {
    ...ordered,
    graph: extension.graph,
    iterations,
    firings,
    causes: extension.causes,
    enforced,
    hazards,
    memories,
  };
}

/**
 * The graph that allows exactly the executions of a mapping onto processors. Its size follows that of the orders.
 * Throws if the graph is inconsistent, an actor has no processor, a channel no route, or an order the wrong counts.
 */
export function scheduled(mapping: MappingModel, where: string, settings: ScheduleSettings = {}): Scheduled {
  return encode(orderDesign(designOf(mapping, where), settings.priority), settings);
}

/** The time per iteration of the application: `null` on deadlock, and `undefined` if the budget ends first. */
export function scheduledPeriod(
  { graph, iterations }: Pick<Scheduled, "graph" | "iterations">,
  budget: Budget = Budget.unlimited(),
): Rational | null | undefined {
  const { period } = new PeriodEvaluator(makeExplicit(graph).model).evaluate(budget);
  return period && period.div(iterations);
}
