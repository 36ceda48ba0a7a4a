/** Shared-memory allocation under a schedule. */
import * as check from "../../base/check.ts";
import { memoryEngine as engine } from "../engines.ts";
import { RealTimeMethods } from "../realtime/mapping_methods.ts";
import type { MemoryAllocation } from "./allocation.ts";
import {
  allocateChecks,
  type AllocateMemoryOptions,
  boundsChecks,
  footprintsChecks,
  type MemoryBoundsOptions,
  type MemoryFootprintsOptions,
} from "./options.ts";
import { askAllocation, askBounds, askFootprints } from "./questions.ts";
import type { MemoryBounds, MemoryFootprints } from "./results.ts";

/** The methods of a mapping for shared-memory allocation under a schedule. */
export abstract class MappedMemoryMethods extends RealTimeMethods {
  /** The graph's `memoryBounds()` under this mapping's orders; see {@link MappedMemoryMethods.allocateMemory}. */
  memoryBounds(options?: MemoryBoundsOptions): MemoryBounds {
    const checked = check.options(options, "memoryBounds()", boundsChecks);
    return askBounds(this.model.graph, { ...checked, scheduler: engine.ofMapping(this.model, "memoryBounds()") });
  }

  /**
   * The graph's `allocateMemory()` under this mapping's processors and orders. The list scheduler chooses missing orders.
   * Iterations never overlap, so of pipelined orders only the first iteration counts, with a warning.
   * All processors share one memory, so transfers take no time or space.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("fan").actor("a").actor("b", { memory: 100 }).channel("a", "b", { produce: 2 });
   * const m = mapping(g, platform("duo").processors(2)).order("p0", "a").order("p1", "b^2");
   * console.assert(m.allocateMemory().bytes === 102);
   * ```
   */
  allocateMemory(options?: AllocateMemoryOptions): MemoryAllocation {
    const checked = check.options(options, "allocateMemory()", allocateChecks);
    return askAllocation(this.model.graph, { ...checked, scheduler: engine.ofMapping(this.model, "allocateMemory()") });
  }

  /** The graph's `memoryFootprints()` under this mapping's orders; see {@link MappedMemoryMethods.allocateMemory}. */
  memoryFootprints(options?: MemoryFootprintsOptions): MemoryFootprints {
    const checked = check.options(options, "memoryFootprints()", footprintsChecks);
    return askFootprints(this.model.graph, {
      ...checked,
      scheduler: engine.ofMapping(this.model, "memoryFootprints()"),
    });
  }
}
