/**
 * Checks periods and latencies on flat graphs, without the summaries that found them. Hierarchical execution is checked
 * one level at a time, and so at any size. Relaxed execution needs the whole flat graph.
 */
import { confirm, LimitError } from "../../base/errors.ts";
import { Budget } from "../../math/budget.ts";
import { bigSum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { toTime } from "../../model/time.ts";
import { requireIteration } from "../consistency/balance.ts";
import { execute, makespan } from "../simulation/trace.ts";
import { throughput, type ThroughputStatus } from "../throughput/throughput.ts";
import type { Execution } from "./choices.ts";
import { flattenSettled } from "./flatten.ts";
import type { HierarchyLatencyData } from "./latency.ts";
import { hierarchyLiveness } from "./live.ts";
import { type Nest, perLevel, type Resolved } from "./resolve.ts";
import type { Route } from "./route.ts";
import { settle } from "./settle.ts";
import type { HierarchyThroughputData } from "./throughput.ts";
import { verifyLevelVerdicts } from "./verify_levels.ts";

const MOST_REPLAYED = 5_000_000;

function tooLarge(): LimitError {
  return new LimitError(
    `verify(): this result is replayed on the flat graph, which is too large to build or has over ${MOST_REPLAYED} firings. ` +
      'One for { execution: "hierarchical" } is checked level by level.',
  );
}

/** When the simulator ends one iteration of a flat graph. */
function simulated(flat: GraphModel): Rational {
  const { firings } = requireIteration(flat, "verify()");
  if (bigSum(firings) > MOST_REPLAYED) throw tooLarge();
  const { trace, deadlock } = execute(flat, firings.map(Number));
  confirm(deadlock === null, "the flat graph deadlocks.");
  return makespan(trace);
}

/** The flat graph that has the hierarchy's times in `execution`. */
function flatFor(resolved: Resolved, execution: Execution): GraphModel {
  if (execution === "relaxed") {
    try {
      return flattenSettled(settle(resolved.top), {});
    } catch (error) {
      throw error instanceof LimitError ? tooLarge() : error;
    }
  }
  const duration = perLevel((level): Rational => simulated(closed(level)));
  const closed = (level: Nest): GraphModel => {
    const { actors, channels } = level.graph;
    const timed = actors.map((actor, a) => {
      const { child } = level.nodes[a];
      if (!child) return actor;
      const concurrency = Math.min(actor.concurrency ?? Infinity, Number(level.firings[a]));
      return { ...actor, time: [toTime(duration(child))], concurrency };
    });
    const nodes = level.nodes.map(({ type, rate }) => ({ type, rate }));
    return flattenSettled({ ...level, graph: { name: level.graph.name, actors: timed, channels }, nodes }, {});
  };
  return closed(settle(resolved.top));
}

function verifyStatus(resolved: Resolved, status: ThroughputStatus, time: Rational | null | undefined): void {
  if (status !== "live") confirm(!time, "only a live hierarchy has times.");
  if (status === "unknown") return;
  const { data, answers } = hierarchyLiveness(resolved, Budget.unlimited());
  verifyLevelVerdicts(resolved, { ...data, status: status }, answers);
}

function verifyRoute({ steps, length, time, iterations }: Route, claimed: Rational): void {
  confirm(time.eq(claimed.mul(iterations || 1)), `the critical route takes ${time}, which does not give ${claimed}.`);
  const listed = Rational.sum(steps.map((step) => step.time));
  confirm(steps.length < length ? listed.le(time) : listed.eq(time), "the route's firings do not add up to its time.");
}

/** Throws unless the flat graph has that period. Of an estimate, which claims no more, it checks the liveness. */
export function verifyPeriod(resolved: Resolved, data: HierarchyThroughputData): void {
  const { status, period, lowerBound, criticalCycle, execution } = data;
  verifyStatus(resolved, status, period);
  if (data.method === "evaluate-schedule-replace" && status === "live") {
    return confirm(data.guarantee === "heuristic" && lowerBound === null, "an estimate may claim no bound.");
  }
  if (!lowerBound) return confirm(!period, "a period needs a lower bound.");
  if (criticalCycle) verifyRoute(criticalCycle, lowerBound);
  const flat = throughput(flatFor(resolved, execution), {}, new Budget(""));
  if (!flat.complete) throw tooLarge();
  const holds = flat.period?.ge(lowerBound) && (!data.complete || flat.period.eq(period ?? -1));
  confirm(holds === true, `the flat graph has period ${flat.period}.`);
}

/** Throws unless one iteration of the flat graph takes that long. */
export function verifyLatency(
  resolved: Resolved,
  { status, latency, criticalPath, execution }: HierarchyLatencyData,
): void {
  verifyStatus(resolved, status, latency);
  if (status !== "live") return;
  confirm(!!latency && !!criticalPath, "a live hierarchy has a latency and a critical path.");
  verifyRoute(criticalPath, latency);
  const replayed = simulated(flatFor(resolved, execution));
  confirm(replayed.eq(latency), `one iteration of the flat graph takes ${replayed}.`);
}
