/** A bounded buffer between two clusters: two bounded buffers around a transfer actor (Lesparre 2017, chapter 5). */
import { nameSupply } from "../base/names.ts";
import { largest } from "../math/integer.ts";
import { type Fraction, Rational } from "../math/rational.ts";
import type { Actor, Channel, GraphModel } from "../model/graph.ts";
import { isSwitchedOff } from "../model/graph_queries.ts";
import type { Speed } from "../model/platform.ts";
import { type Time, toTime } from "../model/time.ts";
import { stepOf, volumeOf } from "./normalise.ts";

/** The part of a split buffer that lies in one cluster. */
export interface Half {
  /** Its initial tokens. */
  readonly tokens: number;
  /** The most tokens that it holds. */
  readonly capacity: number;
}

/** How one buffer is split. */
export interface Split {
  /** Tokens per transfer: the greatest common divisor of all rates and thresholds. */
  readonly step: number;
  /** The duration of one transfer. */
  readonly time: Time;
  readonly producer: Half;
  readonly consumer: Half;
  /** Set if a transfer takes longer than this, the most that the period allows. No memory makes up for that. */
  readonly allowedTime?: Time;
}

/** What a split has beyond the theorems' sizes, in tokens. */
export interface Margin {
  /** More space in the producer's cluster. */
  readonly producer: number;
  /** More space in the consumer's cluster. */
  readonly consumer: number;
  /** More data tokens. They lie in the producer's cluster, with the space for them. */
  readonly tokens: number;
}

/** The margin of a split that is as the theorems give it. */
export const NO_MARGIN: Margin = { producer: 0, consumer: 0, tokens: 0 };

/** The period that a split keeps. */
export interface Pace {
  readonly period: Fraction;
  /** Whole cycles of phases per actor and iteration. */
  readonly cycles: readonly bigint[];
  /** By channel name. */
  readonly margins?: ReadonlyMap<string, Margin>;
}

/** Tokens that each half must hold, and the steps of data and of space that the transfer adds. */
interface Needs {
  readonly producer: number;
  readonly consumer: number;
  readonly added: number;
}

/** Theorems 13 and 17: each half holds the most that one firing at its end needs. */
function liveNeeds(channel: Channel): Needs {
  const initial = channel.initialThreshold ?? channel.initialConsume ?? [];
  return {
    producer: largest(channel.produce, largest(channel.initialProduce ?? [], 0)),
    consumer: largest(channel.threshold ?? channel.consume, largest(initial, 0)),
    added: 0,
  };
}

/** Theorems 15 and 19: each half also holds what flows during one firing and one transfer. `slot` is the time per step. */
function periodNeeds({ actors }: GraphModel, channel: Channel, step: number, time: Time, slot: Rational): Needs {
  const flowIn = (duration: Time): number => Number(Rational.from(duration).add(time).div(slot).ceil()) * step;
  // The proof of Theorem 18 suggests -step for phases too, but that loses throughput, so its statement stands.
  const offset = channel.produce.length + channel.consume.length === 2 && !channel.threshold ? -step : step;
  const need = (rates: readonly number[], actor: Actor): number =>
    largest(rates.map((rate, phase) => rate + offset + flowIn(actor.time[phase])));
  // Where all times are zero the formulas fall below what liveness needs.
  const live = liveNeeds(channel);
  return {
    producer: Math.max(live.producer, need(channel.produce, actors[channel.from])),
    consumer: Math.max(live.consumer, need(channel.threshold ?? channel.consume, actors[channel.to])),
    added: flowIn(0),
  };
}

/** The closed form that all four theorems share. Tokens short of a whole step never move, and stay with the producer. */
function halves(channel: Channel, capacity: number, step: number, needs: Needs): Pick<Split, "producer" | "consumer"> {
  const idle = channel.tokens % step;
  const tokens = channel.tokens + needs.added;
  const delivered = Math.min(tokens - idle, needs.consumer);
  return {
    producer: {
      tokens: tokens - delivered,
      capacity: Math.max(needs.producer + idle, capacity + 2 * needs.added - needs.consumer),
    },
    consumer: { tokens: delivered, capacity: needs.consumer },
  };
}

/** The smallest split of a bounded channel that keeps liveness or, given `pace`, a one-periodic schedule's period. */
export function planSplit(model: GraphModel, channel: Channel, network: Speed | undefined, pace?: Pace): Split {
  const capacity = channel.capacity ?? channel.tokens;
  if (isSwitchedOff(channel)) {
    const consumer = { tokens: 0, capacity: liveNeeds(channel).consumer };
    return { step: 0, time: 0, producer: { tokens: channel.tokens, capacity }, consumer };
  }
  const step = stepOf(channel);
  const { latency = 0, bandwidth } = network ?? {};
  const time = bandwidth
    ? toTime(Rational.from(step).mul(channel.tokenSize ?? 1).div(bandwidth).add(latency))
    : latency;
  const live = { step, time, ...halves(channel, capacity, step, liveNeeds(channel)) };
  if (!pace) return live;
  const slot = Rational.from(pace.period).mul(step).div(volumeOf(channel, pace.cycles[channel.from]));
  // The theorems omit this condition: transfers follow each other, so each must fit its share of the period.
  if (slot.lt(time)) return { ...live, allowedTime: toTime(slot) };
  const { producer, consumer } = halves(channel, capacity, step, periodNeeds(model, channel, step, time, slot));
  const more = pace.margins?.get(channel.name) ?? NO_MARGIN;
  return {
    step,
    time,
    producer: { tokens: producer.tokens + more.tokens, capacity: producer.capacity + more.tokens + more.producer },
    consumer: { tokens: consumer.tokens, capacity: consumer.capacity + more.consumer },
  };
}

/**
 * Replaces each channel that has a split, by position, with `name:out`, the actor `name:transfer` and `name:in`.
 * The graph's actors keep their positions and their repetition counts. A channel that is switched off stays whole.
 */
export function splitBuffers(model: GraphModel, splits: ReadonlyMap<number, Split>): GraphModel {
  const actors = [...model.actors];
  const actorName = nameSupply(actors.map(({ name }) => name));
  const channelName = nameSupply(model.channels.map(({ name }) => name));
  const channels = model.channels.flatMap((channel, c): Channel[] => {
    const split = splits.get(c);
    if (!split || split.step === 0) return [channel];
    const { name, from, produce, initialProduce, fromPort, ...rest } = channel;
    const transfer = actors.length;
    actors.push({ name: actorName(`${name}:transfer`), time: [split.time], concurrency: 1, role: "transfer" });
    const sent: Channel = {
      name: channelName(`${name}:out`),
      from,
      to: transfer,
      produce,
      consume: [split.step],
      ...split.producer,
      ...rest.tokenSize !== undefined && { tokenSize: rest.tokenSize },
      ...initialProduce && { initialProduce },
      ...fromPort && { fromPort },
    };
    return [sent, {
      ...rest,
      name: channelName(`${name}:in`),
      from: transfer,
      produce: [split.step],
      ...split.consumer,
    }];
  });
  return { ...model, actors, channels };
}
