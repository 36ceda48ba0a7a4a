/** Latency against a periodic consumer, by composition (Alizadeh Ara et al. 2018, section 5). */
import { Budget } from "../../math/budget.ts";
import { bigLcm } from "../../math/integer.ts";
import * as algebra from "../../math/max_plus.ts";
import { type Matrix, maximum, NEVER, product } from "../../math/max_plus.ts";
import { longestPaths } from "../../math/max_plus_paths.ts";
import { Rational } from "../../math/rational.ts";
import { operandsOf } from "../../model/pattern.ts";
import type { Pattern } from "../../model/scenarios.ts";
import { backwardsAt, nodeOf, worstCase } from "./automaton.ts";
import { firingEvents, timedAsGiven } from "./execution.ts";
import type { Fitness, Prepared, Runnable } from "./prepare.ts";
import { eventsOf, type Step } from "./steps.ts";
import { ORIGIN } from "./unfold.ts";

/** The answer to the latency question. */
export interface ScenarioLatencyData extends Omit<Fitness, "status"> {
  /** `"overrun"`: some repetition takes more than the period per reward. `"silent"`: there is no output. */
  readonly status: Fitness["status"] | "overrun" | "silent" | "unknown";
  /** `undefined` if the budget ended. */
  readonly latency: Rational | null | undefined;
  /** `null` if none was given, and the model has none. */
  readonly period: Rational | null;
  /** By token: the latency is at least its time at the start plus this. */
  readonly vector: Readonly<Record<string, Rational | null>> | null;
  readonly start: ReadonlyMap<string, Rational>;
}

/** A finite run: the paper's Ĝ, which is its matrix less a period per output, and its latency vector ℓ, as a row. */
interface Lag {
  readonly state: Matrix;
  readonly row: Matrix;
}

/**
 * The events that deliver outputs, each with the output's position. Without an output actor, a scenario with a reward
 * delivers when all its firings have ended.
 */
export function outputEvents({ unfolding, output, reward }: Runnable): [event: number, position: number][] {
  if (output !== undefined) return firingEvents(unfolding, output).map((event, k) => [event, k]);
  const firings = [...unfolding.actor.keys()].filter((event) => unfolding.actor[event] >= 0);
  return reward.num === 0n ? [] : [ORIGIN, ...firings].map((event) => [event, 0]);
}

/** The scenario on the model's tokens and, last, the origin of time, before which nothing fires. Discard it if `budget` has ended. */
function observed(
  scenario: Runnable,
  tokens: readonly string[],
  period: Rational,
  budget: Budget,
): Step & { row: Matrix } {
  const { unfolding, reward } = scenario;
  const timed = timedAsGiven(scenario, unfolding, period.den);
  const [sources, targets] = [unfolding.before, unfolding.after].map((held) => [...eventsOf(tokens, held), ORIGIN]);
  const [outputs, wait] = [outputEvents(scenario), algebra.toStamp(period.neg(), timed.scale)];
  const [events, waits] = [outputs.map(([event]) => event), outputs.map(([, k]) => algebra.repeated(wait, k))];
  const entries = sources.map((source) => {
    let most: algebra.Stamp = NEVER;
    if (source < 0 || budget.tick(timed.durations.length)) return most;
    const ends = timed.ends([[source, 0]]);
    for (let i = 0; i < events.length; i++) {
      const late = algebra.delayed(ends[events[i]], waits[i]);
      if (late > most) most = late;
    }
    return most;
  });
  const row = { rows: 1, columns: sources.length, scale: timed.scale, entries };
  return { ...timed.square(targets, sources, budget), reward, row };
}

/** `null` if a repetition without bound has a positive cycle. */
function compose(pattern: Pattern, lags: ReadonlyMap<string, Lag>, empty: Lag, budget: Budget): Lag | null {
  if (pattern.kind === "scenario") return lags.get(pattern.name)!;
  const operands = operandsOf(pattern).map((operand) => compose(operand, lags, empty, budget));
  if (!operands.every((lag) => lag !== null)) return null;
  if (pattern.kind === "sequence") {
    return operands.reduce(
      (a, b) => ({ state: product(b.state, a.state, budget), row: maximum(a.row, product(b.row, a.state)) }),
      empty,
    );
  }
  if (pattern.kind === "choice") {
    return operands.reduce((a, b) => ({ state: maximum(a.state, b.state), row: maximum(a.row, b.row) }));
  }
  const [{ state, row }] = operands;
  if (pattern.kind === "power") {
    const earlier = algebra.power(maximum(state, empty.state), pattern.count - 1, budget);
    return { state: algebra.power(state, pattern.count, budget), row: product(row, earlier) };
  }
  const closed = algebra.star(state, budget);
  return closed && { state: closed, row: product(row, closed) };
}

