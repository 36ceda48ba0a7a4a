/** Write-after-read ordering of buffers that share addresses (Lattuada and Ferrandi 2015). */
import { LimitError, ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { buckets } from "../../math/digraph.ts";
import { bigGcd, bigLcm } from "../../math/integer.ts";
import type { Extension, Turn } from "../../transform/extension.ts";
import type { Sequence } from "../../transform/orders.ts";
import { type PlacedBuffer, placedBuffers } from "./buffers.ts";
import type { Design } from "./design.ts";
import { type Reference, referenceRun, requireNoStartUp, spanOf } from "./stretch.ts";

/** A write that waits for the end of a read. Both repeat. */
export interface Hazard {
  readonly memory: string;
  readonly read: Turn;
  readonly write: Turn;
}

/** One slot of a buffer, or one token in it. */
interface Tenant {
  readonly buffer: PlacedBuffer;
  readonly token: number;
}

const MOST_USES = 4_000_000;

function endOf({ address, capacity, tokenSize }: PlacedBuffer): number {
  return address + capacity * tokenSize;
}

/** The buffers of one memory that overlap another. */
function overlapping(buffers: readonly PlacedBuffer[]): PlacedBuffer[] {
  const sorted = buffers.filter((buffer) => endOf(buffer) > buffer.address).sort((a, b) => a.address - b.address);
  let reach = 0;
  return sorted.filter((buffer, i) => {
    const overlaps = buffer.address < reach || sorted[i + 1]?.address < endOf(buffer);
    reach = Math.max(reach, endOf(buffer));
    return overlaps;
  });
}

/** The slots that cover each stretch of addresses which several buffers of one memory share. */
function* sharedLocations(buffers: readonly PlacedBuffer[]): Generator<Tenant[]> {
  const edges = buffers.flatMap(({ address, capacity, tokenSize }) =>
    Array.from({ length: capacity + 1 }, (_, slot) => address + slot * tokenSize)
  );
  let [open, next] = [[] as PlacedBuffer[], 0];
  for (const byte of new Set(Float64Array.from(edges).sort())) {
    while (buffers[next]?.address <= byte) open.push(buffers[next++]);
    open = open.filter((buffer) => endOf(buffer) > byte);
    if (open.length > 1) {
      yield open.map((buffer) => ({ buffer, token: Math.floor((byte - buffer.address) / buffer.tokenSize) }));
    }
  }
}

/** Finds the hazards of a stretch of `iterations`, after which every buffer is back at its first slot. */
class HazardSearch {
  /** By reader and writer, and then by writing firing, the last read that it waits for. */
  readonly #pairs = new Map<string, { reader: number; writer: number; memory: string; reads: Map<number, number> }>();
  readonly #rank: Int32Array;
  #uses = 0;

  /** `run` covers two such stretches. */
  constructor(readonly design: Design, readonly iterations: bigint, readonly run: Reference) {
    this.#rank = new Int32Array(run.dag.nodes);
    run.sorted.forEach((node, i) => this.#rank[node] = i);
  }

  /** Makes the tokens of one location take turns. */
  share(slots: readonly Tenant[]): void {
    const tenants = this.#tenants(slots);
    const { buffer: opener, token: opening } = tenants[0];
    const again = { buffer: opener, token: opening + Number(opener.flow * this.iterations) };
    tenants.forEach(({ buffer, token }, i) => {
      const next = tenants[i + 1] ?? again;
      if (next.buffer === buffer || next.buffer.flow === 0n) return;
      const [reader, writer] = [buffer.reader.actor, next.buffer.writer.actor];
      const key = `${reader} ${writer}`;
      const { reads } = this.#pairs.get(key) ??
        this.#pairs.set(key, { reader, writer, memory: buffer.memory, reads: new Map() }).get(key)!;
      const write = next.buffer.writer.firingOf(next.token - next.buffer.initial);
      reads.set(write, Math.max(reads.get(write) ?? 0, buffer.reader.firingOf(token)));
    });
  }

  /** The hazards that nothing else in the design rules out. */
  hazards(): Hazard[] {
    const turn = (actor: number, index: number) => ({
      actor,
      index,
      count: Number(this.design.firings[actor] * this.iterations),
    });
    return [...Map.groupBy(this.#pairs.values(), ({ reader }) => reader)].flatMap(([reader, pairs]) => {
      const awaited = this.#awaited(reader);
      return pairs.flatMap(({ writer, memory, reads }) => {
        let latest = -1;
        return [...reads].sort((a, b) => a[0] - b[0]).flatMap(([write, read]) => {
          const implied = read <= Math.max(latest, awaited?.[this.run.dag.firstNode[writer] + write] ?? -1);
          latest = Math.max(latest, read);
          return implied ? [] : [{ memory, read: turn(reader, read), write: turn(writer, write) }];
        });
      });
    });
  }

  /** The tokens that a location holds in one stretch: an initial one first, and the others as the design writes them. */
  #tenants(slots: readonly Tenant[]): Tenant[] {
    const { where } = this.design;
    const [held, rival] = slots.filter(({ buffer, token }) => token < buffer.initial);
    const clash = rival ?? (held?.buffer.flow === 0n && slots.find((slot) => slot !== held));
    if (clash) {
      throw new ModelError(
        `${where}: the initial tokens of ${show(held.buffer.name)} would be overwritten by ${
          show(clash.buffer.name)
        }, ` +
          `at the same address in ${show(held.buffer.memory)}. Move one of the buffers.`,
      );
    }
    const written: (Tenant & { node: number })[] = [];
    for (const { buffer, token: slot } of slots) {
      const { capacity, initial, writer, flow } = buffer;
      for (let token = slot < initial ? slot + capacity : slot; token < flow * this.iterations; token += capacity) {
        if (++this.#uses > MOST_USES) throw tooIntricate(where);
        written.push({ buffer, token, node: this.run.dag.firstNode[writer.actor] + writer.firingOf(token - initial) });
      }
    }
    written.sort((a, b) => this.run.start[a.node] - this.run.start[b.node] || this.#rank[a.node] - this.#rank[b.node]);
    return held ? [held, ...written] : written;
  }

  /** For each node, the last firing of `actor` that ends before it starts. Unknown if the actor overlaps itself. */
  #awaited(actor: number): Int32Array | undefined {
    const [{ dag, sorted }, holds] = [this.run, this.design.holds[actor]];
    if (holds.length > 1 || holds[0].length === 0) return undefined;
    const { start, items } = buckets(dag.nodes, dag.from);
    const latest = new Int32Array(dag.nodes).fill(-1);
    for (const node of sorted) {
      const ended = dag.actor[node] === actor ? node - dag.firstNode[actor] : latest[node];
      for (let k = start[node]; k < start[node + 1]; k++) {
        latest[dag.to[items[k]]] = Math.max(latest[dag.to[items[k]]], ended);
      }
    }
    return latest;
  }
}

function tooIntricate(where: string): LimitError {
  return new LimitError(
    `${where}: the shared addresses change hands over ${MOST_USES} times before the pattern repeats. ` +
      "Choose capacities that divide the tokens of an iteration.",
  );
}

/**
 * The waits that keep every write from an address whose token is unread. A token lives from its writer's start to its
 * reader's end. Tokens take an address in the order in which the design would write them if nothing were shared.
 */
export function memoryHazards(design: Design, sequences: readonly Sequence[]): Hazard[] {
  const groups = [...Map.groupBy(placedBuffers(design), ({ memory }) => memory).values()].map(overlapping);
  const buffers = groups.flat();
  if (buffers.length === 0) return [];
  requireNoStartUp(design, sequences, "sharing addresses", "Give each buffer addresses of its own.");
  const iterations = buffers.reduce(
    (multiple, { capacity, flow }) => bigLcm(multiple, BigInt(capacity) / bigGcd(BigInt(capacity), flow)),
    spanOf(design, sequences),
  );
  if (buffers.some(({ flow, capacity }) => flow * iterations > MOST_USES || capacity > MOST_USES)) {
    throw tooIntricate(design.where);
  }
  const run = referenceRun(design, sequences, 2n * iterations);
  if (!run) return [];
  const search = new HazardSearch(design, iterations, run);
  for (const group of groups) {
    for (const slots of sharedLocations(group)) {
      if (slots.some(({ buffer, token }) => buffer.flow > 0n || token < buffer.initial)) search.share(slots);
    }
  }
  return search.hazards();
}

/** Adds a timeless actor per hazard. */
export function addHazards(extension: Extension, hazards: readonly Hazard[]): void {
  hazards.forEach(({ memory, read, write }, i) =>
    extension.gate(`${memory}:reuse${i + 1}`, read, [write], { role: "memory", resource: memory })
  );
}
