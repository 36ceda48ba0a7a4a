/** The parallelism graph of Tang et al. (2017): for how long each two actors run side by side, self-timed. */
import { LimitError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { minimalBuffers } from "../buffers/front.ts";
import { requireIteration } from "../consistency/balance.ts";
import { findRegime } from "../simulation/regime.ts";
import { execute, type Execution, makespan, type Trace, traceCapacity, wholeProgram } from "../simulation/trace.ts";
import type { BufferRule } from "./choices.ts";
import { rateOptimal } from "./steady.ts";

/** The parallelism graph. */
export interface ParallelismData extends Outcome {
  /** The graph that was executed: no actor overlaps itself, and buffers are finite. */
  readonly executed: GraphModel;
  readonly deadlocked: boolean;
  /** The stretch over which overlaps are counted: one periodic phase, if `complete`. */
  readonly start: Rational;
  readonly duration: Rational;
  readonly iterations: number;
  /** The time per step of `overlap`. */
  readonly unit: Rational;
  /** At `a * actors + b`, the steps for which both run. On the diagonal, those for which the actor runs. */
  readonly overlap: Float64Array;
}

/** The most actors of a parallelism graph, which is a full matrix. */
export const MOST_ACTORS = 2000;

const MOST_FIRINGS = 8e6;

/** The most firings that stand in for a periodic phase. Folding them comes after the budget, so they must be few. */
const MOST_STAND_INS = 200_000;

/** A stretch in which an actor runs, in steps from the start of the phase. */
interface Busy {
  readonly actor: number;
  readonly start: number;
  readonly end: number;
}

/** Sweeps the stretches by their start. The work is their number times that of the actors that run at once. */
function overlaps(actors: number, stretches: Busy[]): Float64Array {
  const overlap = new Float64Array(actors * actors);
  let open: Busy[] = [];
  for (const stretch of stretches.sort((x, y) => x.start - y.start)) {
    const { actor, start, end } = stretch;
    open = open.filter((other) => other.end > start);
    for (const other of open) {
      overlap[actor * actors + other.actor] = overlap[other.actor * actors + actor] += Math.min(end, other.end) - start;
    }
    overlap[actor * actors + actor] += end - start;
    open.push(stretch);
  }
  return overlap;
}

/** The firings from `from[a]` up to `to[a]`, folded onto a circle of `length` ticks that begins at `origin`. */
function folded(
  { starts, ends }: Trace,
  [from, to]: readonly (readonly number[])[],
  origin: bigint,
  length: bigint,
  step: bigint,
): Busy[] {
  const [stretches, circle] = [[] as Busy[], Number(length / step)];
  starts.forEach((own, actor) => {
    for (let n = from[actor]; n < Math.min(to[actor], own.length) && length > 0n; n++) {
      const start = Number(((BigInt(own[n]) - origin) % length + length) % length / step);
      const end = start + Number((BigInt(ends[actor][n]) - BigInt(own[n])) / step);
      if (end > start) stretches.push({ actor, start, end: Math.min(end, circle) });
      if (end > circle) stretches.push({ actor, start: 0, end: end - circle });
    }
  });
  return stretches;
}

/** An execution of a live graph that holds `firings`, and so also the later firings of others that those wait for. */
function through(model: GraphModel, firings: readonly number[], perIteration: readonly number[]): Execution {
  for (let spare = 1;; spare *= 2) {
    const run = execute(model, firings.map((count, a) => count + spare * perIteration[a]));
    if (!run.complete || run.trace.starts.every(({ length }, a) => length >= firings[a])) return run;
  }
}

function executable(model: GraphModel, rule: BufferRule, where: string, budget: Budget): GraphModel {
  if (model.actors.length > MOST_ACTORS) {
    throw new LimitError(
      `${where}: ${
        show(model.name)
      } has ${model.actors.length} actors, and a parallelism graph at most ${MOST_ACTORS}. ` +
        'Map it with findMapping({ method: "load-balancing" }) or "heft".',
    );
  }
  requireIteration(model, where);
  const serial = { ...model, actors: model.actors.map((actor) => ({ ...actor, concurrency: 1 })) };
  const point = rule === "minimal"
    ? minimalBuffers(serial, { existing: "limit" }, budget.part(0.5)).points[0]
    : undefined;
  const capacities = new Map(Object.entries(point?.capacities ?? {}));
  const channels = serial.channels.map((c) => capacities.has(c.name) ? { ...c, capacity: capacities.get(c.name) } : c);
  return rateOptimal({ ...serial, channels }, where, budget.part(0.5));
}

/** The overlaps in one periodic phase. If that is not reached, they are those of the first iterations. */
export function parallelism(model: GraphModel, rule: BufferRule, where: string, budget: Budget): ParallelismData {
  const executed = executable(model, rule, where, budget);
  const perIteration = requireIteration(executed, where).firings.map(Number);
  const program = wholeProgram(makeExplicit(executed).model);
  const { regime, deadlocked = false } = findRegime(
    program,
    perIteration,
    Math.min(MOST_FIRINGS, traceCapacity(budget)),
    budget.part(0.7),
  );
  const iterations = regime?.iterations ?? (deadlocked ? 0 : 4);
  const from = regime?.from ?? perIteration.map(() => 0);
  const share = regime ? 1 : Math.min(1, MOST_STAND_INS / (iterations * sum(perIteration)));
  const to = from.map((first, a) => first + Math.ceil(share * iterations * perIteration[a]));
  const { trace, complete } = regime ? through(executed, to, perIteration) : execute(executed, to, budget);
  const length = regime?.duration ?? makespan(trace).mul(trace.scale).num;
  const step = (length >> 52n) + 1n;
  const exact = complete && (regime !== undefined || deadlocked);
  const [rough, rounded] = [
    "The periodic phase was not reached, so the first iterations stand in for it.",
    "Times are rounded to 52 bits.",
  ];
  return {
    guarantee: exact && step === 1n ? "exact" : "heuristic",
    complete: exact,
    semantics: `self-timed; no actor overlaps itself; buffers by the rule ${show(rule)}`,
    warnings: [...exact ? [] : [rough], ...step > 1n ? [rounded] : []],
    executed,
    deadlocked,
    start: Rational.of(regime?.start ?? 0n, trace.scale),
    duration: Rational.of(length, trace.scale),
    iterations,
    unit: Rational.of(step, trace.scale),
    overlap: overlaps(model.actors.length, folded(trace, [from, to], regime?.start ?? 0n, length, step)),
  };
}

/** The time for which two actors run side by side, or for which one runs. */
export function overlapOf({ overlap, unit, executed }: ParallelismData, a: number, b: number): Rational {
  return unit.mul(overlap[a * executed.actors.length + b]);
}

/** The overlap of all pairs of actors that have different places. An actor without a place is in no pair. */
export function cutOf({ overlap, unit }: ParallelismData, places: readonly unknown[]): Rational {
  let steps = 0n;
  places.forEach((place, a) => {
    for (let b = 0; b < a && place !== undefined; b++) {
      const weight = overlap[a * places.length + b];
      if (weight > 0 && places[b] !== undefined && places[b] !== place) steps += BigInt(weight);
    }
  });
  return unit.mul(steps);
}
