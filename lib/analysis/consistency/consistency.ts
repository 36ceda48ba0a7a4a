/** Consistency: whether some positive number of firings of every actor restores every channel. */
import type { Outcome } from "../../base/outcome.ts";
import { bigSum, type Count, sum, toCount } from "../../math/integer.ts";
import type { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import { balance, cycleGain, type Traversal } from "./balance.ts";

/** One channel of a cycle whose rates conflict. */
export interface ConflictStep {
  /** The channel's name. */
  readonly channel: string;
  /** The producer's name. */
  readonly from: string;
  /** The consumer's name. */
  readonly to: string;
  /** Tokens produced per cycle of phases. */
  readonly produce: number;
  /** Tokens consumed per cycle of phases. */
  readonly consume: number;
  /** False if the cycle runs against the channel's direction. */
  readonly forward: boolean;
}

/** A cycle of channels, taken in either direction, whose rates allow no balance. */
export interface RateConflict {
  /** The names of its actors, in order. */
  readonly actors: readonly string[];
  /** The names of its channels; the first leaves the first actor. */
  readonly channels: readonly string[];
  /** The channels with their rates. */
  readonly steps: readonly ConflictStep[];
  /** The product of the rate ratios round the cycle, which would be 1 in a consistent graph. */
  readonly gain: Rational;
}

/** The answer to the consistency question. */
export interface ConsistencyData extends Outcome {
  readonly consistent: boolean;
  readonly repetitions: Readonly<Record<string, Count>> | null;
  readonly cycles: Readonly<Record<string, Count>> | null;
  readonly repetitionSum: Count | null;
  readonly conflict: RateConflict | null;
}

/** Names the cycle that {@link balance} found. */
export function describeConflict(model: GraphModel, cycle: readonly Traversal[]): RateConflict {
  const steps = cycle.map(({ channel, forward }): ConflictStep => {
    const { name, from, to, produce, consume } = model.channels[channel];
    const ends = { from: model.actors[from].name, to: model.actors[to].name };
    return { channel: name, ...ends, produce: sum(produce), consume: sum(consume), forward };
  });
  return {
    actors: steps.map((step) => step.forward ? step.from : step.to),
    channels: steps.map((step) => step.channel),
    steps,
    gain: cycleGain(model, cycle),
  };
}

/** The repetition vector, or the cycle that rules one out. Exact, with O(actors + channels) operations. */
export function consistency(model: GraphModel): ConsistencyData {
  const outcome = { guarantee: "exact", complete: true, semantics: "every phase counts as a firing" } as const;
  const solved = balance(model);
  if ("conflict" in solved) {
    const conflict = describeConflict(model, solved.conflict);
    return { ...outcome, consistent: false, repetitions: null, cycles: null, repetitionSum: null, conflict };
  }
  const { firings, cycles } = solved.iteration;
  return {
    ...outcome,
    consistent: true,
    repetitions: keyedByName(model.actors, (_, a) => toCount(firings[a])),
    cycles: keyedByName(model.actors, (_, a) => toCount(cycles[a])),
    repetitionSum: toCount(bigSum(firings)),
    conflict: null,
  };
}
