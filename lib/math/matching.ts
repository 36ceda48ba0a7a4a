/**
 * Maximum-weight matching in general graphs (Edmonds 1965, as Galil 1986 presents it).
 *
 * The graphs that cluster merging asks about have tens of millions of edges, which the packages on npm would store.
 * This version asks for one row of weights at a time, and starts from the caller's dual values. It therefore grows one
 * alternating tree at a time, until the root is matched or the dual value of some outer node reaches zero.
 */
import { Blossoms, type Bridge } from "./blossoms.ts";
import type { Budget } from "./budget.ts";

/** An undirected graph, given by rows of its symmetric matrix of whole weights. */
export interface WeightRows {
  readonly nodes: number;
  /** Overwrites `row` with the weights of the edges at `node`, and with 0 where there is none. */
  fill(node: number, row: Float64Array): void;
  /** Whole numbers of 0 or more, such that no edge outweighs the sum at its ends. The closer, the faster. */
  readonly ceilings: ArrayLike<number>;
}

/** A matching. It has the largest weight if `complete`. */
export interface Matching {
  /** The partner of each node, or -1. */
  readonly mate: Int32Array;
  readonly complete: boolean;
}

const [OFF_TREE, OUTER, INNER] = [0, 1, -1];

class Matcher extends Blossoms {
  readonly #graph: WeightRows;
  readonly #row: Float64Array;
  /** Dual values. Those of nodes are doubled, which keeps them whole. */
  readonly #dual: Float64Array;
  readonly #label: Int8Array;
  /** The edge from the tree into each inner blossom. */
  readonly #entry: Bridge[] = [];
  /** Per node, the outer node whose edge to it has the least slack, and that edge's weight. */
  readonly #nearest: Int32Array;
  readonly #nearestWeight: Float64Array;
  #queue: number[] = [];

  constructor(graph: WeightRows) {
    super(graph.nodes);
    this.#graph = graph;
    this.#row = new Float64Array(graph.nodes);
    this.#dual = Float64Array.from({ length: 2 * graph.nodes }, (_, v) => v < graph.nodes ? 2 * graph.ceilings[v] : 0);
    this.#label = new Int8Array(2 * graph.nodes);
    this.#nearest = new Int32Array(graph.nodes);
    this.#nearestWeight = new Float64Array(graph.nodes);
  }

