/** Graphs in our own JSON. An actor or a channel is written with the options that the builder takes. */
import * as check from "../../base/check.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { Actor, Channel, GraphModel, Port } from "../../model/graph.ts";
import { actorSpec, channelSpec } from "../../model/graph_options.ts";
import type { Time } from "../../model/time.ts";
import { FileDraft } from "../file_draft.ts";
import { loneOrAll } from "../numbers.ts";
import type { Json } from "../plain_json.ts";
import { at } from "../source.ts";
import { type Fields, fields, type JsonObject } from "./envelope.ts";
import type { JsonDocument } from "./parse.ts";
import { actorOptionsOf, typedTimesToJson } from "./times.ts";

/** `entries` without those that are `undefined`. */
export function present(entries: Readonly<Record<string, Json | undefined>>): JsonObject {
  const object: Record<string, Json> = {};
  for (const [key, value] of Object.entries(entries)) if (value !== undefined) object[key] = value;
  return object;
}

/** A number where that is read back exactly, as 0.1 is, and otherwise a text such as "1/3". */
export function timeToJson(time: Time): number | string {
  if (typeof time === "number") return time;
  const exact = Rational.from(time);
  const nearest = Number(exact);
  return nearest < 2 ** 53 && exact.eq(nearest) ? nearest : String(exact);
}

function timesToJson(times: readonly Time[]): Json {
  return loneOrAll(times.map(timeToJson));
}

function ratesToJson(rates: readonly number[] | undefined): Json | undefined {
  return rates && loneOrAll([...rates]);
}

/** A port that has only a name is written as that name. */
export function portToJson(port: Port | undefined): Json | undefined {
  if (!port) return undefined;
  const { name, rank, access } = port;
  return name !== undefined && rank === undefined && access === undefined ? name : present({ name, rank, access });
}

/** The actor's entry. `concurrency` is left out where it is the graph's, and is `null` for no limit. */
export function actorToJson(actor: Actor, graphConcurrency?: number): JsonObject {
  const { name, time, initialTime, bestTime, times, concurrency, memory, kind, role } = actor;
  return present({
    name,
    time: timesToJson(time),
    initialTime: initialTime && timesToJson(initialTime),
    bestTime: bestTime && timesToJson(bestTime),
    times: times && typedTimesToJson(times.map((typed) => [typed.type, timesToJson(typed.time)]), true),
    concurrency: concurrency === graphConcurrency ? undefined : concurrency ?? null,
    memory,
    kind,
    role,
  });
}

/** The channel's entry. */
export function channelToJson(channel: Channel, actors: readonly { readonly name: string }[]): JsonObject {
  return present({
    name: channel.name,
    from: actors[channel.from].name,
    to: actors[channel.to].name,
    produce: ratesToJson(channel.produce),
    consume: ratesToJson(channel.consume),
    tokens: channel.tokens || undefined,
    capacity: channel.capacity,
    tokenSize: channel.tokenSize,
    threshold: ratesToJson(channel.threshold),
    initialProduce: ratesToJson(channel.initialProduce),
    initialConsume: ratesToJson(channel.initialConsume),
    initialThreshold: ratesToJson(channel.initialThreshold),
    fromPort: portToJson(channel.fromPort),
    toPort: portToJson(channel.toPort),
    role: channel.role,
  });
}

/** The graph without an envelope, so that other kinds of model can hold one. */
export function graphToJson({ name, actors, channels, defaultConcurrency }: GraphModel): JsonObject {
  return present({
    name,
    concurrency: defaultConcurrency,
    actors: actors.map((actor) => actorToJson(actor, defaultConcurrency)),
    channels: channels.map((channel) => channelToJson(channel, actors)),
  });
}

/** JSON has no `Infinity`, so `null` lifts the limit at `key`. */
export function unlimitedIfNull(options: Fields, key: string): Fields {
  return options[key] === null ? { ...options, [key]: Infinity } : options;
}

const graphChecks = {
  name: check.name,
  concurrency: (value: unknown, where: string) => value === null ? undefined : check.positive(value, where),
  actors: check.list(fields),
  channels: check.list(fields),
};

/** Reads what {@link graphToJson} wrote. `body` is a part of `document`, whose places the errors give. */
export function graphFromJson(body: unknown, document: JsonDocument): GraphModel {
  const whole = document.locate(body);
  const graph = at(whole, () => check.options(fields(body, "The graph"), "The graph", graphChecks));
  const draft = new FileDraft(graph.name ?? "graph", whole, graph.concurrency);
  graph.actors?.forEach((entry, i) => {
    const part = document.locate(entry);
    at(part, () => {
      const { name, ...options } = entry;
      const actor = check.name(name, `actors[${i}]: name`);
      draft.addActor(actor, actorSpec(actorOptionsOf(actor, options, part), `Actor ${show(actor)}`), part);
    });
  });
  graph.channels?.forEach((entry, i) => {
    const part = document.locate(entry);
    at(part, () => {
      const { from, to, ...options } = entry;
      const [source, target] = [check.name(from, `channels[${i}]: from`), check.name(to, `channels[${i}]: to`)];
      const where = `Channel from ${show(source)} to ${show(target)}`;
      draft.addChannel(source, target, channelSpec(unlimitedIfNull(options, "capacity"), where), part);
    });
  });
  return draft.freeze();
}
