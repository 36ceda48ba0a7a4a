/** What a generated program hands to each actor. */
import { UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { type ActorPorts, dataPortsOf } from "../../model/graph_queries.ts";
import { Identifiers } from "./identifiers.ts";

/** The typed array of each {@link ElementType}. */
export const ARRAYS = {
  int8: "Int8Array",
  uint8: "Uint8Array",
  int16: "Int16Array",
  uint16: "Uint16Array",
  int32: "Int32Array",
  uint32: "Uint32Array",
  float32: "Float32Array",
  float64: "Float64Array",
} as const;

/** The numbers that a token consists of. */
export type ElementType = keyof typeof ARRAYS;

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

/** A port goes by its own name, or else by its channel's if the user chose that, or else by the actor at its far end. */
function wishFor({ actors }: GraphModel, channel: Channel, side: Parameter["side"]): string {
  const [from, to] = [actors[channel.from].name, actors[channel.to].name];
  const own = (side === "input" ? channel.toPort : channel.fromPort)?.name;
  if (own !== undefined) return own;
  if (channel.name.includes("->")) return side === "input" ? `from ${from}` : `to ${to}`;
  return channel.from === channel.to && side === "output" ? `next ${channel.name}` : channel.name;
}

/** The inputs and then the outputs of one actor, with names from the scope `names`. */
export function parametersOf(model: GraphModel, { inputs, outputs }: ActorPorts, names: Identifiers): Parameter[] {
  const describe = (side: Parameter["side"]) => (channel: number): Parameter => (
    { name: names.fresh(wishFor(model, model.channels[channel], side), "port"), channel, side }
  );
  return [...inputs.map(describe("input")), ...outputs.map(describe("output"))];
}

/**
 * The parameters of each actor whose code the user writes, by its position. The program itself stands in for the actors
 * that only rearrange tokens, make or drop those of a delay, or keep an order.
 */
export function signaturesOf(model: GraphModel): Map<number, Parameter[]> {
  const signatures = new Map<number, Parameter[]>();
  dataPortsOf(model).forEach((ports, a) => {
    const [{ kind, role }, reads, writes] = [model.actors[a], ports.inputs.length > 0, ports.outputs.length > 0];
    if ((kind && reads && writes) || role === "init" || role === "end" || (role && !reads && !writes)) return;
    signatures.set(a, parametersOf(model, ports, new Identifiers("typescript", ["phase", "scratch"])));
  });
  return signatures;
}
