/** One iteration on one processor, in time linear in its firings and their ports. */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bigSum } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type ActorPorts, portsOf } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";

const MOST_ACCESSES = 5_000_000n;

/** The firings per actor as numbers, if they are few enough to be listed one by one. */
export function listedFirings(model: GraphModel, firings: readonly bigint[], where: string): number[] {
  const accesses = model.channels.reduce(
    (total, { from, to }) => total + firings[from] + firings[to],
    bigSum(firings),
  );
  if (accesses <= MOST_ACCESSES) return firings.map(Number);
  throw new LimitError(
    `${where}: an iteration of ${show(model.name)} has ${accesses} firings and port accesses, which is over ` +
      `${MOST_ACCESSES}. Use larger tokens, or move repetitions into subgraphs.`,
  );
}

/** A graph that fires one actor at a time, within its capacities. */
export class Sequencer {
  /** The graph with its limits as channels. */
  readonly model: GraphModel;
  readonly ports: readonly ActorPorts[];
  /** The actors that have fired, in order. */
  readonly order: number[] = [];
  readonly #firings: readonly number[];
  readonly #fired: Float64Array;
  readonly #held: Float64Array;
  /** How many of an actor's inputs are known to suffice. Only its own firing can undo that. */
  readonly #satisfied: Int32Array;

  /** Starts an execution in which actor `a` fires at most `firings[a]` times. */
  constructor(model: GraphModel, firings: readonly number[]) {
    this.model = makeExplicit(model).model;
    this.ports = portsOf(this.model);
    this.#firings = firings;
    this.#fired = new Float64Array(firings.length);
    this.#satisfied = new Int32Array(firings.length);
    this.#held = Float64Array.from(this.model.channels, ({ tokens }) => tokens);
  }

  /** Whether the actor has made all its firings. */
  isDone(a: number): boolean {
    return this.#fired[a] >= this.#firings[a];
  }

  /** A channel of `model` that lacks tokens for the actor's next firing. */
  shortage(a: number): number | undefined {
    const [{ inputs }, phase] = [this.ports[a], this.#phase(a)];
    for (; this.#satisfied[a] < inputs.length; this.#satisfied[a]++) {
      const c = inputs[this.#satisfied[a]];
      if (this.#held[c] < this.model.channels[c].consume[phase]) return c;
    }
  }

  /** Fires the actor if it can, and says whether it did. */
  tryFire(a: number): boolean {
    if (this.isDone(a) || this.shortage(a) !== undefined) return false;
    const [{ inputs, outputs }, phase] = [this.ports[a], this.#phase(a)];
    for (const c of inputs) this.#held[c] -= this.model.channels[c].consume[phase];
    for (const c of outputs) this.#held[c] += this.model.channels[c].produce[phase];
    this.#fired[a]++;
    this.#satisfied[a] = 0;
    this.order.push(a);
    return true;
  }

  #phase(a: number): number {
    return this.#fired[a] % this.model.actors[a].time.length;
  }
}

/** Whether each actor reads no channel from another one. */
export function sourcesOf({ actors, channels }: GraphModel): boolean[] {
  const isSource = actors.map(() => true);
  for (const { from, to } of channels) if (from !== to) isSource[to] = false;
  return isSource;
}

/** An order that keeps few tokens: consumers fire as soon as they can, and sources last. It ends early on deadlock. */
export function drainingOrder(model: GraphModel, firings: readonly number[]): number[] {
  const [run, isSource] = [new Sequencer(model, firings), sourcesOf(model)];
  const [urgent, sources] = [[] as number[], [] as number[]];
  const wake = (a: number) => (isSource[a] ? sources : urgent).push(a);
  model.actors.forEach((_, a) => wake(a));
  urgent.reverse();
  for (let next = 0; urgent.length > 0 || next < sources.length;) {
    const a = urgent.pop() ?? sources[next++];
    if (!run.tryFire(a)) continue;
    wake(a);
    for (const c of run.ports[a].outputs) if (run.model.channels[c].to !== a) wake(run.model.channels[c].to);
  }
  return run.order;
}

/**
 * An order that folds into few loops: each actor fires for as long as it can, and first those whose producers are done.
 * An acyclic graph without capacities gets a single-appearance schedule. It ends early on deadlock.
 */
export function batchedOrder(model: GraphModel, firings: readonly number[]): number[] {
  const run = new Sequencer(model, firings);
  const consumersOf = (a: number) => run.ports[a].outputs.map((c) => run.model.channels[c].to).filter((b) => b !== a);
  const openInputs = run.ports.map(({ inputs }, a) => inputs.filter((c) => run.model.channels[c].from !== a).length);
  const woken = [...model.actors.keys()];
  const ripe = woken.filter((a) => openInputs[a] === 0);
  for (let [nextRipe, nextWoken] = [0, 0]; nextRipe < ripe.length || nextWoken < woken.length;) {
    const a = nextRipe < ripe.length ? ripe[nextRipe++] : woken[nextWoken++];
    if (!run.tryFire(a)) continue;
    while (run.tryFire(a));
    for (const b of consumersOf(a)) (run.isDone(a) && --openInputs[b] === 0 ? ripe : woken).push(b);
  }
  return run.order;
}
