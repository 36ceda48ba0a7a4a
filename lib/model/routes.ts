/** Ways through a platform, and the time that a transfer takes on them. */
import { ModelError } from "../base/errors.ts";
import { listOf, show } from "../base/text.ts";
import { Rational } from "../math/rational.ts";
import type { Bus, Link, PlatformModel, Speed } from "./platform.ts";

/** What carries transfers. */
export type Device = Link | Bus;

/** Where a device leads from the part `from`, which it touches. */
function exits(device: Device, from: string): readonly string[] {
  return device.kind === "link" && device.directed && device.connects[0] !== from ? [] : device.connects;
}

/** Finds routes, and remembers the search from each part. */
export class Router {
  /** The platform's links and buses by name. */
  readonly devices = new Map<string, Device>();
  readonly #touching = new Map<string, Device[]>();
  readonly #trees = new Map<string, Map<string, { device: Device; from: string }>>();

  constructor(platform: PlatformModel) {
    const bridged = new Set(platform.parts.flatMap((part) => "bridge" in part ? part.connects : []));
    for (const given of platform.parts) {
      if (!("connects" in given)) continue;
      // A bridge starts and ends at a bus, so such a bus is a stop on itself.
      const part = given.kind === "bus" && bridged.has(given.name)
        ? { ...given, connects: [...given.connects, given.name] }
        : given;
      this.devices.set(part.name, part);
      for (const end of part.connects) (this.#touching.get(end) ?? this.#touching.set(end, []).get(end)!).push(part);
    }
  }

  /** A route over the fewest devices, with ties going to those added first; `undefined` if there is none. */
  shortest(from: string, to: string): Device[] | undefined {
    const tree = this.#trees.get(from) ?? this.#explore(from);
    const route: Device[] = [];
    for (let step = tree.get(to); step; step = tree.get(step.from)) route.push(step.device);
    return route.length > 0 || from === to ? route.reverse() : undefined;
  }

  /** The devices that each lead from one part to the other on their own. */
  direct(from: string, to: string): Device[] {
    return this.#touching.get(from)?.filter((device) => exits(device, from).includes(to)) ?? [];
  }

  /** The named devices. Throws unless they lead, in this order, from one part to the other. */
  follow(names: readonly string[], from: string, to: string, where: string): Device[] {
    const route = names.map((name) => this.devices.get(name)!);
    let reached: readonly string[] = [from];
    for (const device of route) {
      const entry = reached.find((part) => device.connects.includes(part) && exits(device, part).length > 0);
      reached = entry === undefined ? [] : exits(device, entry);
    }
    if (reached.includes(to) && new Set(names).size === names.length) return route;
    const shortest = this.shortest(from, to)?.map(({ name }) => show(name));
    throw new ModelError(
      `${where}: the route over ${listOf(names.map(show))} does not lead from ${show(from)} to ${show(to)}. ` +
        (shortest ? `The shortest one takes ${listOf(shortest)}.` : "Add a link or a bus between them."),
    );
  }

  #explore(root: string): Map<string, { device: Device; from: string }> {
    const tree = new Map<string, { device: Device; from: string }>();
    const [queue, used] = [[root], new Set<Device>()];
    for (const from of queue) {
      for (const device of this.#touching.get(from) ?? []) {
        for (const to of used.has(device) ? [] : exits(device, from)) {
          used.add(device);
          if (to === root || tree.has(to)) continue;
          tree.set(to, { device, from });
          queue.push(to);
        }
      }
    }
    this.#trees.set(root, tree);
    return tree;
  }
}

/** The time to move `bytes` while holding a whole route: all its latencies, and the data at its lowest bandwidth. */
export function routeTime(route: readonly Speed[], bytes: number): Rational {
  const streaming = route.reduce(
    (most, { bandwidth }) => bandwidth ? Rational.max(most, Rational.of(bytes).div(bandwidth)) : most,
    Rational.ZERO,
  );
  return streaming.add(Rational.sum(route.map(({ latency }) => latency)));
}
