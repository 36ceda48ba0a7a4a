/** Plain `bigint` arithmetic on firings, which the verifiers of periods share with each other and with no solver. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { floorDiv } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import { type ExplicitGraph, makeExplicit } from "../../transform/explicit.ts";
import { provenCycles } from "../consistency/verify.ts";
import type { CycleLink } from "./critical_cycle.ts";

/** Running totals of a list that repeats for ever in both directions. */
export class Repeating {
  readonly length: bigint;
  readonly total: bigint;
  readonly #sums: bigint[];

  constructor(values: readonly (number | bigint)[]) {
    this.#sums = new Array<bigint>(values.length + 1);
    this.#sums[0] = 0n;
    for (let i = 0; i < values.length; i++) this.#sums[i + 1] = this.#sums[i] + BigInt(values[i]);
    this.length = BigInt(values.length);
    this.total = this.#sums[values.length];
  }

  /** The sum of the entries from 0 up to, but without, `n`. */
  before(n: bigint): bigint {
    const rounds = floorDiv(n, this.length);
    return rounds * this.total + this.#sums[Number(n - rounds * this.length)];
  }

  /** Entry `n`. */
  at(n: bigint): bigint {
    const i = Number(n - floorDiv(n, this.length) * this.length);
    return this.#sums[i + 1] - this.#sums[i];
  }
}

/** The sum of the first `count` values, or of all. */
export function totalOf(values: readonly number[] = [], count: number = values.length): bigint {
  let total = 0n;
  for (let i = 0; i < count && i < values.length; i++) total += BigInt(values[i]);
  return total;
}

/** The tokens of a channel after all initial phases and no others. */
export function cyclicMarking({ tokens, initialProduce, initialConsume }: Channel): bigint {
  return BigInt(tokens) + totalOf(initialProduce) - totalOf(initialConsume);
}

/** How many cyclic firings a self-loop with one rate throughout lets overlap; 0 for any other channel. */
export function loopAllows(channel: Channel): bigint {
  const { from, to, produce, consume, threshold } = channel;
  const plain = from === to && !threshold && produce.concat(consume).every((rate) => rate > 0 && rate === produce[0]);
  return plain ? cyclicMarking(channel) / BigInt(produce[0]) : 0n;
}

/** Returns a function that finds the channel of the explicit graph that a link names. */
export function linkFinder({ model, origins }: ExplicitGraph): (link: CycleLink) => Channel {
  const labelled = (kind: CycleLink["kind"]) => {
    const channels = new Map<string, Channel>();
    origins.forEach((origin, c) => {
      if (origin.kind !== kind) return;
      const { name } = origin.kind === "concurrency" ? model.actors[origin.actor] : model.channels[origin.channel];
      channels.set(name, model.channels[c]);
    });
    return channels;
  };
  const byKind = new Map<string, Map<string, Channel>>();
  return ({ kind, name, from, to }) => {
    if (!byKind.has(kind)) byKind.set(kind, labelled(kind));
    const channel = byKind.get(kind)!.get(name);
    confirm(
      channel !== undefined && model.actors[channel.from].name === from && model.actors[channel.to].name === to,
      () => `the graph has no ${kind} link ${show(name)} from ${show(from)} to ${show(to)}.`,
    );
    return channel;
  };
}

/** A consistent graph as the verifiers read it. */
export interface Subject extends ExplicitGraph {
  /** Cycles of phases per iteration, checked by substitution. */
  readonly cycles: readonly bigint[];
  /** Ticks per time unit. */
  readonly scale: bigint;
  /** The cyclic times of each actor, in ticks. */
  readonly times: readonly Repeating[];
  /** Whether a self-loop makes each cyclic firing of the actor wait for the end of the one before. */
  readonly serial: readonly boolean[];
}

/** Prepares a graph that is claimed to be consistent. */
export function subjectOf(original: GraphModel): Subject {
  const cycles = provenCycles(original);
  const explicit = makeExplicit(original);
  const { actors, channels } = explicit.model;
  const scale = graphTickScale(original);
  const serial = actors.map(() => false);
  for (const channel of channels) if (loopAllows(channel) === 1n) serial[channel.from] = true;
  const times = actors.map(({ time }) => new Repeating(time.map((value) => toTicks(value, scale))));
  return { ...explicit, cycles, scale, times, serial };
}
