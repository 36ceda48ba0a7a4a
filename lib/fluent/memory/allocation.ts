/** The answer of `allocateMemory()`. */
import type { AllocationData, Attempt } from "../../analysis/memory/allocate.ts";
import type { NamedObject } from "../../analysis/memory/bounds.ts";
import type { CacheOperation } from "../../analysis/memory/cache.ts";
import type { Stage } from "../../analysis/memory/choices.ts";
import type { Extent, Layout, PortUse } from "../../analysis/memory/objects.ts";
import { Result, type ResultParts } from "../display/result.ts";
import { memoryEngine as engine } from "../engines.ts";
import { type Program, programOf, type ProgramOptions } from "../source/program.ts";

/** A memory object with its addresses. */
export interface AllocatedObject extends NamedObject {
  /** Its first byte. */
  readonly address: number;
  /** All its bytes. Only a buffer that merging has divided has more than one extent. */
  readonly extents: readonly Extent[];
}

/** Where a firing finds the bytes of one channel. */
export interface AllocatedPort {
  /** The channel's name. */
  readonly channel: string;
  /** In the order of the tokens. */
  readonly extents: readonly Extent[];
}

/** A firing, or an inserted fork or join, with its place in the schedule and its addresses. */
export interface AllocatedFiring {
  /** Such as `"a_0"` for the first firing of a. */
  readonly name: string;
  /** The processor that runs it. */
  readonly processor: string;
  /** When it starts, if every firing starts as early as it can. */
  readonly start: number;
  /** When it ends, likewise. */
  readonly end: number;
  /** In port order. */
  readonly inputs: readonly AllocatedPort[];
  /** In port order. */
  readonly outputs: readonly AllocatedPort[];
}

const layouts = new WeakMap<MemoryAllocation, Layout | null>();

/** An address in one shared memory for every byte that an iteration uses. */
export class MemoryAllocation extends Result<AllocationData> {
  /** Wraps the answer of the analysis. */
  constructor(parts: ResultParts<AllocationData>) {
    super(parts);
    layouts.set(this, parts.data.layout);
  }

  /** The footprint; `null` on deadlock, like the bounds. If `guarantee` is `"exact"`, none is smaller. */
  get bytes(): number | null {
    return this.data.bytes;
  }

  /** The lower bound of `memoryBounds()`, in whole cache lines. */
  get lower(): number | null {
    return this.data.lower;
  }

  /** The bytes that are needed if nothing is reused. */
  get upper(): number | null {
    return this.data.upper;
  }

  /** The distance from the lower bound as a share of it: 0.04 is 4% above. */
  get gap(): number | null {
    const { bytes, lower } = this.data;
    return lower && bytes! / lower - 1;
  }

  /** The allocator that won, such as `"first-fit, largest-first"`. */
  get method(): string | null {
    return this.data.method;
  }

  /** The allocators that ran, in turn. The portfolio stops at the first that meets the lower bound. */
  get attempts(): readonly Attempt[] {
    return this.data.attempts;
  }

  /** What the allocation relies on: nothing, the order on each processor, or also the times. */
  get stage(): Stage {
    return this.data.stage;
  }

  /** Every buffer, working memory and part of a delay. */
  get objects(): readonly AllocatedObject[] {
    const { layout } = this.data;
    return (layout?.dag.objects ?? []).map(({ name, kind, size }, object) => {
      const extents = layout!.extents[object];
      return { name, kind, size, address: extents[0].address, extents };
    });
  }

  /** The firings of an iteration, processor by processor and in order. Before scheduling, the order is only an example. */
  get firings(): readonly AllocatedFiring[] {
    const { layout } = this.data;
    if (!layout) return [];
    const { dag: { tasks, model }, schedule: { processors, orders, start, end } } = layout;
    const placed = (port: PortUse) => ({
      channel: model.channels[port.channel].name,
      extents: engine.portExtents(layout, port),
    });
    return orders.flatMap((order, processor) =>
      order.map((task) => {
        const { name, inputs, outputs } = tasks[task];
        const slot = { processor: processors[processor], start: start[task], end: end[task] };
        return { name, ...slot, inputs: inputs.map(placed), outputs: outputs.map(placed) };
      })
    );
  }

  /** The calls that keep private caches coherent under the schedule, for lines of `cacheLine` bytes. */
  get cacheOperations(): readonly CacheOperation[] {
    const { layout, cacheLine } = this.data;
    return layout ? engine.cacheOperations(layout, cacheLine) : [];
  }

  /**
   * The graph as a typed TypeScript program on one thread: a function per actor, the schedule as loops, and every
   * buffer at its address in one arena. Saving it again keeps the code that the user has written.
   *
   * @throws {ModelError} after a deadlock, and for a graph with initial phases or thresholds.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 4, tokenSize: 8 });
   * const program = g.allocateMemory({ processors: 1 }).program({ types: "float64" });
   * console.assert(program.bytes === 32 && (await program.source()).includes("export function b("));
   * ```
   */
  program(options?: ProgramOptions): Program {
    return programOf(this.data.layout, options);
  }
}

/** The plain data of an allocation; `null` on deadlock. */
export function layoutOf(allocation: MemoryAllocation): Layout | null {
  return layouts.get(allocation)!;
}
