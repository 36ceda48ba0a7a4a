/** The steps before counting memory: settle the period, and size the buffers that have no capacity. */
import { listOf } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { balance } from "../consistency/balance.ts";
import { describeConflict } from "../consistency/consistency.ts";
import { isLive } from "../liveness/liveness.ts";
import { liveCapacities, type TokenData } from "../marking/marking.ts";
import { periodicSchedule } from "../periodic/periodic.ts";
import { throughput } from "../throughput/throughput.ts";
import type { Prepared } from "./prepared.ts";

/** The look for a deadlock in given capacities must not outlast packing. The recheck finds what it misses. */
const GLANCE_SECONDS = 0.5;

const UNSIZED = "no capacities were found for its buffers within the limits";

function onePeriodic(graph: GraphModel, budget: Budget): Rational | null | undefined {
  return periodicSchedule(graph, graph.actors.map(() => 1), budget).period;
}

function blocked(graph: GraphModel, obstacle: string, isProven: boolean): Prepared {
  return { graph, sized: {}, obstacle, complete: isProven, warnings: [] };
}

function fromSizing(
  graph: GraphModel,
  { capacities, starvedCycle, complete }: TokenData,
  warnings: string[] = [],
): Prepared {
  if (starvedCycle) {
    return blocked(graph, `it deadlocks on ${listOf(starvedCycle.channels, 4)}, whatever the open capacities`, true);
  }
  if (!capacities) return blocked(graph, UNSIZED, false);
  const channels = graph.channels.map((channel) =>
    Object.hasOwn(capacities, channel.name) ? { ...channel, capacity: capacities[channel.name] } : channel
  );
  const hurried = complete
    ? []
    : ["The buffers may be far too large, since sizing them reached a limit. Raise timeLimit."];
  return { graph: { ...graph, channels }, sized: capacities, complete, warnings: [...warnings, ...hurried] };
}

function unguaranteed(period: Rational, least: Rational | null): string {
  const why = least ? `the best one-periodic schedule has period ${least}` : "the graph has no one-periodic schedule";
  return `The period ${period} is not guaranteed, since ${why}. See whether the recheck keeps it.`;
}

/** Capacities that the user gave stand even if they are too small, but not in silence. */
function alreadyBounded(graph: GraphModel, period: Rational | undefined, budget: Budget): Prepared {
  const warnings: string[] = [];
  const glance = new Budget("", { timeLimit: Math.min(GLANCE_SECONDS, budget.remaining) });
  if (isLive(graph, glance, "execution") === false) {
    warnings.push(`With its capacities, ${graph.name} deadlocks before any buffer is cut. See liveness().`);
  } else if (period) {
    const least = onePeriodic(graph, budget.part(0.5));
    if (least === null || least?.gt(period)) warnings.push(unguaranteed(period, least));
  }
  return { graph, sized: {}, complete: true, warnings };
}

function bound(graph: GraphModel, period: Rational | undefined, budget: Budget): Prepared {
  const channels = graph.channels.filter((c) => isBuffer(c) && c.capacity === undefined).map(({ name }) => name);
  if (channels.length === 0) return alreadyBounded(graph, period, budget);
  const size = (period?: Rational): TokenData => liveCapacities(graph, { channels, period, unit: "bytes" }, budget);
  const sizing = budget.attempt(() => size(period));
  if (!sizing) return blocked(graph, UNSIZED, false);
  if (!period || sizing.status !== "infeasible") return fromSizing(graph, sizing);
  const { lowerBound } = throughput(graph, {}, budget.part(0.3));
  if (lowerBound?.gt(period)) {
    return blocked(graph, `its period is at least ${lowerBound} whatever the open capacities, not ${period}`, true);
  }
  return fromSizing(graph, size(sizing.bestPeriod ?? undefined), [unguaranteed(period, sizing.bestPeriod)]);
}

/** Keeps the graph's own one-periodic period. Where nothing limits that yet, it keeps that of the smallest buffers. */
function boundKeeping(graph: GraphModel, budget: Budget): { prepared: Prepared; period?: Rational } {
  const own = onePeriodic(graph, budget.part(0.3));
  if (own?.gt(0)) return { prepared: bound(graph, own, budget), period: own };
  const prepared = bound(graph, undefined, budget);
  const period = prepared.obstacle ? undefined : onePeriodic(prepared.graph, budget);
  if (period?.gt(0)) return { prepared, period };
  const warning = "No one-periodic schedule with a period above 0 was found, so only liveness is kept. Give a period.";
  return { prepared: { ...prepared, warnings: [...prepared.warnings, ...prepared.obstacle ? [] : [warning]] } };
}

/** The mapping's graph with a capacity on every buffer, for the period `wish`, the mapping's own, or liveness. */
export function prepare(mapping: MappingModel, wish: Rational | "keep" | undefined, budget: Budget): Prepared {
  const { graph } = mapping;
  const solved = balance(graph);
  if ("conflict" in solved) {
    const { channels } = describeConflict(graph, solved.conflict);
    return blocked(graph, `the rates of ${listOf(channels, 4)} are inconsistent, so no buffers are large enough`, true);
  }
  const given = wish ?? (mapping.period && Rational.from(mapping.period));
  const { prepared, period } = given === "keep"
    ? boundKeeping(graph, budget)
    : { prepared: bound(graph, given, budget), period: given };
  return period ? { ...prepared, pace: { period, cycles: solved.iteration.cycles } } : prepared;
}
