/** Where the buffers of a design lie, and which firings write and read each token. */
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { countUpTo } from "../expansion/network.ts";
import type { Design } from "./design.ts";

/** The actor at one side of a buffer. */
export interface Accessor {
  readonly actor: number;
  /** The firing that moves its nth token. */
  readonly firingOf: (token: number) => number;
}

/** A ring of `capacity` slots. Token n, where the initial ones come first, lies in slot `n % capacity`. */
export interface PlacedBuffer {
  readonly channel: number;
  readonly name: string;
  readonly memory: string;
  readonly address: number;
  readonly capacity: number;
  readonly tokenSize: number;
  readonly initial: number;
  /** Tokens per iteration. */
  readonly flow: bigint;
  readonly writer: Accessor;
  readonly reader: Accessor;
}

/** The accessor whose phases move `rates` tokens, after its `initial` phases. */
export function accessor(actor: number, rates: readonly number[], initial: readonly number[] = []): Accessor {
  const [opening, cycle] = [initial, rates].map((list) => {
    let total = 0;
    return list.map((rate) => total += rate);
  });
  const [early, perCycle] = [sum(initial), sum(rates)];
  const firingOf = (token: number) =>
    token < early ? countUpTo(opening, token) : initial.length + Math.floor((token - early) / perCycle) * rates.length +
      countUpTo(cycle, (token - early) % perCycle);
  return { actor, firingOf };
}

/** The tokens that a channel carries in an iteration. */
export function flowOf({ mapping: { graph }, firings }: Design, channel: number): bigint {
  const { from, produce } = graph.channels[channel];
  return firings[from] * BigInt(sum(produce)) / BigInt(produce.length);
}

/** Returns a function that tells who fills and who empties a channel's buffer: its own actors, or its transfers. */
export function accessorFinder(
  { graph, transfers }: Design,
): (channel: number) => Pick<PlacedBuffer, "writer" | "reader"> {
  const legs = Map.groupBy(transfers, ({ channel }) => channel);
  return (channel) => {
    const { from, to, produce, consume, initialProduce, initialConsume } = graph.channels[channel];
    const [filling, emptying] = [true, false].map((side) => legs.get(channel)?.find(({ writes }) => writes === side));
    return {
      writer: filling ? accessor(filling.actor, [1]) : accessor(from, produce, initialProduce),
      reader: emptying ? accessor(emptying.actor, [1]) : accessor(to, consume, initialConsume),
    };
  };
}

/** The buffers that have an address. Throws if one has no capacity. */
export function placedBuffers(design: Design): PlacedBuffer[] {
  const { mapping: { graph, storage }, where } = design;
  if (storage.size === 0) return [];
  const accessors = accessorFinder(design);
  return graph.channels.flatMap(({ name, capacity, tokenSize = 1, tokens }, channel) => {
    const { memory, address } = storage.get(name) ?? {};
    if (memory === undefined || address === undefined) return [];
    if (capacity === undefined) {
      throw new ModelError(
        `${where}: channel ${show(name)} has an address, but no capacity. Give it one, or drop the address.`,
      );
    }
    const flow = flowOf(design, channel);
    return [{ channel, name, memory, address, capacity, tokenSize, initial: tokens, flow, ...accessors(channel) }];
  });
}

/** The bytes that the stored buffers with a capacity take in each memory. Throws if one is too small for them. */
export function memoryUse({ mapping: { graph, storage, platform }, where }: Design): Map<string, number> {
  const [extent, loose] = [new Map<string, number>(), new Map<string, number>()];
  for (const { name, capacity = 0, tokenSize = 1 } of storage.size > 0 ? graph.channels : []) {
    const { memory, address } = storage.get(name) ?? {};
    if (memory === undefined) continue;
    if (address === undefined) loose.set(memory, (loose.get(memory) ?? 0) + capacity * tokenSize);
    else extent.set(memory, Math.max(extent.get(memory) ?? 0, address + capacity * tokenSize));
  }
  const use = new Map<string, number>();
  for (const part of platform.parts) {
    if (!extent.has(part.name) && !loose.has(part.name)) continue;
    const bytes = (extent.get(part.name) ?? 0) + (loose.get(part.name) ?? 0);
    const size = part.kind === "memory" ? part.size : part.kind === "processor" ? part.memory : undefined;
    if (size !== undefined && bytes > size) {
      throw new ModelError(
        `${where}: the buffers in ${show(part.name)} need ${bytes} bytes, but it has ${size}. ` +
          "Enlarge it, lower their capacities, or let them share addresses.",
      );
    }
    use.set(part.name, bytes);
  }
  return use;
}
