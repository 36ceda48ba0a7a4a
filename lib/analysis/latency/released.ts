/** The schemes in which everything is self-timed, and only the times of the releases differ. */
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { toTime } from "../../model/time.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { findRegime } from "../simulation/regime.ts";
import { execute, type Trace, traceCapacity, wholeProgram } from "../simulation/trace.ts";
import { forced, responseChains, worstChains } from "./front.ts";
import type { Hold } from "./hold.ts";
import { constrained, extended } from "./latency_graph.ts";
import { ROUNDS, type Run } from "./staged.ts";

/** The periodic phase is sought for this many firings. */
const SEARCHED = 4e6;

/** A latency graph, maybe with further actors, and their firings per iteration. */
interface Driven {
  readonly model: GraphModel;
  readonly firings: readonly number[];
}

/** Adds a clock that fires `src` at the `times`, and then repeats the gaps before the last `repeating` of them. */
function clocked({ model, firings }: Driven, src: number, times: readonly Rational[], repeating: number): Driven {
  const gaps = times.map((time, k) => toTime(time.sub(times[k - 1] ?? 0)));
  const clock = { name: "clock", initialTime: gaps.slice(0, -repeating), time: gaps.slice(-repeating), concurrency: 1 };
  const { actors, channels } = extended(model, "clock", [clock], [{ from: model.actors.length, to: src }]);
  const ticking = { ...channels[channels.length - 1], initialProduce: clock.initialTime.map(() => 1) };
  return { model: { ...model, actors, channels: channels.with(-1, ticking) }, firings: [...firings, 1] };
}

/** The firings of the latency graph's actors up to the completion of `releases`. */
function traceFor(
  { dst, held }: Hold,
  { model, firings }: Driven,
  releases: number,
  budget: Budget,
): Trace | undefined {
  const rounds = releases + Number(held[dst]);
  const { trace, complete } = execute(model, firings.map((count) => count * rounds), budget);
  if (complete) return { ...trace, starts: trace.starts.slice(0, dst + 1), ends: trace.ends.slice(0, dst + 1) };
}

/** The execution through its transient and two periodic phases, whose length is a multiple of `block` iterations. */
function steadyRun(hold: Hold, driven: Driven, block: number, budget: Budget) {
  const program = wholeProgram(makeExplicit(driven.model).model);
  const most = Math.min(SEARCHED, traceCapacity(budget));
  const { regime, iterations } = findRegime(program, driven.firings.map((count) => count * block), most, budget);
  const trace = regime && traceFor(hold, driven, Math.max(ROUNDS, iterations * block + 1), budget);
  return trace && { trace, regime, period: Rational.of(regime.duration, trace.scale).div(regime.iterations * block) };
}

function plain({ model, firings }: Hold): Driven {
  return { model, firings: firings.map(Number) };
}

/** Self-timed execution, in which `src` fires just when the source begins an iteration. */
export function onDemand(hold: Hold, budget: Budget): Run | undefined {
  const { src, from, to } = hold;
  const run = steadyRun(hold, plain(hold), 1, budget);
  if (!run) return undefined;
  const { trace: { starts, ends, scale }, regime: { shifts }, period } = run;
  const step = Number(hold.firings[from]);
  const releases = Array.from({ length: starts[src].length }, (_, k) => BigInt(starts[from][k * step]));
  const trace = { scale, starts: starts.with(src, releases), ends: ends.with(src, releases) };
  return { trace, period, unbounded: shifts[from] < shifts[to] };
}

/** The paper's `optimizeThroughputLatency`: each release comes `minimal` before its completion in self-timed execution. */
export function aimed(hold: Hold, minimal: Rational, period: Rational | undefined, budget: Budget): Run | undefined {
  const { src, dst, to } = hold;
  const model = period ? constrained(hold, period, budget) : hold.model;
  if (!model) return undefined;
  const free = { model, firings: model.actors.map((_, a) => Number(hold.firings[a] ?? hold.firings[to])) };
  const first = steadyRun(hold, free, 1, budget);
  if (!first) return undefined;
  const [{ trace, regime }, offset] = [first, Number(hold.held[dst])];
  const length = Math.max(0, regime.from[dst] - offset) + 1 + regime.iterations;
  const times = Array.from({ length }, (_, k) => Rational.of(trace.ends[dst][k + offset], trace.scale).sub(minimal));
  return steadyRun(hold, clocked(free, src, times, regime.iterations), regime.iterations, budget);
}

/** A release every `period`, from the earliest time at which what runs ahead of the source can delay no completion. */
export function periodic(hold: Hold, period: Rational, budget: Budget): Run | undefined {
  const where = "latencySchedule()";
  const response = responseChains(hold, where, budget)(period);
  const unhindered = worstChains(hold.model, hold.dst, where, budget)(period);
  if (!response || !unhindered) return undefined;
  const completion = forced(unhindered, period).add(period.mul(hold.held[hold.dst]!));
  const first = Rational.max(0, completion.sub(forced(response, period)));
  const driven = clocked(plain(hold), hold.src, [first, first.add(period)], 1);
  const trace = traceFor(hold, driven, Number(response.lag) + ROUNDS, budget);
  return trace && { trace, period };
}
