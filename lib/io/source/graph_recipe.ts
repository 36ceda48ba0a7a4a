/** The builder calls of a graph. What equals the builder's default is left out. */
import type { Actor, Channel, GraphModel, Port } from "../../model/graph.ts";
import { loneOrAll } from "../numbers.ts";
import { type Call, Recipe } from "./recipe.ts";

/** `value`, unless it is the default `usual`. */
export function unless<T>(value: T, usual: unknown): T | undefined {
  return value === usual ? undefined : value;
}

/** A port that has only a name is written as that name. */
export function shortPort(port: Port | undefined): Port | string | undefined {
  return port?.rank === undefined && port?.access === undefined ? port?.name ?? port : port;
}

function phases<T>(values: readonly T[] | undefined): T | T[] | undefined {
  return values && loneOrAll([...values]);
}

/** The actor's times fix its number of phases, so one number serves for rates that are all alike. */
function rates(values: readonly number[] | undefined): number | readonly number[] | undefined {
  return values?.every((value) => value === values[0]) ? values[0] : values;
}

function actorCall(actor: Actor, usualConcurrency: number | undefined): Call {
  const { name, time, initialTime, bestTime, times, concurrency, ...rest } = actor;
  return ["actor", name, {
    time: times ? phases(time) : unless(phases(time), 1),
    initialTime: phases(initialTime),
    bestTime: phases(bestTime),
    times: times && new Map(times.map((typed) => [typed.type, phases(typed.time)])),
    concurrency: concurrency === usualConcurrency ? undefined : concurrency ?? Infinity,
    ...rest,
  }];
}

function channelCall(channel: Channel, actors: readonly Actor[]): Call {
  const [from, to] = [actors[channel.from].name, actors[channel.to].name];
  const { from: _from, to: _to, ...fields } = channel;
  return ["channel", from, to, {
    ...fields,
    name: unless(channel.name, `${from}->${to}`),
    produce: unless(rates(channel.produce), 1),
    consume: unless(rates(channel.consume), 1),
    tokens: unless(channel.tokens, 0),
    threshold: rates(channel.threshold),
    initialProduce: unless(rates(channel.initialProduce), 0),
    initialConsume: unless(rates(channel.initialConsume), 0),
    initialThreshold: rates(channel.initialThreshold),
    fromPort: shortPort(channel.fromPort),
    toPort: shortPort(channel.toPort),
  }];
}

/** What rebuilds the graph. */
export function graphRecipe({ name, actors, channels, defaultConcurrency }: GraphModel): Recipe {
  return new Recipe(name, [
    ["graph", name, { concurrency: defaultConcurrency }],
    ...actors.map((actor) => actorCall(actor, defaultConcurrency)),
    ...channels.map((channel) => channelCall(channel, actors)),
  ]);
}
