/** Capacities and concurrency limits as ordinary channels, so that engines need to know channels only. */
import { nameSupply } from "../base/names.ts";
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

/** The reverse channel that holds the free space: the producer claims it at its start, the consumer frees it at its end. */
export function spaceChannel(channel: Channel, capacity: number, name: string): Channel {
  return {
    name,
    from: channel.to,
    to: channel.from,
    produce: channel.consume,
    consume: channel.produce,
    tokens: capacity - channel.tokens,
    ...channel.initialConsume && { initialProduce: channel.initialConsume },
    ...channel.initialProduce && { initialConsume: channel.initialProduce },
    role: "space",
  };
}

/** The self-loop that lets at most `limit` firings of the actor at `position` overlap. */
export function concurrencyChannel(actor: Actor, position: number, limit: number, name: string): Channel {
  const ones = actor.time.map(() => 1);
  const initial = actor.initialTime?.map(() => 1);
  return {
    name,
    from: position,
    to: position,
    produce: ones,
    consume: ones,
    tokens: limit,
    ...initial && { initialProduce: initial, initialConsume: initial },
    role: "concurrency",
  };
}

/** Replaces every capacity by a reverse channel, and every concurrency limit by a self-loop. Behaviour is unchanged. */
export function makeExplicit(model: GraphModel): ExplicitGraph {
  const origins = model.channels.map((_, channel): Origin => ({ kind: "data", channel }));
  const bounded = model.channels.some((channel) => channel.capacity !== undefined);
  if (!bounded && model.actors.every((actor) => actor.concurrency === undefined)) return { model, origins };

  const fresh = nameSupply(model.channels.map((channel) => channel.name));
  const added: Channel[] = [];
  const channels = model.channels.map((channel, c) => {
    if (channel.capacity === undefined) return channel;
    const { capacity, ...unbounded } = channel;
    added.push(spaceChannel(channel, capacity, fresh(`${channel.name}:space`)));
    origins.push({ kind: "space", channel: c });
    return unbounded;
  });
  const actors = model.actors.map((actor, a) => {
    if (actor.concurrency === undefined) return actor;
    const { concurrency, ...unlimited } = actor;
    added.push(concurrencyChannel(actor, a, concurrency, fresh(`${actor.name}:concurrency`)));
    origins.push({ kind: "concurrency", actor: a });
    return unlimited;
  });
  return { model: { name: model.name, actors, channels: channels.concat(added) }, origins };
}
