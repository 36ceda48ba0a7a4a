/** The three variants of the greedy scheduler, and their comparison (Arrestier et al. 2019, section 5). */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import { allLive } from "../hierarchy/live.ts";
import type { Nest } from "../hierarchy/resolve.ts";
import { settle } from "../hierarchy/settle.ts";
import { explicitDag } from "./explicit.ts";
import { greedySchedule, processorNames } from "./greedy.ts";
import { explicitReadiness, virtualReadiness } from "./readiness.ts";
import { deadlocked, type FiringScheduleData } from "./schedule.ts";
import { verifyOnClosedForms, verifyOnEdges } from "./verify.ts";
import { type DagSemantics, requireSmall, storedBy, virtualDag } from "./virtual_dag.ts";

/** The choices of {@link GreedyMethod}. */
export const GREEDY_METHODS = ["explicit", "standard", "relaxed"] as const;

/**
 * Where the greedy scheduler gets its dependencies: from an `"explicit"` DAG that it builds and stores first, or from
 * the closed forms, with subgraphs that are atomic (`"standard"`) or not (`"relaxed"`).
 */
export type GreedyMethod = typeof GREEDY_METHODS[number];

/** What one variant costs and finds. */
export interface VariantCost {
  /** Where the scheduler got its dependencies from. */
  readonly method: GreedyMethod;
  /** The nodes that it stores: firings, forks and joins, or else the actors of the distinct graphs. */
  readonly nodes: number;
  /** The edges or channels that it stores. */
  readonly edges: number;
  /** Measured seconds to build that from the evaluated hierarchy. */
  readonly constructionTime: number;
  /** Measured seconds to schedule, and to find the lower bound. */
  readonly schedulingTime: number;
  /** The length of its schedule; `null` if it has none. */
  readonly makespan: Rational | null;
}

/** The answer to the question of what the variants cost. */
export interface ComparisonData extends Outcome {
  readonly variants: readonly VariantCost[];
}

function semanticsOf(method: GreedyMethod, semantics: DagSemantics): DagSemantics {
  return method === "explicit"
    ? semantics
    : { ...semantics, execution: method === "standard" ? "hierarchical" : method };
}

/** Builds the variant's DAG of a consistent hierarchy, and schedules it. */
export function runVariant(
  top: Nest,
  given: DagSemantics,
  { method, processors }: { readonly method: GreedyMethod; readonly processors: number },
  budget: Budget,
): { schedule: FiringScheduleData; cost: VariantCost } {
  requireSmall(top, "schedule()");
  const [semantics, live, begun] = [semanticsOf(method, given), allLive(top), performance.now()];
  const scope = virtualDag(settle(top));
  const stored = method === "explicit" ? explicitDag(scope.plan.level, semantics) : undefined;
  const built = performance.now();
  const words = `one iteration on equal processors with free communication; ${semantics.execution} execution`;
  const readiness = () => stored ? explicitReadiness(stored) : virtualReadiness(scope, semantics);
  const schedule = live
    ? { ...greedySchedule(scope, readiness, processors, budget), semantics: words }
    : deadlocked(words, processorNames(processors < Infinity ? processors : 0));
  const times = { constructionTime: (built - begun) / 1000, schedulingTime: (performance.now() - built) / 1000 };
  const size = stored ? { nodes: stored.nodes.length, edges: stored.edges.length } : storedBy(scope.plan);
  return { schedule, cost: { method, ...size, ...times, makespan: schedule.makespan } };
}

/** Checks a variant's schedule against the kind of DAG that it did not use. */
export function verifyVariant(top: Nest, given: DagSemantics, method: GreedyMethod, data: FiringScheduleData): void {
  const [settled, semantics] = [settle(top), semanticsOf(method, given)];
  if (method === "explicit") verifyOnClosedForms(data, virtualDag(settled), semantics);
  else verifyOnEdges(data, explicitDag(settled, semantics));
}
