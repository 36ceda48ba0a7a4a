/**
 * The one expansion: the precedence graph of a block of `k[a]` cycles of each actor a. Its cycle ratio is the period
 * of the best K-periodic schedule (Bodin et al. 2016), which is the self-timed period where the blocks are iterations.
 *
 * Only a firing that waits for a channel is a node. The others follow it at once, or back to back if the actor is
 * serial, so a billion firings in a row cost no more than one.
 */
import type { RatioGraph, Wholes } from "../../math/cycle_ratio.ts";
import { type Buckets, buckets } from "../../math/digraph.ts";
import { bigGcd, bigLcm, gcd } from "../../math/integer.ts";
import { countUpTo, type Network, type Part } from "./network.ts";
import { addPrecedences, Arcs, type Link, precedenceCount, sortedDistinct } from "./precedences.ts";

/** A part made ready for expansion. Actors are known by their place in `actors`, and links by theirs in `channels`. */
export interface Plan {
  readonly network: Network;
  readonly actors: Part["actors"];
  /** The channels of the part, without the self-loops that `serial` accounts for. */
  readonly channels: readonly number[];
  readonly source: Int32Array;
  readonly target: Int32Array;
  readonly inputs: Buckets;
  readonly outputs: Buckets;
  /** The self-loop that keeps each actor from overlapping itself, or -1. */
  readonly serial: Int32Array;
}

/** Prepares `part`, whose actors must be in rising order, for the tokens that the network has now. */
export function planFor(network: Network, { actors, channels: all }: Part): Plan {
  const ends = network.model.channels;
  const whole = actors.length === network.cycles.length;
  const place = (actor: number) => whole ? actor : countUpTo(actors, actor) - 1;
  const serial = new Int32Array(actors.length).fill(-1);
  const channels: number[] = [];
  for (const c of all) {
    if (network.overlap(c) === 1) serial[place(ends[c].from)] = c;
    else channels.push(c);
  }
  const source = new Int32Array(channels.length);
  const target = new Int32Array(channels.length);
  channels.forEach((c, link) => {
    source[link] = place(ends[c].from);
    target[link] = place(ends[c].to);
  });
  const [inputs, outputs] = [buckets(actors.length, target), buckets(actors.length, source)];
  return { network, actors, channels, source, target, inputs, outputs, serial };
}

/** A precedence graph, with weights in ticks. Its first edges are `arcs`; then each firing node has one to the next. */
export interface Expansion extends RatioGraph {
  readonly plan: Plan;
  /** Cycles of phases in each actor's block. */
  readonly k: readonly number[];
  /** The height of one iteration: the period in ticks is the cycle ratio times this. */
  readonly iterationHeight: bigint;
  /** The nodes of actor i run from `firstNode[i]` up to `firstNode[i + 1]`. Junctions come after the last. */
  readonly firstNode: Int32Array;
  /** The firing that each node starts, counted within its block. */
  readonly firing: Float64Array;
  readonly arcs: Arcs;
  /** The arcs of link l run from `firstArc[l]` up to `firstArc[l + 1]`. */
  readonly firstArc: Int32Array;
}

/** About how many bytes expanding and solving take per unit of {@link expansionSize}. */
export const BYTES_PER_ARC = 130;

function linkOf({ network, actors, channels, source, target, serial }: Plan, k: readonly number[], link: number): Link {
  const durations = serial[source[link]] < 0 ? network.durations(actors[source[link]]) : undefined;
  return {
    rates: network.rates(channels[link]),
    marking: network.marking[channels[link]],
    producerCycles: k[source[link]],
    consumerCycles: k[target[link]],
    overtaking: durations?.uniform ? undefined : durations,
  };
}

/** At most how many arcs the expansion has; `Infinity` if a block has too many firings to number. */
export function expansionSize(plan: Plan, k: readonly number[]): number {
  if (k.some((cycles, i) => cycles * plan.network.phases(plan.actors[i]) > 2 ** 51)) return Infinity;
  let size = 0;
  for (let link = 0; link < plan.channels.length; link++) size += precedenceCount(linkOf(plan, k, link));
  return size;
}

