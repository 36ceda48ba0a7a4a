/** What holds a mapping back, in the user's terms: the load of each resource, and who waits for whom. */
import { indexByName } from "../../base/names.ts";
import { Rational } from "../../math/rational.ts";
import type { CycleLink } from "../throughput/critical_cycle.ts";
import type { Design } from "./design.ts";
import type { Scheduled } from "./scheduled.ts";

/** Something that makes an actor or a transfer wait. */
export interface Wait {
  /** Tokens, buffer space, its own concurrency limit, its turn on a processor or link, or an address to become free. */
  readonly kind: "data" | "space" | "concurrency" | "order" | "memory";
  /** The channel, actor, resource or memory. */
  readonly name: string;
  /** The actor or transfer that is waited for. */
  readonly from: string;
  /** The one that waits. */
  readonly to: string;
}

/** The time for which each resource is busy per iteration, by name. No period is below any of them. */
export function loadsOf({ resources, graph, firings }: Design): Map<string, Rational> {
  return new Map(resources.map(({ name, parties }) => [
    name,
    Rational.sum([...parties.values()].map(({ actor, mask }) => {
      const { time } = graph.actors[actor];
      if (time.length === 1 && !mask) return Rational.from(time[0]).mul(firings[actor]);
      return Rational.sum(time.filter((_, phase) => mask?.[phase] !== 0)).mul(Rational.of(firings[actor], time.length));
    })),
  ]));
}

/** Returns a function from a channel of the design to the name of the application's channel that it carries. */
export function carriedBy({ graph, transfers }: Design): (channel: number) => string {
  const carried = new Map(transfers.map(({ actor, channel }) => [actor, channel]));
  return (c) => graph.channels[carried.get(graph.channels[c].from) ?? carried.get(graph.channels[c].to) ?? c].name;
}

/** The links of a cycle of the scheduled graph, without the timeless actors on it, each once. */
export function waitsAlong({ design, causes }: Scheduled, cycle: readonly CycleLink[]): Wait[] {
  const [actors, channels, carried] = [
    indexByName(design.graph.actors),
    indexByName(design.graph.channels),
    carriedBy(design),
  ];
  const first = Math.max(0, cycle.findIndex(({ from }) => actors.has(from)));
  const waits = new Map<string, Wait>();
  let from = "";
  for (const link of [...cycle.slice(first), ...cycle.slice(0, first)]) {
    if (actors.has(link.from)) from = link.from;
    if (!actors.has(link.to)) continue;
    const [{ kind, name, to }, holds] = [link, design.holds[actors.get(link.to)!]];
    const cause = kind === "data" ? causes.get(name) : undefined;
    const wait: Wait = cause
      ? { kind: cause.role === "memory" ? "memory" : "order", name: cause.resource, from, to }
      : kind !== "concurrency"
      ? { kind, name: carried(channels.get(name)!), from, to }
      : holds.length === 1
      ? { kind: "order", name: holds[0][0], from, to }
      : { kind, name, from, to };
    waits.set(JSON.stringify(wait), wait);
  }
  return [...waits.values()];
}
