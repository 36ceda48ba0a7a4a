/** Finite self-timed executions, with the times of all their firings. */
import { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { type CriticalCycle, describeCycle } from "../throughput/critical_cycle.ts";
import { stuckCycle } from "../throughput/firing_cycle.ts";
import { endlessWait } from "./deadlock.ts";
import { compile, type Program } from "./program.ts";
import { Simulator } from "./simulator.ts";

/** Times in ticks: doubles if all of a trace's are safe, and otherwise `bigint`s. */
export type Ticks = Float64Array | readonly bigint[];

/** When firings run: `starts[a][n]` is that of firing n of the actor at position a. Initial phases come first. */
export interface Trace {
  /** Ticks per time unit. */
  readonly scale: bigint;
  readonly starts: readonly Ticks[];
  readonly ends: readonly Ticks[];
}

/** One run of one phase of an actor. */
export interface Firing {
  /** The actor's name. */
  readonly actor: string;
  /** Which of the actor's firings it is, from 0. */
  readonly firing: number;
  /** The cyclic phase, from 0. Initial phases count up to -1. */
  readonly phase: number;
  /** When it takes its input tokens and claims space for its output. */
  readonly start: Rational;
  /** When it delivers its output and frees the space of its input. */
  readonly end: Rational;
}

/** The answer of {@link execute}. */
export interface Execution {
  readonly trace: Trace;
  /** False if the budget ended first. The trace is then a correct beginning. */
  readonly complete: boolean;
  /** The cycle on which some actors stopped for good, if they did. */
  readonly deadlock: CriticalCycle | null;
}

/** What a firing costs in the simulator's rings and in the trace, with room for what is derived from that. */
const BYTES_PER_FIRING = 100;

/** The simulator runs about this many firings between looks at the budget. */
export const FIRINGS_PER_STEP = 250_000;

/** The most firings that a trace may have within the budget. */
export function traceCapacity(budget: Budget): number {
  return Math.min(2e8, budget.bytes / BYTES_PER_FIRING);
}

/** The program for all of an explicit graph. */
export function wholeProgram(model: GraphModel): Program {
  const part = { actors: Int32Array.from(model.actors.keys()), channels: Int32Array.from(model.channels.keys()) };
  return compile(model, part, graphTickScale(model), (c) => model.channels[c].tokens);
}

/** Advances to `targets` in steps that the budget can interrupt. False if it does. */
export function advanceWithin(simulator: Simulator, targets: ArrayLike<number>, budget: Budget): boolean {
  const from = simulator.fired.slice();
  const work = sum(targets) - sum(from);
  const steps = Math.ceil(work / Math.max(FIRINGS_PER_STEP, from.length));
  for (let step = 1; step < steps; step++) {
    if (budget.spent()) return false;
    simulator.advance(from.map((count, a) => count + Math.floor((targets[a] - count) * (step / steps))));
  }
  if (budget.tick(work + 100)) return false;
  simulator.advance(targets);
  return true;
}

function traceOf(simulator: Simulator, scale: bigint): Trace {
  const collect = (timeOf: (actor: number, firing: number) => number | bigint): Ticks[] => {
    const pool = new Float64Array(simulator.huge ? 0 : sum(simulator.fired));
    let used = 0;
    return Array.from(simulator.fired, (length, a) => {
      if (simulator.huge) return Array.from({ length }, (_, n) => BigInt(timeOf(a, n)));
      for (let n = 0; n < length; n++) pool[used++] = timeOf(a, n) as number;
      return pool.subarray(used - length, used);
    });
  };
  return { scale, starts: collect((a, n) => simulator.start(a, n)), ends: collect((a, n) => simulator.end(a, n)) };
}

/**
 * Executes any graph self-timed from time 0, letting the actor at position a fire at most `firings[a]` times, initial
 * phases included. Each firing starts when it would in an endless execution. Linear in the firings and their ports.
 */
export function execute(model: GraphModel, firings: ArrayLike<number>, budget: Budget = Budget.unlimited()): Execution {
  const explicit = makeExplicit(model);
  const simulator = new Simulator(wholeProgram(explicit.model));
  simulator.record();
  const share = Math.min(1, traceCapacity(budget) / sum(firings));
  const reached = advanceWithin(simulator, Float64Array.from(firings, (count) => Math.ceil(count * share)), budget);
  const waits = endlessWait(simulator);
  return {
    trace: traceOf(simulator, graphTickScale(model)),
    complete: reached && share === 1,
    deadlock: waits ? describeCycle(explicit, stuckCycle(simulator.program, waits)) : null,
  };
}

/** The number of firings of a trace. */
export function firingCount({ starts }: Trace): number {
  return starts.reduce((total, own) => total + own.length, 0);
}

/** When the last firing of a trace ends. */
export function makespan({ ends, scale }: Trace): Rational {
  let latest: number | bigint = 0;
  for (const own of ends) for (const end of own) if (end > latest) latest = end;
  return Rational.of(latest, scale);
}

/** The firings of a trace by rising start, and then in the order of their actors. */
export function firingsOf({ actors }: GraphModel, { starts, ends, scale }: Trace): Firing[] {
  const all = actors.flatMap((_, a) =>
    Array.from(starts[a] as ArrayLike<number | bigint>, (tick, n) => ({ a, n, tick }))
  );
  all.sort((x, y) => x.tick < y.tick ? -1 : x.tick > y.tick ? 1 : 0);
  return all.map(({ a, n, tick }) => {
    const cyclic = n - (actors[a].initialTime?.length ?? 0);
    const phase = cyclic < 0 ? cyclic : cyclic % actors[a].time.length;
    return {
      actor: actors[a].name,
      firing: n,
      phase,
      start: Rational.of(tick, scale),
      end: Rational.of(ends[a][n], scale),
    };
  });
}
