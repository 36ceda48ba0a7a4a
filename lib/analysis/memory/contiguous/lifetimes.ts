/** Token lifetimes under a sequential schedule (Hahn and Chou 2007, sections 3.1 and 4.1). */
import { LimitError, ModelError } from "../../../base/errors.ts";
import { plural, show } from "../../../base/text.ts";
import { sum } from "../../../math/integer.ts";
import type { GraphModel } from "../../../model/graph.ts";
import { actorFinder, type ActorPorts, dataPortsOf } from "../../../model/graph_queries.ts";
import type { OrderTerm } from "../../../model/mapping.ts";
import { countsOf, runsOf } from "../../../model/order.ts";
import { listedFirings, Sequencer } from "../../scheduling/sequential.ts";

/** The most tokens that a schedule holds at once. */
export interface TokenPeak {
  /** Between two firings. It bounds the memory if outputs may overwrite inputs. */
  readonly between: number;
  /** During a firing, which holds its inputs and its outputs. It bounds the depth of every layout here. */
  readonly during: number;
}

/** The tokens of one channel, in order. Steps count firings from 1. */
export interface Lifetimes {
  /** The step that writes each token; 0 for an initial one. */
  readonly born: number[];
  /** The step that reads each token; `Infinity` for one that is left for the next iteration. */
  readonly dies: number[];
}

/** The token lifetime chart of a schedule. */
export interface Chart {
  readonly model: GraphModel;
  /** The actor of each step. */
  readonly order: readonly number[];
  /** The ports that carry data. */
  readonly ports: readonly ActorPorts[];
  /** Per channel; empty for one that stores no data. */
  readonly tokens: readonly Lifetimes[];
  readonly peak: TokenPeak;
}

const MOST_TOKENS = 500_000;

/** Throws if the firings move more tokens than can be placed one by one. */
export function requireFewTokens({ name, channels }: GraphModel, firings: readonly number[], where: string): void {
  const total = sum(
    channels.map(({ role, tokens, from, produce }) =>
      role ? 0 : tokens + sum(produce) * firings[from] / produce.length
    ),
  );
  if (total <= MOST_TOKENS) return;
  throw new LimitError(
    `${where}: the schedule of ${show(name)} moves ${total} tokens, which is over ${MOST_TOKENS}. Use larger tokens.`,
  );
}

/** The steps of a user's schedule, which must be able to run and span whole iterations of `repetitions`. */
export function checkedOrder(
  model: GraphModel,
  terms: readonly OrderTerm[],
  repetitions: readonly bigint[],
  where: string,
): number[] {
  const [actorOf, counts] = [actorFinder(model, `${where}: schedule`), countsOf(terms)];
  for (const name of counts.keys()) actorOf(name);
  const given = model.actors.map(({ name }) => counts.get(name) ?? 0n);
  const iterations = given[0] > repetitions[0] ? given[0] / repetitions[0] : 1n;
  const odd = given.findIndex((count, a) => count !== iterations * repetitions[a]);
  if (odd >= 0) {
    throw new ModelError(
      `${where}: the schedule fires ${show(model.actors[odd].name)} ${plural(given[odd], "time")}, but that must be ` +
        `${iterations * repetitions[odd]} for ${plural(iterations, "iteration")}. consistency() lists the counts.`,
    );
  }
  const firings = listedFirings(model, given, where);
  requireFewTokens(model, firings, where);
  const run = new Sequencer(model, firings);
  for (const { name, count } of runsOf(terms, where)) {
    for (let i = 0, a = actorOf(name); i < count; i++) {
      if (run.tryFire(a)) continue;
      const { name: channel, role, from } = run.model.channels[run.shortage(a)!];
      const lack = role === "space" ? `space on ${show(channel.replace(/:space$/, ""))}` : `tokens on ${show(channel)}`;
      throw new ModelError(
        `${where}: step ${run.order.length + 1} of the schedule fires ${show(name)}, which lacks ${lack}. ` +
          `Fire ${show(model.actors[from].name)} earlier, or leave the schedule out to have one chosen.`,
      );
    }
  }
  return run.order;
}

/** The lifetimes of all tokens under `order`, which must be able to run. */
export function chartOf(model: GraphModel, order: readonly number[]): Chart {
  const [ports, fired] = [dataPortsOf(model), new Int32Array(model.actors.length)];
  const tokens = model.channels.map(({ role, tokens }): Lifetimes => (
    { born: new Array(role ? 0 : tokens).fill(0), dies: [] }
  ));
  let held = sum(tokens.map(({ born }) => born.length));
  let [between, during] = [held, held];
  order.forEach((a, index) => {
    const phase = fired[a]++ % model.actors[a].time.length;
    for (const c of ports[a].outputs) {
      for (let n = model.channels[c].produce[phase]; n > 0; n--, held++) tokens[c].born.push(index + 1);
    }
    during = Math.max(during, held);
    for (const c of ports[a].inputs) {
      for (let n = model.channels[c].consume[phase]; n > 0; n--, held--) tokens[c].dies.push(index + 1);
    }
    between = Math.max(between, held);
  });
  for (const { born, dies } of tokens) while (dies.length < born.length) dies.push(Infinity);
  return { model, order, ports, tokens, peak: { between, during } };
}

/** The blocks of a channel: the ranges of its tokens that overlapping lifetimes chain together, both ends included. */
export function chainsOf({ born, dies }: Lifetimes): [first: number, last: number][] {
  const chains: [number, number][] = [];
  born.forEach((step, k) => {
    if (k > 0 && step <= dies[k - 1]) chains[chains.length - 1][1] = k;
    else chains.push([k, k]);
  });
  return chains;
}
