/** Executions of a latency graph by each scheme, with their latency and their period. */
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { requireClass } from "../../model/graph_queries.ts";
import type { Trace } from "../simulation/trace.ts";
import { throughput } from "../throughput/throughput.ts";
import { PERIODIC_SOURCE } from "./front.ts";
import { CUT_SHORT, type Hold, holdSource, type LatencyOutcome, type Opening } from "./hold.ts";
import type { Ends } from "./latency_graph.ts";
import { respond } from "./minimal.ts";
import { aimed, onDemand, periodic } from "./released.ts";
import { parallelStages, randomOrders, type Run, serialStages } from "./staged.ts";

/** The ways to run a graph for latency. */
export const LATENCY_METHODS = [
  "periodic",
  "heuristic",
  "self-timed",
  "unlimited-processors",
  "four-phase",
  "single-processor",
  "random-order",
] as const;
/** A way to run a graph for latency; `latencySchedule()` describes each. */
export type LatencyMethod = typeof LATENCY_METHODS[number];

const SEMANTICS: Record<LatencyMethod, string> = {
  "periodic": PERIODIC_SOURCE,
  "heuristic": "each release comes the minimal latency before its self-timed completion, on unlimited processors",
  "self-timed": "self-timed on unlimited processors; a release is when the source begins an iteration",
  "unlimited-processors": "each release waits until all firings have ended, on unlimited processors",
  "four-phase": "after a release only the needed firings run, and then all others, on unlimited processors",
  "single-processor": "after a release only the needed firings run, and then all others, on one processor",
  "random-order": "one iteration in a random order, repeated on one processor",
};

/** Which schedule is wanted. */
export interface ScheduleRequest {
  readonly method: LatencyMethod;
  readonly period?: Rational;
  readonly tries?: number;
  readonly seed?: number;
}

/** One release of the source, and its completion by the destination. */
export interface LatencyResponse {
  /** When the source may begin its iteration. */
  readonly release: Rational;
  /** When the destination ends the corresponding one. */
  readonly completion: Rational;
  /** The time between the two. */
  readonly latency: Rational;
}

/** An execution with its latency. */
export interface LatencyScheduleData extends LatencyOutcome {
  readonly method: LatencyMethod;
  /** The worst over the endless execution. `null` if there is none or it grows for ever, `undefined` if unknown. */
  readonly latency: Rational | null | undefined;
  readonly period: Rational | null | undefined;
  /** The least latency of any execution. */
  readonly bestLatency: Rational | null;
  /** The least period of any execution. */
  readonly bestPeriod: Rational | null;
  /** The period that was asked for. */
  readonly target: Rational | null;
  readonly responses: readonly LatencyResponse[];
  readonly order: string | null;
  /** By actor of the latency graph. */
  readonly trace: Trace | null;
}

function run(hold: Hold, request: ScheduleRequest, minimal: Rational, best: Rational, budget: Budget): Run | undefined {
  const { method, period, tries = 100, seed = 1 } = request;
  switch (method) {
    case "periodic":
      return periodic(hold, Rational.max(period ?? best, best), budget);
    case "heuristic":
      return aimed(hold, minimal, period, budget);
    case "self-timed":
      return onDemand(hold, budget);
    case "single-processor":
      return serialStages(hold, budget);
    case "random-order":
      return randomOrders(hold, tries, seed, budget);
    default:
      return parallelStages(hold, method === "four-phase", budget);
  }
}

function responsesOf({ src, dst, held }: Hold, { ends, scale }: Trace): LatencyResponse[] {
  const offset = Number(held[dst]);
  return Array.from({ length: ends[dst].length - offset }, (_, k) => {
    const [release, completion] = [Rational.of(ends[src][k], scale), Rational.of(ends[dst][k + offset], scale)];
    return { release, completion, latency: completion.sub(release) };
  });
}

/** Runs the graph by one scheme, until its worst latency is certain. */
export function latencySchedule(
  model: GraphModel,
  ends: Ends,
  request: ScheduleRequest,
  budget: Budget,
): { data: LatencyScheduleData } & Opening {
  const { method } = request;
  requireClass(model, "csdf", "latencySchedule()", "latency() takes such graphs.");
  const opening = holdSource(model, ends, SEMANTICS[method], "latencySchedule()", budget);
  const { outcome, hold } = opening;
  const bestLatency = (hold && respond(hold, budget).latency) ?? null;
  const fastest = hold && throughput(model, {}, budget);
  const bestPeriod = fastest?.complete ? fastest.period! : null;
  const known = { ...outcome, method, bestLatency, bestPeriod, target: request.period ?? null };
  const found = hold && bestLatency && bestPeriod && run(hold, request, bestLatency, bestPeriod, budget);
  if (!found) {
    const none = hold || !outcome.complete ? undefined : null;
    const nothing = { latency: none, period: none, responses: [], order: null, trace: null };
    return { ...opening, data: { ...known, ...hold && CUT_SHORT, ...nothing } };
  }
  const responses = responsesOf(hold, found.trace);
  const data: LatencyScheduleData = {
    ...known,
    guarantee: method === "heuristic" || method === "random-order" ? "heuristic" : "exact",
    complete: !found.cutShort,
    latency: found.unbounded
      ? null
      : responses.reduce((most, { latency }) => Rational.max(most, latency), Rational.ZERO),
    period: found.period,
    responses,
    order: found.order ?? null,
    trace: found.trace,
  };
  return { ...opening, data };
}
