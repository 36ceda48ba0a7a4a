/** The size of the merged graph over a range of throughput constraints, for several choices of buffers. */
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import { sizingProblem } from "../buffers/problem.ts";
import { type BufferPoint, type FrontRange, searchFront, type SizingStatus } from "../buffers/search.ts";
import type { Expanded } from "../expansion/single_rate.ts";
import type { MergeMethod } from "./choices.ts";
import { expandLive, liveTiming } from "./firings.ts";
import { type Merged, mergeFirings } from "./merge.ts";
import { ONE_ITERATION } from "./slack.ts";

/** The choices of buffers that a sweep compares. */
export const SWEEP_BUFFERS = ["unbounded", "fastest", "smallest"] as const;
/** `"fastest"`: the smallest buffers for the best period. `"smallest"`: those for each step's own period. */
export type SweepBuffers = typeof SWEEP_BUFFERS[number];

/** One merge of a sweep. */
export interface SweepPoint {
  /** The choice of buffers. */
  readonly sizing: SweepBuffers;
  /** Where the throughput constraint lies, from 0 for that of the smallest live buffers to 100 for the best. */
  readonly percent: Rational;
  /** The period constraint. */
  readonly period: Rational;
  /** The latency constraint. */
  readonly latency: Rational;
  /** The nodes after merging; `null` if the graph misses the latency constraint before. */
  readonly nodes: number | null;
  /** The critical path after merging, or before if there is no merge. */
  readonly criticalPath: Rational;
}

/** The merges of a sweep. */
export interface SweepData extends Outcome {
  /** `"endless"`: larger buffers raise the throughput for ever, so there is no range to sweep. */
  readonly status: SizingStatus | "endless";
  readonly firings: number | null;
  readonly points: readonly SweepPoint[];
}

/** How to sweep. */
export interface SweepRequest {
  readonly latency?: Rational;
  readonly steps?: number;
  readonly sizing?: readonly SweepBuffers[];
  readonly method?: MergeMethod;
}

/** One point's graph and merge, for the verifier. */
export interface SweepEvidence extends Merged {
  readonly model: GraphModel;
}

function withBuffers(model: GraphModel, { capacities }: Partial<BufferPoint>): GraphModel {
  const channels = model.channels.map((c) => isBuffer(c) ? { ...c, capacity: capacities?.[c.name] } : c);
  return { ...model, channels };
}

/** Merges at equal steps of throughput, from that of the smallest live buffers to the best. */
export function mergeSweep(
  model: GraphModel,
  { latency: asked, steps = 5, sizing = SWEEP_BUFFERS, method = "slack" }: SweepRequest,
  budget: Budget,
): { data: SweepData; evidence: SweepEvidence[] } {
  const problem = sizingProblem(model, {}, "mergeSweep()");
  const [points, evidence]: [SweepPoint[], SweepEvidence[]] = [[], []];
  let complete = true;
  const sized = (period?: FrontRange["period"]) => {
    const found = searchFront(problem, { period, maxPoints: 1 }, budget.part(0.3));
    complete &&= found.complete;
    return found;
  };
  const answer = (status: SweepData["status"]) => {
    const firings = evidence[0]?.data.before?.nodes ?? null;
    const guarantee = status === "live" || !complete ? "heuristic" : "exact";
    return { data: { guarantee, complete, semantics: ONE_ITERATION, status, firings, points } as const, evidence };
  };
  const { status, endless, bestPeriod, points: [slowest] } = sized();
  if (status !== "live" || !slowest) return answer(status === "live" ? "unknown" : status);
  if (endless || bestPeriod!.eq(0)) return answer("endless");
  // The paper's latency constraint is the slowest period, which a pipelined graph can miss before any merge.
  const latency = budget.attempt(() => {
    const tightest = expandLive(withBuffers(model, slowest), "mergeSweep()") as Expanded;
    return asked ?? Rational.max(slowest.period, liveTiming(tightest.model).criticalPath);
  });
  complete &&= latency !== undefined;
  if (!latency) return answer("unknown");
  const [least, most] = [Rational.ONE.div(slowest.period), Rational.ONE.div(bestPeriod!)];
  const last = least.eq(most) ? 0 : steps;
  for (const choice of new Set(sizing)) {
    const fixed = choice === "unbounded" ? {} : choice === "fastest" ? sized("best").points[0] : undefined;
    for (let step = 0; step <= last; step++) {
      const period = Rational.ONE.div(least.add(most.sub(least).mul(step).div(steps)));
      const point = choice === "smallest" ? sized(period).points[0] : fixed;
      const isOver = budget.spent();
      complete &&= !isOver;
      if (!point || isOver) break;
      const bounded = withBuffers(model, point);
      const merged = mergeFirings(bounded, { period, latency }, method, budget);
      const { before, after } = merged.data;
      complete &&= merged.data.complete;
      evidence.push({ ...merged, model: bounded });
      const reached = { nodes: after?.nodes ?? null, criticalPath: (after ?? before)!.criticalPath };
      points.push({ sizing: choice, percent: Rational.of(100 * step, steps), period, latency, ...reached });
    }
  }
  return answer("live");
}
