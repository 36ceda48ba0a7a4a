/** Decision-state modelling (Damavandpeyma et al. 2012): an order needs enforcing only where the graph leaves a choice. */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { buckets, topologicalOrder } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import { Extension, type Party } from "../../transform/extension.ts";
import { type Sequence, turnsOf } from "../../transform/orders.ts";
import type { Design } from "./design.ts";
import { type FiringDag, firingDag } from "./firing_dag.ts";
import { nodesOf, requireNoStartUp, spanOf, withOrderEdges } from "./stretch.ts";

/** The decision states of one order. Positions count its firings from 0. */
export interface Decisions {
  readonly sequence: Sequence;
  /** The positions with a choice, over the whole stretch. */
  readonly found: readonly number[];
  /** Those of them that end a run. */
  readonly reduced: readonly number[];
  /** The rivals at the end of each run of the loop, by the run's position. The last run is left to the barrier. */
  readonly folded: ReadonlyMap<number, ReadonlySet<Party>>;
}

const MOST_RIVALS = 2_000_000;

/** Fires the nodes of one order when told to, and all others as soon as they can. */
class Walk {
  /** The order's nodes that could fire now. */
  readonly enabled = new Set<number>();
  readonly #waiting: Int32Array;
  readonly #outgoing;

  constructor(readonly dag: FiringDag, readonly own: ReadonlyMap<number, unknown>) {
    this.#outgoing = buckets(dag.nodes, dag.from);
    this.#waiting = new Int32Array(dag.nodes);
    for (let edge = 0; edge < dag.to.length; edge++) this.#waiting[dag.to[edge]]++;
    const roots = [...this.#waiting.keys()].filter((node) => this.#waiting[node] === 0);
    for (const node of roots) own.has(node) ? this.enabled.add(node) : this.fire(node);
  }

  fire(first: number): void {
    const { start, items } = this.#outgoing;
    this.enabled.delete(first);
    for (let stack = [first], node; (node = stack.pop()) !== undefined;) {
      for (let k = start[node]; k < start[node + 1]; k++) {
        const next = this.dag.to[items[k]];
        if (--this.#waiting[next] === 0) this.own.has(next) ? this.enabled.add(next) : stack.push(next);
      }
    }
  }
}

function decide(dag: FiringDag, sequence: Sequence, where: string): Decisions {
  const { loop, resource } = sequence;
  const nodes = nodesOf(dag, sequence);
  const position = new Map(nodes.map(({ node }, i) => [node, i]));
  const [walk, length] = [new Walk(dag, position), sum(loop.map(({ count }) => count))];
  const [found, reduced, folded] = [[] as number[], [] as number[], new Map<number, Set<Party>>()];
  let [run, left, recorded] = [0, loop[0].count, 0];
  nodes.forEach(({ node, party }, at) => {
    // The barrier holds back the firing that opens the next pass.
    const barred = nodes[at - at % length + length]?.node;
    const choice = walk.enabled.size - Number(walk.enabled.has(barred)) > 1;
    if (choice) found.push(at);
    const last = run === loop.length - 1;
    if (--left === 0) {
      if (choice) reduced.push(at);
      // Replicas overlap, so a path that starts at one's next firing proves nothing about its end.
      if (!last && (choice || party.mask)) {
        const rivals = folded.get(run) ?? folded.set(run, new Set()).get(run)!;
        for (const other of walk.enabled) if (other !== barred) rivals.add(nodes[position.get(other)!].party);
        if (party.mask) rivals.add(loop[run + 1].party);
        rivals.delete(party);
        if ((recorded += rivals.size) > MOST_RIVALS) {
          throw new LimitError(
            `${where}: the order of ${show(resource)} has over ${MOST_RIVALS} rivals. Use method "direct".`,
          );
        }
      }
      run = last ? 0 : run + 1;
      left = loop[run].count;
    }
    walk.fire(node);
  });
  return { sequence, found, reduced, folded };
}

/**
 * The decision states of each order with several users; `undefined` if the orders deadlock. Capacities play no part, so
 * the answer holds under any. It takes a walk through all firings per order.
 */
export function decisionStates(design: Design, sequences: readonly Sequence[]): Decisions[] | undefined {
  requireNoStartUp(design, sequences, "decision-state modelling", 'Use scheduledGraph() with method "direct".');
  const iterations = spanOf(design, sequences);
  const dag = firingDag(design.graph, design.firings.map((count) => count * iterations), design.where);
  if (!topologicalOrder(withOrderEdges(dag, sequences))) return undefined;
  return sequences.flatMap((sequence, i) => {
    if (sequence.parties.length < 2) return [];
    // Two links may order the same two transfers. Only one of them may leave that to the other.
    const actors = new Set(sequence.parties.map(({ actor }) => actor));
    const others = sequences.filter((other, j) => j < i || other.parties.every(({ actor }) => !actors.has(actor)));
    return [decide(withOrderEdges(dag, others), sequence, design.where)];
  });
}

function enforce(extension: Extension, { sequence: { resource, loop }, folded }: Decisions): void {
  const turns = turnsOf(loop);
  const [{ first }, { last }] = [turns[0], turns[turns.length - 1]];
  extension.gate(`${resource}:end`, last, [{ ...first, index: first.count }], { role: "barrier", resource });
  const totals = new Map(loop.map(({ party }, i) => [party, turns[i].first.count]));
  const before = new Map<Party, number>();
  let position = 0;
  loop.forEach(({ party, count }, run) => {
    before.set(party, (before.get(party) ?? 0) + count);
    position += count;
    const rivals = [...folded.get(run) ?? []].map((rival) => ({
      ...rival,
      count: totals.get(rival)!,
      index: before.get(rival) ?? 0,
    }));
    if (rivals.length > 0) {
      extension.gate(`${resource}:${position}`, turns[run].last, rivals, { role: "decision", resource });
    }
  });
}

/** The design with a self-edge per user of a resource, a barrier per loop, and an actor per decision state. */
export function withDecisions(
  design: Design,
  sequences: readonly Sequence[],
  decisions: readonly Decisions[],
): Extension {
  const actors = design.graph.actors.map((actor, a) => {
    const { concurrency: _concurrency, ...unlimited } = actor;
    return design.holds[a].length === 1 ? unlimited : actor;
  });
  const extension = new Extension({ ...design.graph, actors });
  const serial = new Set<number>();
  for (const { resource, parties } of sequences) {
    for (const party of parties) {
      if (!serial.has(party.actor)) extension.serialise(party, { role: "self-edge", resource });
      if (!party.mask) serial.add(party.actor);
    }
  }
  for (const each of decisions) enforce(extension, each);
  return extension;
}
