/** The firings of an iteration and their precedences, in the form that the schedule search reads. */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bucket, type Buckets, buckets, type Components, type Digraph, strongComponents } from "../../math/digraph.ts";
import { bigSum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { requireIteration } from "../consistency/balance.ts";
import { homogeneous } from "../expansion/single_rate.ts";

/** Node `to` starts no earlier than node `from` of `laps` iterations before ends, or else starts. */
export interface Precedence {
  readonly from: number;
  readonly to: number;
  readonly laps: number;
  readonly afterEnd: boolean;
}

/** A node per firing. Firing n of an actor with q nodes is node `n mod q` of that actor, in lap `floor(n / q)`. */
export class Firings {
  readonly nodes: number;
  readonly actors: number;
  /** The nodes of actor a run from `firstNode[a]` up to `firstNode[a + 1]`. */
  readonly firstNode: Int32Array;
  /** The actor of each node. */
  readonly actor: Int32Array;
  readonly incoming: Buckets;
  readonly outgoing: Buckets;

  /** `counts` has the nodes of each actor. */
  constructor(readonly counts: readonly number[], readonly edges: readonly Precedence[]) {
    this.actors = counts.length;
    this.firstNode = offsets(counts);
    this.nodes = this.firstNode[counts.length];
    this.actor = new Int32Array(this.nodes);
    counts.forEach((_, a) => this.actor.fill(a, this.firstNode[a], this.firstNode[a + 1]));
    this.incoming = buckets(this.nodes, edges.map(({ to }) => to));
    this.outgoing = buckets(this.nodes, edges.map(({ from }) => from));
  }

  /** The firing of its actor that a node is in a lap. */
  firingOf(node: number, lap = 0): number {
    const a = this.actor[node];
    return lap * this.counts[a] + node - this.firstNode[a];
  }

  /** The node of a firing, which may be negative. */
  nodeOf(actor: number, firing: number): number {
    return this.firstNode[actor] + firing - this.lapOf(actor, firing) * this.counts[actor];
  }

  /** The lap of a firing. */
  lapOf(actor: number, firing: number): number {
    return Math.floor(firing / this.counts[actor]);
  }

  /** The precedences that a node waits for. */
  before(node: number): Precedence[] {
    return Array.from(bucket(this.incoming, node), (e) => this.edges[e]);
  }

  /** The precedences that wait for a node. */
  after(node: number): Precedence[] {
    return Array.from(bucket(this.outgoing, node), (e) => this.edges[e]);
  }

  /** The precedences within one lap. They have a cycle exactly if the graph deadlocks. */
  withinLap(): Digraph {
    const edges = this.edges.filter(({ laps }) => laps === 0);
    return { nodes: this.nodes, from: edges.map(({ from }) => from), to: edges.map(({ to }) => to) };
  }

  /** The strongly connected parts of the actors, in topological order. */
  parts(): Components {
    const [from, to] = (["from", "to"] as const).map((end) => this.edges.map((edge) => this.actor[edge[end]]));
    return strongComponents({ nodes: this.actors, from, to });
  }

  /** The same nodes, without the precedences between parts. In the long run, a head start satisfies those. */
  decoupled({ component }: Components): Firings {
    const inside = ({ from, to }: Precedence) => component[this.actor[from]] === component[this.actor[to]];
    return new Firings(this.counts, this.edges.filter(inside));
  }

  /** Some actors on their own, numbered in the given order. */
  restricted(actors: readonly number[]): Firings {
    const counts = actors.map((a) => this.counts[a]);
    const [firstNode, renamed] = [offsets(counts), new Int32Array(this.nodes).fill(-1)];
    actors.forEach((a, i) => {
      for (let n = 0; n < counts[i]; n++) renamed[this.firstNode[a] + n] = firstNode[i] + n;
    });
    const edges = this.edges.map((edge) => ({ ...edge, from: renamed[edge.from], to: renamed[edge.to] }));
    return new Firings(counts, edges.filter(({ from, to }) => from >= 0 && to >= 0));
  }

  /** The first `counts[a]` firings of each actor as one lap, which must not wait for any later firing. */
  unrolled(counts: readonly number[]): Firings {
    const [firstNode, edges] = [offsets(counts), [] as Precedence[]];
    counts.forEach((count, a) => {
      for (let n = 0; n < count; n++) {
        for (const { from, laps, afterEnd } of this.before(this.nodeOf(a, n))) {
          const awaited = this.firingOf(from, this.lapOf(a, n) - laps);
          if (awaited < 0) continue;
          edges.push({ from: firstNode[this.actor[from]] + awaited, to: firstNode[a] + n, laps: 0, afterEnd });
        }
      }
    });
    return new Firings(counts, edges);
  }

  /** The shortest distance of each node from the `sources`, along the edges or against them. No cycle is negative. */
  distances(sources: ReadonlyMap<number, number>, way: "from" | "to", length: (edge: Precedence) => number) {
    const { start, items } = way === "from" ? this.outgoing : this.incoming;
    const distance = new Float64Array(this.nodes).fill(Infinity);
    sources.forEach((value, node) => distance[node] = value);
    const open = new Set(sources.keys());
    for (const node of open) {
      open.delete(node);
      for (let k = start[node]; k < start[node + 1]; k++) {
        const edge = this.edges[items[k]];
        const [next, through] = [way === "from" ? edge.to : edge.from, distance[node] + length(edge)];
        // The margin keeps rounding from going round a cycle of length 0 for ever.
        if (through + 1e-13 * Math.abs(through) + 1e-9 >= distance[next]) continue;
        distance[next] = through;
        open.add(next);
      }
    }
    return distance;
  }
}

function offsets(counts: readonly number[]): Int32Array {
  const first = new Int32Array(counts.length + 1);
  counts.forEach((count, a) => first[a + 1] = first[a] + count);
  return first;
}

const MOST_FIRINGS = 500_000;

/** Throws if a schedule of `what` would be too long to write down. */
export function requireFewFirings(firings: number | bigint, what: string, where: string): void {
  if (firings <= MOST_FIRINGS) return;
  throw new LimitError(
    `${where}: ${what} has ${firings} firings, and the limit is ${MOST_FIRINGS}. ` +
      "Ask for less, or give static orders with order() and call throughput().",
  );
}

/** The firings of a consistent SDF or CSDF graph. Those of one actor start in order. */
export function firingsOf(model: GraphModel, where: string): Firings {
  const total = bigSum(requireIteration(model, where).firings);
  requireFewFirings(total, `an iteration of ${show(model.name)}`, where);
  const { firstNode, nodes, edges: ranges, model: { channels } } = homogeneous(model, {}, where);
  const counts = firstNode.map((first, a) => (firstNode[a + 1] ?? nodes.length) - first);
  const edges: Precedence[] = [];
  ranges.forEach(({ count, distance }, e) => {
    if (count > 0) edges.push({ from: channels[e].from, to: channels[e].to, laps: distance, afterEnd: true });
  });
  nodes.forEach(({ actor, firing }, node) => {
    const wraps = firing + 1 === counts[actor];
    edges.push({ from: node, to: wraps ? firstNode[actor] : node + 1, laps: Number(wraps), afterEnd: false });
  });
  return new Firings(counts, edges);
}
