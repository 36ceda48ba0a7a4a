/** From a scenario as users give it to its firings and named tokens, and on to its matrices. */
import { LimitError, ModelError } from "../../base/errors.ts";
import { indexByName, lookUp, nameSupply } from "../../base/names.ts";
import { listOf, plural, show } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { MOST_ENTRIES } from "../../math/max_plus.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { actorFinder, requireClass } from "../../model/graph_queries.ts";
import type { Scenario } from "../../model/scenarios.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { requireIteration } from "../consistency/balance.ts";
import { type NamedMatrix, Timed } from "./timed.ts";
import { type Blocked, type Execution, serialises, unfold, type Unfolding } from "./unfold.ts";

/** The most named tokens, which is the side of the largest matrix less one for the origin of time. */
export const MOST_TOKENS: number = Math.sqrt(MOST_ENTRIES) - 1;

/** A scenario with nothing left to defaults. */
export interface Settled extends Execution {
  readonly name: string;
  readonly reward: Rational;
  /** The actor whose firings are the outputs. Absent if the end of the scenario is. */
  readonly output?: number;
}

/** The tokens that `firings` firings move at a port with these rates. */
function moved(rates: readonly number[], firings: number): number {
  return Math.floor(firings / rates.length) * sum(rates) + sum(rates.slice(0, firings % rates.length));
}

function firingsOf({ graph, repetitions }: Scenario, where: string): number[] {
  const find = actorFinder(graph, `${where}: repetitions`);
  repetitions?.forEach((_, name) => find(name));
  const iteration = (repetitions?.size ?? 0) < graph.actors.length ? requireIteration(graph, where).firings : [];
  return graph.actors.map(({ name }, a) => repetitions?.get(name) ?? Number(iteration[a]));
}

/** The names of the tokens on each channel, which holds `counts` of them. */
function tokenNames(
  graph: GraphModel,
  counts: readonly number[],
  given: (channel: string) => readonly string[] | undefined,
  where: string,
): (readonly string[])[] {
  const total = sum(graph.channels.map(({ name }, c) => given(name)?.length ?? Math.max(0, counts[c])));
  if (total > MOST_TOKENS) {
    throw new LimitError(
      `${where}: ${total} tokens pass the limit of ${MOST_TOKENS} for a matrix. ` +
        "Use fewer, or ask the graph for its throughput(), which needs no matrix.",
    );
  }
  const fresh = nameSupply(graph.channels.map(({ name }) => name));
  const names = graph.channels.map(({ name }, c) => {
    const chosen = given(name);
    // A negative count means a deadlock, which is a finding.
    if (chosen && counts[c] >= 0 && chosen.length > counts[c]) {
      throw new ModelError(
        `${where}: channel ${show(name)} holds ${plural(counts[c], "token")}, but has the ` +
          `${chosen.length === 1 ? "name" : "names"} ${listOf(chosen.map(show))}. Give each token one name at most.`,
      );
    }
    return chosen ?? Array.from({ length: counts[c] }, (_, i) => i === 0 ? name : fresh(`${name}[${i + 1}]`));
  });
  const seen = new Set<string>();
  const twin = names.flat().find((name) => seen.has(name) || !seen.add(name));
  if (twin !== undefined) throw new ModelError(`${where}: two tokens are named ${show(twin)}. Rename one of them.`);
  return names;
}

