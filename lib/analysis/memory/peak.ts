/**
 * The heaviest clique of the exclusion graph of a DAG. Apart from delay heads, exclusion is incomparability in a partial
 * order, so a clique is what one moment of some execution holds, and the heaviest is a minimum cut.
 */
import { heaviestClosure } from "../../math/closure.ts";
import { type Digraph, topologicalOrder } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import { type Clique, cliqueOf, extended } from "./clique.ts";
import type { Exclusions } from "./exclusion.ts";
import { type MemoryObject, NONE } from "./objects.ts";

/** Told of the work done; true ends the search. */
export type Stop = (work: number) => boolean;

/** The moments of all executions: sets of starts and ends that respect the precedences. */
export class Moments {
  /** Node 2t is the start of task t, and node 2t + 1 its end. */
  readonly #events: Digraph;

  constructor(readonly objects: readonly MemoryObject[], { nodes, from, to }: Digraph) {
    const edges = { length: from.length + nodes };
    this.#events = {
      nodes: 2 * nodes,
      from: Int32Array.from(edges, (_, e) => e < nodes ? 2 * e : 2 * from[e - nodes] + 1),
      to: Int32Array.from(edges, (_, e) => e < nodes ? 2 * e + 1 : 2 * to[e - nodes]),
    };
  }

  #changes(weights: ArrayLike<number>): Float64Array {
    const change = new Float64Array(this.#events.nodes);
    this.objects.forEach(({ producer, consumer }, object) => {
      if (producer !== NONE) change[2 * producer] += weights[object];
      if (consumer !== NONE) change[2 * consumer + 1] -= weights[object];
    });
    return change;
  }

  #alive(past: Uint8Array, weights: ArrayLike<number>): Clique {
    const alive = [...this.objects.keys()].filter((object) => {
      const { kind, producer, consumer } = this.objects[object];
      const [born, dead] = [producer !== NONE && past[2 * producer], consumer !== NONE && past[2 * consumer + 1]];
      return weights[object] > 0 && (kind === "head" || kind === "body" ? born || !dead : born && !dead);
    });
    return cliqueOf(alive, weights);
  }

  /** What the fullest moment of one execution holds. Linear time. */
  #sample(weights: ArrayLike<number>): Clique {
    const [change, order] = [this.#changes(weights), topologicalOrder(this.#events)!];
    let [held, most, count] = [0, 0, 0];
    order.forEach((event, i) => {
      if ((held += change[event]) > most) [most, count] = [held, i + 1];
    });
    const past = new Uint8Array(order.length);
    for (const event of order.subarray(0, count)) past[event] = 1;
    return this.#alive(past, weights);
  }

  /** What the fullest moment of any execution holds; if stopped, the fullest found. */
  fullest(weights: ArrayLike<number>, stop: Stop): Clique & { readonly proven: boolean } {
    const { members, proven } = heaviestClosure(this.#events, this.#changes(weights), stop);
    const found = this.#alive(members, weights), sampled = proven ? found : this.#sample(weights);
    return { ...sampled.weight > found.weight ? sampled : found, proven };
  }
}

interface Branch {
  /** Heads that the clique must hold, and heads that it does without. */
  readonly taken: readonly number[];
  readonly dropped: readonly number[];
}

/**
 * The heaviest clique. A head lives twice per iteration, so it can exclude all of a clique without being alive with all
 * of it; with `exclusions` the search branches on the heads for which that matters, and without it may end unproven.
 */
export function heaviestOfDag(
  moments: Moments,
  weights: readonly number[],
  exclusions: Exclusions | undefined,
  stop: Stop,
): Clique & { readonly proven: boolean } {
  const { objects } = moments;
  const heads = [...objects.keys()].filter((object) => objects[object].kind === "head" && weights[object] > 0)
    .sort((a, b) => weights[b] - weights[a]);
  const fullest = moments.fullest(weights, stop);
  let best: Clique = fullest;
  const atBoundary = cliqueOf([...objects.keys()].filter((o) => !/buffer|working/.test(objects[o].kind)), weights);
  if (atBoundary.weight > best.weight) best = atBoundary;
  if (!fullest.proven || heads.length === 0) return { ...best, proven: fullest.proven };
  const open: Branch[] = [{ taken: [], dropped: [] }];
  for (let branch; (branch = open.pop());) {
    const { taken, dropped } = branch;
    const allowed = weights.map((weight, object) =>
      objects[object].kind !== "head" && taken.every((head) => exclusions!.has(head, object)) ? weight : 0
    );
    const rest = stop(objects.length * (8 + taken.length)) ? undefined : moments.fullest(allowed, stop);
    if (!rest?.proven) return { ...best, proven: false };
    const without = new Set(dropped);
    const possible = heads.filter((head) => !without.has(head));
    const bound = rest.weight + sum(possible.map((head) => weights[head]));
    if (bound <= best.weight) continue;
    if (!exclusions) return { ...best, proven: false };
    const found = extended(exclusions, weights, rest.members, heads);
    if (found.weight > best.weight) best = found;
    if (bound <= best.weight) continue;
    const held = new Set(found.members);
    const head = possible.find((head) => !held.has(head))!;
    open.push({ taken, dropped: [...dropped, head] }, { taken: [...taken, head], dropped });
  }
  return { ...best, proven: true };
}
