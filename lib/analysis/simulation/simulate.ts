/** Self-timed execution, also known as the as-soon-as-possible schedule: its transient and its periodic phase. */
import type { Outcome } from "../../base/outcome.ts";
import { listOf } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { balance } from "../consistency/balance.ts";
import type { CriticalCycle } from "../throughput/critical_cycle.ts";
import { SELF_TIMED } from "../throughput/throughput.ts";
import { firingsBefore, pacedActors } from "./horizon.ts";
import type { Program } from "./program.ts";
import { findRegime, firingsFor, type Regime } from "./regime.ts";
import { execute, makespan, type Trace, traceCapacity, wholeProgram } from "./trace.ts";

/** The stretch of an execution that repeats for ever. */
export interface PeriodicPhase {
  /** When the transient is over. */
  readonly start: Rational;
  /** After how long it repeats. */
  readonly duration: Rational;
  /** How many iterations it holds. */
  readonly iterations: number;
}

/** How long to simulate. With neither option: through the transient and two periodic phases. */
export interface Extent {
  readonly iterations?: number;
  readonly until?: Rational;
}

/** A finite self-timed execution. */
export interface SimulationData extends Outcome {
  readonly trace: Trace;
  /** The most firings that each actor was allowed. */
  readonly allowed: readonly number[];
  readonly makespan: Rational;
  /** `null` on deadlock or inconsistency, and `undefined` if the periodic phase was not reached. */
  readonly period: Rational | null | undefined;
  readonly periodicPhase: PeriodicPhase | null;
  /** The cycle on which the graph deadlocks within the trace. */
  readonly deadlock: CriticalCycle | null;
  /** The actors that run faster than the period, so that channels behind them may fill without bound. */
  readonly runaways: readonly string[];
}

/** The periodic phase is sought for this many firings, or for a few times as many as were asked for. */
const [SEARCHED, SEARCHED_ON_THE_SIDE] = [4e6, 5e4];

/** A default run is lengthened to show whole periodic phases only up to this many firings. */
const SHOWN = 5000;

/** The rounds that a graph without an iteration runs by default. */
const ROUNDS = 10;

/** Enough iterations for every actor to show two periods, if possible within the same stretch of time. */
function iterationsToShow(regime: Regime, program: Program, perIteration: readonly number[], budget: Budget): number {
  const covering = (firings: readonly number[], counts: (actor: number) => boolean) =>
    firings.reduce(
      (most, n, a) => counts(a) ? Math.max(most, Math.ceil((n - program.initial[a]) / perIteration[a])) : most,
      0,
    );
  const least = covering(regime.from, () => true) + 2 * regime.iterations;
  const mostIterations = Math.floor(SHOWN / Math.max(1, sum(perIteration)));
  if (least >= mostIterations) return least;
  const tick = regime.start + 2n * regime.duration;
  const { firings } = firingsBefore(program, perIteration, { tick, mostIterations }, budget);
  return Math.max(least, covering(firings, (a) => regime.shifts[a] === regime.duration));
}

function warningsFor({ actors }: GraphModel, program: Program, consistent: boolean, timed: boolean): string[] {
  const warnings = consistent ? [] : [
    "The graph is inconsistent, so an iteration here is one cycle of phases of every actor. consistency() says why.",
  ];
  const paced = timed ? pacedActors(program) : undefined;
  const free = actors.filter((_, a) => paced?.[a] === 0).map(({ name }) => name);
  if (free.length === 0) return warnings;
  return [...warnings, `Nothing paces ${listOf(free)}, so only the iterations that the other actors need are run.`];
}

/** Executes the graph for the given extent, and finds its periodic phase. See `execute` for the trace alone. */
export function simulate(model: GraphModel, extent: Extent = {}, budget: Budget = Budget.unlimited()): SimulationData {
  const solved = balance(model);
  const consistent = "iteration" in solved;
  const perIteration = model.actors.map(({ time }, a) =>
    consistent ? Math.min(Number(solved.iteration.firings[a]), 2 ** 53) : time.length
  );
  const program = wholeProgram(makeExplicit(model).model);
  const scale = graphTickScale(model);
  const open = extent.iterations === undefined && extent.until === undefined;
  const horizon = extent.until && firingsBefore(program, perIteration, {
    tick: extent.until.mul(scale).ceil(),
    mostIterations: extent.iterations ?? Infinity,
  }, budget.part(0.4));
  const asked = horizon?.firings ?? firingsFor(program, perIteration, extent.iterations ?? 0);

  const searched = Math.min(traceCapacity(budget), open ? SEARCHED : SEARCHED_ON_THE_SIDE + 4 * sum(asked));
  const found = consistent ? findRegime(program, perIteration, searched, budget.part(0.6)) : undefined;
  const regime = found?.regime;
  const shown = (): number => {
    if (regime) return iterationsToShow(regime, program, perIteration, budget);
    if (!found || found.deadlocked) return found ? found.iterations + 1 : ROUNDS;
    return Math.max(Math.min(1, SEARCHED / 4 / sum(perIteration)), Math.min(found.iterations, ROUNDS));
  };
  const allowed = open ? firingsFor(program, perIteration, shown()).map(Math.ceil) : asked;
  const { trace, complete, deadlock } = execute(model, allowed, budget);

  const periodicPhase = regime
    ? {
      start: Rational.of(regime.start, scale),
      duration: Rational.of(regime.duration, scale),
      iterations: regime.iterations,
    }
    : null;
  const stops = !found || found.deadlocked || deadlock !== null;
  return {
    guarantee: "exact",
    complete: complete && (horizon?.complete ?? true) && (!open || stops || regime !== undefined),
    semantics: SELF_TIMED,
    warnings: warningsFor(model, program, consistent, extent.until !== undefined && extent.iterations === undefined),
    trace,
    allowed,
    makespan: makespan(trace),
    period: stops ? null : periodicPhase?.duration.div(periodicPhase.iterations),
    periodicPhase,
    deadlock,
    runaways: model.actors.filter((_, a) => regime && regime.shifts[a] < regime.duration).map(({ name }) => name),
  };
}
