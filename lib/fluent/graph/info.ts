/** A graph's actors and channels as users read them: by name, frozen, and with defaults filled in. */
import { Rational } from "../../math/rational.ts";
import type { Actor, Channel, GraphModel } from "../../model/graph.ts";
import { portsOf } from "../../model/graph_queries.ts";
import type { Time } from "../../model/time.ts";

/** An actor of a graph. */
export interface ActorInfo extends Pick<Actor, "name" | "memory" | "kind" | "role"> {
  /** The execution time of each cyclic phase. */
  readonly time: readonly Rational[];
  /** The shortest time of each cyclic phase. */
  readonly bestTime: readonly Rational[];
  /** The execution time of each initial phase; empty if there are none. */
  readonly initialTime: readonly Rational[];
  /** The times per processor type; empty if it takes `time` on any. */
  readonly times: Readonly<Record<string, readonly Rational[]>>;
  /** How many firings may overlap; `Infinity` if unlimited. */
  readonly concurrency: number;
  /** The channels that it reads, in port order. */
  readonly inputs: readonly string[];
  /** The channels that it writes, in port order. */
  readonly outputs: readonly string[];
}

/** A channel of a graph. It is a valid entry for `addChannels()`. */
export interface ChannelInfo extends Omit<Channel, "from" | "to" | "capacity" | "tokenSize"> {
  /** The producer's name. */
  readonly from: string;
  /** The consumer's name. */
  readonly to: string;
  /** The most tokens that it holds; `Infinity` if unbounded. */
  readonly capacity: number;
  /** Bytes per token. */
  readonly tokenSize: number;
}

function frozen<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

function exact(times: readonly Time[]): Rational[] {
  return times.map((time) => Rational.from(time));
}

/** Describes every actor. */
export function describeActors(model: GraphModel): readonly ActorInfo[] {
  const ports = portsOf(model);
  return frozen(model.actors.map((actor, a) => ({
    ...actor,
    time: exact(actor.time),
    bestTime: exact(actor.bestTime ?? actor.time),
    initialTime: exact(actor.initialTime ?? []),
    times: Object.fromEntries(actor.times?.map(({ type, time }) => [type, exact(time)]) ?? []),
    concurrency: actor.concurrency ?? Infinity,
    inputs: ports[a].inputs.map((c) => model.channels[c].name),
    outputs: ports[a].outputs.map((c) => model.channels[c].name),
  })));
}

/** Describes every channel. */
export function describeChannels({ actors, channels }: GraphModel): readonly ChannelInfo[] {
  return frozen(channels.map((channel) => ({
    ...structuredClone(channel),
    from: actors[channel.from].name,
    to: actors[channel.to].name,
    capacity: channel.capacity ?? Infinity,
    tokenSize: channel.tokenSize ?? 1,
  })));
}
