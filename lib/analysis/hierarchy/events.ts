/** One iteration of one level as a weighted graph of events, in which a small summary stands for each subgraph. */
import { type Buckets, buckets, type Digraph, topologicalOrder } from "../../math/digraph.ts";
import type { Fraction } from "../../math/rational.ts";
import { tickScale, toTicks } from "../../model/time.ts";
import { OUTSIDE, queuesOf, type Stream } from "./links.ts";
import { levelsBelow, type Nest } from "./resolve.ts";

/** Event `to` of an iteration comes at least `weight` ticks after event `from` of `height` iterations earlier. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: bigint;
  readonly height: bigint;
  /** The firing that takes this time. */
  readonly firing?: { readonly actor: number; readonly index: number };
  /** Where that is a firing of a subgraph: the path through it. */
  readonly via?: Path;
}

/** Consecutive edges of a level's events. */
export interface Path {
  readonly level: Nest;
  readonly edges: readonly Edge[];
}

/** An interface by its name; `undefined` is the start or the end of the whole firing. */
export type PortName = string | undefined;

/** How one firing of a subgraph looks from outside: a few events, of which some are its ports. */
export interface Summary {
  readonly nodes: number;
  readonly edges: readonly Edge[];
  readonly entry: (port: PortName) => number;
  readonly exit: (port: PortName) => number;
}

/** The starts of all firings, and the events of their summaries. All follow the first entry and precede the first exit. */
export interface Events extends Digraph {
  readonly level: Nest;
  readonly edges: readonly Edge[];
  readonly entries: ReadonlyMap<PortName, number>;
  readonly exits: ReadonlyMap<PortName, number>;
}

/** The event before all others of a level. */
export const START = 0;
/** The event after all others of a level. */
export const END = 1;

/** The ticks per time unit that make every time below `top` whole. */
export function nestTickScale(top: Nest): bigint {
  return tickScale(levelsBelow(top).flatMap(({ graph }) => graph.actors.flatMap(({ time }) => time)));
}

/** Builds the events of `level` from its streams. */
export function eventsOf(
  level: Nest,
  streams: readonly Stream[],
  scale: bigint,
  summaryOf: (child: Nest) => Summary,
): Events {
  const { graph, firings } = level;
  const summaries = level.nodes.map(({ child }) => child && summaryOf(child));
  let nodes = END + 1;
  const first = summaries.map((summary, a) => {
    const own = Number(firings[a]) * (summary?.nodes ?? 1);
    return (nodes += own) - own;
  });
  const ticks = graph.actors.map(({ time }) => time.map((phase) => toTicks(phase, scale)));
  const edges: Edge[] = [{ from: START, to: END, weight: 0n, height: 0n }];
  const entry = (actor: number, index: number, port?: string): number =>
    first[actor] + index * (summaries[actor]?.nodes ?? 1) + (summaries[actor]?.entry(port) ?? 0);
  const leave = (actor: number, index: number, port: PortName, to: number, height: bigint): void => {
    const summary = summaries[actor];
    if (summary) {
      edges.push({ from: first[actor] + index * summary.nodes + summary.exit(port), to, weight: 0n, height });
    } else {
      const weight = ticks[actor][index % ticks[actor].length];
      edges.push({ from: first[actor] + index, to, weight, height, firing: { actor, index } });
    }
  };

  summaries.forEach((summary, actor) => {
    for (let index = 0; index < firings[actor]; index++) {
      edges.push({ from: START, to: entry(actor, index), weight: 0n, height: 0n });
      leave(actor, index, undefined, END, 0n);
      const base = first[actor] + index * (summary?.nodes ?? 0);
      for (const { from, to, weight, height, via } of summary?.edges ?? []) {
        edges.push({ from: base + from, to: base + to, weight, height, firing: via && { actor, index }, via });
      }
    }
  });
  for (const { channel, delay, runs } of streams) {
    for (const { fromFiring, toFiring, distance } of runs) {
      const source = fromFiring === OUTSIDE ? delay.set : channel.from;
      const target = toFiring === OUTSIDE ? delay.get : channel.to;
      if (source === undefined || target === undefined) continue;
      const to = entry(target, Math.max(0, toFiring), channel.toPort?.name);
      leave(source, Math.max(0, fromFiring), channel.fromPort?.name, to, BigInt(distance));
    }
  }
  const explicit = { ...graph, channels: streams.map(({ channel }) => channel) };
  for (const { actor, port } of queuesOf(explicit, (a) => summaries[a] !== undefined)) {
    const count = Number(firings[actor]);
    for (let index = 0; index < count; index++) {
      const [from, to] = [entry(actor, index, port), entry(actor, (index + 1) % count, port)];
      edges.push({ from, to, weight: 0n, height: BigInt(index + 1 === count) });
    }
  }

  const [entries, exits] = [START, END].map((event) => new Map<PortName, number>([[undefined, event]]));
  level.nodes.forEach(({ type }, a) => {
    if (type === "input" || type === "output") (type === "input" ? entries : exits).set(graph.actors[a].name, first[a]);
  });
  const [from, to] = [new Int32Array(edges.length), new Int32Array(edges.length)];
  edges.forEach((edge, e) => {
    from[e] = edge.from;
    to[e] = edge.to;
  });
  return { level, nodes, from, to, edges, entries, exits };
}

