/** The one maximum-cycle-ratio solver. It is exact: on doubles while they are, and on `bigint` beyond. */
import type { Budget } from "./budget.ts";
import { type Adjacency, PolicyIteration } from "./cycle_ratio_policy.ts";
import { BigValues, DoubleValues, type PathValues, type Wholes } from "./cycle_ratio_values.ts";
import { buckets, type Digraph } from "./digraph.ts";
import { type Fraction, Rational } from "./rational.ts";

export type { Wholes };

/** A digraph whose edges have a whole weight (time) and height (tokens), each of any sign. It need not be connected. */
export interface RatioGraph extends Digraph {
  readonly weight: Wholes;
  readonly height: Wholes;
}

/** The options of {@link maxCycleRatio}. */
export interface RatioOptions {
  /** Looks only for cycles above this ratio. If there is none, it is the answer, with the least potentials from 0. */
  readonly atLeast?: Fraction;
  /** A warm start: an incoming edge per node, or -1, such as the `policy` of an answer for other weights or heights. */
  readonly policy?: ArrayLike<number>;
  /** Reports a token-free cycle only if no potentials meet it, so that one without weight and height passes. */
  readonly instant?: boolean;
  /** How often the ratio may rise before it is sought by bisection. Default 64. */
  readonly rises?: number;
  /** Without a budget the answer is never "unfinished". */
  readonly budget?: Budget;
}

/** The largest ratio. `potential(to) >= potential(from) + weight - ratio * height` on every edge proves it largest. */
export interface OptimalRatio {
  readonly kind: "ratio";
  readonly ratio: Rational;
  /** The edges of a cycle with that ratio, in order. Empty if no cycle is above `atLeast`. */
  readonly cycle: readonly number[];
  /** Two entries per node, which {@link potential} reads. */
  readonly sums: Wholes;
  /** The edge that gives each node its potential, or -1. */
  readonly policy: Int32Array;
}

/** The answer of {@link maxCycleRatio}. */
export type CycleRatio =
  | OptimalRatio
  /** There is no cycle. With `atLeast`, the answer is that ratio instead. */
  | { readonly kind: "acyclic" }
  /** The heights of `cycle` add up to zero or less, whatever its weight. */
  | { readonly kind: "token-free"; readonly cycle: readonly number[] }
  /** The budget ended. */
  | { readonly kind: "unfinished" };

/** The potential of a node: its start time in a schedule whose period is the ratio. */
export function potential({ ratio, sums }: Pick<OptimalRatio, "ratio" | "sums">, node: number): Rational {
  return Rational.of(BigInt(sums[2 * node]) * ratio.den - BigInt(sums[2 * node + 1]) * ratio.num, ratio.den);
}

interface Layout extends Adjacency {
  /** The edge in each slot. */
  readonly edgeAt: Int32Array;
}

function layOut({ nodes, from, to }: Digraph): Layout {
  const { start, items } = buckets(nodes, from);
  const target = new Int32Array(items.length);
  for (let slot = 0; slot < items.length; slot++) target[slot] = to[items[slot]];
  return { start, target, edgeAt: items };
}

/** The nodes in an order that all marked slots follow, or else the edges of a cycle of marked slots. */
function orderOrCycle({ from }: Digraph, { start, target, edgeAt }: Layout, marked: Uint8Array): Int32Array | number[] {
  const nodes = start.length - 1;
  const waiting = new Int32Array(nodes);
  for (let slot = 0; slot < target.length; slot++) waiting[target[slot]] += marked[slot];
  const order = new Int32Array(nodes);
  // Free nodes wait on a stack at the end of `order`. Following one path at a time keeps later sweeps in the cache.
  let placed = 0, top = nodes;
  for (let v = nodes - 1; v >= 0; v--) if (waiting[v] === 0) order[--top] = v;
  while (top < nodes) {
    const u = order[placed++] = order[top++];
    for (let slot = start[u], end = start[u + 1]; slot < end; slot++) {
      if (marked[slot] === 1 && --waiting[target[slot]] === 0) order[--top] = target[slot];
    }
  }
  if (placed === nodes) return order;

  // Every node that is left has a marked edge from another such node, so walking back along those ends in a cycle.
  const incoming = order;
  edgeAt.forEach((edge, slot) => {
    if (marked[slot] === 1 && waiting[from[edge]] > 0) incoming[target[slot]] = edge;
  });
  let first = waiting.findIndex((count) => count > 0);
  for (; waiting[first] > 0; first = from[incoming[first]]) waiting[first] = 0;
  const cycle = [incoming[first]];
  for (let v = from[incoming[first]]; v !== first; v = from[incoming[v]]) cycle.push(incoming[v]);
  return cycle.reverse();
}

function hasNegative(values: Wholes): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] < 0) return true;
  return false;
}

function adopt(search: PolicyIteration, { from, to }: Digraph, { edgeAt }: Layout, policy: ArrayLike<number>): void {
  edgeAt.forEach((edge, slot) => {
    if (policy[to[edge]] !== edge) return;
    search.slot[to[edge]] = slot;
    search.parent[to[edge]] = from[edge];
  });
}

