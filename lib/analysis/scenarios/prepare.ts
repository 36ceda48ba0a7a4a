/** What every question about a scenario model starts from, and what can stand in the way of an answer. */
import { ModelError } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import { listOf, show } from "../../base/text.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import type { Rational } from "../../math/rational.ts";
import { factsOf, formatPattern } from "../../model/pattern.ts";
import type { Scenario, ScenarioModel } from "../../model/scenarios.ts";
import { balance } from "../consistency/balance.ts";
import { describeConflict, type RateConflict } from "../consistency/consistency.ts";
import { carryingStarts, describeBlocked, settle, type Settled } from "./execution.ts";
import { declaredMachine, type Machine, machineOfPattern, reachable, successorsOf } from "./machine.ts";
import { type Blocked, unfold, type Unfolding } from "./unfold.ts";

/** Two scenarios that may follow each other, but do not agree on their tokens. */
export interface TokenMismatch {
  /** The earlier scenario. */
  readonly from: string;
  /** The later scenario. */
  readonly to: string;
  /** The tokens that the earlier one leaves, and the later one does not take. */
  readonly surplus: readonly string[];
  /** The tokens that the later one expects, and the earlier one does not leave. */
  readonly missing: readonly string[];
}

/** Whether a model can run, and if not, why. */
export interface Fitness extends Outcome {
  readonly status: "live" | "deadlock" | "inconsistent";
  readonly mismatches: readonly TokenMismatch[];
  readonly conflict: (RateConflict & { readonly scenario: string }) | null;
  readonly deadlock: { readonly scenario: string; readonly blocked: readonly Blocked[] } | null;
}

/** A scenario that makes all its firings. */
export interface Runnable extends Settled {
  readonly unfolding: Unfolding;
}

/** A model, ready for questions. */
export interface Prepared {
  readonly model: ScenarioModel;
  /** The reachable states; for an expression, one per scenario. */
  readonly machine: Machine;
  readonly fitness: Fitness;
  /** The scenarios that can occur. All are there only if the model is live. */
  readonly scenarios: ReadonlyMap<string, Runnable>;
  /** The names of all their tokens, in the order of the rows and columns of their matrices. */
  readonly tokens: readonly string[];
  /** On processors: the time that each token loses between two scenarios, if the transition `applies`. */
  readonly handover?: { readonly delays: ReadonlyMap<string, Rational>; applies(from: string, to: string): boolean };
}

/** Models are immutable, so what a builder or an earlier question has worked out still holds. */
const SETTLED = new WeakMap<Scenario, Settled | RateConflict>();
const PREPARED = new WeakMap<ScenarioModel, Prepared>();

/** The scenario without defaults, or the rates that leave it without the iteration that it needs. */
export function settleOrConflict(scenario: Scenario, where: string): Settled | RateConflict {
  if (!SETTLED.has(scenario)) {
    const { graph, repetitions } = scenario;
    const solved = graph.actors.every(({ name }) => repetitions?.has(name)) ? undefined : balance(graph);
    const conflict = solved && "conflict" in solved && describeConflict(graph, solved.conflict);
    SETTLED.set(scenario, conflict || settle(scenario, where));
  }
  return SETTLED.get(scenario)!;
}

function mismatchesOf({ states, from, to }: Machine, settled: readonly Settled[]): TokenMismatch[] {
  const names = (end: "before" | "after") => new Map(settled.map((one) => [one.name, new Set(one[end].flat())]));
  const [before, after] = [names("before"), names("after")];
  const found = new Map<string, TokenMismatch>();
  from.forEach((source, e) => {
    const pair = { from: states[source].scenario, to: states[to[e]].scenario };
    const left = after.get(pair.from), expected = before.get(pair.to);
    if (!left || !expected || (left.size === expected.size && left.isSubsetOf(expected))) return;
    const [surplus, missing] = [[...left.difference(expected)], [...expected.difference(left)]];
    found.set(JSON.stringify(pair), { ...pair, surplus, missing });
  });
  return [...found.values()];
}

function warningsOf(model: ScenarioModel, machine: Machine, used: ReadonlySet<string>): string[] {
  if (model.expression) return [];
  const unused = model.scenarios.filter(({ name }) => !used.has(name)).map(({ name }) => show(name));
  const next = successorsOf(machine);
  const ends = machine.states.filter((_, state) => next[state].length === 0).map(({ name }) => show(name));
  return [
    ...unused.length > 0 ? [`No run reaches ${listOf(unused)}. Add a state or a transition that does.`] : [],
    ...ends.length > 0 ? [`No transition leaves ${listOf(ends)}, so a run ends there.`] : [],
  ];
}

