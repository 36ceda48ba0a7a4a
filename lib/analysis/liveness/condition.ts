/**
 * The sufficient conditions SC1 and SC2 (Benazouz, Munier-Kordon, Hujsa and Bodin 2013), with thresholds and initial
 * phases (Lesparre 2017).
 *
 * Once rates are normalised, the firing counts of a blocked cycle cancel, and what is left says that the cycle's weight
 * is not negative. So a part whose cycles all have negative weight is live.
 */
import type { Budget } from "../../math/budget.ts";
import { maxCycleRatio } from "../../math/cycle_ratio.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { equalise, stepOf, volumeOf } from "../../transform/normalise.ts";
import { type Part, totalsOf } from "./parts.ts";

/** `"sc1"` has a node per phase, `"sc2"` an edge per pair of input and output; `"smaller"` chooses for each actor. */
export type Formulation = "sc1" | "sc2" | "smaller";

/** Constraints `potential(to) >= potential(from) + weight`. */
export class Constraints {
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly weight: bigint[] = [];

  /** Starts with `nodes` nodes; raise that count to get more. */
  constructor(public nodes: number) {}

  /** Adds a constraint, and returns its position. */
  add(from: number, to: number, weight: bigint): number {
    this.from.push(from);
    this.to.push(to);
    return this.weight.push(weight) - 1;
  }
}

/** The weighted graph of a part. Its edge i holds the tokens of the part's channel i, from node 2i to node 2i + 1. */
export interface ConditionGraph {
  readonly constraints: Constraints;
  /** What one token of each of the part's channels weighs. */
  readonly multipliers: readonly bigint[];
}

/** The inputs and outputs of each of the part's actors, as positions in the part's channels. */
function portsIn({ channels }: GraphModel, part: Part): { inputs: number[]; outputs: number[] }[] {
  const ports = new Map(part.actors.map((a) => [a, { inputs: [] as number[], outputs: [] as number[] }]));
  part.channels.forEach((c, i) => {
    ports.get(channels[c].from)!.outputs.push(i);
    ports.get(channels[c].to)!.inputs.push(i);
  });
  return [...ports.values()];
}

function phasesOf({ actors }: GraphModel, a: number): number {
  return actors[a].time.length + (actors[a].initialTime?.length ?? 0);
}

/** The paper's estimates of the work of each method, summed over `parts`. */
export function estimateWork(model: GraphModel, parts: readonly Part[]): Record<"execution" | "sc1" | "sc2", number> {
  const work = { execution: 0, sc1: 0, sc2: 0 };
  for (const part of parts) {
    const phases = part.actors.reduce((total, a) => total + phasesOf(model, a), 0);
    for (const cycles of part.cycles) work.execution += part.channels.length * Number(cycles);
    for (const c of part.channels) {
      work.sc1 += phases * phasesOf(model, model.channels[c].from) * phasesOf(model, model.channels[c].to);
    }
    for (const { inputs, outputs } of portsIn(model, part)) {
      work.sc2 += part.channels.length * inputs.length * outputs.length;
    }
  }
  return work;
}

/**
 * Builds the graph of SC1 or SC2, with all weights times `scale`. No channel of the part may be switched off.
 *
 * The paper's SC1 joins every phase of a producer to every phase of its consumer. Each such weight is a producer's term
 * plus a consumer's term, so leading the edges through the channel gives the same cycles with linearly many edges.
 */
export function conditionGraph(model: GraphModel, part: Part, form: Formulation, scale = 1n): ConditionGraph {
  const cycles = new Map(part.actors.map((a, i) => [a, part.cycles[i]]));
  const channels = part.channels.map((c) => model.channels[c]);
  const volumes = channels.map((channel) => volumeOf(channel, cycles.get(channel.from)!));
  const multipliers = equalise(volumes).multipliers.map((multiplier) => multiplier * scale);
  const constraints = new Constraints(2 * channels.length);
  const terms = channels.map((channel, i) => {
    const [step, multiplier] = [stepOf(channel), multipliers[i]];
    const { produced, needed } = totalsOf(channel, BigInt);
    const bigStep = BigInt(step);
    constraints.add(2 * i, 2 * i + 1, -multiplier * BigInt(channel.tokens - channel.tokens % step));
    return { put: produced.map((n) => -multiplier * n), take: needed.map((n) => multiplier * (n - bigStep)) };
  });
  portsIn(model, part).forEach(({ inputs, outputs }, position) => {
    const phases = phasesOf(model, part.actors[position]);
    const fewerPairs = inputs.length * outputs.length <= phases * (inputs.length + outputs.length);
    if (form === "sc2" || (form === "smaller" && fewerPairs)) {
      for (const input of inputs) {
        for (const output of outputs) {
          constraints.add(2 * input + 1, 2 * output, heaviestPhase(terms[input].take, terms[output].put));
        }
      }
      return;
    }
    for (let k = 0; k < phases; k++) {
      const node = constraints.nodes++;
      for (const input of inputs) constraints.add(2 * input + 1, node, terms[input].take[k]);
      for (const output of outputs) constraints.add(node, 2 * output, terms[output].put[k]);
    }
  });
  return { constraints, multipliers };
}

function heaviestPhase(take: readonly bigint[], put: readonly bigint[]): bigint {
  let most = take[0] + put[0];
  for (let k = 1; k < take.length; k++) {
    const weight = take[k] + put[k];
    if (weight > most) most = weight;
  }
  return most;
}

/** The outcome of the test on one part. */
export interface ConditionTest {
  /** The largest mean weight per channel of any cycle. The part is live if it is negative. */
  readonly mean: Rational;
  /** The channels of a cycle with that mean, by position in the graph. */
  readonly cycle: readonly number[];
  /** Per channel of the part, numbers under which every cycle can be seen to weigh at most the mean. */
  readonly weights: readonly { readonly multiplier: bigint; readonly potential: bigint }[];
}

/** Whether the condition has a meaning for the part: a self-loop is decided exactly, and rates of 0 do not normalise. */
export function isTestable(model: GraphModel, part: Part): boolean {
  return part.actors.length > 1 && !part.channels.some((c) => isSwitchedOff(model.channels[c]));
}

/**
 * Finds the largest cycle mean of a testable part; `undefined` if the budget ends first. With `"smaller"`, a part that
 * passes gets only a negative bound on that mean, and no cycle.
 */
export function testCondition(
  model: GraphModel,
  part: Part,
  form: Formulation,
  budget: Budget,
): ConditionTest | undefined {
  const { constraints, multipliers } = conditionGraph(model, part, form);
  const count = part.channels.length;
  const height = new Float64Array(constraints.weight.length).fill(1, 0, count);
  // Weights are whole, so a negative mean is below this. Stopping there saves finding the best of the harmless cycles.
  const atLeast = form === "smaller" ? Rational.of(-1, count + 1) : undefined;
  const found = maxCycleRatio({ ...constraints, height }, { budget, atLeast });
  if (found.kind !== "ratio") return undefined;
  const { ratio, sums } = found;
  return {
    mean: Rational.from(ratio),
    cycle: found.cycle.filter((edge) => edge < count).map((edge) => part.channels[edge]),
    weights: multipliers.map((multiplier, i) => ({
      multiplier: multiplier * ratio.den,
      potential: BigInt(sums[4 * i]) * ratio.den - BigInt(sums[4 * i + 1]) * ratio.num,
    })),
  };
}
