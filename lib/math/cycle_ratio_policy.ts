/**
 * Howard's policy iteration (Cochet-Terrasson et al. 1998), with one ratio for the whole graph.
 *
 * A policy gives each node one incoming edge, or none. Improvement updates values in place and in a given order, so one
 * round carries a change along a whole path. Every cycle that improvement closes beats the ratio so far.
 */
import type { Budget } from "./budget.ts";
import type { PathValues } from "./cycle_ratio_values.ts";

/** The edges by their source: those of node u fill the slots from `start[u]` up to, but without, `start[u + 1]`. */
export interface Adjacency {
  readonly start: Int32Array;
  /** The node that each slot leads to. */
  readonly target: Int32Array;
}

/** Why the iteration stopped. */
export type Stop = "optimal" | "token-free" | "overflow" | "budget" | "creeping";

const [UNSEEN, OPEN, VALUED] = [0, 1, 2];

/** A run that needs more rounds than this tries another order of the nodes for as many, and so on in turn. */
const PATIENCE = 32;

/**
 * The nodes in reverse postorder from the one with the most edges. A hub that comes late in a sweep passes its new value
 * on to all other nodes, which undoes their long paths and lets the ratio rise only a little per round.
 */
function orderFromHub({ start, target }: Adjacency): Int32Array {
  const nodes = start.length - 1;
  const [order, path, next] = [new Int32Array(nodes), new Int32Array(nodes), new Int32Array(nodes).fill(-1)];
  let [hub, free] = [0, nodes];
  for (let v = 1; v < nodes; v++) if (start[v + 1] - start[v] > start[hub + 1] - start[hub]) hub = v;
  for (let i = 0; i < nodes; i++) {
    const root = path[0] = (hub + i) % nodes;
    if (next[root] >= 0) continue;
    next[root] = start[root];
    for (let depth = 0; depth >= 0;) {
      const u = path[depth];
      if (next[u] === start[u + 1]) {
        order[--free] = path[depth--];
        continue;
      }
      const v = target[next[u]++];
      if (next[v] < 0) next[path[++depth] = v] = start[v];
    }
  }
  return order;
}

/** One run of policy iteration. */
export class PolicyIteration {
  /** The slot of each node's chosen edge; void where `parent` is -1. */
  readonly slot: Int32Array;
  /** The source of each node's chosen edge, or -1. */
  readonly parent: Int32Array;
  /** The slots of the best cycle so far, in the direction of the edges. */
  cycle: number[] = [];

  readonly #adjacency: Adjacency;
  readonly #values: PathValues;
  #order: Int32Array;
  #otherOrder: Int32Array | undefined;
  /** Marks the nodes whose outgoing edges may offer an improvement. */
  readonly #dirty: Uint8Array;
  readonly #state: Uint8Array;
  readonly #work: Int32Array;

  /** `order` lists all nodes; the fewer edges run against it, the fewer rounds are needed. */
  constructor(adjacency: Adjacency, values: PathValues, order: Int32Array) {
    this.#adjacency = adjacency;
    this.#values = values;
    this.#order = order;
    this.slot = new Int32Array(order.length);
    this.parent = new Int32Array(order.length).fill(-1);
    this.#dirty = new Uint8Array(order.length).fill(1);
    this.#state = new Uint8Array(order.length);
    this.#work = new Int32Array(order.length);
  }

  /**
   * Iterates from the policy in `slot` and `parent`. After "token-free", `cycle` is such a one. It stops as "creeping"
   * when the ratio has risen more than `rises` times.
   */
  run(budget?: Budget, rises = Infinity): Stop {
    const values = this.#values;
    for (let round = 0; !values.overflowed; round++) {
      if (round > 0 && round % PATIENCE === 0) {
        [this.#order, this.#otherOrder] = [this.#otherOrder ?? orderFromHub(this.#adjacency), this.#order];
      }
      const known = this.cycle;
      const blocked = this.#evaluate();
      if (values.overflowed) break;
      if (blocked) return "token-free";
      if (this.cycle !== known && --rises < 0) return "creeping";
      if (budget?.tick(this.#adjacency.target.length >> 4)) return "budget";
      // The sweep comes last, since a chase that is cut short leaves a poor policy behind.
      if (round > 0 && this.cycle === known) this.#chase();
      if (!this.#sweep() && !values.overflowed) return "optimal";
    }
    return "overflow";
  }

  /** Offers the edges of every dirty node, in order. Tells whether any was taken. */
  #sweep(): boolean {
    const { start, target } = this.#adjacency;
    const values = this.#values, order = this.#order, dirty = this.#dirty, { slot, parent } = this;
    let improved = false;
    for (let i = 0; i < order.length; i++) {
      const u = order[i];
      if (dirty[u] === 0) continue;
      dirty[u] = 0;
      for (let s = start[u], end = start[u + 1]; s < end; s++) {
        const v = target[s];
        if (values.gain(u, s, v) <= 0) continue;
        values.extend(u, s, v);
        slot[v] = s;
        parent[v] = u;
        dirty[v] = 1;
        improved = true;
      }
    }
    return improved;
  }

  /** Follows changes that ran against the order for a while. Without this, a long backward path costs a round a node. */
  #chase(): void {
    const { start, target } = this.#adjacency;
    const values = this.#values, queue = this.#work, dirty = this.#dirty, { slot, parent } = this;
    const limit = queue.length >> 2;
    let length = 0;
    for (let v = 0; v < dirty.length && length < limit; v++) if (dirty[v] === 1) queue[length++] = v;
    for (let i = 0; i < length && length < limit; i++) {
      const u = queue[i];
      dirty[u] = 0;
      for (let s = start[u], end = start[u + 1]; s < end; s++) {
        const v = target[s];
        if (values.gain(u, s, v) <= 0) continue;
        values.extend(u, s, v);
        slot[v] = s;
        parent[v] = u;
        if (dirty[v] === 0 && length < limit) queue[length++] = v;
        dirty[v] = 1;
      }
    }
  }

  /** Cuts the policy's cycles open, values all nodes along it, and takes the best cycle. True if one is token-free. */
  #evaluate(): boolean {
    const values = this.#values, path = this.#work, dirty = this.#dirty, { slot, parent } = this;
    const order = this.#order, state = this.#state.fill(UNSEEN);
    const cuts: number[] = [];
    for (let i = 0; i < order.length; i++) {
      let depth = 0;
      let top = order[i];
      for (; state[top] === UNSEEN && parent[top] >= 0; top = parent[top]) {
        state[top] = OPEN;
        path[depth++] = top;
      }
      if (state[top] === OPEN) {
        cuts.push(parent[top], slot[top]);
        parent[top] = -1;
        values.clear(top);
      }
      state[top] = VALUED;
      while (depth > 0) {
        const v = path[--depth];
        state[v] = VALUED;
        if (v !== top && values.extend(parent[v], slot[v], v)) dirty[v] = 1;
      }
    }
    return cuts.length > 0 && !values.overflowed && this.#takeBest(cuts);
  }

  #takeBest(cuts: readonly number[]): boolean {
    let best = -1;
    let blocked = false;
    for (let i = 0; i < cuts.length && !blocked; i += 2) {
      const verdict = this.#values.close(cuts[i], cuts[i + 1]);
      if (verdict !== "no better") best = i;
      blocked = verdict === "token-free";
    }
    this.#dirty.fill(1);
    if (best < 0) return false;
    const cycle = [cuts[best + 1]];
    for (let v = cuts[best]; this.parent[v] >= 0; v = this.parent[v]) cycle.push(this.slot[v]);
    this.cycle = cycle.reverse();
    return blocked;
  }
}
