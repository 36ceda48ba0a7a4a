/** Capacities and concurrency limits as ordinary channels, so that engines need to know channels only. */
import { nameSupply } from "../base/names.ts";
import { checkpoint } from "../math/budget.ts";
import type { Actor, Channel, GraphModel } from "../model/graph.ts";

/** What a channel of an explicit graph stands for in the original one. */
export type Origin =
  | { readonly kind: "data"; readonly channel: number }
  | { readonly kind: "space"; readonly channel: number }
  | { readonly kind: "concurrency"; readonly actor: number };

/** A graph without capacities and concurrency limits. Its actors and first channels keep their positions. */
export interface ExplicitGraph {
  readonly model: GraphModel;
  /** One entry per channel of `model`. */
  readonly origins: readonly Origin[];
}

const ONE: readonly number[] = [1];

/** The reverse channel that holds the free space: the producer claims it at its start, the consumer frees it at its end. */
export function spaceChannel(channel: Channel, capacity: number, name: string): Channel {
  const { from, to, produce, consume, tokens, initialProduce, initialConsume } = channel;
  const space = {
    name,
    from: to,
    to: from,
    produce: consume,
    consume: produce,
    tokens: capacity - tokens,
    role: "space",
  };
  if (!initialProduce && !initialConsume) return space;
  return {
    ...space,
    ...initialConsume && { initialProduce: initialConsume },
    ...initialProduce && { initialConsume: initialProduce },
  };
}

/** The self-loop that lets at most `limit` firings of the actor at `position` overlap. */
export function concurrencyChannel(actor: Actor, position: number, limit: number, name: string): Channel {
  const ones = actor.time.length === 1 ? ONE : actor.time.map(() => 1);
  const loop = { name, from: position, to: position, produce: ones, consume: ones, tokens: limit, role: "concurrency" };
  const initial = actor.initialTime?.map(() => 1);
  return initial ? { ...loop, initialProduce: initial, initialConsume: initial } : loop;
}

/** A copy that lacks one field. A rest pattern takes several times as long. */
function without<T extends object>(item: T, field: keyof T): T {
  const copy = {} as T;
  for (const key in item) if (key !== field) copy[key] = item[key];
  return copy;
}

/** Names for the added channels. They differ from each other, so only a name with the same ending can be in the way. */
function namesBeside(channels: readonly Channel[]): (wish: string) => string {
  const mayClash = channels.some(({ name }) => name.endsWith(":space") || name.endsWith(":concurrency"));
  return mayClash ? nameSupply(channels.map(({ name }) => name)) : (wish) => wish;
}

/** Replaces every capacity by a reverse channel, and every concurrency limit by a self-loop. Behaviour is unchanged. */
export function makeExplicit(model: GraphModel): ExplicitGraph {
  checkpoint(model.channels.length);
  const origins = model.channels.map((_, channel): Origin => ({ kind: "data", channel }));
  const bounded = model.channels.some((channel) => channel.capacity !== undefined);
  if (!bounded && model.actors.every((actor) => actor.concurrency === undefined)) return { model, origins };

  const fresh = namesBeside(model.channels);
  const added: Channel[] = [];
  const channels = model.channels.map((channel, c) => {
    if (channel.capacity === undefined) return channel;
    added.push(spaceChannel(channel, channel.capacity, fresh(`${channel.name}:space`)));
    origins.push({ kind: "space", channel: c });
    return without(channel, "capacity");
  });
  const actors = model.actors.map((actor, a) => {
    if (actor.concurrency === undefined) return actor;
    added.push(concurrencyChannel(actor, a, actor.concurrency, fresh(`${actor.name}:concurrency`)));
    origins.push({ kind: "concurrency", actor: a });
    return without(actor, "concurrency");
  });
  return { model: { name: model.name, actors, channels: channels.concat(added) }, origins };
}
