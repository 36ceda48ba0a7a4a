/**
 * A graph compiled for firing-level questions: which firing makes a token, which needs it, and how long firings take.
 *
 * It describes the cyclic phases. Firing 0 is an actor's first cyclic one, and the numbering extends to negative
 * firings. Initial phases only shift the marking, which may therefore be negative.
 */
import { bucket, buckets, strongComponents } from "../../math/digraph.ts";
import { bigGcd, sum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { graphTickScale, isSwitchedOff } from "../../model/graph_queries.ts";
import { type Time, toTicks } from "../../model/time.ts";
import type { Iteration } from "../consistency/balance.ts";

/** How many of the ascending `values` are at most `limit`, looking only from `low` up to `length`. */
export function countUpTo(values: ArrayLike<number>, limit: number, length = values.length, low = 0): number {
  while (low < length) {
    const middle = (low + length) >>> 1;
    if (values[middle] <= limit) low = middle + 1;
    else length = middle;
  }
  return low;
}

/** The cumulative rates of a channel that is not switched off. */
export class Rates {
  /** Tokens produced before each phase, and lastly in the whole cycle. */
  readonly made: number[] = [0];
  /** How many tokens must have arrived before each phase starts. It never falls, since firings start in order. */
  readonly need: number[] = [];
  /** Tokens per cycle of the producer. */
  readonly produced: number;
  /** Tokens per cycle of the consumer. */
  readonly consumed: number;
  /** The producer's phases that make tokens. */
  readonly making: number[] = [];
  /** The consumer's phases that need more than the firing before them. */
  readonly needing: number[] = [];

  constructor({ produce, consume, threshold = consume }: Channel) {
    const { made, need } = this;
    for (let phase = 0; phase < produce.length; phase++) {
      made.push(made[phase] + produce[phase]);
      if (produce[phase] > 0) this.making.push(phase);
    }
    let [taken, most] = [0, 0];
    for (let phase = 0; phase < consume.length; phase++) {
      need.push(taken + threshold[phase]);
      most = Math.max(most, need[phase]);
      taken += consume[phase];
    }
    most -= taken;
    for (let phase = 0; phase < need.length; phase++) {
      if (need[phase] > most) this.needing.push(phase);
      need[phase] = most = Math.max(most, need[phase]);
    }
    this.produced = made[produce.length];
    this.consumed = taken;
  }
}

/** The execution times of an actor, in ticks. */
export class Durations {
  /** The time before each phase, and lastly of the whole cycle. Rounded if that is beyond 2^53. */
  readonly before: number[] = [0];
  /** Whether all phases take equally long, so that firings end in the order in which they start. */
  readonly uniform: boolean;
  readonly #times: readonly Time[];
  readonly #scale: bigint;
  #exact: bigint[] | undefined;

  constructor(times: readonly Time[], scale: bigint) {
    this.#times = times;
    this.#scale = scale;
    const whole = scale === 1n;
    let total = 0;
    for (const time of times) {
      this.before.push(total += whole && typeof time === "number" ? time : Number(toTicks(time, scale)));
    }
    this.uniform = times.every((time, phase) => time === times[0] || this.compare(phase, 0) === 0);
  }

  /** Positive if phase `a` takes longer than phase `b`, and zero if as long. */
  compare(a: number, b: number): number {
    const { before } = this;
    if (before[before.length - 1] > Number.MAX_SAFE_INTEGER) return Number(this.exactly(a, a) - this.exactly(b, b));
    return before[a + 1] - before[a] - (before[b + 1] - before[b]);
  }

  /** The total time of the firings from `first` to `last`, both included; right while the sum from 0 is safe. */
  between(first: number, last: number): number {
    const { before } = this;
    const phases = before.length - 1;
    if (phases === 1) return (last + 1 - first) * before[1];
    const from = Math.floor(first / phases), to = Math.floor(last / phases);
    return (to - from) * before[phases] + before[last + 1 - to * phases] - before[first - from * phases];
  }

  /** Like {@link Durations.between}, for any size. The firings may not be negative. */
  exactly(first: number | bigint, last: number | bigint): bigint {
    if (!this.#exact) {
      let total = 0n;
      this.#exact = [0n, ...this.#times.map((time) => total += toTicks(time, this.#scale))];
    }
    const [before, phases] = [this.#exact, BigInt(this.#times.length)];
    const upTo = (firing: bigint) => firing / phases * before[before.length - 1] + before[Number(firing % phases)];
    return upTo(BigInt(last) + 1n) - upTo(BigInt(first));
  }
}

/** Some actors and channels between them, by position. */
export interface Part {
  readonly actors: ArrayLike<number> & Iterable<number>;
  readonly channels: ArrayLike<number> & Iterable<number>;
}

/** The tokens that initial phases add to a channel, less those that they take. */
function initialGain({ initialProduce, initialConsume }: Channel): number {
  return (initialProduce ? sum(initialProduce) : 0) - (initialConsume ? sum(initialConsume) : 0);
}

/** A consistent graph without capacities and concurrency limits, whose token counts can be changed. */
export class Network {
  /** Ticks per time unit. */
  readonly scale: bigint;
  /** Whole cycles of phases per iteration, by actor. */
  readonly cycles: readonly bigint[];
  /** The tokens of each channel when all initial phases, and no others, have run. */
  readonly marking: Float64Array;
  readonly #rates: (Rates | undefined)[];
  readonly #durations: (Durations | undefined)[];
  /** The rate of each self-loop that has the same one in all phases and at both ends; 0 for other channels. */
  readonly #loopRate: Float64Array;

  /** `model` comes from `makeExplicit`. */
  constructor(readonly model: GraphModel, iteration: Iteration) {
    const { actors, channels } = model;
    this.scale = graphTickScale(model);
    this.cycles = iteration.cycles;
    this.marking = new Float64Array(channels.length);
    this.#rates = new Array(channels.length);
    this.#durations = new Array(actors.length);
    this.#loopRate = new Float64Array(channels.length);
    channels.forEach((channel, c) => {
      this.setTokens(c, channel.tokens);
      if (channel.from !== channel.to || channel.threshold) return;
      const { produce, consume } = channel;
      if (produce.every((rate, phase) => rate === produce[0] && rate === consume[phase])) {
        this.#loopRate[c] = produce[0];
      }
    });
  }

  /** Changes the initial tokens of a channel. */
  setTokens(channel: number, tokens: number): void {
    this.marking[channel] = tokens + initialGain(this.model.channels[channel]);
  }

  /** The initial tokens of a channel. */
  tokens(channel: number): number {
    return this.marking[channel] - initialGain(this.model.channels[channel]);
  }

  /** The cumulative rates of a channel. */
  rates(channel: number): Rates {
    return this.#rates[channel] ??= new Rates(this.model.channels[channel]);
  }

  /** The times of an actor. */
  durations(actor: number): Durations {
    return this.#durations[actor] ??= new Durations(this.model.actors[actor].time, this.scale);
  }

  /** The number of cyclic phases of an actor. */
  phases(actor: number): number {
    return this.model.actors[actor].time.length;
  }

  /** How many firings a plain self-loop lets overlap; `undefined` for any other channel. */
  overlap(channel: number): number | undefined {
    const rate = this.#loopRate[channel];
    return rate === 0 ? undefined : Math.floor(this.marking[channel] / rate);
  }

  /** The least numbers of cycles of `actors` that are in the proportions of an iteration. */
  localCycles(actors: Iterable<number>): bigint[] {
    const counts = Array.from(actors, (actor) => this.cycles[actor]);
    let divisor = 0n;
    for (let i = 0; i < counts.length && divisor !== 1n; i++) divisor = bigGcd(counts[i], divisor);
    return divisor === 1n ? counts : counts.map((count) => count / divisor);
  }

  /** The strongly connected parts that have a channel, with their actors in rising order. */
  cyclicParts(): Part[] {
    const { actors, channels } = this.model;
    const from = new Int32Array(channels.length);
    const to = new Int32Array(channels.length);
    const off = new Uint8Array(channels.length);
    channels.forEach((channel, c) => {
      if (channel.produce[0] === 0 && isSwitchedOff(channel)) off[c] = 1;
      else [from[c], to[c]] = [channel.from, channel.to];
    });
    const { count, component } = strongComponents({ nodes: actors.length, from, to });
    const owner = from.map((a, c) => off[c] === 0 && component[a] === component[to[c]] ? component[a] : count);
    const [members, inner] = [buckets(count, component), buckets(count + 1, owner)];
    const parts: Part[] = [];
    for (let part = 0; part < count; part++) {
      if (inner.start[part] === inner.start[part + 1]) continue;
      parts.push({ actors: bucket(members, part), channels: bucket(inner, part) });
    }
    return parts;
  }
}