type Skeleton = Omit<Expansion, "weight" | "height" | "iterationHeight">;

/** Numbers the nodes, and puts them at the ends of the edges. */
function connect(plan: Plan, k: readonly number[], arcs: Arcs, firstArc: Int32Array): Skeleton {
  const { network, actors, inputs, outputs } = plan;
  const { producer, consumer } = arcs;
  const from = new Int32Array(2 * arcs.length + actors.length);
  const to = new Int32Array(from.length);
  const firing = new Float64Array(arcs.length + actors.length);
  const firstNode = new Int32Array(actors.length + 1);
  let table = new Int32Array(16);
  let nodes = 0;
  for (let i = 0; i < actors.length; i++) {
    const first = nodes++;
    for (let at = inputs.start[i]; at < inputs.start[i + 1]; at++) {
      for (let arc = firstArc[inputs.items[at]], end = firstArc[inputs.items[at] + 1]; arc < end; arc++) {
        if (consumer[arc] > 0) firing[nodes++] = consumer[arc];
      }
    }
    // Where most firings wait, a table by firing is quicker than sorting and searching.
    const block = k[i] * network.phases(actors[i]);
    const dense = block <= 16 * (nodes - first);
    firing[first] = 0;
    if (dense) {
      if (table.length < block) table = new Int32Array(2 * block);
      table.fill(0, 0, block);
      while (nodes > first) table[firing[--nodes]] = 1;
      for (let n = 0; n < block; n++) {
        if (table[n] === 1) firing[nodes++] = n;
        table[n] = nodes - 1;
      }
    } else nodes = first + sortedDistinct(firing.subarray(first, nodes)).length;
    const own = dense ? undefined : firing.subarray(first, nodes);
    for (let side = 0; side < 2; side++) {
      const { start, items } = side === 0 ? inputs : outputs;
      const firings = side === 0 ? consumer : producer, ends = side === 0 ? to : from;
      for (let at = start[i]; at < start[i + 1]; at++) {
        for (let arc = firstArc[items[at]], end = firstArc[items[at] + 1]; arc < end; arc++) {
          if (firings[arc] >= 0) ends[arc] = own ? first + countUpTo(own, firings[arc]) - 1 : table[firings[arc]];
        }
      }
    }
    for (let node = first; node < nodes; node++) {
      from[arcs.length + node] = node;
      to[arcs.length + node] = node + 1 < nodes ? node + 1 : first;
    }
    firstNode[i + 1] = nodes;
  }
  for (let arc = 0; arcs.junctions > 0 && arc < arcs.length; arc++) {
    if (producer[arc] < 0) from[arc] = nodes - 1 - producer[arc];
    if (consumer[arc] < 0) to[arc] = nodes - 1 - consumer[arc];
  }
  const edges = arcs.length + nodes;
  const graph = { nodes: nodes + arcs.junctions, from: from.subarray(0, edges), to: to.subarray(0, edges) };
  return { ...graph, plan, k, firstNode, firing: firing.subarray(0, nodes), arcs, firstArc };
}

