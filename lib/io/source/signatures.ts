/** What a generated program hands to each actor. */
import { UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { type ActorPorts, dataPortsOf } from "../../model/graph_queries.ts";
import type { ElementType } from "./choices.ts";
import { Identifiers } from "./identifiers.ts";

/** The bytes of one number. */
export function widthOf(type: ElementType): number {
  return Number(type.replace(/\D+/, "")) / 8;
}

/** The element type of every channel: `given` for it, or else bytes. */
export function elementTypes(
  { channels }: GraphModel,
  given: (channel: string) => ElementType | undefined,
  where: string,
): ElementType[] {
  return channels.map(({ name, role, tokenSize = 1 }) => {
    const type = given(name) ?? "uint8";
    if (role !== undefined || tokenSize % widthOf(type) === 0) return type;
    throw new UsageError(
      `${where}: the tokenSize of channel ${show(name)} is ${tokenSize}, which holds no whole number of ${type}. ` +
        `Make it a multiple of ${widthOf(type)} before allocating, or give that channel another type.`,
    );
  });
}

/** One end of a data channel, as an actor's code sees it. */
export interface Parameter {
  readonly name: string;
  readonly channel: number;
  readonly side: "input" | "output";
}

/**
 * A port goes by its own name, or else by its channel's if the user chose that, or else by the actor at its far end.
 * A default channel name still says which that is after flattening has put a fork or a join in between.
 */
function wishFor(channel: Channel, side: Parameter["side"]): string {
  const own = (side === "input" ? channel.toPort : channel.fromPort)?.name;
  if (own !== undefined) return own;
  const [from, to] = channel.name.split("->").map((end) => end.replace(/^.*\/|[:#[].*$/g, ""));
  if (to !== undefined) return side === "input" ? `from ${from}` : `to ${to}`;
  return channel.from === channel.to && side === "output" ? `next ${from}` : from;
}

/** The inputs and then the outputs of one actor, with names from the scope `names`. */
export function parametersOf(model: GraphModel, { inputs, outputs }: ActorPorts, names: Identifiers): Parameter[] {
  const describe = (side: Parameter["side"]) => (channel: number): Parameter => (
    { name: names.fresh(wishFor(model.channels[channel], side), "port"), channel, side }
  );
  return [...inputs.map(describe("input")), ...outputs.map(describe("output"))];
}

/** A function that the user writes. */
export interface Signature {
  /** The actor's name. */
  readonly name: string;
  /** Those of the first of `actors`. */
  readonly parameters: readonly Parameter[];
  /** Several, if flattening has made copies such as `idct[0]` and `idct[1]`. */
  readonly actors: readonly number[];
}

/**
 * The functions that the user writes. The program itself stands in for the actors that only rearrange tokens, make or
 * drop those of a delay, or keep an order. Copies of an actor share a function if their ports are alike.
 */
export function signaturesOf(model: GraphModel, types: readonly ElementType[]): Signature[] {
  const [{ actors, channels }, ports] = [model, dataPortsOf(model)];
  const written = [...actors.keys()].filter((a) => {
    const [{ kind, role }, reads, writes] = [actors[a], ports[a].inputs.length > 0, ports[a].outputs.length > 0];
    return !((kind && reads && writes) || role === "init" || role === "end" || (role && !reads && !writes));
  });
  const shapeOf = (a: number) => {
    const end = (c: number, rates: readonly number[]) => [types[c], channels[c].tokenSize, rates];
    return JSON.stringify([
      ports[a].inputs.map((c) => [end(c, channels[c].consume), channels[c].toPort?.access]),
      ports[a].outputs.map((c) => end(c, channels[c].produce)),
      [actors[a].time.length, actors[a].memory],
    ]);
  };
  const signature = (name: string, members: number[]): Signature => {
    const names = new Identifiers("typescript", ["phase", "instance", "scratch"]);
    return { name, parameters: parametersOf(model, ports[members[0]], names), actors: members };
  };
  return [...Map.groupBy(written, (a) => actors[a].name.replace(/\[\d+\]/g, ""))].flatMap(([name, copies]) =>
    copies.length === 1 || new Set(copies.map(shapeOf)).size === 1
      ? signature(name, copies)
      : copies.map((a) => signature(actors[a].name, [a]))
  );
}
