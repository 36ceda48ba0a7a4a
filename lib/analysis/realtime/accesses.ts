/** From a channel's memory and route to the transactions that each of its ends makes. */
import { ModelError } from "../../base/errors.ts";
import { itemsByName } from "../../base/names.ts";
import { listOf, show } from "../../base/text.ts";
import { ceilDiv } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Delay } from "../../model/delay.ts";
import type { Channel } from "../../model/graph.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { type Bus, latencyOf, type Part, partsOf, type Processor } from "../../model/platform.ts";
import type { Protocol } from "../../model/platform_timing.ts";
import { type Device, Router } from "../../model/routes.ts";
import { slowest, times, total } from "./ticks.ts";

/** An access with exact delays. */
export interface Plan {
  /** The devices that arbitrate, which bridges do not. */
  readonly route: readonly Device[];
  readonly driver: Delay;
  readonly check?: Delay;
  readonly prepare?: Delay;
  readonly beats: number;
  readonly data: Delay;
}

/** The protocol of a device. A link has the default one. */
export function protocolOf(device: Device): Protocol {
  return device.kind === "bus" ? device : {};
}

function unstored(where: string, from: string, to: string): ModelError {
  return new ModelError(
    `${where} runs from ${show(from)} to ${show(to)}, but is not mapped to a memory. Use store() or storeAll().`,
  );
}

/** Finds the usual case of a channel without a memory before any firing is ordered, which takes long on a large design. */
export function requireStorage(
  { graph: { actors, channels }, platform, places, storage }: MappingModel,
  where: string,
): void {
  const processors = itemsByName(partsOf(platform, "processor"));
  for (const { name, from, to } of channels) {
    if (storage.has(name)) continue;
    const [source, target] = [from, to].map((a) => processors.get(places.get(actors[a].name) ?? "")?.name);
    if (source && target && source !== target) throw unstored(`${where}: channel ${show(name)}`, source, target);
  }
}

/** Plans the accesses of one mapping. */
export class AccessPlanner {
  readonly #parts: Map<string, Part>;
  /** A request for data travels from the tile to the memory, but against the direction of a one-way link. */
  readonly #routers: { readonly write: Router; readonly read: Router };

  /** The plans on shortest routes, which many channels share. */
  readonly #known = new Map<string, Plan>();

  constructor(readonly mapping: MappingModel, readonly where: string) {
    const { platform } = mapping;
    this.#parts = itemsByName(platform.parts);
    const router = (reads: boolean) =>
      new Router({
        ...platform,
        parts: platform.parts.map((part): Part => {
          if (part.kind !== "link") return part;
          if (part.bridge) return { ...part, directed: true };
          return reads ? { ...part, connects: [part.connects[1], part.connects[0]] } : part;
        }),
      });
    this.#routers = { write: router(false), read: router(true) };
  }

  /** What `tile` does to read or write `channel`, whose other end runs on `other`. */
  plan(channel: Channel, writes: boolean, tile: Processor, other: Processor): Plan {
    const { name, produce, consume, capacity, tokenSize } = channel;
    const memory = this.mapping.storage.get(name)?.memory ?? (tile === other ? tile.name : undefined);
    if (memory === undefined) {
      const [from, to] = writes ? [tile, other] : [other, tile];
      throw unstored(`${this.where}: channel ${show(name)}`, from.name, to.name);
    }
    if (this.mapping.routes.size > 0) return this.#plan(channel, writes, tile, memory);
    const key = `${writes} ${
      writes ? produce : consume
    } ${capacity} ${tokenSize} ${tile.name.length} ${tile.name}${memory}`;
    return this.#known.get(key) ?? this.#known.set(key, this.#plan(channel, writes, tile, memory)).get(key)!;
  }

