/** Merges pairs of firings, and refuses those that are not valid. No check looks at the whole graph. */
import type { Budget } from "../../math/budget.ts";
import { maxCycleRatio, type OptimalRatio, potential } from "../../math/cycle_ratio.ts";
import { strongComponents } from "../../math/digraph.ts";
import { bigSum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Channel } from "../../model/graph.ts";
import { graphTickScale } from "../../model/graph_queries.ts";
import { ratioGraph } from "../expansion/ratio_graph.ts";
import type { Expanded } from "../expansion/single_rate.ts";
import { type Constraints, windows } from "./firings.ts";
import { type Arcs, type Clusters, joinArcs, Starts, type Tick } from "./labels.ts";

function arcsOf(nodes: number, channels: readonly Channel[], leadOf: (tokens: number) => Tick): Arcs {
  const arcs: Arcs = {
    outputs: Array.from({ length: nodes }, () => []),
    inputs: Array.from({ length: nodes }, () => []),
  };
  for (const { from, to, tokens } of channels) {
    arcs.outputs[from].push({ node: to, tokens, lead: leadOf(tokens) });
    arcs.inputs[to].push({ node: from, tokens, lead: leadOf(tokens) });
  }
  return arcs;
}

/** The channels that can lie on a cycle with under `most` tokens. Merging joins no components of the original graph. */
function cyclicChannels({ model: { channels }, nodes, firstNode }: Expanded, most: bigint): Channel[] {
  const [from, to] = [channels.map((c) => nodes[c.from].actor), channels.map((c) => nodes[c.to].actor)];
  const { component } = strongComponents({ nodes: firstNode.length, from, to });
  return channels.filter(({ tokens }, c) => component[from[c]] === component[to[c]] && tokens < most);
}

/** The firings of an expansion that meets its constraints, which it still does after every merge. */
export class Merger {
  readonly clusters: Clusters;
  readonly #members: number[][];
  /** The time of each firing. */
  readonly #own: readonly Tick[];
  readonly #period: Tick;
  readonly #latency: Tick;
  /** The longest token-free paths before and after each cluster. */
  readonly #head: Starts;
  readonly #tail: Starts;
  /** A schedule with the period, which exists exactly while no cycle is too slow. */
  readonly #periodic: Starts;
  /** For each cluster, one that a token-free path is known to lead from, or -1. */
  readonly #ancestor: Int32Array;

  constructor(expanded: Expanded, limits: Constraints, readonly budget: Budget) {
    const { model, nodes: { length } } = expanded;
    const scale = graphTickScale(model) * (limits.period?.den ?? 1n);
    const { time, head, tail } = windows(model, scale)!;
    const work = bigSum(time);
    const tick = (value: bigint) => (work < 2 ** 50 ? Number(value) : value) as Tick;
    // No cycle and no path takes longer than all firings, so looser constraints than these bind no more.
    const within = (limit: Rational | null, most: bigint) => Rational.min(limit?.mul(scale) ?? most, most).floor();
    const period = within(limits.period, work);
    [this.#period, this.#latency] = [tick(period), tick(within(limits.latency, 2n * work))];
    this.#own = time.map(tick);
    this.#members = time.map((_, v) => [v]);
    this.#ancestor = new Int32Array(length).fill(-1);
    this.clusters = { owner: Int32Array.from(time.keys()), time: time.map(tick), zero: tick(0n) };

    const direct = arcsOf(length, model.channels.filter(({ tokens }) => tokens === 0), () => tick(0n));
    this.#head = new Starts(this.clusters, direct, head.map(tick));
    this.#tail = new Starts(this.clusters, { outputs: direct.inputs, inputs: direct.outputs }, tail.map(tick));
    const channels = period === work ? [] : cyclicChannels(expanded, work / (period || 1n) + 1n);
    const found = maxCycleRatio(ratioGraph({ ...model, channels }, scale), { atLeast: Rational.of(period) });
    const starts = time.map((_, v) => tick(potential(found as OptimalRatio, v).num));
    this.#periodic = new Starts(this.clusters, arcsOf(length, channels, (n) => tick(period * BigInt(n))), starts);
  }

  /** The paper's filter: whether the slack of cluster `u` covers the first firing of `v`. */
  covers(u: number, v: number): boolean {
    return this.#head.at[u] + this.clusters.time[u] + this.#tail.at[u] + this.#own[v] <= this.#latency;
  }

  /** Whether an edge without tokens leads from `u` to `v`. */
  precedes(u: number, v: number): boolean {
    return this.#head.arcs.inputs[v].some(({ node }) => this.clusters.owner[node] === u);
  }

  /** Merges cluster `v` into the earlier cluster `u` of the same actor, if that is valid. */
  merge(u: number, v: number): boolean {
    const { owner, time } = this.clusters;
    const joint = time[u] + time[v];
    this.budget.tick(this.#head.arcs.inputs[u].length + this.#head.arcs.outputs[u].length);
    if (joint > this.#period || this.#head.joint(u, v) + joint + this.#tail.joint(u, v) > this.#latency) return false;
    if (this.#leadsTo(u, v) || this.#leadsTo(v, u)) return false;
    for (const starts of [this.#periodic, this.#head, this.#tail]) {
      const holds = starts.merge(u, v);
      this.budget.tick(starts.delayed.length);
      if (!holds) return false;
    }
    for (const member of this.#members[v]) {
      owner[member] = u;
      this.#members[u].push(member);
    }
    time[u] = joint;
    for (const { arcs } of [this.#head, this.#periodic]) joinArcs(arcs, owner, u, v);
    return true;
  }

  /** Whether a token-free path of two or more edges leads from `u` to `v`, which makes them dependent. */
  #leadsTo(u: number, v: number): boolean {
    const [{ owner, time }, head, tail] = [this.clusters, this.#head.at, this.#tail.at];
    const mayFollow = (x: number) => head[x] >= head[u] + time[u] && tail[x] + time[x] <= tail[u];
    if (!mayFollow(v)) return false;
    const seen = new Set([v]);
    for (const x of seen) {
      this.budget.tick();
      for (const { node } of this.#head.arcs.inputs[x]) {
        const before = owner[node];
        if (before === u ? x !== v : this.#ancestor[before] === u) {
          this.#ancestor[v] = u;
          return true;
        }
        if (before !== u && mayFollow(before)) seen.add(before);
      }
    }
    return false;
  }
}
