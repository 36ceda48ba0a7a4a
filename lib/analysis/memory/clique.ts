/** Heavy cliques of any exclusion graph. */
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import type { Exclusions } from "./exclusion.ts";

/** Vertices that all exclude each other. */
export interface Clique {
  readonly members: readonly number[];
  readonly weight: number;
}

/** The clique of these members. */
export function cliqueOf(members: readonly number[], weights: ArrayLike<number>): Clique {
  return { members, weight: sum(members.map((vertex) => weights[vertex])) };
}

/** Adds, heaviest first, every vertex of `among` that excludes all members. */
export function extended(
  graph: Exclusions,
  weights: ArrayLike<number>,
  start: readonly number[],
  among: Iterable<number> = Array(graph.count).keys(),
): Clique {
  const [members, common] = [[] as number[], new Int32Array(graph.words).fill(-1)];
  const add = (vertex: number) => {
    members.push(vertex);
    const row = graph.row(vertex);
    for (let w = 0; w < common.length; w++) common[w] &= row[w];
  };
  start.forEach(add);
  for (const v of [...among].sort((a, b) => weights[b] - weights[a])) if (common[v >>> 5] >>> v & 1) add(v);
  return cliqueOf(members, weights);
}

/**
 * The heuristic of Desnos et al. (2015, figure 11): deletes the vertex whose own and neighbours' weight is least
 * (then the one of least degree, then the lightest) until a clique remains. {@link extended} completes it. O(n²).
 */
export function peel(
  graph: Exclusions,
  weights: ArrayLike<number>,
  among: Iterable<number> = Array(graph.count).keys(),
): Clique & { readonly deleted: readonly { readonly vertex: number; readonly cost: number }[] } {
  const left = Int32Array.from(among);
  const weight = Float64Array.from(left, (vertex) => weights[vertex]);
  const [cost, degree, deleted] = [weight.slice(), new Int32Array(left.length), []] as [
    Float64Array,
    Int32Array,
    { vertex: number; cost: number }[],
  ];
  let [count, edges] = [left.length, 0];
  const addToNeighbours = (i: number, sign: number) => {
    const [row, change] = [graph.row(left[i]), sign * weight[i]];
    for (let j = 0; j < count; j++) {
      const adjacent = row[left[j] >>> 5] >>> left[j] & 1;
      cost[j] += adjacent * change;
      degree[j] += adjacent * sign;
    }
  };
  for (let i = 0; i < count; i++) addToNeighbours(i, 1);
  edges = sum(degree) / 2;
  while (edges < count * (count - 1) / 2) {
    let worst = 0;
    for (let i = 1; i < count; i++) {
      if (cost[i] > cost[worst]) continue;
      if ((cost[i] - cost[worst] || degree[i] - degree[worst] || weight[i] - weight[worst]) < 0) worst = i;
    }
    deleted.push({ vertex: left[worst], cost: cost[worst] });
    edges -= degree[worst];
    addToNeighbours(worst, -1);
    for (const column of [left, weight, cost, degree]) column.copyWithin(worst, worst + 1, count);
    count--;
  }
  return { ...cliqueOf([...left.subarray(0, count)], weights), deleted };
}

/** The search of {@link heaviestClique}, on vertices renumbered so that a bit set lists them in colouring order. */
class CliqueSearch {
  readonly #words: number;
  readonly #adjacent: Int32Array;
  readonly #weight: Float64Array;
  readonly #residue: Float64Array;
  readonly #uncoloured: Int32Array;
  readonly #free: Int32Array;
  readonly #colour: Int32Array;
  readonly #levels: { candidates: Int32Array; order: Int32Array; bound: Float64Array }[] = [];
  readonly #path: number[] = [];

  constructor(
    graph: Exclusions,
    weights: ArrayLike<number>,
    readonly vertices: readonly number[],
    public best: Clique,
    readonly budget: Budget,
  ) {
    const words = this.#words = graph.words;
    this.#adjacent = new Int32Array(graph.bits.length);
    vertices.forEach((a, i) =>
      vertices.forEach((b, j) => this.#adjacent[i * words + (j >>> 5)] |= Number(graph.has(a, b)) << j)
    );
    this.#weight = Float64Array.from(vertices, (vertex) => weights[vertex]);
    this.#residue = this.#weight.slice();
    [this.#uncoloured, this.#free] = [new Int32Array(words), new Int32Array(words)];
    this.#colour = new Int32Array(vertices.length);
    vertices.forEach((_, i) => this.#level(0).candidates[i >>> 5] |= 1 << i);
  }

  #level(depth: number) {
    const count = this.vertices.length;
    return this.#levels[depth] ??= {
      candidates: new Int32Array(this.#words),
      order: new Int32Array(count),
      bound: new Float64Array(count),
    };
  }

  /**
   * Covers the candidates' weights with stable sets, splitting a weight over several. A clique takes one vertex per
   * set at most, so the sets up to a vertex's last one bound every clique among it and the vertices before it.
   */
  #cover(depth: number): number {
    const { candidates, order, bound } = this.#level(depth);
    const [words, adjacent, residue, colour] = [this.#words, this.#adjacent, this.#residue, this.#colour];
    const [uncoloured, free] = [this.#uncoloured, this.#free];
    uncoloured.set(candidates);
    residue.set(this.#weight);
    for (let total = 0, count = 0;;) {
      let size = 0, least = Infinity;
      for (let w = 0; w < words; w++) free[w] = uncoloured[w];
      for (let w = 0; w < words; w++) {
        while (free[w] !== 0) {
          const v = colour[size++] = w << 5 | 31 - Math.clz32(free[w] & -free[w]);
          free[w] &= free[w] - 1;
          for (let x = w; x < words; x++) free[x] &= ~adjacent[v * words + x];
          if (residue[v] < least) least = residue[v];
        }
      }
      if (size === 0) return count;
      total += least;
      for (let i = 0; i < size; i++) {
        const v = colour[i];
        if ((residue[v] -= least) > 0) continue;
        uncoloured[v >>> 5] &= ~(1 << v);
        order[count] = v;
        bound[count++] = total;
      }
    }
  }

  /** Returns false if the budget ended it. The depth is the size of a clique. */
  run(depth = 0, weight = 0): boolean {
    if (weight > this.best.weight) this.best = { members: this.#path.map((v) => this.vertices[v]), weight };
    if (this.budget.tick(this.#words * 4)) return false;
    const [{ candidates, order, bound }, next, words] = [this.#level(depth), this.#level(depth + 1), this.#words];
    for (let i = this.#cover(depth) - 1; i >= 0 && weight + bound[i] > this.best.weight; i--) {
      const v = order[i];
      for (let w = 0; w < words; w++) next.candidates[w] = candidates[w] & this.#adjacent[v * words + w];
      this.#path.push(v);
      if (!this.run(depth + 1, weight + this.#weight[v])) return false;
      this.#path.pop();
      candidates[v >>> 5] &= ~(1 << v);
    }
    return true;
  }
}

/**
 * The maximum-weight clique, by branch and bound with a weighted colouring bound. For graphs
 * of up to a few thousand vertices.
 */
export function heaviestClique(
  graph: Exclusions,
  weights: ArrayLike<number>,
  budget: Budget,
): Clique & { readonly proven: boolean } {
  const { members, deleted } = peel(graph, weights);
  const vertices = [...members, ...deleted.map(({ vertex }) => vertex).reverse()];
  const search = new CliqueSearch(graph, weights, vertices, extended(graph, weights, members), budget);
  const proven = search.run();
  return { ...search.best, proven };
}
