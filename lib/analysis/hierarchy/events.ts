/** One iteration of one level as a weighted graph of events, in which a small summary stands for each subgraph. */
import type { Digraph } from "../../math/digraph.ts";
import { tickScale, toTicks } from "../../model/time.ts";
import { OUTSIDE, type Queue, queuesOf, type Stream } from "./links.ts";
import { levelsBelow, type Nest } from "./resolve.ts";

/** Event `to` of an iteration comes at least `weight` ticks after event `from` of `height` iterations earlier. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: bigint;
  readonly height: bigint;
  /** The position of the actor whose firing takes this time. */
  readonly actor?: number;
  /** The number of that firing. */
  readonly firing?: number;
  /** Where that is a firing of a subgraph: the path through it. */
  readonly via?: Path;
  /** The channel over which it ends. */
  readonly channel?: string;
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

/** Numbers the events of a level, and collects the edges between them. */
class EventList {
  readonly edges: Edge[] = [];
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly nodes: number;
  /** The first event of each actor. */
  readonly first: readonly number[];
  readonly #counts: readonly number[];
  readonly #summaries: readonly (Summary | undefined)[];
  readonly #ticks: readonly (readonly bigint[])[];
  /** Whether an event waits for, or is awaited by, tokens of its own iteration. It then needs no tie to START or END. */
  readonly #waits: Uint8Array;
  readonly #awaited: Uint8Array;

  constructor({ graph, firings }: Nest, summaries: readonly (Summary | undefined)[], scale: bigint) {
    let nodes = END + 1;
    this.#counts = firings.map(Number);
    this.first = summaries.map((summary, a) => {
      const own = this.#counts[a] * (summary?.nodes ?? 1);
      return (nodes += own) - own;
    });
    this.nodes = nodes;
    this.#summaries = summaries;
    this.#ticks = graph.actors.map(({ time }) => time.map((phase) => toTicks(phase, scale)));
    this.#waits = new Uint8Array(nodes);
    this.#awaited = new Uint8Array(nodes);
    this.#add(START, END, 0n, 0n);
  }

  addStream({ channel, delay, runs, origin }: Stream): void {
    for (let r = 0; r < runs.length; r++) {
      const { fromFiring, toFiring, distance } = runs[r];
      const source = fromFiring === OUTSIDE ? delay.set : channel.from;
      const target = toFiring === OUTSIDE ? delay.get : channel.to;
      if (source === undefined || target === undefined) continue;
      const to = this.#entry(target, Math.max(0, toFiring), channel.toPort?.name);
      const height = distance === 0 ? 0n : BigInt(distance);
      this.#leave(source, Math.max(0, fromFiring), channel.fromPort?.name, to, height, origin);
      if (distance === 0) this.#waits[to] = this.#awaited[this.edges[this.edges.length - 1].from] = 1;
    }
  }

  addQueue({ actor, port }: Queue): void {
    const count = this.#counts[actor];
    for (let k = 0; k < count; k++) {
      this.#add(this.#entry(actor, k, port), this.#entry(actor, (k + 1) % count, port), 0n, BigInt(k + 1 === count));
    }
  }

  /** Call it after the streams. */
  addFirings(actor: number): void {
    const summary = this.#summaries[actor];
    for (let firing = 0; firing < this.#counts[actor]; firing++) {
      const base = this.first[actor] + firing * (summary?.nodes ?? 1);
      if (summary || !this.#waits[base]) this.#add(START, this.#entry(actor, firing), 0n, 0n);
      if (summary || !this.#awaited[base]) this.#leave(actor, firing, undefined, END, 0n);
      summary?.edges.forEach(({ from, to, weight, height, via }) =>
        this.#add(base + from, base + to, weight, height, via && actor, firing, via)
      );
    }
  }

  #entry(actor: number, firing: number, port?: string): number {
    const summary = this.#summaries[actor];
    return this.first[actor] + (summary ? firing * summary.nodes + summary.entry(port) : firing);
  }

  #leave(actor: number, firing: number, port: PortName, to: number, height: bigint, channel?: string): void {
    const summary = this.#summaries[actor];
    const ticks = this.#ticks[actor];
    const from = this.first[actor] + (summary ? firing * summary.nodes + summary.exit(port) : firing);
    if (summary) this.#add(from, to, 0n, height, undefined, undefined, undefined, channel);
    else this.#add(from, to, ticks[firing % ticks.length], height, actor, firing, undefined, channel);
  }

  #add(
    from: number,
    to: number,
    weight: bigint,
    height: bigint,
    actor?: number,
    firing?: number,
    via?: Path,
    channel?: string,
  ): void {
    this.edges.push({ from, to, weight, height, actor, firing, via, channel });
    this.from.push(from);
    this.to.push(to);
  }
}

/** Builds the events of `level` from its streams. */
export function eventsOf(
  level: Nest,
  streams: readonly Stream[],
  scale: bigint,
  summaryOf: (child: Nest) => Summary,
): Events {
  const { graph } = level;
  const summaries = level.nodes.map(({ child }) => child && summaryOf(child));
  const list = new EventList(level, summaries, scale);
  for (const stream of streams) list.addStream(stream);
  for (const queue of queuesOf(graph, streams, (a) => summaries[a] !== undefined)) list.addQueue(queue);
  const [entries, exits] = [START, END].map((event) => new Map<PortName, number>([[undefined, event]]));
  level.nodes.forEach(({ type }, a) => {
    list.addFirings(a);
    if (type === "input" || type === "output") {
      (type === "input" ? entries : exits).set(graph.actors[a].name, list.first[a]);
    }
  });
  const { nodes, from, to, edges } = list;
  return { level, nodes, from, to, edges, entries, exits };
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