/** An edge weighs the time from the start of its node to the end of the firing that it leaves. */
function weigh({ plan, k, from, firstNode, firing, arcs, firstArc }: Skeleton): Wholes {
  const { network, actors, source, serial } = plan;
  const safe = k.every((cycles, i) => cycles * network.durations(actors[i]).before.at(-1)! <= Number.MAX_SAFE_INTEGER);
  const small = new Float64Array(safe ? from.length : 0);
  const large = new Array<bigint>(safe ? 0 : from.length).fill(0n);
  for (let link = 0; link < source.length; link++) {
    const durations = network.durations(actors[source[link]]);
    const backToBack = serial[source[link]] >= 0;
    for (let arc = firstArc[link]; arc < firstArc[link + 1]; arc++) {
      const last = arcs.producer[arc];
      if (last < 0) continue;
      const first = backToBack ? firing[from[arc]] : last;
      if (safe) small[arc] = durations.between(first, last);
      else large[arc] = durations.exactly(first, last);
    }
  }
  for (let i = 0; i < actors.length; i++) {
    if (serial[i] < 0) continue;
    const durations = network.durations(actors[i]);
    for (let node = firstNode[i]; node < firstNode[i + 1]; node++) {
      const last = (node + 1 < firstNode[i + 1] ? firing[node + 1] : k[i] * network.phases(actors[i])) - 1;
      if (safe) small[arcs.length + node] = durations.between(firing[node], last);
      else large[arcs.length + node] = durations.exactly(firing[node], last);
    }
  }
  return safe ? small : large;
}

type Heights = Pick<Expansion, "height" | "iterationHeight">;

/** Heights count iterations, in the largest unit in which every block has a whole height. */
function measure(skeleton: Skeleton): Heights {
  const { plan: { network, actors, source, target }, k, from, firstNode, arcs, firstArc } = skeleton;
  const height = new Float64Array(from.length);
  const cycles = k.map((_, i) => Number(network.cycles[actors[i]]));
  let unit = 1;
  for (let i = 0; i < k.length; i++) {
    if (cycles[i] > Number.MAX_SAFE_INTEGER) return measureHuge(skeleton);
    const rounds = cycles[i] / gcd(cycles[i], k[i]);
    unit *= rounds / gcd(unit, rounds);
    if (unit * k[i] > Number.MAX_SAFE_INTEGER) return measureHuge(skeleton);
  }
  let largest = 0;
  const blocks = k.map((count, i) => {
    largest = Math.max(largest, unit * count);
    return height[arcs.length + firstNode[i + 1] - 1] = unit * count / cycles[i];
  });
  for (let link = 0; link < source.length; link++) {
    const lap = gcd(blocks[source[link]], blocks[target[link]]);
    for (let arc = firstArc[link]; arc < firstArc[link + 1]; arc++) {
      largest = Math.max(largest, Math.abs(height[arc] = arcs.laps[arc] * lap));
    }
  }
  return largest <= Number.MAX_SAFE_INTEGER ? { height, iterationHeight: BigInt(unit) } : measureHuge(skeleton);
}

function measureHuge({ plan, k, from, firstNode, arcs, firstArc }: Skeleton): Heights {
  const { network, actors, source, target } = plan;
  const cycles = k.map((_, i) => network.cycles[actors[i]]);
  const unit = cycles.reduce((lcm, all, i) => bigLcm(lcm, all / bigGcd(all, BigInt(k[i]))), 1n);
  const height = new Array<bigint>(from.length).fill(0n);
  const blocks = k.map((count, i) => height[arcs.length + firstNode[i + 1] - 1] = unit * BigInt(count) / cycles[i]);
  for (let link = 0; link < source.length; link++) {
    const lap = bigGcd(blocks[source[link]], blocks[target[link]]);
    for (let arc = firstArc[link]; arc < firstArc[link + 1]; arc++) height[arc] = arcs.exactLaps(arc) * lap;
  }
  return { height, iterationHeight: unit };
}

/** Expands the planned part, in time about linear in {@link expansionSize}, which the caller has found affordable. */
export function expand(plan: Plan, k: readonly number[], size: number = expansionSize(plan, k)): Expansion {
  const arcs = new Arcs(size);
  const firstArc = new Int32Array(plan.channels.length + 1);
  for (let link = 0; link < plan.channels.length; link++) {
    addPrecedences(arcs, linkOf(plan, k, link));
    firstArc[link + 1] = arcs.length;
  }
  const skeleton = connect(plan, k, arcs, firstArc);
  return { ...skeleton, weight: weigh(skeleton), ...measure(skeleton) };
}
