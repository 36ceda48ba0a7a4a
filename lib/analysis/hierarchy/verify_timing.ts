/**
 * Checks periods and latencies on flat graphs, without the summaries that found them. Hierarchical execution is checked
 * one level at a time, and so at any size. Relaxed execution needs the whole flat graph.
 */
import { confirm, LimitError } from "../../base/errors.ts";
import { Budget } from "../../math/budget.ts";
import { bigSum, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { portsOf } from "../../model/graph_queries.ts";
import { toTime } from "../../model/time.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { requireIteration } from "../consistency/balance.ts";
import { throughput, type ThroughputStatus } from "../throughput/throughput.ts";
import { flattenSettled } from "./flatten.ts";
import type { HierarchyLatencyData } from "./latency.ts";
import { hierarchyLiveness } from "./live.ts";
import { type Nest, perLevel, type Resolved } from "./resolve.ts";
import type { Route } from "./route.ts";
import { settle } from "./settle.ts";
import type { HierarchyThroughputData } from "./throughput.ts";
import type { Execution } from "./timing.ts";
import { verifyLevelVerdicts } from "./verify_levels.ts";

const MOST_REPLAYED = 2_000_000;

function tooLarge(): LimitError {
  return new LimitError(
    "verify(): this result is replayed on the flat graph, which is too large. " +
      'One for { execution: "hierarchical" } is checked level by level.',
  );
}

/** When one iteration of a live flat graph ends, if each firing starts once its tokens and its predecessor have. */
function makespan(flat: GraphModel): Rational {
  const { model } = makeExplicit(flat);
  const { firings } = requireIteration(model, "verify()");
  if (bigSum(firings) > MOST_REPLAYED) throw tooLarge();
  const ports = portsOf(model);
  const queues = model.channels.map(({ tokens }) => ({
    held: tokens,
    head: 0,
    batches: [{ tokens, at: Rational.ZERO }],
  }));
  const states = model.actors.map(() => ({ fired: 0, start: Rational.ZERO }));
  let end = Rational.ZERO;
  for (const ready = model.actors.map((_, a) => a).reverse(); ready.length > 0;) {
    const a = ready.pop()!;
    const [state, { time }, { inputs, outputs }] = [states[a], model.actors[a], ports[a]];
    const before = state.fired;
    for (; state.fired < firings[a]; state.fired++) {
      const phase = state.fired % time.length;
      if (inputs.some((c) => queues[c].held < model.channels[c].consume[phase])) break;
      for (const c of inputs) {
        const queue = queues[c];
        for (let needed = model.channels[c].consume[phase]; needed > 0;) {
          const batch = queue.batches[queue.head];
          const taken = Math.min(needed, batch.tokens);
          state.start = Rational.max(state.start, batch.at);
          [needed, queue.held, batch.tokens] = [needed - taken, queue.held - taken, batch.tokens - taken];
          if (batch.tokens === 0) queue.head++;
        }
      }
      const at = state.start.add(time[phase]);
      end = Rational.max(end, at);
      for (const c of outputs) {
        const tokens = model.channels[c].produce[phase];
        if (tokens > 0) queues[c].batches.push({ tokens, at });
        queues[c].held += tokens;
      }
    }
    if (state.fired > before) { for (const c of outputs) ready.push(model.channels[c].to); }
  }
  confirm(sum(states.map(({ fired }) => fired)) === Number(bigSum(firings)), "the flat graph deadlocks.");
  return end;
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
  const duration = perLevel((level): Rational => makespan(closed(level)));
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
  verifyLevelVerdicts(resolved, { ...data, verdict: status }, answers);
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
  const replayed = makespan(flatFor(resolved, execution));
  confirm(replayed.eq(latency), `one iteration of the flat graph takes ${replayed}.`);
}
