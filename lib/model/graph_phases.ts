/** Between options, where one number may stand for all phases, and the model, which spells every phase out. */
import type { Actor, Channel } from "./graph.ts";
import type { ActorSpec, ChannelSpec } from "./graph_options.ts";

/** How many cyclic and initial phases an actor has. */
export interface PhaseCounts {
  readonly cyclic: number;
  readonly initial: number;
}

type Writable<T> = { -readonly [K in keyof T]: T[K] };

/** `value` with one entry per phase. */
export function spread<T>(value: T | T[], phases: number): T[] {
  return Array.isArray(value) ? value : phases === 1 ? [value] : new Array<T>(phases).fill(value);
}

function sameRates(a: readonly number[], b: readonly number[]): boolean {
  return a.every((value, phase) => value === b[phase]);
}

/** The actor that `spec` describes. */
export function toActor(name: string, spec: ActorSpec, { cyclic, initial }: PhaseCounts): Actor {
  const actor: Writable<Actor> = { name, time: spread(spec.time ?? spec.times?.values().next().value ?? 1, cyclic) };
  if (initial > 0) actor.initialTime = spread(spec.initialTime ?? actor.time[0], initial);
  if (spec.bestTime !== undefined) actor.bestTime = spread(spec.bestTime, cyclic);
  if (spec.times?.size) actor.times = [...spec.times].map(([type, time]) => ({ type, time: spread(time, cyclic) }));
  if (spec.concurrency !== undefined && spec.concurrency !== Infinity) actor.concurrency = spec.concurrency;
  if (spec.memory !== undefined) actor.memory = spec.memory;
  if (spec.kind) actor.kind = spec.kind;
  if (spec.role) actor.role = spec.role;
  return actor;
}

/** The channel that `spec` describes, from an actor with the phases `source` to one with the phases `target`. */
export function toChannel(
  { name, from, to, spec }: { name: string; from: number; to: number; spec: ChannelSpec },
  source: PhaseCounts,
  target: PhaseCounts,
): Channel {
  const produce = spread(spec.produce ?? 1, source.cyclic);
  const consume = spread(spec.consume ?? 1, target.cyclic);
  const channel: Writable<Channel> = { name, from, to, produce, consume, tokens: spec.tokens ?? 0 };
  if (spec.capacity !== undefined && spec.capacity !== Infinity) channel.capacity = spec.capacity;
  if (spec.tokenSize !== undefined) channel.tokenSize = spec.tokenSize;
  if (spec.threshold !== undefined) {
    const threshold = spread(spec.threshold, target.cyclic);
    if (!sameRates(threshold, consume)) channel.threshold = threshold;
  }
  if (source.initial > 0) channel.initialProduce = spread(spec.initialProduce ?? 0, source.initial);
  if (target.initial > 0) {
    channel.initialConsume = spread(spec.initialConsume ?? 0, target.initial);
    const threshold = spread(spec.initialThreshold ?? [...channel.initialConsume], target.initial);
    if (!sameRates(threshold, channel.initialConsume)) channel.initialThreshold = threshold;
  }
  if (spec.fromPort) channel.fromPort = spec.fromPort;
  if (spec.toPort) channel.toPort = spec.toPort;
  if (spec.role) channel.role = spec.role;
  return channel;
}

/** A lone phase becomes a plain number, so that a later channel may still give the actor more phases. */
function gather<T>(values: readonly T[]): T | T[] {
  return values.length === 1 ? values[0] : values as T[];
}

/** The options that rebuild `actor`. */
export function fromActor({ name: _name, time, initialTime, bestTime, times, ...rest }: Actor): ActorSpec {
  const spec: ActorSpec = { time: gather(time), ...rest };
  if (initialTime) spec.initialTime = [...initialTime];
  if (bestTime) spec.bestTime = gather(bestTime);
  if (times) spec.times = new Map(times.map((entry) => [entry.type, gather(entry.time)]));
  return spec;
}

/** The options that rebuild `channel`. */
export function fromChannel(channel: Channel): ChannelSpec {
  const { from: _from, to: _to, produce, consume, threshold, ...rest } = channel;
  const spec = { ...rest, produce: gather(produce), consume: gather(consume) } as ChannelSpec;
  if (threshold) spec.threshold = gather(threshold);
  return spec;
}
