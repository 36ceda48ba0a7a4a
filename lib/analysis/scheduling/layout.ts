/** Capacities and addresses that let a design run its first pass as it would with unlimited memory. */
import { largest } from "../../math/integer.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { accessor, accessorFinder, flowOf, placedBuffers } from "./buffers.ts";
import type { OrderedDesign } from "./scheduled.ts";
import { type Reference, referenceRun, requireNoStartUp, spanOf } from "./stretch.ts";
import type { Channel } from "../../model/graph.ts";

/** A buffer to place. It is in use from the start of one node to the end of another, or else always. */
interface Request {
  readonly name: string;
  readonly memory: string;
  readonly bytes: number;
  readonly life?: { readonly write: number; readonly read: number };
  address: number;
}

/** Whether one node is over when another starts. A timeless one at the same instant may be waiting for it. */
function precedes({ start, end }: Reference, first: number, second: number): boolean {
  return end[first] <= start[second] && start[first] < start[second];
}

/** The most tokens for which a channel has space claimed at once, while it carries `flow`. */
function peakOf(run: Reference, { from, to, produce, consume, tokens }: Channel, flow: number): number {
  const { firstNode } = run.dag;
  const [consumer, end] = [accessor(to, consume), firstNode[from + 1]];
  let [peak, claimed, freed] = [tokens, tokens, 0];
  for (let node = firstNode[from]; node < end; node++) {
    claimed += produce[run.dag.phase[node]];
    while (freed < flow && precedes(run, firstNode[to] + consumer.firingOf(freed), node)) freed++;
    peak = Math.max(peak, claimed - freed);
  }
  return peak;
}

/** The least divisor of `flow` from `least` on, so that a ring of that size is back at its first slot after `flow`. */
function divisorFrom(flow: number, least: number): number {
  let parts = Math.floor(flow / least);
  while (flow % parts !== 0) parts--;
  return flow / parts;
}

/** Gives each buffer, largest first, the lowest address from `base` that none in use at the same time has. */
function firstFit(run: Reference, requests: Request[], base: number): void {
  const apart = ({ life: a }: Request, { life: b }: Request) =>
    a && b && (precedes(run, a.read, b.write) || precedes(run, b.read, a.write));
  const placed: Request[] = [];
  for (const request of requests.sort((a, b) => b.bytes - a.bytes)) {
    request.address = base;
    for (const other of placed) {
      if (other.address >= request.address + request.bytes) break;
      if (!apart(request, other)) request.address = Math.max(request.address, other.address + other.bytes);
    }
    placed.splice(placed.findLastIndex(({ address }) => address <= request.address) + 1, 0, request);
  }
}

/**
 * The mapping with a capacity and an address for every buffer, at its consumer unless it is stored elsewhere. With
 * `share`, buffers whose lifetimes do not meet in one pass of the orders take the same addresses.
 */
export function layOutMemory({ design, sequences, orders }: OrderedDesign, share: boolean): MappingModel {
  const { mapping } = design;
  requireNoStartUp(design, sequences, "laying out memory", "Use store() instead.");
  const iterations = spanOf(design, sequences);
  const run = referenceRun(design, sequences, iterations);
  if (!run) return { ...mapping, orders };
  const [accessors, requests] = [accessorFinder(design), [] as Request[]];
  const channels = mapping.graph.channels.map((channel, c) => {
    const { name, to, tokens, tokenSize = 1 } = channel;
    const [given, flow] = [mapping.storage.get(name), Number(flowOf(design, c) * iterations)];
    if (!isBuffer(channel) || flow === 0 || given?.address !== undefined) return channel;
    const peak = peakOf(run, design.graph.channels[c], flow);
    const passing = share && tokens === 0;
    const capacity = channel.capacity ?? (passing ? divisorFrom(flow, peak) : peak);
    // The buffer of a replicated consumer is spread over its processors, and so has no one address.
    const memory = given?.memory ?? (design.holds[to].length === 1 ? design.holds[to][0][0] : undefined);
    const [{ writer, reader }, { firstNode }] = [accessors(c), run.dag];
    const life = {
      write: firstNode[writer.actor] + writer.firingOf(0),
      read: firstNode[reader.actor] + reader.firingOf(flow - 1),
    };
    const shares = passing && flow % capacity === 0;
    if (memory !== undefined) {
      requests.push({ name, memory, bytes: capacity * tokenSize, address: 0, ...shares && { life } });
    }
    return { ...channel, capacity };
  });
  const [storage, taken] = [new Map(mapping.storage), Map.groupBy(placedBuffers(design), ({ memory }) => memory)];
  for (const [memory, own] of Map.groupBy(requests, (request) => request.memory)) {
    firstFit(run, own, largest(taken.get(memory)?.map((b) => b.address + b.capacity * b.tokenSize) ?? [], 0));
    for (const { name, address } of own) storage.set(name, { memory, address });
  }
  return { ...mapping, graph: { ...mapping.graph, channels }, orders, storage };
}
