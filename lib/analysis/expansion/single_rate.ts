/** One iteration as an ordinary graph with an actor per firing (Lee 1986; for cyclo-static rates, Bilsen et al. 1996). */
import { LimitError, ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { checkpoint } from "../../math/budget.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import { bigSum, sum } from "../../math/integer.ts";
import type { Actor, Channel, GraphModel, Port } from "../../model/graph.ts";
import { isSwitchedOff, requireClass, topology } from "../../model/graph_queries.ts";
import { makeExplicit, type Origin } from "../../transform/explicit.ts";
import { type Iteration, requireIteration } from "../consistency/balance.ts";
import { planFor } from "./expand.ts";
import { countUpTo, Network } from "./network.ts";

/** A firing of the original graph, counted from 0 within an iteration. */
export interface FiringNode {
  readonly actor: number;
  readonly firing: number;
}

/** Consecutive tokens of a channel that one firing makes and one firing takes. */
export interface TokenRange {
  /** The position of the channel in the explicit graph; the original's channels keep theirs. */
  readonly channel: number;
  /** The firing of its producer, within an iteration. */
  readonly producer: number;
  /** The firing of its consumer, within an iteration. */
  readonly consumer: number;
  /** How many iterations after the producer's the consumer's is. */
  readonly distance: number;
  /** How many tokens; 0 for an edge that only keeps firings or tokens in order. */
  readonly count: number;
  /** The place of the first among the tokens that the consumer takes in an iteration, initial ones first. */
  readonly first: number;
  /** Its place among the tokens of the producer's firing. */
  readonly producerOffset: number;
  /** Its place among the tokens of the consumer's firing. */
  readonly consumerOffset: number;
}

/** An expanded graph, and what its parts stand for. */
export interface Expanded {
  readonly model: GraphModel;
  /** One entry per actor of `model`. */
  readonly nodes: readonly FiringNode[];
  /** The position in `model` of each original actor's first firing; the others follow it. */
  readonly firstNode: readonly number[];
  /** One entry per channel of `model`: by original channel, and within one in the order of its tokens. */
  readonly edges: readonly TokenRange[];
  /** What each channel of the explicit graph stands for: data, space or a concurrency limit. */
  readonly origins: readonly Origin[];
}

/** The options of an expansion. */
export interface ExpansionOptions {
  /** The most actors that the result may have; it may have five times as many channels. Default 500,000. */
  readonly maxActors?: number;
}

/** The firing that makes a token of the endless stream that starts with the producer's firing 0. */
function maker(network: Network, channel: number, token: number) {
  const { made, produced } = network.rates(channel);
  const cycle = Math.floor(token / produced);
  const phase = countUpTo(made, token - cycle * produced) - 1;
  const offset = token - cycle * produced - made[phase];
  return { firing: cycle * (made.length - 1) + phase, phase, offset, left: made[phase + 1] - made[phase] - offset };
}

/**
 * The token ranges of a channel in one iteration. A consumer that may overlap itself also gets empty ranges from the
 * earlier producers that it must outwait, since an expanded graph has no other way to keep firings in order.
 */
function* tokenRanges(network: Network, firings: readonly number[], serial: Int32Array, channel: number) {
  const { from, to, produce, consume } = network.model.channels[channel];
  const [marking, durations] = [network.marking[channel], network.durations(from)];
  const overtakes = serial[from] < 0 && !durations.uniform;
  const range = (
    firing: number,
    consumer: number,
    count: number,
    first: number,
    producerOffset = 0,
    consumerOffset = 0,
  ) => {
    const distance = 0 - Math.floor(firing / firings[from]);
    const producer = firing + distance * firings[from];
    return { channel, producer, consumer, distance, count, first, producerOffset, consumerOffset };
  };
  for (let consumer = 0, first = 0; consumer < firings[to]; consumer++) {
    const rate = consume[consumer % consume.length];
    let earliest = Infinity;
    for (let consumerOffset = 0; consumerOffset < rate;) {
      const { firing, offset, left } = maker(network, channel, first - marking);
      const count = Math.min(left, rate - consumerOffset);
      yield range(firing, consumer, count, first, offset, consumerOffset);
      earliest = Math.min(earliest, firing);
      consumerOffset += count;
      first += count;
    }
    if (serial[to] >= 0 || (rate > 0 && !overtakes)) continue;
    const last = maker(network, channel, first - 1 - marking);
    for (let back = 0, longest = -1; back < (overtakes ? produce.length : 1); back++) {
      const phase = (last.phase - back + produce.length) % produce.length;
      if (produce[phase] === 0 || (longest >= 0 && durations.compare(phase, longest) <= 0)) continue;
      longest = phase;
      if (last.firing - back >= earliest) continue;
      yield range(last.firing - back, consumer, 0, first);
    }
  }
}

function firingActor(actor: Actor, firing: number): Actor {
  const { name, time, bestTime, times } = actor;
  const phase = firing % time.length;
  const named = { ...actor, name: `${name}_${firing}` };
  if (time.length === 1) return named;
  return {
    ...named,
    time: [time[phase]],
    ...bestTime && { bestTime: [bestTime[phase]] },
    ...times && { times: times.map(({ type, time }) => ({ type, time: [time[phase]] })) },
  };
}

/** A port without its name, which several channels of a firing would share. */
function unnamed({ name: _name, ...port }: Port): Port | undefined {
  return Object.keys(port).length > 0 ? port : undefined;
}

const ONE: readonly number[] = [1];

/** The channel from node `from` to node `to` that carries one range of the tokens of `channel`. */
function rangeChannel(
  { name, from, to }: Pick<Channel, "name" | "from" | "to">,
  channel: Channel,
  { count, distance }: TokenRange,
  unitRates: boolean,
): Channel {
  const rates = unitRates || count <= 1 ? ONE : [count];
  const tokens = distance * rates[0];
  const made: { -readonly [K in keyof Channel]: Channel[K] } = {
    name,
    from,
    to,
    produce: rates,
    consume: rates,
    tokens,
  };
  if (count === 0) return { ...made, role: "order" };
  const tokenSize = unitRates && count > 1 ? count * (channel.tokenSize ?? 1) : channel.tokenSize;
  const fromPort = channel.fromPort && unnamed(channel.fromPort), toPort = channel.toPort && unnamed(channel.toPort);
  if (Number.isSafeInteger(tokenSize)) made.tokenSize = tokenSize;
  if (fromPort) made.fromPort = fromPort;
  if (toPort) made.toPort = toPort;
  if (channel.role) made.role = channel.role;
  return made;
}

function tooLarge(where: string, model: GraphModel, size: string, limit: number): LimitError {
  return new LimitError(
    `${where}: the expansion of ${show(model.name)} has ${size}, which is over the limit of ${limit}. Raise ` +
      "maxActors, or ask the graph itself: throughput() and liveness() need no expansion.",
  );
}

function requireRoom(where: string, model: GraphModel, { firings, cycles }: Iteration, maxActors: number): void {
  if (bigSum(firings) > maxActors) throw tooLarge(where, model, `${bigSum(firings)} actors`, maxActors);
  const crowded = model.channels.find(({ from, produce, tokens }) =>
    Number(cycles[from]) * sum(produce) + tokens >= 2 ** 53
  );
  if (!crowded) return;
  throw new LimitError(
    `${where}: channel ${show(crowded.name)} moves over 2^53 tokens per iteration. Use larger tokens.`,
  );
}

function expandInto(original: GraphModel, unitRates: boolean, where: string, maxActors = 500_000): Expanded {
  requireClass(
    original,
    "csdf",
    where,
    "One iteration cannot hold that; throughput() and simulate() take such graphs.",
  );
  const iteration = requireIteration(original, where);
  const { model, origins } = makeExplicit(original);
  requireRoom(where, model, iteration, maxActors);
  const network = new Network(model, iteration);
  const { serial } = planFor(network, { actors: [...model.actors.keys()], channels: [...model.channels.keys()] });
  const firings = iteration.firings.map(Number);
  const [nodes, firstNode]: [FiringNode[], number[]] = [[], []];
  firings.forEach((count, actor) => {
    firstNode.push(nodes.length);
    for (let firing = 0; firing < count; firing++) nodes.push({ actor, firing });
  });
  const [edges, channels]: [TokenRange[], Channel[]] = [[], []];
  model.channels.forEach((channel, c) => {
    const before = edges.length;
    for (const range of isSwitchedOff(channel) ? [] : tokenRanges(network, firings, serial, c)) {
      if (edges.length >= 5 * maxActors) throw tooLarge(where, model, "a number of channels", 5 * maxActors);
      checkpoint();
      const from = firstNode[channel.from] + range.producer, to = firstNode[channel.to] + range.consumer;
      channels.push(
        rangeChannel({ name: `${channel.name}_${edges.length - before}`, from, to }, channel, range, unitRates),
      );
      edges.push(range);
    }
  });
  const actors = nodes.map(({ actor, firing }) => firingActor(model.actors[actor], firing));
  return { model: { name: model.name, actors, channels }, nodes, firstNode, edges, origins };
}

/** The single-rate graph: each channel carries one {@link TokenRange}, at the same rate at both ends. */
export function singleRate(
  model: GraphModel,
  { maxActors }: ExpansionOptions = {},
  where = "toSingleRate()",
): Expanded {
  return expandInto(model, false, where, maxActors);
}

/** The single-rate graph without the channels between iterations (Deroui 2019, section 3.4.1). */
export function precedenceDag(model: GraphModel, { maxActors }: ExpansionOptions, where = "toDAG()"): GraphModel {
  const single = expandInto(model, false, where, maxActors).model;
  const dag = { ...single, channels: single.channels.filter(({ tokens }) => tokens === 0) };
  if (topologicalOrder(topology(dag))) return dag;
  throw new ModelError(
    `${where}: ${show(model.name)} deadlocks, so it has no DAG. liveness() says what would free it.`,
  );
}

/** The homogeneous graph: like {@link singleRate}, with each range as one larger token. */
export function homogeneous(model: GraphModel, { maxActors }: ExpansionOptions = {}, where = "toHSDF()"): Expanded {
  return expandInto(model, true, where, maxActors);
}
