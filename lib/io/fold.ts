/** Turning the marked channels that our writers add back into capacities and concurrency limits. */
import { show } from "../base/text.ts";
import type { ActorSpec, ChannelSpec } from "../model/graph_options.ts";
import type { Located } from "./source.ts";

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** An actor's options while a reader gathers them. */
export type OpenActorSpec = Mutable<ActorSpec>;

/** A channel that has been read, but not yet added to a draft. */
export interface ReadChannel {
  readonly from: string;
  readonly to: string;
  readonly spec: Mutable<ChannelSpec>;
  readonly part: Located;
  /** The channel whose free space it is marked to hold. */
  capacityOf?: string;
  /** Whether it is marked as its actor's concurrency limit. */
  limitsConcurrency?: boolean;
}

function sameRates(a: number | number[] | undefined, b: number | number[] | undefined): boolean {
  return String(a ?? "") === String(b ?? "");
}

function hasThresholds({ spec }: ReadChannel): boolean {
  return spec.threshold !== undefined || spec.initialThreshold !== undefined;
}

function foldCapacity(space: ReadChannel, data: ReadChannel | undefined): boolean {
  if (!data || data.from !== space.to || data.to !== space.from || data.spec.capacity !== undefined) return false;
  const [forth, back] = [data.spec, space.spec];
  const capacity = (forth.tokens ?? 0) + (back.tokens ?? 0);
  const mirrors = sameRates(forth.produce, back.consume) && sameRates(forth.consume, back.produce) &&
    sameRates(forth.initialProduce, back.initialConsume) && sameRates(forth.initialConsume, back.initialProduce);
  if (!mirrors || !Number.isSafeInteger(capacity)) return false;
  forth.capacity = capacity;
  return true;
}

function foldConcurrency({ from, to, spec }: ReadChannel, actor: OpenActorSpec | undefined): boolean {
  if (!actor || from !== to || !spec.tokens) return false;
  const initial = actor.initialTime === undefined ? [] : [spec.initialProduce ?? 0, spec.initialConsume ?? 0];
  if (![spec.produce, spec.consume, ...initial].flat().every((rate) => rate === 1)) return false;
  actor.concurrency = Math.min(spec.tokens, actor.concurrency ?? Infinity);
  return true;
}

/**
 * Sets the capacities and limits that marked channels stand for, and returns the other channels. A marked channel that
 * was edited into something else stays a channel, as it is for other tools.
 */
export function foldMarked(channels: ReadChannel[], actor: (name: string) => OpenActorSpec | undefined): ReadChannel[] {
  const isMarked = (channel: ReadChannel): boolean => channel.capacityOf !== undefined || !!channel.limitsConcurrency;
  if (!channels.some(isMarked)) return channels;
  const byName = new Map(channels.filter((c) => !isMarked(c)).map((channel) => [channel.spec.name, channel]));
  return channels.filter((channel) => {
    if (!isMarked(channel)) return true;
    const { capacityOf, part, from, to } = channel;
    const folded = !hasThresholds(channel) && channel.spec.capacity === undefined &&
      (capacityOf === undefined
        ? foldConcurrency(channel, actor(from))
        : foldCapacity(channel, byName.get(capacityOf)));
    if (folded) return false;
    const mark = capacityOf === undefined ? "a concurrency limit" : `the capacity of ${show(capacityOf)}`;
    const subject = `The channel from ${show(from)} to ${show(to)}`;
    part.source.warn(`${subject} is marked as ${mark}, but no longer is that. It stays a channel.`, part.offset);
    return true;
  });
}