  #plan(channel: Channel, writes: boolean, tile: Processor, memory: string): Plan {
    const where = `${this.where}: channel ${show(channel.name)}`;
    const [tokens] = writes ? channel.produce : channel.consume;
    if (memory === tile.name) {
      return { route: [], driver: total(tile.driverTime), beats: 1, data: times(tokens, tile.accessTime) };
    }
    const devices = this.#route(channel.name, writes, tile.name, memory, where);
    const home = this.#parts.get(memory)!;
    const perWord = home.kind === "memory" ? latencyOf(home) : (home as Processor).accessTime;
    return new Transactions(devices, channel, perWord).plan(tokens, writes, tile, where);
  }

  #route(channel: string, writes: boolean, tile: string, memory: string, where: string): Device[] {
    const leg = writes ? "write" : "read";
    const [router, { routes }] = [this.#routers[leg], this.mapping];
    const given = routes.get(`${channel}:${leg}`) ?? routes.get(channel);
    // Routes are given in the direction of the data.
    const route = given
      ? router.follow(writes ? given : given.toReversed(), tile, memory, where)
      : router.shortest(tile, memory);
    if (!route) {
      throw new ModelError(
        `${where} is stored in ${show(memory)}, which no route reaches from ${show(tile)}. ` +
          "Connect them by a bus, a bridge or a DMA controller, or store it elsewhere.",
      );
    }
    const early = route.slice(0, -1).find((device) => protocolOf(device).arbitration === "tdma");
    if (early) {
      throw new ModelError(
        `${where} goes over ${listOf(route.map(({ name }) => show(name)))}, and could overrun its slot on ${
          show(early.name)
        } ` +
          "while it waits further on. Use TDMA only on the last bus of a route.",
      );
    }
    return route;
  }
}

/** The cost of words on one route. The narrowest and slowest device sets the pace. */
class Transactions {
  readonly #buses: Bus[];
  readonly #width: number | undefined;
  /** Under TDMA the arbiter's time must fit the slot too. */
  readonly #inSlot: Delay;

  constructor(readonly devices: readonly Device[], readonly channel: Channel, readonly memoryTime: Delay | undefined) {
    this.#buses = devices.filter((device) => device.kind === "bus");
    const widths = this.#buses.flatMap(({ width }) => width ?? []);
    this.#width = widths.length > 0 ? Math.min(...widths) : undefined;
    this.#inSlot = total(...this.#buses.map((bus) => bus.arbitration === "tdma" ? bus.arbitrationTime : 0));
  }

  plan(tokens: number, writes: boolean, tile: Processor, where: string): Plan {
    const route = this.devices.filter((device) => !("bridge" in device));
    const dma = this.#buses.find((bus) => bus.dma);
    if (dma) {
      const words = this.#words(this.channel.capacity!);
      if (words > (dma.payload ?? Infinity)) {
        throw new ModelError(
          `${where} has a buffer of ${words} words, but ${show(dma.name)} copies at most ${dma.payload}. ` +
            "Lower its capacity, or split it with the graph's packTransfers().",
        );
      }
      const [check, data] = [false, true].map((back) => this.#burst(words + (dma.header ?? 0), back));
      const [driver, prepare] = [tile.driverTime, dma.updateTime].map((software) => total(software, dma.setupTime));
      return { route, driver, check, prepare, beats: 1, data };
    }
    const beats = this.#buses.some(({ transfer }) => transfer === "single-beat") ? Math.max(1, this.#words(tokens)) : 1;
    const checks = this.#buses.flatMap(({ checkTime }) => checkTime === undefined ? [] : [checkTime]);
    const bridges = this.devices.filter((device) => "bridge" in device).map(latencyOf);
    const check = checks.length > 0 ? total(...checks, ...bridges, this.memoryTime, this.#inSlot) : undefined;
    return {
      route,
      driver: total(tile.driverTime),
      check,
      beats,
      data: this.#burst(this.#words(tokens) / beats, writes),
    };
  }

  #words(tokens: number): number {
    if (this.#width === undefined) return tokens;
    return Number(ceilDiv(BigInt(tokens) * BigInt(this.channel.tokenSize ?? 1), BigInt(this.#width)));
  }

  #burst(words: number, writes: boolean): Delay {
    const bytes = this.#width ?? this.channel.tokenSize ?? 1;
    const word = slowest(
      this.devices.map((device) =>
        protocolOf(device)[writes ? "writeTime" : "readTime"] ??
          (device.bandwidth && Rational.of(bytes).div(device.bandwidth))
      ),
    );
    return total(...this.devices.map(latencyOf), this.#inSlot, times(words, total(word, this.memoryTime)));
  }
}
