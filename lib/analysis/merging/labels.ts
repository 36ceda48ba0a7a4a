/** Longest paths that stay up to date while nodes merge. */
import TinyQueue from "npm:tinyqueue@3.0.0";

/**
 * A time in ticks: a double while all of a graph's are exact, and otherwise a `bigint`. Merging only adds, subtracts and
 * compares them, which is the same code for both, so they all pass as numbers.
 */
export type Tick = number;

/** The nodes as merging has left them. A cluster is known by its first node. */
export interface Clusters {
  /** The cluster of each node. */
  readonly owner: Int32Array;
  /** The time of each cluster. */
  readonly time: Tick[];
  readonly zero: Tick;
}

/** An edge as one of its ends sees it. Its far end may start `lead` before its near end has ended. */
export interface Arc {
  readonly node: number;
  readonly tokens: number;
  readonly lead: Tick;
}

/** The edges that leave and enter each cluster. */
export interface Arcs {
  readonly outputs: Arc[][];
  readonly inputs: Arc[][];
}

interface Delay {
  readonly node: number;
  readonly start: Tick;
  readonly gain: Tick;
}

/** Moves the edges of `v` to `u`, which already owns its nodes. Of parallel ones, that with the fewest tokens stays. */
export function joinArcs({ outputs, inputs }: Arcs, owner: Int32Array, u: number, v: number): void {
  for (const lists of [outputs, inputs]) {
    const tightest = new Map<number, Arc>();
    for (const arc of lists[u].concat(lists[v])) {
      const far = owner[arc.node];
      if (far !== u && arc.tokens < (tightest.get(far)?.tokens ?? Infinity)) tightest.set(far, arc);
    }
    [lists[u], lists[v]] = [[...tightest.values()], []];
  }
}

/** The earliest start of every cluster. A merge only delays, so it is followed as far as it does, largest delay first. */
export class Starts {
  /** What each cluster started at before the present trial, where `#trialOf` is that trial. */
  readonly #before: Tick[];
  readonly #trialOf: Float64Array;
  #trial = 0;
  /** The clusters that the last merge has delayed. */
  readonly delayed: number[] = [];

  /** `at` has the present starts. */
  constructor(readonly clusters: Clusters, readonly arcs: Arcs, readonly at: Tick[]) {
    this.#before = at.slice();
    this.#trialOf = new Float64Array(at.length);
  }

  /** When `u` and `v` could start as one. */
  joint(u: number, v: number): Tick {
    const [first, second] = [this.#without(u, v), this.#without(v, u)];
    return first > second ? first : second;
  }

  /** The start of `v` if its edges from `u` did not count. */
  #without(v: number, u: number): Tick {
    const { at, clusters: { owner, time, zero } } = this;
    if (at[v] !== at[u] + time[u]) return at[v];
    let start = zero;
    for (const { node, lead } of this.arcs.inputs[v]) {
      const from = owner[node];
      if (from !== u && from !== v && at[from] + time[from] - lead > start) start = at[from] + time[from] - lead;
    }
    return start;
  }

  /** Gives all clusters their starts after `v` merges into `u`. If a cycle then delays itself, changes nothing instead. */
  merge(u: number, v: number): boolean {
    const { at, delayed, arcs: { outputs }, clusters: { owner, time } } = this;
    const [before, trialOf, trial] = [this.#before, this.#trialOf, ++this.#trial];
    const joint = this.joint(u, v);
    const queue = new TinyQueue<Delay>([], (a, b) => a.gain > b.gain ? -1 : a.gain < b.gain ? 1 : 0);
    // Most clusters are delayed exactly as much as the one before them, and need no place in the queue.
    const level: number[] = [];
    let gain: Tick | undefined;
    delayed.length = 0;
    const follow = (from: number, end: Tick): boolean => {
      for (const arc of outputs[from]) {
        const node = owner[arc.node], start = end - arc.lead;
        if (node === u || node === v) {
          // Edges within the new cluster are met if its time is within the period, which the caller has checked.
          if (start > joint && from !== u && from !== v) return false;
        } else if (start > at[node]) {
          if (trialOf[node] !== trial) {
            trialOf[node] = trial;
            before[node] = at[node];
            delayed.push(node);
          }
          at[node] = start;
          if (start - before[node] === gain) level.push(node);
          else queue.push({ node, start, gain: start - before[node] });
        }
      }
      return true;
    };
    let holds = follow(u, joint + time[u] + time[v]) && follow(v, joint + time[u] + time[v]);
    while (holds && level.length + queue.length > 0) {
      const node = level.pop();
      if (node !== undefined) holds = follow(node, at[node] + time[node]);
      else {
        const next = queue.pop()!;
        gain = next.gain;
        if (next.start === at[next.node]) level.push(next.node);
      }
    }
    if (holds) at[u] = joint;
    else for (const node of delayed) at[node] = before[node];
    return holds;
  }
}
