/** Symbolic execution: which firing waits for which, whatever the execution times are (Geilen 2010). */
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";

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

  constructor(readonly channel: Channel) {}

  put(event: number, count: number): void {
    if (count === 0) return;
    this.#events.push(event);
    this.#counts.push(count);
    this.size += count;
  }

  /** Removes `count` tokens, and adds the events that made them to `events`. */
  take(count: number, events: number[]): void {
    const counts = this.#counts;
    this.size -= count;
    while (count > 0) {
      const head = this.#head;
      const run = counts[head];
      events.push(this.#events[head]);
      if (run > count) counts[head] = run - count;
      else this.#head = head + 1;
      count -= run;
    }
  }
}

/** An actor under execution. */
interface Runner {
  readonly position: number;
  readonly phases: number;
  readonly firings: number;
  readonly inputs: Queue[];
  readonly outputs: Queue[];
  fired: number;
  /** The event of its latest start, or -1 if its starts need no ordering. */
  lastStart: number;
  /** Whether it is due for another try. */
  due: boolean;
}

/** The events so far. */
class Events {
  readonly actor = [-1];
  readonly phase = [0];
  readonly from: number[] = [];
  readonly to: number[] = [];

  /** A token that is there at the start. */
  source(): number {
    this.phase.push(0);
    return this.actor.push(-1) - 1;
  }

  /** An event that waits for all those that `from` has gained since the last one. */
  add(actor: number, phase: number): number {
    const { from, to } = this;
    const event = this.actor.push(actor) - 1;
    this.phase.push(phase);
    if (from.length === to.length) from.push(ORIGIN);
    while (to.length < from.length) to.push(event);
    return event;
  }
}

// The loops below count by index: most files are analysed before the engine has compiled them, and iterators cost most.
function lacking(inputs: readonly Queue[], phase: number): Queue | undefined {
  for (let i = 0; i < inputs.length; i++) if (inputs[i].size < inputs[i].channel.consume[phase]) return inputs[i];
  return undefined;
}

/** Makes as many firings as the tokens allow, and tells whether there were any. */
function fireAll(runner: Runner, events: Events): boolean {
  const { position, phases, firings, inputs, outputs, fired } = runner;
  const { from } = events;
  for (; runner.fired < firings; runner.fired++) {
    const phase = runner.fired % phases;
    if (lacking(inputs, phase)) break;
    for (let i = 0; i < inputs.length; i++) inputs[i].take(inputs[i].channel.consume[phase], from);
    if (runner.lastStart >= 0) {
      from.push(runner.lastStart);
      from.push(runner.lastStart = events.add(-1, 0));
    }
    const event = events.add(position, phase);
    for (let i = 0; i < outputs.length; i++) outputs[i].put(event, outputs[i].channel.produce[phase]);
  }
  return runner.fired > fired;
}

/** Tries the actors in turn, and again whenever one has gained tokens. */
function run(runners: readonly Runner[], events: Events): void {
  for (let round = runners; round.length > 0;) {
    const next: Runner[] = [];
    for (let r = 0; r < round.length; r++) {
      const runner = round[r];
      const outputs = fireAll(runner, events) ? runner.outputs : [];
      for (let i = 0; i < outputs.length; i++) {
        const reader = runners[outputs[i].channel.to];
        if (reader.due) continue;
        reader.due = true;
        next.push(reader);
      }
      runner.due = false;
    }
    round = next;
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
  const events = new Events();
  const before: Held[] = [];
  const addToken = (name: string): number => before[before.push({ name, event: events.source() }) - 1].event;
  const runners = graph.actors.map(({ time }, position): Runner => {
    const [phases, count] = [time.length, firings[position]];
    return { position, phases, firings: count, inputs: [], outputs: [], fired: 0, lastStart: -1, due: true };
  });
  const queues = graph.channels.map((channel, c) => {
    const queue = new Queue(channel);
    for (const name of execution.before[c]) queue.put(addToken(name), 1);
    queue.put(ORIGIN, channel.tokens - queue.size);
    runners[channel.from].outputs.push(queue);
    runners[channel.to].inputs.push(queue);
    return queue;
  });
  const firstStarts = new Map<number, number>();
  starts.forEach((name, a) => {
    firstStarts.set(a, addToken(name));
    if (a >= 0) runners[a].lastStart = firstStarts.get(a)!;
  });
  run(runners, events);

  const stuck = runners.filter(({ fired, firings }) => fired < firings);
  if (stuck.length > 0) {
    return stuck.map(({ position, phases, fired, firings, inputs }) => {
      const { channel, size } = lacking(inputs, fired % phases)!;
      const names = { actor: graph.actors[position].name, channel: channel.name };
      return { ...names, fired, firings, has: size, needs: channel.consume[fired % phases] };
    });
  }
  const after: Held[] = [];
  const made: number[] = [];
  execution.after.forEach((names, c) => {
    for (const name of names) {
      queues[c].take(1, made);
      after.push({ name, event: made.pop()! });
    }
  });
  starts.forEach((name, a) => after.push({ name, event: a >= 0 ? runners[a].lastStart : firstStarts.get(a)! }));
  return { ...events, before, after };
}
