/** When a firing may start, given those that have been placed: from closed forms, or from stored edges. */
import { bucket, buckets } from "../../math/digraph.ts";
import type { ExplicitDag } from "./explicit.ts";
import { Search } from "./search.ts";
import { type DagSemantics, type Firing, numberOf, type Scope, sizeOf } from "./virtual_dag.ts";

/** A scheduler's view of a DAG. Times are whole ticks. */
export interface Readiness {
  /** The earliest start, or else a key that {@link Readiness.finish} reports when asking again is worth while. */
  probe(firing: Firing): { readonly time: number } | { readonly blocked: number };
  /** Records the end of the firing with this number. */
  finish(number: number, end: number, report: (key: number) => void): void;
}

/** The ends of all firings, as a tree of maxima. One that is not placed ends at infinity. */
class Ends {
  readonly #tree: Float64Array;

  constructor(readonly size: number) {
    this.#tree = new Float64Array(2 * size).fill(Infinity);
  }

  set(number: number, end: number): void {
    const tree = this.#tree;
    tree[number += this.size] = end;
    while ((number >>= 1) >= 1) tree[number] = Math.max(tree[2 * number], tree[2 * number + 1]);
  }

  /** The latest end from `from` up to, and without, `to`. */
  latest(from: number, to: number): number {
    let latest = 0;
    for (from += this.size, to += this.size; from < to; from >>= 1, to >>= 1) {
      if (from & 1) latest = Math.max(latest, this.#tree[from++]);
      if (to & 1) latest = Math.max(latest, this.#tree[--to]);
    }
    return latest;
  }

  /** The last firing of a range that is not placed. There must be one. */
  lastOpen(from: number, to: number): number {
    while (to - from > 1) {
      const middle = (from + to) >> 1;
      if (this.latest(middle, to) === Infinity) from = middle;
      else to = middle;
    }
    return from;
  }
}

/** Firings may overlap, so it waits for every firing of a span, and not only for the last. */
export function virtualReadiness(top: Scope, semantics: DagSemantics): Readiness {
  const ends = new Ends(sizeOf(top.plan));
  const answer = (search: Search, time: number): ReturnType<Readiness["probe"]> => {
    for (const span of search.spans()) {
      const [from, to] = [numberOf(span), numberOf({ scope: span.scope, actor: span.actor, index: span.last + 1 })];
      time = Math.max(time, ends.latest(from, to));
      if (time === Infinity) return { blocked: ends.lastOpen(from, to) };
    }
    return { time };
  };
  // The firings of one actor in one scope come in a row, and all pass the same gate.
  const gates = new WeakMap<Scope, { readonly time: number }>();
  return {
    probe(firing) {
      const gate = gates.get(firing.scope) ?? answer(new Search(semantics).gateOf(firing.scope), 0);
      if ("blocked" in gate) return gate;
      gates.set(firing.scope, gate);
      return answer(new Search(semantics).readsOf(firing), gate.time);
    },
    finish(number, end, report) {
      ends.set(number, end);
      report(number);
    },
  };
}

/** Forks, joins and interfaces are free: they pass a time on as soon as they have all their own. */
export function explicitReadiness({ nodes, edges, firings }: ExplicitDag): Readiness {
  const outgoing = buckets(nodes.length, edges.map(({ from }) => from));
  const [waiting, ready] = [new Int32Array(nodes.length), new Float64Array(nodes.length)];
  for (const { to } of edges) waiting[to]++;
  const spread = (ended: number[], report: (key: number) => void): void => {
    for (let node = ended.pop(); node !== undefined; node = ended.pop()) {
      for (const edge of bucket(outgoing, node)) {
        const { to } = edges[edge];
        ready[to] = Math.max(ready[to], ready[node]);
        if (--waiting[to] > 0) continue;
        if (nodes[to].role) ended.push(to);
        else report(to);
      }
    }
  };
  spread(nodes.flatMap(({ role }, node) => role && waiting[node] === 0 ? [node] : []), () => {});
  return {
    probe(firing) {
      const node = firings[numberOf(firing)];
      return waiting[node] > 0 ? { blocked: node } : { time: ready[node] };
    },
    finish(number, end, report) {
      ready[firings[number]] = end;
      spread([firings[number]], report);
    },
  };
}
