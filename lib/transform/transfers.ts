/** Transfer actors for the channels whose tokens travel (Lattuada and Ferrandi 2015). */
import { ModelError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import { sum } from "../math/integer.ts";
import type { Channel } from "../model/graph.ts";
import { isBuffer, isSwitchedOff } from "../model/graph_queries.ts";
import type { MappingModel } from "../model/mapping.ts";
import { partsOf, type Speed } from "../model/platform.ts";
import { Router, routeTime } from "../model/routes.ts";
import { type Time, toTime } from "../model/time.ts";
import { type BoundGraph, commonPhases } from "./bind.ts";
import { type End, Extension } from "./extension.ts";

/** The movement of one token. */
export interface Hop {
  readonly from: string;
  readonly to: string;
  /** The links and buses that it holds, all at once. */
  readonly route: readonly string[];
  readonly time: Time;
}

/** An actor that fires once per token of a channel. */
export interface Transfer {
  /** What orders and routes call it: the channel's name, with `:write` or `:read` if the channel has two. */
  readonly name: string;
  readonly actor: number;
  readonly channel: number;
  /** Whether it fills the channel's buffer. Otherwise it empties it, and so moves the initial tokens too. */
  readonly writes: boolean;
  /** One per phase. There are several only if an end of the channel is replicated. */
  readonly hops: readonly Hop[];
}

/** A bound graph with transfer actors. A channel stays beside its transfers, to keep its capacity from end to end. */
export interface RoutedGraph extends BoundGraph {
  readonly transfers: readonly Transfer[];
}

/** The processor of each token that an end moves, over one round of its actor's replicas. */
function tokenPlaces(holds: readonly (readonly string[])[], rates: readonly number[], where: string): string[] {
  if (holds.length === 1) return [holds[0][0]];
  commonPhases(sum(rates), 1, where);
  return rates.flatMap((rate, phase) => new Array<string>(rate).fill(holds[phase][0]));
}

/** Finds the hops of a mapping's transfers. */
class Planner {
  readonly #router: Router;
  readonly #access: Map<string, Speed>;
  /** The hops on shortest routes, which many channels share. */
  readonly #shortest = new Map<string, Hop>();

  constructor(readonly mapping: MappingModel) {
    this.#router = new Router(mapping.platform);
    this.#access = new Map(partsOf(mapping.platform, "memory").map(({ name, latency }) => [name, { latency }]));
  }

  /** Whether any token can take time or hold a device. */
  get needed(): boolean {
    return this.#router.devices.size > 0 || this.mapping.platform.network !== undefined || this.#access.size > 0;
  }

  /** The hops from each of `sources` to each of `targets`, which both repeat. The targets start at `offset`. */
  hops(name: string, bytes: number, sources: string[], targets: string[], offset: number, where: string): Hop[] {
    const known = this.mapping.routes.has(name) ? new Map<string, Hop>() : this.#shortest;
    return Array.from({ length: commonPhases(sources.length, targets.length, where) }, (_, n) => {
      const [from, to] = [sources[n % sources.length], targets[(n + offset % targets.length) % targets.length]];
      const key = `${bytes} ${from.length} ${from}${to}`;
      return known.get(key) ?? known.set(key, this.#hop(name, bytes, from, to, where)).get(key)!;
    });
  }

  #hop(name: string, bytes: number, from: string, to: string, where: string): Hop {
    if (from === to) return { from, to, route: [], time: 0 };
    const [router, { routes, platform: { network } }] = [this.#router, this.mapping];
    const given = routes.get(name);
    const route = given ? router.follow(given, from, to, where) : router.shortest(from, to);
    if (!route && !network && router.devices.size > 0) {
      throw new ModelError(
        `${where} has no route from ${show(from)} to ${show(to)}. Connect them by a link or a bus, or move an actor.`,
      );
    }
    const speeds = [...route ?? [network], this.#access.get(from), this.#access.get(to)].filter((speed) => !!speed);
    return { from, to, route: route?.map((device) => device.name) ?? [], time: toTime(routeTime(speeds, bytes)) };
  }
}

/** The legs from the producer to the channel's buffer, and on to the consumer, where they cost anything. */
function legsOf(
  planner: Planner,
  { holds }: BoundGraph,
  channel: Channel,
  call: string,
): Omit<Transfer, "actor" | "channel">[] {
  const { name, from, to, produce, consume, tokens, tokenSize = 1 } = channel;
  const where = `${call}: channel ${show(name)}`;
  const [sources, targets] = [tokenPlaces(holds[from], produce, where), tokenPlaces(holds[to], consume, where)];
  const memory = planner.mapping.storage.get(name)?.memory;
  const stops = memory === undefined ? [sources, targets] : [sources, [memory], targets];
  const both = memory !== undefined && [sources, targets].every((places) => places.some((place) => place !== memory));
  if (both && planner.mapping.routes.has(name)) {
    throw new ModelError(
      `${where} passes through ${show(memory)}. Route ${show(`${name}:write`)} and ${show(`${name}:read`)} instead.`,
    );
  }
  return stops.slice(1).map((stop, leg) => {
    const writes = leg === 0;
    const label = both ? `${name}:${writes ? "write" : "read"}` : name;
    return { name: label, writes, hops: planner.hops(label, tokenSize, stops[leg], stop, writes ? tokens : 0, where) };
  }).filter(({ hops }) => hops.some(({ route, time }) => route.length > 0 || time !== 0));
}

/**
 * Adds an actor for each leg of each channel whose tokens leave their processor. A buffer lies at its consumer unless
 * the mapping stores it elsewhere, and the initial tokens lie in the buffer.
 */
export function addTransfers(mapping: MappingModel, bound: BoundGraph, where: string): RoutedGraph {
  const planner = new Planner(mapping);
  if (!planner.needed) return { ...bound, transfers: [] };
  const [extension, holds, transfers] = [new Extension(bound.graph), [...bound.holds], [] as Transfer[]];
  bound.graph.channels.forEach((channel, c) => {
    const travels = isBuffer(channel) || channel.role === undefined && bound.holds[channel.from].length > 1;
    const legs = travels && !isSwitchedOff(channel) ? legsOf(planner, bound, channel, where) : [];
    if (legs.length === 0) return;
    const cause = { role: "transfer", resource: channel.name };
    let source: End = { actor: channel.from, rates: channel.produce, initial: channel.initialProduce };
    for (const leg of legs) {
      const time = leg.hops.map((hop) => hop.time);
      const actor = extension.addActor({ name: `${leg.name}:transfer`, time, role: "transfer" });
      holds.push(leg.hops.map((hop) => hop.route));
      transfers.push({ ...leg, actor, channel: c });
      extension.connect(source, extension.end({ actor }, 1), leg.writes ? 0 : channel.tokens, cause);
      source = extension.end({ actor }, 1);
    }
    const { threshold, initialThreshold } = channel;
    const target = { actor: channel.to, rates: channel.consume, initial: channel.initialConsume };
    const waits = (threshold || initialThreshold) &&
      { ...threshold && { threshold }, ...initialThreshold && { initialThreshold } };
    extension.connect(source, target, legs[legs.length - 1].writes ? channel.tokens : 0, cause, waits);
  });
  return { graph: extension.graph, holds, transfers };
}
