/** Symbolic execution: which firing waits for which, whatever the execution times are (Geilen 2010). */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { portsOf } from "../../model/graph_queries.ts";

const MOST_FIRINGS = 2_000_000;

/** The event of time 0. Firings without inputs wait for it, and so do those that take a token without a name. */
export const ORIGIN = 0;

/** A token that outlives a scenario, and the event that makes it available. */
export interface Held {
  readonly name: string;
  readonly event: number;
}

/** Events, each of which ends its own duration after the last of those that it waits for. */
export interface Unfolding {
  /** The actor that each event is a firing of, or -1 for one that takes no time. */
  readonly actor: readonly number[];
  /** The phase of each firing. */
  readonly phase: readonly number[];
  /** Event `to[e]` waits for event `from[e]`. The edges are listed so that none ends where an earlier one starts. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly before: readonly Held[];
  readonly after: readonly Held[];
}

/** An actor that lacks tokens for a firing that it still has to make. */
export interface Blocked {
  /** The actor's name. */
  readonly actor: string;
  /** The firings that it has made. */
  readonly fired: number;
  /** The firings that it has to make. */
  readonly firings: number;
  /** The channel that it waits on. */
  readonly channel: string;
  /** The tokens that the channel holds. */
  readonly has: number;
  /** The tokens that the next firing takes. */
  readonly needs: number;
}

/** What to execute: a graph without capacities and concurrency limits, and the names of each channel's first tokens. */
export interface Execution {
  readonly graph: GraphModel;
  readonly firings: readonly number[];
  readonly before: readonly (readonly string[])[];
  readonly after: readonly (readonly string[])[];
  /** The tokens that keep an actor's phases in order by holding its latest start. Those of negative actors just pass. */
  readonly starts: ReadonlyMap<number, string>;
}

/** A channel's tokens, as runs that one event has made. */
class Queue {
  size = 0;
  readonly #events: number[] = [];
  readonly #counts: number[] = [];
  #head = 0;

  put(event: number, count: number): void {
    if (count === 0) return;
    this.#events.push(event);
    this.#counts.push(count);
    this.size += count;
  }

  take(count: number, events: number[]): void {
    this.size -= count;
    while (count > 0) {
      const taken = Math.min(count, this.#counts[this.#head]);
      events.push(this.#events[this.#head]);
      count -= taken;
      if ((this.#counts[this.#head] -= taken) === 0) this.#head++;
    }
  }
}

/** Whether the channel is a self-loop that makes each firing wait for the one before. */
export function serialises({ from, to, tokens, produce, consume }: Channel): boolean {
  return from === to && tokens === 1 && produce.every((rate) => rate === 1) && consume.every((rate) => rate === 1);
}

/** Makes every firing, or finds the actors that cannot. O(firings times ports). */
export function unfold(execution: Execution): Unfolding | Blocked[] {
  const { graph, firings, starts } = execution;
  if (sum(firings) > MOST_FIRINGS) {
    throw new LimitError(
      `${show(graph.name)} makes ${sum(firings)} firings, and symbolic execution stops at ${MOST_FIRINGS}. ` +
        "Split it into smaller scenarios, and repeat those with a power in an expression.",
    );
  }
  const [actor, phase, from, to]: number[][] = [[-1], [0], [], []];
  const addEvent = (a: number, p: number): number => (phase.push(p), actor.push(a) - 1);
  const before: Held[] = [];
  const addToken = (name: string): number => before[before.push({ name, event: addEvent(-1, 0) }) - 1].event;
  const queues = graph.channels.map(({ tokens }, c) => {
    const queue = new Queue();
    for (const name of execution.before[c]) queue.put(addToken(name), 1);
    queue.put(ORIGIN, tokens - queue.size);
    return queue;
  });
  const lastStart = new Map([...starts].map(([a, name]) => [a, addToken(name)]));
  const ports = portsOf(graph);
  const fired = firings.map(() => 0);
  const needs = (c: number, a: number): number => graph.channels[c].consume[fired[a] % graph.actors[a].time.length];
  const lacking = (a: number): number | undefined => ports[a].inputs.find((c) => queues[c].size < needs(c, a));
  const waitFor = (event: number): number => {
    if (from.length === to.length) from.push(ORIGIN);
    while (to.length < from.length) to.push(event);
    return event;
  };
  const fire = (a: number): void => {
    const p = fired[a] % graph.actors[a].time.length;
    for (const c of ports[a].inputs) queues[c].take(needs(c, a), from);
    if (lastStart.has(a)) {
      from.push(lastStart.get(a)!);
      lastStart.set(a, waitFor(addEvent(-1, 0)));
      from.push(lastStart.get(a)!);
    }
    const event = waitFor(addEvent(a, p));
    for (const c of ports[a].outputs) queues[c].put(event, graph.channels[c].produce[p]);
    fired[a]++;
  };

  const waiting = new Set(firings.keys());
  for (const a of waiting) {
    waiting.delete(a);
    const first = fired[a];
    while (fired[a] < firings[a] && lacking(a) === undefined) fire(a);
    if (fired[a] > first) ports[a].outputs.forEach((c) => waiting.add(graph.channels[c].to));
  }

  const blocked = [...firings.keys()].filter((a) => fired[a] < firings[a]).map((a): Blocked => {
    const c = lacking(a)!;
    const names = { actor: graph.actors[a].name, channel: graph.channels[c].name };
    return { ...names, fired: fired[a], firings: firings[a], has: queues[c].size, needs: needs(c, a) };
  });
  if (blocked.length > 0) return blocked;
  const after = execution.after.flatMap((names, c) => {
    const events: number[] = [];
    return names.map((name, i): Held => (queues[c].take(1, events), { name, event: events[i] }));
  });
  starts.forEach((name, a) => after.push({ name, event: lastStart.get(a)! }));
  return { actor, phase, from, to, before, after };
}
