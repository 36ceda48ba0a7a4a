/** Shared-memory bounds and allocation. */
import * as check from "../../base/check.ts";
import { withBudget } from "../../math/budget.ts";
import { memoryEngine as engine } from "../engines.ts";
import { MergingMethods } from "../merging/graph_methods.ts";
import type { MemoryAllocation } from "./allocation.ts";
import {
  allocateChecks,
  type AllocateMemoryOptions,
  boundsChecks,
  type BufferMergeOptions,
  footprintsChecks,
  type MemoryBoundsOptions,
  type MemoryByProcessorsOptions,
  type MemoryFootprintsOptions,
  type MemoryScheduleOptions,
  mergeChecks,
  processorChecks,
  schedulerOf,
} from "./options.ts";
import { askAllocation, askBounds, askFootprints } from "./questions.ts";
import { BufferMerges, type MemoryBounds, MemoryByProcessors, type MemoryFootprints } from "./results.ts";

const aliases = { cores: "processors" } as const;

/** The methods of a graph for shared-memory bounds and allocation. */
export abstract class MemoryMethods extends MergingMethods {
  /**
   * Bounds the shared memory that one iteration needs, in bytes (Desnos et al. 2015). The objects are the buffers
   * between firings, the firings' working memory and the delayed tokens; two exclude each other if some execution
   * holds both. The upper bound is their sum, and the lower bound the heaviest set that all exclude each other.
   *
   * A buffer lives from its producer's start to its consumer's end, and iterations do not overlap. Without delays the
   * heaviest clique is a minimum cut, found in polynomial time. Above 200,000 firings the bounds come from the rates.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("line").actor("a").actor("b").actor("c").actor("d")
   *   .channel("a", "b", { tokenSize: 30 }).channel("b", "c", { tokenSize: 10 }).channel("c", "d", { tokenSize: 20 });
   * console.assert(g.memoryBounds().lower === 40 && g.memoryBounds().upper === 60);
   * ```
   */
  memoryBounds(options?: MemoryBoundsOptions & MemoryScheduleOptions): MemoryBounds {
    const checked = check.options(options, "memoryBounds()", { ...processorChecks, ...boundsChecks }, aliases);
    return askBounds(this.model, { ...checked, scheduler: schedulerOf(checked, "memoryBounds()") });
  }

  /**
   * Gives every object of {@link MemoryMethods.memoryBounds} an address in one shared memory (Desnos et al. 2015 and
   * 2016). Without `processors` or `schedule`, the allocation is safe under every schedule.
   *
   * The problem is NP-hard. By default several O(n²) allocators run, and the best is returned with its distance from
   * the lower bound; `guarantee` is `"exact"` where it is proven optimal. Takes up to 30,000 objects.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("fan").actor("a").actor("b").actor("c").actor("d")
   *   .channel("a", "b", { produce: 4 }).channel("b", "c", { tokenSize: 50 }).channel("c", "d", { consume: 4 });
   * const allocation = g.allocateMemory({ schedule: [["a", "b", "c", "b", "c", "b", "c", "b", "c", "d"]] });
   * console.assert(allocation.verify() && allocation.bytes === 54 && g.allocateMemory().bytes === 204);
   * ```
   */
  allocateMemory(options?: AllocateMemoryOptions & MemoryScheduleOptions): MemoryAllocation {
    const checked = check.options(options, "allocateMemory()", { ...processorChecks, ...allocateChecks }, aliases);
    return askAllocation(this.model, { ...checked, scheduler: schedulerOf(checked, "allocateMemory()") });
  }

  /**
   * Merges the input and output buffers of actors, as far as their memory scripts and port annotations allow (Desnos,
   * Pelcat, Nezan and Aridhi 2016). The merges hold under every schedule. Folding is greedy, and quadratic in the size
   * of the largest merged buffer; `guarantee` is `"exact"` if every match was applied.
   *
   * @throws {ModelError} with the rule, the actor and the byte range, if a script breaks one of the rules R1 to R5.
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("line").actor("a").actor("b").actor("c")
   *   .channel("a", "b", { tokenSize: 64 }).channel("b", "c", { tokenSize: 64 });
   * const merges = g.bufferMerges({ scripts: { b: ({ inputs, outputs, match }) => match(inputs[0], outputs[0]) } });
   * console.assert(merges.before === 128 && merges.after === 64);
   * ```
   */
  bufferMerges(options?: BufferMergeOptions): BufferMerges {
    const [{ model }, where] = [this, "bufferMerges()"];
    const checked = check.options(options, where, mergeChecks);
    const problem = withBudget(
      `Buffer merges of ${model.name}`,
      checked,
      (budget) => engine.memoryProblem(model, { ...checked, merge: true }, where, budget),
    );
    const data = engine.mergesOf(problem);
    return new BufferMerges({
      data,
      present: () => engine.presentMerges(model.name, data, problem),
      verify: () =>
        problem
          ? engine.verifyLayout(engine.mergedLayout(problem), problem.alignment)
          : engine.verifyDeadlock(model, false),
    });
  }

  /**
   * Compares the footprints of all techniques: separate buffers, the three stages of the exclusion graph with and
   * without merging, a heap, dedicated FIFOs, and the fewest tokens of any sequential schedule. The schedule is the
   * list scheduler's on one processor, unless `processors` or `schedule` gives another.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("line").actor("a").actor("b").actor("c").actor("d").channel("a", "b").channel("b", "c").channel("c", "d");
   * const { bytes } = g.memoryFootprints();
   * console.assert(bytes.fifos === 3 && bytes["pre-scheduling"] === 2);
   * ```
   */
  memoryFootprints(options?: MemoryFootprintsOptions & MemoryScheduleOptions): MemoryFootprints {
    const checked = check.options(options, "memoryFootprints()", { ...processorChecks, ...footprintsChecks }, aliases);
    return askFootprints(this.model, { ...checked, scheduler: schedulerOf(checked, "memoryFootprints()") });
  }

  /**
   * List-schedules and allocates the graph for several numbers of processors, to show what parallelism costs in memory.
   * Heuristic: the scheduler shortens the makespan, and ignores memory.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("fan").actor("a").actor("b", { memory: 100 }).channel("a", "b", { produce: 2 });
   * const [one, two] = g.memoryByProcessors({ processors: [1, 2] }).points;
   * console.assert(one.bytes === 102 && two.bytes === 202 && two.makespan < one.makespan);
   * ```
   */
  memoryByProcessors(options?: MemoryByProcessorsOptions): MemoryByProcessors {
    const [{ model }, where] = [this, "memoryByProcessors()"];
    const checked = check.options(
      options,
      where,
      { processors: check.list(check.positive, 1), ...allocateChecks },
      aliases,
    );
    const counts = [...new Set(checked.processors ?? [1, 2, 3, 4, 5, 6, 7, 8])].sort((a, b) => a - b);
    const { data, evidence } = withBudget(
      `Memory of ${model.name} by processors`,
      checked,
      (budget) => engine.sweepProcessors(model, counts, checked, where, budget),
    );
    return new MemoryByProcessors({
      data,
      present: () => engine.presentProcessorSweep(model.name, data),
      verify: () => engine.verifyFootprints(model, data.points, evidence, false),
    });
  }
}