/** Fills in the defaults of a scenario, and checks that its parts fit. `where` starts the errors. */
export function settle(scenario: Scenario, where: string): Settled {
  requireClass(scenario.graph, "csdf", where, "Give the start-up a scenario of its own, and leave thresholds out.");
  const graph = makeExplicit(scenario.graph).model;
  const { name, tokens, finalTokens } = scenario;
  const channels = indexByName(graph.channels);
  for (const channel of [...tokens?.keys() ?? [], ...finalTokens?.keys() ?? []]) {
    lookUp(channels, channel, "channel", where);
  }
  const firings = firingsOf(scenario, where);
  const left = graph.channels.map((channel) => {
    const most = channel.tokens + moved(channel.produce, firings[channel.from]);
    if (Number.isSafeInteger(most)) return most - moved(channel.consume, firings[channel.to]);
    throw new LimitError(`${where}: over 2^53 tokens pass channel ${show(channel.name)}. Use smaller rates.`);
  });
  const before = tokenNames(graph, graph.channels.map((c) => c.tokens), (c) => tokens?.get(c), `${where} at its start`);
  const after = tokenNames(graph, left, (c) => finalTokens?.get(c) ?? tokens?.get(c), `${where} at its end`);

  // Phases start in order. Unless a self-loop sees to that, one more token has to carry the order across scenarios.
  const serial = new Set(graph.channels.filter(serialises).map(({ from }) => from));
  const fresh = nameSupply([...before.flat(), ...after.flat()]);
  const starts = new Map<number, string>();
  graph.actors.forEach((actor, a) => {
    if (actor.time.length > 1 && !serial.has(a)) starts.set(a, fresh(`${actor.name}:start`));
  });
  const output = scenario.output === undefined ? undefined : actorFinder(graph, `${where}: output`)(scenario.output);
  const reward = Rational.from(scenario.reward ?? (output === undefined ? 1 : firings[output]));
  return { name, graph, firings, before, after, starts, reward, output };
}

/** Lets the tokens that keep phases in order pass through the scenarios that have no use for them. */
export function carryingStarts(scenarios: readonly Settled[]): Settled[] {
  const names = new Set(scenarios.flatMap(({ starts }) => [...starts.values()]));
  return scenarios.map((scenario) => {
    const others = [...names.difference(new Set(scenario.starts.values()))];
    return { ...scenario, starts: new Map([...scenario.starts, ...others.map((name, i) => [-1 - i, name] as const)]) };
  });
}

/** Why an actor cannot go on, as the end of a sentence. */
export function describeBlocked({ actor, fired, firings, channel, has, needs }: Blocked): string {
  return `${actor} stops after ${fired} of ${plural(firings, "firing")}, ` +
    `since ${channel} holds ${has} of the ${plural(needs, "token")} that it needs`;
}

/** The unfolding, for a question `where` that has no meaning after a deadlock. */
function requireUnfolding(scenario: Settled, where: string): Unfolding {
  const unfolding = unfold(scenario);
  if (!Array.isArray(unfolding)) return unfolding;
  throw new ModelError(
    `${where}: ${show(scenario.name)} deadlocks: ${describeBlocked(unfolding[0])}. Add tokens; liveness() says more.`,
  );
}

/** The unfolding with the graph's own execution times. */
export function timedAsGiven({ graph }: Execution, unfolding: Unfolding, scale?: bigint): Timed {
  return new Timed(unfolding, graph.actors.map(({ time }) => time), scale);
}

/** The events that are firings of the actor at `position`, in order. */
export function firingEvents({ actor }: Unfolding, position: number): number[] {
  return [...actor.keys()].filter((event) => actor[event] === position);
}

/** The delays from the tokens at the start to those at the end, or else to the firings of the actor `output`. */
export function scenarioMatrix(scenario: Settled, where: string, output?: number): NamedMatrix {
  const unfolding = requireUnfolding(scenario, where);
  const { before, after } = unfolding;
  const actor = output === undefined ? undefined : scenario.graph.actors[output].name;
  const targets = output === undefined
    ? after
    : firingEvents(unfolding, output).map((event, k) => ({ name: `${actor}[${k + 1}]`, event }));
  return {
    name: actor === undefined ? scenario.name : `${actor} in ${scenario.name}`,
    matrix: timedAsGiven(scenario, unfolding).matrix(targets.map((t) => t.event), before.map((t) => t.event)),
    rowNames: targets.map((target) => target.name),
    columnNames: before.map((token) => token.name),
  };
}
