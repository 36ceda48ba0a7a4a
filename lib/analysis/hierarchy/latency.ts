/** The latency of a hierarchy: how long its first iteration takes on unlimited processors (Deroui 2019, chapter 5). */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import type { Rational } from "../../math/rational.ts";
import { requireIteration } from "../consistency/balance.ts";
import type { ThroughputStatus } from "../throughput/throughput.ts";
import type { Execution } from "./choices.ts";
import { flattenSettled } from "./flatten.ts";
import { statusOf } from "./live.ts";
import type { Nest, Resolved } from "./resolve.ts";
import { type Route, unfold } from "./route.ts";
import { settle } from "./settle.ts";
import { EXECUTION_SEMANTICS, Timing } from "./timing.ts";

/** `"levels"` is H-CPM for relaxed and H-SE for hierarchical execution. `"flat"` is Flat-CPM. All are exact. */
export const LATENCY_METHODS = ["levels", "flat"] as const;

/** The answer to the latency question. */
export interface HierarchyLatencyData extends Outcome {
  readonly status: ThroughputStatus;
  /** `null` on deadlock or inconsistency, and `undefined` if the budget ended first. */
  readonly latency: Rational | null | undefined;
  readonly execution: Execution;
  readonly method: typeof LATENCY_METHODS[number];
  readonly criticalPath: Route | null;
}

/** The flattened graph as a hierarchy of one level. */
function flatLevel(top: Nest, execution: Execution): Nest {
  const graph = flattenSettled(top, { execution });
  return {
    ...top,
    graph,
    nodes: graph.actors.map(({ role, time }) => ({ type: role && time[0] === 0 ? "replay" : "actor", rate: 0 })),
    delays: [],
    firings: requireIteration(graph, "latency()").firings,
  };
}

/** The longest path through one iteration, from the initial tokens. */
export function hierarchyLatency(
  resolved: Resolved,
  { execution = "relaxed", method = "levels" }: Partial<Pick<HierarchyLatencyData, "execution" | "method">>,
  budget: Budget,
): HierarchyLatencyData {
  const status = statusOf(resolved, budget);
  const complete = status !== "unknown";
  const known = {
    guarantee: complete ? "exact" : "bound",
    complete,
    semantics: EXECUTION_SEMANTICS[execution],
    warnings: resolved.warnings,
    status,
    execution,
    method,
  } as const;
  if (status !== "live") return { ...known, latency: complete ? null : undefined, criticalPath: null };
  const top = method === "flat" ? flatLevel(settle(resolved.top), execution) : settle(resolved.top);
  const timing = new Timing(top, "latency()");
  const { time, path } = execution === "relaxed" ? timing.relaxedLatency() : timing.duration(top);
  return { ...known, latency: time, criticalPath: unfold(path!, timing.scale) };
}