type Observed = ReadonlyMap<string, Step & { row: Matrix }>;

function rowOfExpression(
  expression: Pattern,
  steps: Observed,
  size: number,
  period: Rational,
  budget: Budget,
): Matrix | undefined {
  const lags = new Map([...steps].map(([name, { matrix, reward, row }]) => {
    return [name, { state: algebra.shifted(matrix, period.mul(reward).neg()), row }];
  }));
  const silent = { rows: 1, columns: size, scale: 1n, entries: algebra.emptyEntries(1, size) };
  return compose(expression, lags, { state: algebra.identity(size), row: silent }, budget)?.row;
}

/** For a state machine, the same vector is the longest way from the start to an output through the automaton. */
function rowOfMachine(
  { machine, tokens, handover }: Prepared,
  steps: Observed,
  period: Rational,
  budget: Budget,
): Matrix | undefined {
  const [names, { states, from, to }] = [[...tokens, ""], machine];
  const delayed = handover && {
    delays: names.map((name) => handover.delays.get(name) ?? Rational.ZERO),
    applies: (t: number) => handover.applies(states[from[t]].scenario, states[to[t]].scenario),
  };
  const weighted = { machine, steps, tokens: names, handover: delayed };
  if (!worstCase(weighted, budget)?.period?.le(period)) return undefined;
  const size = weighted.tokens.length;
  const graph = backwardsAt(weighted, period, [...steps.values()].reduce((a, { row }) => bigLcm(a, row.scale), 1n));
  const outputs = machine.states.flatMap(({ scenario }, state) =>
    algebra.rescaled(steps.get(scenario)!.row, graph.scale).entries.map((late, i) =>
      [nodeOf(size, state, i), late] as const
    )
  );
  const order = Int32Array.from({ length: graph.nodes }, (_, node) => graph.nodes - 1 - node);
  const { distance } = longestPaths(graph, graph.lengths, order)(outputs);
  const entries = weighted.tokens.map((_, i) =>
    machine.initial.map((state) => distance[nodeOf(size, state, i)]).reduce((a, b) => a >= b ? a : b, NEVER)
  );
  return { rows: 1, columns: size, scale: graph.scale, entries };
}

/** The least λ such that output k is ready by λ + k × period in every run. Tokens start at `start`, or else at 0. */
export function scenarioLatency(
  prepared: Prepared,
  period: Rational | null | undefined,
  start: ReadonlyMap<string, Rational>,
  budget: Budget = Budget.unlimited(),
): ScenarioLatencyData {
  const { model: { expression }, fitness, scenarios, tokens, handover } = prepared;
  const semantics = "self-timed; a consumer takes output k, counted from 0, at latency + k × period";
  const none = { ...fitness, semantics, latency: null, period: period ?? null, vector: null, start };
  if (fitness.status !== "live") return none;
  const unknown = { ...none, status: "unknown", latency: undefined, complete: false, guarantee: "bound" } as const;
  if (!period) return period === null ? { ...none, status: "overrun" } : unknown;
  const steps = new Map([...scenarios].map(([name, scenario]) => [name, observed(scenario, tokens, period, budget)]));
  if (budget.reason) return unknown;
  const row = expression && !handover
    ? rowOfExpression(expression, steps, tokens.length + 1, period, budget)
    : rowOfMachine(prepared, steps, period, budget);
  if (budget.reason) return unknown;
  if (!row) return { ...none, status: "overrun" };
  const stamps = [...tokens.map((name) => [start.get(name) ?? Rational.ZERO]), [Rational.ZERO]];
  const latency = algebra.entryOf(product(row, algebra.matrixOf(stamps, 1)), 0, 0);
  const vector = Object.fromEntries(tokens.map((name, i) => [name, algebra.entryOf(row, 0, i)]));
  return { ...none, status: latency ? "live" : "silent", latency, vector };
}
