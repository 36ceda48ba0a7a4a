/** Plain facts about a graph model. */
import { ModelError } from "../base/errors.ts";
import { indexByName, lookUp } from "../base/names.ts";
import { show } from "../base/text.ts";
import type { Digraph } from "../math/digraph.ts";
import { sum } from "../math/integer.ts";
import type { Actor, Channel, GraphModel } from "./graph.ts";
import { tickScale, type Time } from "./time.ts";

/** The classes of graph; each includes the ones before it. */
export type GraphClass = "hsdf" | "sdf" | "csdf" | "pcg";

const CLASSES: readonly GraphClass[] = ["hsdf", "sdf", "csdf", "pcg"];

/** The narrowest class that holds the graph. */
export function graphClass({ actors, channels }: GraphModel): GraphClass {
  if (actors.some((actor) => actor.initialTime) || channels.some((channel) => channel.threshold)) return "pcg";
  if (actors.some((actor) => actor.time.length > 1)) return "csdf";
  return channels.every(({ produce, consume }) => produce[0] === 1 && consume[0] === 1) ? "hsdf" : "sdf";
}

/** Throws unless the graph is within the class `widest`, which is as far as the analysis `where` is defined. */
export function requireClass(model: GraphModel, widest: "sdf" | "csdf", where: string, remedy: string): void {
  if (CLASSES.indexOf(graphClass(model)) <= CLASSES.indexOf(widest)) return;
  const initial = model.actors.find((actor) => actor.initialTime);
  const threshold = model.channels.find((channel) => channel.threshold);
  const phased = model.actors.find((actor) => actor.time.length > 1);
  const cause = initial
    ? `actor ${show(initial.name)} has initial phases`
    : threshold
    ? `channel ${show(threshold.name)} has a threshold`
    : `actor ${show(phased?.name)} has ${phased?.time.length} phases`;
  throw new ModelError(`${where} is defined for ${widest.toUpperCase()} graphs, but ${cause}. ${remedy}`);
}

/** Whether the channel has a rate of zero at both ends, and so ties no repetition counts together. */
export function isSwitchedOff(channel: Channel): boolean {
  return sum(channel.produce) === 0;
}

/** Whether the channel stores the application's data between two actors. Only these count towards buffer sizes. */
export function isBuffer(channel: Channel): boolean {
  return channel.from !== channel.to && channel.role === undefined;
}

/** The actors as nodes and the channels as edges, with the same positions. */
export function topology({ actors, channels }: GraphModel): Digraph {
  const from = new Int32Array(channels.length);
  const to = new Int32Array(channels.length);
  channels.forEach((channel, c) => {
    from[c] = channel.from;
    to[c] = channel.to;
  });
  return { nodes: actors.length, from, to };
}

/** The channels that one actor reads and writes, by position, in the order in which it uses them. */
export interface ActorPorts {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** The ports of every actor, in port order. */
export function portsOf({ actors, channels }: GraphModel): ActorPorts[] {
  const ports = actors.map(() => ({ inputs: [] as number[], outputs: [] as number[] }));
  channels.forEach((channel, c) => {
    ports[channel.from].outputs.push(c);
    ports[channel.to].inputs.push(c);
  });
  const byRank = (end: "fromPort" | "toPort") => (a: number, b: number): number =>
    (channels[a][end]?.rank ?? Number.MAX_SAFE_INTEGER) - (channels[b][end]?.rank ?? Number.MAX_SAFE_INTEGER);
  for (const { inputs, outputs } of ports) {
    inputs.sort(byRank("toPort"));
    outputs.sort(byRank("fromPort"));
  }
  return ports;
}

/** The ports of every actor, without the channels that store no data. */
export function dataPortsOf(model: GraphModel): ActorPorts[] {
  const holdsData = (c: number) => model.channels[c].role === undefined;
  return portsOf(model).map(({ inputs, outputs }) => ({
    inputs: inputs.filter(holdsData),
    outputs: outputs.filter(holdsData),
  }));
}

/** The actor's times on a processor of `type`, or `undefined` if it cannot run there. An untyped one runs anything. */
export function timeOn(actor: Actor, type: string | undefined): readonly Time[] | undefined {
  return type === undefined || !actor.times ? actor.time : actor.times.find((entry) => entry.type === type)?.time;
}

/** The number of ticks per time unit that makes every default execution time whole. */
export function graphTickScale({ actors }: GraphModel): bigint {
  let scale = 1n;
  for (const actor of actors) scale = tickScale(actor.initialTime ?? [], tickScale(actor.time, scale));
  return scale;
}

/** Returns a function from an actor's name to its position, whose error starts with `where`. */
export function actorFinder(model: GraphModel, where: string): (name: string) => number {
  const index = indexByName(model.actors);
  return (name) => lookUp(index, name, "actor", where);
}

/** Returns a function from a channel's name to its position, whose error starts with `where`. */
export function channelFinder(model: GraphModel, where: string): (name: string) => number {
  const index = indexByName(model.channels);
  return (name) => lookUp(index, name, "channel", where);
}

/** One value per actor or channel, keyed by name. A name such as `__proto__` becomes an ordinary key. */
export function keyedByName<I extends { readonly name: string }, T>(
  items: readonly I[],
  value: (item: I, position: number) => T,
): Record<string, T> {
  return Object.fromEntries(items.map((item, position) => [item.name, value(item, position)]));
}
