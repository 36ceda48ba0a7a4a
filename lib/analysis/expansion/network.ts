/**
 * A graph compiled for firing-level questions: which firing makes a token, which needs it, and how long firings take.
 *
 * It describes the cyclic phases. Firing 0 is an actor's first cyclic one, and the numbering extends to negative
 * firings. Initial phases only shift the marking, which may therefore be negative.
 */
import { checkpoint } from "../../math/budget.ts";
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

/** The running totals of `values`, from 0 up to their sum. */
export function runningTotals(values: readonly number[]): number[] {
  if (values.length === 1) return [0, values[0]];
  const totals = new Array<number>(values.length + 1);
  totals[0] = 0;
  for (let i = 0; i < values.length; i++) totals[i + 1] = totals[i] + values[i];
  return totals;
}

function positives(values: readonly number[]): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > 0) count++;
  return count;
}

/** The running maximum of what each phase waits for, with that of the cycle before carried in. */
function needs(consume: readonly number[], threshold: readonly number[]): number[] {
  const need = threshold.slice();
  let taken = 0, most = 0;
  for (let phase = 0; phase < need.length; phase++) {
    most = Math.max(most, need[phase] += taken);
    taken += consume[phase];
  }
  most -= taken;
  for (let phase = 0; phase < need.length; phase++) need[phase] = most = Math.max(most, need[phase]);
  return need;
}

/** The cumulative rates of a channel that is not switched off. */
export class Rates {
  /** Tokens produced before each phase, and lastly in the whole cycle. */
  readonly made: readonly number[];
  /** How many tokens must have arrived before each phase starts. It never falls, since firings start in order. */
  readonly need: readonly number[];
  /** Tokens per cycle of the producer. */
  readonly produced: number;
  /** Tokens per cycle of the consumer. */
  readonly consumed: number;
  /** How many of the producer's phases make tokens. */
  readonly makers: number;
  /** At most how many of the consumer's phases need more than the firing before them. */
  readonly waiters: number;
  #making: number[] | undefined;
  #needing: number[] | undefined;

  constructor({ produce, consume, threshold }: Channel) {
    this.made = runningTotals(produce);
    this.need = consume.length === 1 ? threshold ?? consume : needs(consume, threshold ?? consume);
    this.produced = this.made[produce.length];
    this.consumed = sum(consume);
    this.makers = positives(produce);
    this.waiters = threshold ? consume.length : positives(consume);
  }

  /** The producer's phases that make tokens. */
  get making(): readonly number[] {
    const { made } = this;
    return this.#making ??= [...made.keys()].filter((phase) => made[phase + 1] > made[phase]);
  }

  /** The consumer's phases that need more than the firing before them. */
  get needing(): readonly number[] {
    const { need } = this;
    const before = (phase: number) => phase > 0 ? need[phase - 1] : need[need.length - 1] - this.consumed;
    return this.#needing ??= [...need.keys()].filter((phase) => need[phase] > before(phase));
  }
}

/** The execution times of an actor, in ticks. */
export class Durations {
  /** The time before each phase, and lastly of the whole cycle. Rounded if that is beyond 2^53. */
  readonly before: readonly number[];
  readonly #times: readonly Time[];
  readonly #scale: bigint;
  #uniform: boolean | undefined;
  #exact: bigint[] | undefined;

  constructor(times: readonly Time[], scale: bigint) {
    this.#times = times;
    this.#scale = scale;
    const plain = scale === 1n && times.every((time) => typeof time === "number");
    this.before = runningTotals(plain ? times as number[] : times.map((time) => Number(toTicks(time, scale))));
  }

  /** Whether all phases take equally long, so that firings end in the order in which they start. */
  get uniform(): boolean {
    return this.#uniform ??= this.#times.every((_, phase) => this.compare(phase, 0) === 0);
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
    if ((Number(last) + 1) * Math.max(1, this.before[this.#times.length]) <= Number.MAX_SAFE_INTEGER) {
      return BigInt(this.between(Number(first), Number(last)));
    }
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

/** The rate of a channel that has the same one in all phases and at both ends, and otherwise 0. */
function steadyRate({ produce, consume, threshold }: Channel): number {
  const rate = produce[0];
  for (let phase = 0; phase < produce.length; phase++) if (produce[phase] !== rate || consume[phase] !== rate) return 0;
  return threshold ? 0 : rate;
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
    checkpoint(channels.length);
    this.scale = graphTickScale(model);
    this.cycles = iteration.cycles;
    this.marking = new Float64Array(channels.length);
    this.#rates = new Array(channels.length);
    this.#durations = new Array(actors.length);
    this.#loopRate = new Float64Array(channels.length);
    for (let c = 0; c < channels.length; c++) {
      this.setTokens(c, channels[c].tokens);
      if (channels[c].from === channels[c].to) this.#loopRate[c] = steadyRate(channels[c]);
    }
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

  /** The strongly connected parts with a channel that `skip` does not accept. Their actors are in rising order. */
  cyclicParts(skip: (channel: number) => boolean): Part[] {
    const { actors, channels } = this.model;
    const from = new Int32Array(channels.length);
    const to = new Int32Array(channels.length);
    const owner = new Int32Array(channels.length);
    for (let c = 0; c < channels.length; c++) {
      const channel = channels[c];
      if (channel.produce[0] === 0 && isSwitchedOff(channel)) owner[c] = -1;
      else {
        from[c] = channel.from;
        to[c] = channel.to;
      }
    }
    const { count, component } = strongComponents({ nodes: actors.length, from, to });
    const wanted = new Set<number>();
    for (let c = 0; c < channels.length; c++) {
      owner[c] = owner[c] === 0 && component[from[c]] === component[to[c]] ? component[from[c]] : count;
      if (owner[c] < count && !skip(c)) wanted.add(owner[c]);
    }
    if (wanted.size === 0) return [];
    const members = buckets(count, component), inner = buckets(count + 1, owner);
    return Array.from(wanted, (part) => ({ actors: bucket(members, part), channels: bucket(inner, part) }));
  }
}