/** Longest paths between the events of a live level. */
export class LongestPaths {
  readonly #events: Events;
  readonly #outgoing: Buckets;
  readonly #order: Int32Array;
  readonly #lengths: readonly (bigint | undefined)[];

  /**
   * Without a period, paths stay within one iteration. With one, in ticks, an edge counts as its weight less a period
   * per iteration that it spans, and no cycle may have a larger ratio.
   */
  constructor(events: Events, period?: Fraction) {
    const within = events.edges.filter(({ height }) => height === 0n);
    const [from, to] = [within.map((edge) => edge.from), within.map((edge) => edge.to)];
    this.#events = events;
    this.#outgoing = buckets(events.nodes, events.from);
    this.#order = topologicalOrder({ nodes: events.nodes, from, to })!;
    this.#lengths = events.edges.map(({ weight, height }) =>
      period ? weight * period.den - height * period.num : height === 0n ? weight : undefined
    );
  }

  /** Returns a function that gives a longest path from `source` to an event, if there is any. */
  from(source: number): (target: number) => Path | undefined {
    const { level, nodes, edges, to } = this.#events;
    const { start, items } = this.#outgoing;
    const distance = new Array<bigint | undefined>(nodes).fill(undefined);
    const reachedBy = new Int32Array(nodes).fill(-1);
    const changed = new Uint8Array(nodes);
    distance[source] = 0n;
    changed[source] = 1;
    // Bellman and Ford's rounds. In this order, only edges that span iterations can call for another.
    for (let pending = 1; pending > 0;) {
      for (const event of this.#order) {
        if (!changed[event]) continue;
        changed[event] = 0;
        pending--;
        for (let k = start[event]; k < start[event + 1]; k++) {
          const [length, next] = [this.#lengths[items[k]], to[items[k]]];
          if (length === undefined) continue;
          const [reach, known] = [distance[event]! + length, distance[next]];
          if (known !== undefined && known >= reach) continue;
          distance[next] = reach;
          reachedBy[next] = items[k];
          pending += 1 - changed[next];
          changed[next] = 1;
        }
      }
    }
    return (target) => {
      if (distance[target] === undefined) return undefined;
      const steps: Edge[] = [];
      for (let event = target; event !== source; event = steps.at(-1)!.from) steps.push(edges[reachedBy[event]]);
      return { level, edges: steps.reverse() };
    };
  }
}

/** The ticks that a path takes, and the iterations that it spans. */
export function measure({ edges }: Path): { weight: bigint; height: bigint } {
  let [weight, height] = [0n, 0n];
  for (const edge of edges) {
    weight += edge.weight;
    height += edge.height;
  }
  return { weight, height };
}