  /** Matches a free node to the first free one along an edge without slack. A node without edges is settled at once. */
  matchGreedily(v: number): void {
    const [row, dual, mate] = [this.#row, this.#dual, this.mate];
    this.#graph.fill(v, row);
    let isolated = true;
    for (let u = 0; u < row.length; u++) {
      if (row[u] <= 0 || u === v) continue;
      isolated = false;
      if (mate[u] >= 0 || dual[u] + dual[v] !== 2 * row[u]) continue;
      mate[u] = v;
      mate[v] = u;
      return;
    }
    if (isolated) dual[v] = 0;
  }

  /** Leaves `root` matched or with a dual value of zero, unless the budget runs out. */
  settle(root: number, budget: Budget): boolean {
    if (this.mate[root] >= 0 || this.#dual[root] === 0) return true;
    this.#label.fill(OFF_TREE);
    this.#nearest.fill(-1);
    this.#queue = [];
    this.#makeOuter(this.top[root]);
    for (let done = false; !done;) {
      if (budget.tick(this.#graph.nodes)) return false;
      done = this.#queue.length > 0 ? this.#scan(this.#queue.pop()!) : this.#adjustDuals();
    }
    const isSpent = (blossom: number): boolean => this.#dual[blossom] === 0;
    for (const blossom of [...this.outermost].filter(isSpent)) this.expand(blossom, isSpent);
    return true;
  }

  #makeOuter(blossom: number): void {
    this.#label[blossom] = OUTER;
    for (const node of this.nodesOf(blossom)) {
      this.#nearest[node] = -1;
      this.#queue.push(node);
    }
  }

  #slack(v: number): number {
    const u = this.#nearest[v];
    return u < 0 ? Infinity : this.#dual[u] + this.#dual[v] - 2 * this.#nearestWeight[v];
  }

  /** Looks at every edge of the outer node `v`. True if that ends the search. */
  #scan(v: number): boolean {
    const [row, dual, label, top] = [this.#row, this.#dual, this.#label, this.top];
    this.#graph.fill(v, row);
    for (let u = 0; u < row.length; u++) {
      if (row[u] <= 0 || top[u] === top[v]) continue;
      const slack = dual[u] + dual[v] - 2 * row[u];
      if (slack === 0 && label[top[u]] !== INNER) {
        if (this.#follow(v, u)) return true;
        continue;
      }
      const keeper = label[top[u]] === OUTER ? v : u;
      if (slack >= this.#slack(keeper)) continue;
      this.#nearest[keeper] = u + v - keeper;
      this.#nearestWeight[keeper] = row[u];
    }
    return false;
  }

  /** Takes an edge without slack from the outer node `v`. True if that augments the matching. */
  #follow(v: number, u: number): boolean {
    const blossom = this.top[u];
    const partner = this.mate[this.base[blossom]];
    if (this.#label[blossom] === OUTER) this.#closeCycle(v, u);
    else if (partner < 0) {
      this.rebase(u);
      this.mate[u] = v;
      this.#flipToRoot(v, u);
      return true;
    } else {
      this.#label[blossom] = INNER;
      this.#entry[blossom] = [v, u];
      this.#makeOuter(this.top[partner]);
    }
    return false;
  }

  /** The edge from the parent of a blossom of the tree into it; none at the root. */
  #edgeInto(blossom: number): Bridge | undefined {
    if (this.#label[blossom] === INNER) return this.#entry[blossom];
    const base = this.base[blossom];
    return this.mate[base] < 0 ? undefined : [this.mate[base], base];
  }

  #pathToRoot(node: number): number[] {
    const path = [this.top[node]];
    for (let edge; (edge = this.#edgeInto(path[path.length - 1]));) path.push(this.top[edge[0]]);
    return path;
  }

  #closeCycle(v: number, u: number): void {
    const [down, up] = [this.#pathToRoot(v), this.#pathToRoot(u)];
    let common = -1;
    while (down.length > 0 && down.at(-1) === up.at(-1)) [common] = [down.pop()!, up.pop()];
    down.reverse();
    const bridges: Bridge[] = [
      ...down.map((part) => this.#edgeInto(part)!),
      [v, u],
      ...up.map((part) => this.#edgeInto(part)!).map(([from, to]): Bridge => [to, from]),
    ];
    const parts = [common, ...down, ...up];
    for (const part of parts) if (this.#label[part] === INNER) this.#makeOuter(part);
    this.#label[this.shrink(parts, bridges)] = OUTER;
  }

  /** Gives the outer node `v` the mate `partner`, or none, and swaps the matched edges from there to the root. */
  #flipToRoot(v: number, partner: number): void {
    for (;;) {
      const above = this.mate[this.base[this.top[v]]];
      this.rebase(v);
      this.mate[v] = partner;
      if (above < 0) return;
      [v, partner] = this.#entry[this.top[above]];
      this.rebase(partner);
      this.mate[partner] = v;
    }
  }

  /** Moves the dual values as far as they can go, and acts on what stops them. True if that ends the search. */
  #adjustDuals(): boolean {
    const [dual, label, top, nearest] = [this.#dual, this.#label, this.top, this.#nearest];
    let [step, stop, isEdge] = [Infinity, -1, false];
    for (let v = 0; v < top.length; v++) {
      if (label[top[v]] === INNER) continue;
      const outer = label[top[v]] === OUTER;
      if (outer && dual[v] <= step) [step, stop, isEdge] = [dual[v], v, false];
      const room = outer ? this.#slack(v) / 2 : this.#slack(v);
      if (room < step) [step, stop, isEdge] = [room, v, true];
    }
    for (const blossom of this.outermost) {
      if (label[blossom] === INNER && dual[blossom] < step) [step, stop, isEdge] = [dual[blossom], blossom, false];
    }
    if (isEdge && top[nearest[stop]] === top[stop]) {
      // A blossom has swallowed this edge. Its slack was still a lower bound, so it is replaced only now.
      this.#makeOuter(stop);
      return false;
    }
    for (let v = 0; v < top.length; v++) dual[v] -= label[top[v]] * step;
    for (const blossom of this.outermost) dual[blossom] += label[blossom] * step;
    if (isEdge) return this.#follow(nearest[stop], stop);
    if (stop < top.length) this.#flipToRoot(stop, -1);
    else this.#openInner(stop);
    return stop < top.length;
  }

  /** Replaces an inner blossom in the tree by the even path through it. */
  #openInner(blossom: number): void {
    const entry = this.#entry[blossom];
    const position = this.positionOf(blossom, entry[1]);
    const steps = [{ part: this.parts[blossom][position], bridge: entry }, ...this.walkToBase(blossom, position)];
    for (const part of this.parts[blossom]) this.#label[part] = OFF_TREE;
    this.expand(blossom);
    steps.forEach(({ part, bridge }, i) => {
      if (i % 2 === 1) return this.#makeOuter(part);
      this.#label[part] = INNER;
      this.#entry[part] = bridge;
    });
  }
}

/**
 * A matching of the largest total weight, in O(n) memory. Among equally good partners, earlier nodes are tried first.
 * Each of at most n searches reads O(n) rows, apart from those that it must read again after a blossom has formed.
 */
export function maximumWeightMatching(graph: WeightRows, budget: Budget): Matching {
  const matcher = new Matcher(graph);
  const { mate } = matcher;
  for (let v = 0; v < graph.nodes; v++) {
    if (budget.tick(graph.nodes)) return { mate, complete: false };
    if (mate[v] < 0) matcher.matchGreedily(v);
  }
  for (let v = 0; v < graph.nodes; v++) if (!matcher.settle(v, budget)) return { mate, complete: false };
  return { mate, complete: true };
}
