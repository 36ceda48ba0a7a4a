/** Packing actors into cluster memories. */
import type { PackingMethod } from "../../analysis/clusters/choices.ts";
import type { PackingData } from "../../analysis/clusters/packing.ts";
import type { Prepared } from "../../analysis/clusters/prepared.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { clustersEngine as engine } from "../engines.ts";
import { Graph } from "../graph/graph.ts";
import { MappingBuilder } from "../mapping/builder.ts";
import type { Mapping } from "../mapping/mapping.ts";
import {
  type ClusterCountsOptions,
  type ClusterMemoryOptions,
  countsChecks,
  memoryChecks,
  packChecks,
  type PackClustersOptions,
} from "./options.ts";
import { ClusterCounts, ClusterMemory, ClusterPacking, MemoryGraph } from "./results.ts";

const COMPARED: readonly PackingMethod[] = ["first-fit", "best-fit-decreasing", "sort-matching", "auto"];

function memoryResult(
  model: MappingModel,
  prepared: Prepared,
  limits: BudgetOptions,
  from?: PackingData,
): ClusterMemory {
  const where = "clusterMemory()";
  const counted = engine.clusterMemory(model, prepared, where);
  const data = { ...counted, fits: counted.fits ?? from?.fits ?? null };
  return new ClusterMemory({
    data,
    present: () => engine.presentClusterMemory(model, data, from),
    verify: () => engine.verifyClusterMemory(model, data),
  }, {
    graph: () => {
      const mapped = engine.withTransfers(model, prepared, where);
      return mapped && new Graph(mapped);
    },
    recheck: (mapped) =>
      withBudget(
        "Rechecking throughput",
        limits,
        (budget) => engine.recheck(prepared.graph, mapped.model, data.period, budget),
      ),
  });
}

/** The methods of a mapping for packing actors into cluster memories. */
export abstract class ClusterMethods extends MappingBuilder {
  /**
   * Places the actors in as few clusters as possible, around the pins and co-locations (Lesparre 2017, chapter 6).
   *
   * Memory is counted as in {@link ClusterMethods.clusterMemory}. The problem is NP-hard: the result is exact if its
   * count meets its lower bound. For n actors and k clusters, the fit methods take O(nk) time, `"sort"` O(n log n), and
   * the matching methods at least O(n²). An application that does not fit is a finding.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("chain").actor("a").actor("b").actor("c")
   *   .channel("a", "b", { produce: 3, consume: 2, tokenSize: 100 })
   *   .channel("b", "c", { produce: 3, consume: 1, tokenSize: 100 });
   * const packed = mapping(g, platform("chip").clusters(4, { memory: 600 })).packClusters();
   * console.assert(packed.count === 2 && packed.clusterMemory().total === 800);
   * ```
   */
  packClusters(options?: PackClustersOptions): ClusterPacking {
    const where = "packClusters()";
    const { method = "auto", seed = 1, period, ...limits } = check.options(options, where, packChecks);
    const { model } = this;
    engine.clustersOf(model, where);
    const { prepared, data } = withBudget("Packing clusters", limits, (budget) => {
      const prepared = engine.prepare(model, period, budget.part(0.5));
      return engine.packingWithMargins(model, prepared, { method, seed, where }, budget);
    });
    const packed = engine.packedMapping(model, prepared, data);
    return new ClusterPacking(
      {
        data,
        present: () => engine.presentPacking(model, data),
        verify: () => engine.verifyPacking(model, data),
      },
      this.derive(packed) as MappingBuilder as Mapping,
      (given) =>
        memoryResult(packed, prepared, { ...limits, ...check.options(given, "clusterMemory()", budgetChecks) }, data),
    );
  }

  /**
   * Counts the bytes that each cluster needs (Lesparre 2017, chapter 5): its actors' own `memory`, and `tokenSize`
   * times the capacity of its buffers. A buffer between two clusters is split round a transfer actor, into the smallest
   * halves that keep liveness, or `period` if given. Buffers without a capacity are sized first; self-loops take none.
   *
   * Exact, and linear in time once the buffers have sizes. The mapped graph's throughput is rechecked on first use.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 3, consume: 2, tokens: 2, capacity: 5 });
   * const split = mapping(g, platform("duo").clusters(2, { memory: 8 })).assign({ a: "c0", b: "c1" }).clusterMemory();
   * console.assert(split.clusters[0].memory === 3 && split.clusters[1].memory === 2);
   * ```
   */
  clusterMemory(options?: ClusterMemoryOptions): ClusterMemory {
    const { period, ...limits } = check.options(options, "clusterMemory()", memoryChecks);
    const { model } = this;
    engine.clustersOf(model, "clusterMemory()");
    return memoryResult(
      model,
      withBudget(
        "Sizing buffers",
        limits,
        (budget) => engine.withMargins(model, engine.prepare(model, period, budget), "clusterMemory()", budget),
      ),
      limits,
    );
  }

  /**
   * Gives each buffer its three weights (Lesparre 2017, section 6.3): its bytes when local, and its bytes at either end
   * when cut. The memory of any mapping is a sum of these. Exact, and linear in time once the buffers have sizes.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 3, consume: 2 });
   * const [{ local, producer, consumer }] = mapping(g, platform("chip")).memoryGraph().buffers;
   * console.assert(local === 4 && producer === 3 && consumer === 2);
   * ```
   */
  memoryGraph(options?: ClusterMemoryOptions): MemoryGraph {
    const { period, ...limits } = check.options(options, "memoryGraph()", memoryChecks);
    const { model } = this;
    const data = withBudget(
      "Sizing buffers",
      limits,
      (budget) => engine.memoryGraph(model, engine.prepare(model, period, budget)),
    );
    return new MemoryGraph({
      data,
      present: () => engine.presentMemoryGraph(model, data),
      verify: () => engine.verifyMemoryGraph(model, data),
    });
  }

  /**
   * Runs {@link ClusterMethods.packClusters} for several methods and sizes of cluster, with as many equal clusters as
   * each needs. Of the platform, only the network counts. Actors that are pinned to one cluster stay together.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 3, consume: 2 });
   * const { points } = mapping(g, platform("chip")).clusterCounts({ memories: [3, 4], methods: ["best-fit"] });
   * console.assert(points[0].count === 2 && points[1].count === 1);
   * ```
   */
  clusterCounts(options?: ClusterCountsOptions): ClusterCounts {
    const where = "clusterCounts()";
    const aliases = { memory: "memories", method: "methods" } as const;
    const { memories, methods = COMPARED, seed = 1, period, ...limits } = check.options(
      options,
      where,
      countsChecks,
      aliases,
    );
    const { model } = this;
    const request = { memories, methods: [...new Set(methods)], seed, where };
    const data = withBudget(
      "Counting clusters",
      limits,
      (budget) => engine.clusterCounts(model, engine.prepare(model, period, budget.part(0.5)), request, budget),
    );
    return new ClusterCounts({
      data,
      present: () => engine.presentClusterCounts(model, data),
      verify: () => engine.verifyClusterCounts(model, data),
    });
  }
}
