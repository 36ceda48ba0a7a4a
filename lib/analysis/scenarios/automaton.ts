/** The max-plus automaton, and its cycle with the most time per reward (Geilen and Stuijk 2010; Geilen et al. 2014). */
import { LimitError } from "../../base/errors.ts";
import type { Budget } from "../../math/budget.ts";
import { maxCycleRatio } from "../../math/cycle_ratio.ts";
import type { Digraph } from "../../math/digraph.ts";
import { bigLcm, sum, toCount } from "../../math/integer.ts";
import { delayed, entryOf, repeated, rescaled, type Stamp, toStamp } from "../../math/max_plus.ts";
import { precedenceGraph, toWholes } from "../../math/max_plus_eigen.ts";
import { Rational } from "../../math/rational.ts";
import type { Machine } from "./machine.ts";
import type { Step } from "./steps.ts";
import type { Paths } from "./timed.ts";

const MOST_EDGES = 10_000_000;

/** A machine with the step of each scenario, and the time that tokens lose on some transitions. */
export interface Weighted {
  readonly machine: Machine;
  readonly steps: ReadonlyMap<string, Step>;
  readonly tokens: readonly string[];
  /** The delay of each token, on the transitions for which `applies` holds. */
  readonly handover?: { readonly delays: readonly Rational[]; applies(transition: number): boolean };
}

/**
 * A node per state and token before its scenario, and one after it. That takes far fewer edges than a copy of the
 * matrix per transition.
 */
export interface Automaton extends Digraph {
  readonly lengths: readonly Stamp[];
  readonly scale: bigint;
  /** The reward of each edge, in units of 1 / `rewardScale`. */
  readonly rewards: readonly Stamp[];
  readonly rewardScale: bigint;
}

/** One scenario of a critical cycle. */
export interface CriticalStep {
  /** The state's name. */
  readonly state: string;
  /** The scenario's name, or the text of the part of an expression that was compacted. */
  readonly scenario: string;
  /** The token that the cycle enters by. */
  readonly from: string;
  /** The token that it leaves by. */
  readonly to: string;
  /** The time between the two. */
  readonly delay: Rational;
  /** The time that the token then loses to a change of frequency. */
  readonly switching: Rational;
  /** The scenario's reward. */
  readonly reward: Rational;
}

/** The most time per reward, or `null` if a cycle takes time without any. The cycle is empty if none takes time. */
export interface WorstCase {
  readonly period: Rational | null;
  readonly cycle: readonly CriticalStep[];
}

/** The node of a token before the scenario of a state, or after it. */
export function nodeOf(size: number, state: number, token: number, after = false): number {
  return (2 * state + Number(after)) * size + token;
}

/** The edges of a step: its paths if it has any and `sparse` allows them, and else its matrix's entries. */
function edgesOf({ matrix, paths }: Step, scale: bigint, sparse: boolean): Paths {
  if (sparse && paths) {
    const factor = toCount(scale / paths.scale);
    return { ...paths, scale, lengths: paths.lengths.map((length) => repeated(length, factor)) };
  }
  const { from, to, lengths } = precedenceGraph(rescaled(matrix, scale));
  return { nodes: 2 * matrix.rows, from, to: Array.from(to, (row) => matrix.rows + row), lengths, scale };
}

