/** The two exact clique algorithms that Desnos et al. (2015, section 4.3.3) compare, written from their sketch. */
import type { Budget } from "../../math/budget.ts";
import type { CLASSIC_METHODS } from "./choices.ts";
import { type Clique, extended, peel } from "./clique.ts";
import type { Exclusions } from "./exclusion.ts";

/** Both recurse once per member of a clique. */
export const MOST_CLASSIC = 2000;

/** Candidates in order, each with a bound on the cliques among it and those before it. */
type Ranking = (candidates: readonly number[]) => { order: readonly number[]; bounds: readonly number[] };

class Search {
  best: Clique = { members: [], weight: 0 };

  constructor(readonly graph: Exclusions, readonly weights: readonly number[], readonly budget: Budget) {}

  /** Extends `members` in every way that could beat the best. Returns false if the budget ended it. */
  grow(rank: Ranking, members: number[], weight: number, candidates: readonly number[]): boolean {
    if (weight > this.best.weight) this.best = { members: [...members], weight };
    if (this.budget.tick(1 + candidates.length)) return false;
    const { order, bounds } = rank(candidates);
    for (let i = order.length - 1; i >= 0 && weight + bounds[i] > this.best.weight; i--) {
      members.push(order[i]);
      if (!this.grow(rank, members, weight + this.weights[order[i]], this.neighboursBefore(order, i))) return false;
      members.pop();
    }
    return true;
  }

  neighboursBefore(order: readonly number[], i: number): number[] {
    const found = [];
    for (let j = 0; j < i; j++) if (this.graph.has(order[i], order[j])) found.push(order[j]);
    return found;
  }
}

/** Adds the vertices one by one, a stable set after another. The optimum up to each bounds the later searches. */
function ostergard(search: Search, vertices: readonly number[]): boolean {
  const { graph, weights } = search;
  const colours: number[][] = [];
  for (const v of vertices.toSorted((a, b) => weights[b] - weights[a])) {
    const colour = colours.find((members) => members.every((u) => !graph.has(u, v)));
    if (colour) colour.push(v);
    else colours.push([v]);
  }
  const [sequence, heaviestUpTo] = [colours.flat(), new Float64Array(graph.count)];
  const rank: Ranking = (order) => {
    let total = 0;
    return { order, bounds: order.map((v) => Math.min(heaviestUpTo[v], total += weights[v])) };
  };
  return sequence.every((v, i) => {
    const finished = search.grow(rank, [v], weights[v], search.neighboursBefore(sequence, i));
    heaviestUpTo[v] = search.best.weight;
    return finished;
  });
}

/** In any order of the candidates a clique is a path, so the longest path bounds it. The order keeps paths short. */
function yamaguchi(search: Search, vertices: readonly number[]): boolean {
  const { graph, weights } = search;
  const rank: Ranking = (candidates) => {
    const [order, bounds] = [[...candidates], candidates.map((v) => weights[v])];
    for (let i = 0; i < order.length; i++) {
      let least = i;
      for (let j = i + 1; j < order.length; j++) if (bounds[j] < bounds[least]) least = j;
      const [vertex, path] = [order[least], bounds[least]];
      order[least] = order[i], bounds[least] = bounds[i];
      order[i] = vertex, bounds[i] = path;
      for (let j = i + 1; j < order.length; j++) if (graph.has(vertex, order[j])) bounds[j] = path + weights[order[j]];
    }
    return { order, bounds };
  };
  return search.grow(rank, [], 0, vertices);
}

/** The maximum-weight clique. If the budget ends, the heavier of the best so far and the heuristic's. */
export function classicClique(
  method: typeof CLASSIC_METHODS[number],
  graph: Exclusions,
  weights: readonly number[],
  budget: Budget,
): Clique & { readonly proven: boolean } {
  const search = new Search(graph, weights, budget);
  const vertices = [...weights.keys()].filter((v) => weights[v] > 0);
  if ({ ostergard, yamaguchi }[method](search, vertices)) return { ...search.best, proven: true };
  const quick = extended(graph, weights, peel(graph, weights).members);
  return { ...quick.weight > search.best.weight ? quick : search.best, proven: false };
}
