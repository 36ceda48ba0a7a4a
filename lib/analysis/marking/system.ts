/**
 * Systems of difference constraints in which some weights fall as channels get more tokens. Both the sufficient
 * condition of liveness and one-periodic schedules have this form. A system holds if no cycle has positive weight.
 */
import { maxCycleRatio } from "../../math/cycle_ratio.ts";
import { ceilDiv } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { SizedBuffer } from "../buffers/problem.ts";
import { conditionGraph, Constraints } from "../liveness/condition.ts";
import type { Part } from "../liveness/parts.ts";

/** A channel that may get tokens. */
export type Adjustable = Pick<SizedBuffer, "channel" | "step" | "weight">;

/** A constraint whose weight is lowered by `unit` for each level, that is each step of tokens, of one channel. */
export interface Lever {
  readonly edge: number;
  readonly unit: bigint;
  readonly buffer: Adjustable;
}

/** The constraints with every lever at level 0. */
export interface System {
  readonly constraints: Constraints;
  readonly levers: readonly Lever[];
}

/** A level per lever, and potentials that meet every constraint at those levels. */
export interface Setting {
  readonly levels: bigint[];
  readonly potentials: bigint[];
}

/** The sufficient condition of liveness for a testable part, in the smaller formulation for each actor. */
export function livenessSystem(model: GraphModel, part: Part, sized: ReadonlyMap<number, Adjustable>): System {
  // Weights must be below zero. Scaled by more than any cycle's length, they can each take 1 more and be at most zero.
  const { constraints, multipliers } = conditionGraph(model, part, "smaller", BigInt(part.channels.length + 1));
  const levers = part.channels.flatMap((c, edge) => {
    constraints.weight[edge] += 1n;
    const buffer = sized.get(c);
    return buffer ? [{ edge, unit: multipliers[edge] * BigInt(buffer.step), buffer }] : [];
  });
  return { constraints, levers };
}

/** The least potentials from 0 that meet the constraints, or `undefined` if a cycle has positive weight. */
function leastPotentials(constraints: Omit<Constraints, "add">): bigint[] | undefined {
  const height = new Float64Array(constraints.weight.length).fill(1);
  const found = maxCycleRatio({ ...constraints, height }, { atLeast: Rational.ZERO });
  if (found.kind !== "ratio" || found.cycle.length > 0) return undefined;
  return Array.from({ length: constraints.nodes }, (_, node) => BigInt(found.sums[2 * node]));
}

/** The setting with exactly these levels, if they suffice. */
export function settingAt({ constraints, levers }: System, levels: bigint[]): Setting | undefined {
  const weight = [...constraints.weight];
  levers.forEach(({ edge, unit }, i) => weight[edge] -= unit * levels[i]);
  const potentials = leastPotentials({ ...constraints, weight });
  return potentials && { levels, potentials };
}

/**
 * Raises `hint`, or else zeros, until the constraints without a lever hold, and gives each lever the level that these
 * potentials need. It is `undefined` only if no levels suffice.
 */
export function settingNear({ constraints, levers }: System, hint?: readonly bigint[]): Setting | undefined {
  const { nodes, from, to, weight } = constraints;
  const movable = new Set(levers.map(({ edge }) => edge));
  const fixed = new Constraints(nodes + 1);
  for (let edge = 0; edge < weight.length; edge++) {
    if (!movable.has(edge)) fixed.add(from[edge], to[edge], weight[edge]);
  }
  hint?.forEach((potential, node) => fixed.add(nodes, node, potential));
  const potentials = leastPotentials(fixed)?.slice(0, nodes);
  if (!potentials) return undefined;
  const levels = levers.map(({ edge, unit }) => {
    const excess = potentials[from[edge]] + weight[edge] - potentials[to[edge]];
    return excess > 0n ? ceilDiv(excess, unit) : 0n;
  });
  return { levels, potentials };
}