/** Builds the automaton, on ticks that `scale` divides. The inner nodes of sparse steps come last. */
function automatonOf({ machine, steps, tokens, handover }: Weighted, sparse: boolean, scale = 1n): Automaton {
  const size = tokens.length;
  let rewardScale = 1n;
  for (const { matrix, reward } of steps.values()) {
    [scale, rewardScale] = [bigLcm(scale, matrix.scale), bigLcm(rewardScale, reward.den)];
  }
  for (const delay of handover?.delays ?? []) scale = bigLcm(scale, delay.den);
  const graphs = new Map([...steps].map(([name, step]) => [name, edgesOf(step, scale, sparse)]));
  const edges = sum(machine.states.map(({ scenario }) => graphs.get(scenario)!.lengths.length + size)) +
    machine.from.length * size;
  if (edges > MOST_EDGES) {
    throw new LimitError(`The max-plus automaton passes the limit of ${MOST_EDGES} edges. Use fewer states or tokens.`);
  }
  const [from, to, lengths, rewards]: [number[], number[], Stamp[], Stamp[]] = [[], [], [], []];
  const add = (source: number, target: number, length: Stamp, reward: Stamp): void => {
    from.push(source);
    to.push(target);
    lengths.push(length);
    rewards.push(reward);
  };
  let nodes = 2 * machine.nodes * size;
  machine.states.forEach(({ scenario }, state) => {
    const [graph, reward] = [graphs.get(scenario)!, toStamp(steps.get(scenario)!.reward, rewardScale)];
    const place = (node: number): number => node < 2 * size ? nodeOf(size, state, node) : nodes + node - 2 * size;
    graph.lengths.forEach((length, e) => {
      add(place(graph.from[e]), place(graph.to[e]), length, graph.from[e] < size ? reward : 0);
    });
    nodes += graph.nodes - 2 * size;
  });
  const delays = handover?.delays.map((delay) => toStamp(delay, scale));
  machine.from.forEach((source, t) => {
    const paid = handover?.applies(t) ? delays : undefined;
    for (let i = 0; i < size; i++) {
      add(nodeOf(size, source, i, true), nodeOf(size, machine.to[t], i), paid?.[i] ?? 0, 0);
    }
  });
  return { nodes, from, to, lengths, scale, rewards, rewardScale };
}

/** The automaton backwards, with `period` per reward taken off each edge, in ticks of the scale that it returns. */
export function backwardsAt(weighted: Weighted, period: Rational, scale = 1n): Automaton {
  for (const { reward } of weighted.steps.values()) scale = bigLcm(scale, reward.den * period.den);
  const automaton = automatonOf(weighted, false, scale);
  const cost = toStamp(period.div(automaton.rewardScale).neg(), automaton.scale);
  const lengths = automaton.lengths.map((length, e) => delayed(length, repeated(cost, automaton.rewards[e])));
  return { ...automaton, from: automaton.to, to: automaton.from, lengths };
}

/** The worst case, by the cycle-ratio solver. It is `undefined` only if a budget ends. */
export function worstCase(weighted: Weighted): WorstCase;
export function worstCase(weighted: Weighted, budget: Budget): WorstCase | undefined;
export function worstCase(weighted: Weighted, budget?: Budget): WorstCase | undefined {
  const { machine, steps, tokens } = weighted;
  const automaton = automatonOf(weighted, true);
  const { from, lengths, scale } = automaton;
  const graph = { ...automaton, weight: toWholes(lengths), height: toWholes(automaton.rewards) };
  const found = maxCycleRatio(graph, { atLeast: Rational.ZERO, instant: true, budget });
  if (found.kind === "unfinished") return undefined;
  const size = tokens.length;
  const edges = "cycle" in found ? found.cycle.filter((edge) => from[edge] < 2 * machine.nodes * size) : [];
  // Its lowest node lies before a scenario, since the node after that one is higher. Edges then take turns.
  const first = edges.reduce((best, e, i) => from[e] < from[edges[best]] ? i : best, 0);
  const cycle = Array.from({ length: edges.length / 2 }, (_, k): CriticalStep => {
    const [inside, onward] = [0, 1].map((offset) => edges[(first + 2 * k + offset) % edges.length]);
    const { name, scenario } = machine.states[Math.floor(from[inside] / (2 * size))];
    const [{ matrix, reward }, column, row] = [steps.get(scenario)!, from[inside] % size, from[onward] % size];
    const [delay, switching] = [entryOf(matrix, row, column)!, Rational.of(lengths[onward], scale)];
    return { state: name, scenario, from: tokens[column], to: tokens[row], delay, switching, reward };
  });
  return { period: found.kind === "ratio" ? found.ratio.mul(automaton.rewardScale).div(scale) : null, cycle };
}
