/** Some actors and channels of an explicit graph, as the flat tables that the simulator runs on. */
import { buckets } from "../../math/digraph.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { toTicks } from "../../model/time.ts";
import { countUpTo, type Part } from "../expansion/network.ts";

/** Actors are known by their place in `actors`. An actor's phases are its initial ones and then its cyclic ones. */
export interface Program {
  readonly actors: Part["actors"];
  /** The phases of actor a have the entries from `firstPhase[a]` up to `firstPhase[a + 1]` in the per-phase tables. */
  readonly firstPhase: Int32Array;
  /** The number of initial phases of each actor. */
  readonly initial: Int32Array;
  /** Per phase: its time in ticks. */
  readonly ticks: readonly (number | bigint)[];
  /** Per phase: the phase that follows it. */
  readonly nextPhase: Int32Array;
  /** The longest time of each actor, rounded. */
  readonly longest: Float64Array;
  /** The self-loop that keeps each actor from overlapping itself, or -1. It is no link. */
  readonly serial: Int32Array;
  /** The links that actor a reads run from `firstLink[a]` up to `firstLink[a + 1]`. */
  readonly firstLink: Int32Array;
  /** Per link: its channel, its producer, and whether it is switched off. */
  readonly channel: Int32Array;
  readonly source: Int32Array;
  readonly off: Uint8Array;
  /** Per link: its tokens less those that the first firing waits for. */
  readonly surplus: Float64Array;
  /** Per link: where `rates` has the tokens that each phase of the producer makes. */
  readonly makes: Int32Array;
  /** Per link: where `rates` has, for each phase of the consumer, how many more tokens the next firing waits for. */
  readonly asks: Int32Array;
  readonly rates: Float64Array;
  /** For the producers' entries of `rates`: the entry that follows. */
  readonly nextEntry: Int32Array;
}

/** How many firings a self-loop lets overlap, if it has one rate in all phases, initial ones included; otherwise 0. */
export function plainOverlap(channel: Channel, tokens: number): number {
  if (channel.from !== channel.to || channel.threshold || channel.initialThreshold) return 0;
  const { produce, consume, initialProduce = [], initialConsume = [] } = channel;
  const rate = produce[0];
  const steady = [produce, consume, initialProduce, initialConsume].every((rates) => rates.every((r) => r === rate));
  return steady && rate > 0 ? Math.floor(tokens / rate) : 0;
}

function allPhases<T>(initial: readonly T[] | undefined, cyclic: readonly T[]): readonly T[] {
  return initial ? initial.concat(cyclic) : cyclic;
}

/** Makes the entries from `first` up to `beyond` follow each other, and the last be followed by `loop`. */
function chain(next: Int32Array, first: number, beyond: number, loop: number): void {
  for (let entry = first; entry < beyond; entry++) next[entry] = entry + 1;
  next[beyond - 1] = loop;
}

function phaseTables(model: GraphModel, actors: Part["actors"], scale: bigint) {
  const firstPhase = new Int32Array(actors.length + 1);
  const initial = new Int32Array(actors.length);
  const longest = new Float64Array(actors.length);
  const ticks: (number | bigint)[] = [];
  const whole = scale === 1n;
  for (let a = 0; a < actors.length; a++) {
    const { initialTime, time } = model.actors[actors[a]];
    for (const duration of allPhases(initialTime, time)) {
      ticks.push(whole && typeof duration === "number" ? duration : toTicks(duration, scale));
      longest[a] = Math.max(longest[a], Number(ticks[ticks.length - 1]));
    }
    initial[a] = initialTime?.length ?? 0;
    firstPhase[a + 1] = ticks.length;
  }
  const nextPhase = new Int32Array(ticks.length);
  initial.forEach((count, a) => chain(nextPhase, firstPhase[a], firstPhase[a + 1], firstPhase[a] + count));
  return { firstPhase, initial, ticks, nextPhase, longest };
}

function rateTables({ actors, channels }: GraphModel, channel: Int32Array, tokensOf: (channel: number) => number) {
  const phases = (actor: number) => actors[actor].time.length + (actors[actor].initialTime?.length ?? 0);
  const entries = channel.reduce((total, c) => total + phases(channels[c].from) + phases(channels[c].to), 0);
  const [rates, nextEntry] = [new Float64Array(entries), new Int32Array(entries)];
  const [makes, asks] = [new Int32Array(channel.length), new Int32Array(channel.length)];
  const [surplus, off] = [new Float64Array(channel.length), new Uint8Array(channel.length)];
  for (let link = 0, entry = 0; link < channel.length; link++) {
    const { produce, consume, threshold, initialProduce, initialConsume, initialThreshold } = channels[channel[link]];
    const made = allPhases(initialProduce, produce);
    makes[link] = entry;
    for (let phase = 0; phase < made.length; phase++) rates[entry++] = made[phase];
    chain(nextEntry, makes[link], entry, entry - produce.length);
    asks[link] = entry;
    const taken = allPhases(initialConsume, consume);
    const needed = allPhases(initialThreshold ?? initialConsume, threshold ?? consume);
    for (let phase = 0; phase < taken.length; phase++) {
      const next = phase + 1 < taken.length ? phase + 1 : taken.length - consume.length;
      rates[entry++] = taken[phase] - needed[phase] + needed[next];
    }
    surplus[link] = tokensOf(channel[link]) - needed[0];
    off[link] = Number(isSwitchedOff(channels[channel[link]]));
  }
  return { off, surplus, makes, asks, rates, nextEntry };
}

/** Compiles `part`, whose actors are in rising order, with `scale` ticks per time unit. */
export function compile(model: GraphModel, part: Part, scale: bigint, tokensOf: (channel: number) => number): Program {
  const { actors } = part;
  const place = (actor: number) => actors.length === model.actors.length ? actor : countUpTo(actors, actor) - 1;
  const serial = new Int32Array(actors.length).fill(-1);
  const links: number[] = [];
  for (const c of part.channels) {
    if (plainOverlap(model.channels[c], tokensOf(c)) === 1) serial[place(model.channels[c].from)] = c;
    else links.push(c);
  }
  const inputs = buckets(actors.length, links.map((c) => place(model.channels[c].to)));
  const channel = inputs.items.map((link) => links[link]);
  const source = channel.map((c) => place(model.channels[c].from));
  const wiring = { actors, serial, firstLink: inputs.start, channel, source };
  return { ...wiring, ...phaseTables(model, actors, scale), ...rateTables(model, channel, tokensOf) };
}
