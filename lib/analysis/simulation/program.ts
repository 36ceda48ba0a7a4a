/** Some actors and channels of an explicit graph, as the flat tables that the simulator runs on. */
import { buckets } from "../../math/digraph.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import { type Time, toTicks } from "../../model/time.ts";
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
}

function serialises(channel: Channel, tokens: number): boolean {
  const { produce, consume, initialProduce = [], initialConsume = [] } = channel;
  if (channel.from !== channel.to || channel.threshold || channel.initialThreshold) return false;
  const rate = produce[0];
  const steady = [produce, consume, initialProduce, initialConsume].every((rates) => rates.every((r) => r === rate));
  return steady && Math.floor(tokens / rate) === 1;
}

function allPhases<T>(initial: readonly T[] | undefined, cyclic: readonly T[]): readonly T[] {
  return initial ? initial.concat(cyclic) : cyclic;
}

/** Compiles `part`, whose actors are in rising order, with `scale` ticks per time unit. */
export function compile(model: GraphModel, part: Part, scale: bigint, tokensOf: (channel: number) => number): Program {
  const { actors } = part;
  const place = (actor: number) => actors.length === model.actors.length ? actor : countUpTo(actors, actor) - 1;
  const firstPhase = new Int32Array(actors.length + 1);
  const initial = new Int32Array(actors.length);
  const ticks: (number | bigint)[] = [];
  const inTicks = (time: Time) => typeof time === "number" && scale === 1n ? time : toTicks(time, scale);
  for (let a = 0; a < actors.length; a++) {
    const { initialTime, time } = model.actors[actors[a]];
    for (const duration of allPhases(initialTime, time)) ticks.push(inTicks(duration));
    initial[a] = initialTime?.length ?? 0;
    firstPhase[a + 1] = ticks.length;
  }

  const serial = new Int32Array(actors.length).fill(-1);
  const links: number[] = [];
  for (const c of part.channels) {
    if (serialises(model.channels[c], tokensOf(c))) serial[place(model.channels[c].from)] = c;
    else links.push(c);
  }
  const inputs = buckets(actors.length, links.map((c) => place(model.channels[c].to)));
  const channel = inputs.items.map((link) => links[link]);
  const [makes, asks] = [new Int32Array(links.length), new Int32Array(links.length)];
  const [surplus, off] = [new Float64Array(links.length), new Uint8Array(links.length)];
  const rates: number[] = [];
  channel.forEach((c, link) => {
    const { produce, consume, threshold, initialProduce, initialConsume, initialThreshold } = model.channels[c];
    makes[link] = rates.length;
    for (const rate of allPhases(initialProduce, produce)) rates.push(rate);
    asks[link] = rates.length;
    const taken = allPhases(initialConsume, consume);
    const needed = allPhases(initialThreshold ?? initialConsume, threshold ?? consume);
    for (let phase = 0; phase < taken.length; phase++) {
      const next = phase + 1 < taken.length ? phase + 1 : taken.length - consume.length;
      rates.push(taken[phase] - needed[phase] + needed[next]);
    }
    surplus[link] = tokensOf(c) - needed[0];
    off[link] = Number(isSwitchedOff(model.channels[c]));
  });
  const source = channel.map((c) => place(model.channels[c].from));
  const tables = { channel, source, off, surplus, makes, asks, rates: new Float64Array(rates) };
  return { actors, firstPhase, initial, ticks, serial, firstLink: inputs.start, ...tables };
}