/** Executes each scenario that can occur, and compares the tokens along every transition. */
export function prepare(model: ScenarioModel): Prepared {
  if (!PREPARED.has(model)) PREPARED.set(model, executeAll(model));
  return PREPARED.get(model)!;
}

function executeAll(model: ScenarioModel): Prepared {
  const machine = model.expression ? machineOfPattern(model.expression, true) : reachable(declaredMachine(model));
  const used = new Set(machine.states.map((state) => state.scenario));
  const settled: Settled[] = [];
  let conflict: Fitness["conflict"] = null;
  for (const scenario of model.scenarios.filter(({ name }) => used.has(name))) {
    const outcome = settleOrConflict(scenario, `Scenario ${show(scenario.name)}`);
    if ("gain" in outcome) conflict ??= { scenario: scenario.name, ...outcome };
    else settled.push(outcome);
  }
  const scenarios = new Map<string, Runnable>();
  let deadlock: Fitness["deadlock"] = null;
  for (const scenario of carryingStarts(settled)) {
    const unfolding = unfold(scenario);
    if (Array.isArray(unfolding)) deadlock ??= { scenario: scenario.name, blocked: unfolding };
    else scenarios.set(scenario.name, { ...scenario, unfolding });
  }
  const mismatches = mismatchesOf(machine, settled);
  const status = conflict || mismatches.length > 0 ? "inconsistent" : deadlock ? "deadlock" : "live";
  const held = [...scenarios.values()].flatMap(({ unfolding }) => unfolding.before.concat(unfolding.after));
  const fitness: Fitness = {
    guarantee: "exact",
    complete: true,
    semantics: "self-timed; scenarios overlap as far as their named tokens allow",
    warnings: warningsOf(model, machine, used),
    status,
    mismatches,
    conflict,
    deadlock,
  };
  return { model, machine, fitness, scenarios, tokens: [...new Set(held.map(({ name }) => name))] };
}

/** Why a model that is not live cannot run, as the end of a sentence that starts with its name. */
export function describeObstacle({ conflict, mismatches: [mismatch], deadlock }: Fitness): string {
  if (conflict) {
    return `is inconsistent: in scenario ${conflict.scenario}, the rates of ${listOf(conflict.channels)} multiply to ` +
      `${conflict.gain} instead of 1`;
  }
  if (!mismatch) {
    const { scenario, blocked: [first] } = deadlock!;
    return `deadlocks in scenario ${scenario}: ${first ? describeBlocked(first) : "its static orders wait for ever"}`;
  }
  const { from, to, surplus, missing } = mismatch;
  const tokens = (names: readonly string[]) => `${names.length > 1 ? "tokens" : "token"} ${listOf(names.map(show))}`;
  const leaves = `leaves the ${tokens(surplus)}`;
  if (missing.length === 0) return `is inconsistent: scenario ${from} ${leaves}, which the next, ${to}, does not take`;
  return `is inconsistent: scenario ${to} expects the ${tokens(missing)}, but ${from} before it ` +
    (surplus.length > 0 ? leaves : `leaves no such ${missing.length > 1 ? "tokens" : "token"}`);
}

/** Throws unless the model is live, for a question `where` that has no answer otherwise. */
export function requireLive(prepared: Prepared, where: string): Prepared {
  const { model, fitness } = prepared;
  if (fitness.status === "live") return prepared;
  const remedy = fitness.conflict
    ? "Correct a rate, or give all repetitions"
    : fitness.status === "deadlock"
    ? fitness.deadlock?.blocked.length ? "Add tokens" : "Put each actor after those that it reads from"
    : "Name the tokens alike, with the options tokens and finalTokens";
  throw new ModelError(`${where}: ${show(model.name)} ${describeObstacle(fitness)}. ${remedy}.`);
}

/** Throws if every run of a model with scenarios ends, so that it has no period. */
export function requireEndless({ model, machine }: Prepared, where: string): void {
  const { name, expression } = model;
  if (expression ? factsOf(expression).endless : machine.nodes === 0 || !topologicalOrder(machine)) return;
  const remedy = expression
    ? `Repeat it for ever, as in ${show(`${formatPattern(expression, 2)}^omega`)}`
    : "Add a transition that closes a cycle";
  throw new ModelError(`${where}: every run of ${show(name)} ends, so it has no period. ${remedy}.`);
}