/** How often the ratio may rise before it is sought by bisection, how often in each probe, and the most probes. */
const [RISES, RISES_PER_PROBE, PROBES] = [64, 6, 24];

/** A short fraction near the middle of two numbers. */
function between(low: Rational, high: Rational): Rational {
  const den = Rational.of(4).div(high.sub(low)).ceil();
  return Rational.of(low.add(high).mul(den).div(2).floor(), den);
}

/**
 * Policy iteration from `floor`. In a long schedule each round may lengthen the best cycle by a few nodes only, which
 * takes quadratic time. The iteration then starts again from higher floors, as in Lawler's bisection.
 */
function iterate(graph: RatioGraph, layout: Layout, order: Int32Array, floor: Fraction, options: RatioOptions) {
  const runFrom = (from: Fraction, rises: number) => {
    const attempt = (values: PathValues) => {
      const search = new PolicyIteration(layout, values, order);
      if (options.policy) adopt(search, graph, layout, options.policy);
      return { stop: search.run(options.budget, rises), search, values };
    };
    const inputs = [graph.nodes, graph.weight, graph.height, layout.edgeAt, from] as const;
    const quick = attempt(new DoubleValues(...inputs));
    return quick.stop === "overflow" ? attempt(new BigValues(...inputs)) : quick;
  };
  let best = runFrom(floor, options.rises ?? RISES);
  if (best.stop !== "creeping") return best;
  let unbeaten: Rational | undefined;
  for (let probe = 0; probe < PROBES && !unbeaten?.eq(best.values.ratio); probe++) {
    const low = Rational.from(best.values.ratio);
    const trial = between(low, unbeaten ?? low.add(low.num === 0n ? 1 : low.mul(low.num > 0n ? 4 : -4)));
    const run = runFrom(trial, Math.min(RISES_PER_PROBE, options.rises ?? RISES));
    if (run.stop === "creeping") best = run;
    else if (run.stop === "optimal" && run.search.cycle.length === 0) unbeaten = trial;
    else return run;
  }
  const last = runFrom(best.values.ratio, Infinity);
  if (last.search.cycle.length === 0) last.search.cycle = best.search.cycle;
  return last;
}

/** Marks the slots of weight zero that the potentials meet with equality. */
function tightWithoutWeight({ from, weight }: RatioGraph, { edgeAt, target }: Layout, values: PathValues): Uint8Array {
  const marked = new Uint8Array(edgeAt.length);
  for (let slot = 0; slot < edgeAt.length; slot++) {
    const edge = edgeAt[slot];
    if (weight[edge] <= 0 && values.gain(from[edge], slot, target[slot]) === 0) marked[slot] = 1;
  }
  return marked;
}

/**
 * The largest weight per height of any cycle, by Howard's policy iteration. A round takes O(nodes + edges) time, and
 * few are needed in practice. For a cycle mean, give every edge height 1; for a minimum, negate the weights.
 */
export function maxCycleRatio(graph: RatioGraph, options: RatioOptions = {}): CycleRatio {
  const layout = layOut(graph);
  const { edgeAt } = layout;
  const flat = new Uint8Array(edgeAt.length);
  for (let slot = 0; slot < edgeAt.length; slot++) if (graph.height[edgeAt[slot]] <= 0) flat[slot] = 1;
  const sorted = orderOrCycle(graph, layout, flat);
  const order = Array.isArray(sorted) && options.instant ? new Int32Array(graph.nodes).map((_, v) => v) : sorted;
  if (Array.isArray(order)) return { kind: "token-free", cycle: order };

  const signed = hasNegative(graph.weight);
  const floor = options.atLeast ?? { num: -1n, den: signed ? 0n : 1n };
  const { stop, search, values } = iterate(graph, layout, order, floor, options);
  if (stop === "budget") return { kind: "unfinished" };
  const cycle = search.cycle.map((slot) => edgeAt[slot]);
  if (stop === "token-free") return { kind: "token-free", cycle };

  // With negative heights, a token-free cycle stays unnoticed unless it is heavy enough to beat the ratio.
  if (!options.instant && hasNegative(graph.height)) {
    if (signed || values.ratio.num <= 0n) {
      const counted = { ...graph, weight: new Float64Array(edgeAt.length).fill(1) };
      const lengths = maxCycleRatio(counted, { atLeast: Rational.of(graph.nodes + 1), budget: options.budget });
      if (lengths.kind !== "ratio") return lengths;
    } else {
      const hidden = orderOrCycle(graph, layout, tightWithoutWeight(graph, layout, values));
      if (Array.isArray(hidden)) return { kind: "token-free", cycle: hidden };
    }
  }
  if (cycle.length === 0 && !options.atLeast) return { kind: "acyclic" };
  const policy = search.slot;
  for (let v = 0; v < policy.length; v++) policy[v] = search.parent[v] < 0 ? -1 : edgeAt[policy[v]];
  const ratio = Rational.of(values.ratio.num, values.ratio.den);
  return { kind: "ratio", ratio, cycle, sums: values.sums, policy };
}
