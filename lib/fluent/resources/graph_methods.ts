/** The way from a graph to a resource-aware one. */
import type { PoolOptions, SharedBufferOptions } from "../../model/resources.ts";
import type { Graph } from "../graph/graph.ts";
import { ExploringMethods } from "../exploring/graph_methods.ts";
import { ResourceGraph } from "./resource_graph.ts";

/** The methods of an SDF graph that let its actors share resources. */
export abstract class ResourceMethods extends ExploringMethods {
  /**
   * This graph with a pool of interchangeable units (Yang et al. 2011). A firing claims units at its start and releases
   * units at its end, which another actor may have claimed.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const shared = graph("pair").actor("a").actor("b").channel("a", "b")
   *   .pool("memory", { capacity: 4, claim: { a: 2 }, release: { b: 2 } })
   *   .pool("processors", { capacity: 1, hold: 1 });
   * console.assert(String(shared.throughput().period) === "2");
   * ```
   */
  pool(this: Graph, name: string, options: PoolOptions): ResourceGraph {
    return new ResourceGraph(this).pool(name, options);
  }

  /**
   * This graph with a pool that stores the tokens of several channels, by default all between two actors.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3 });
   * console.assert(g.sharedBuffer("memory", { capacity: 4 }).liveness().live === true);
   * ```
   */
  sharedBuffer(this: Graph, name: string, options?: SharedBufferOptions): ResourceGraph {
    return new ResourceGraph(this).sharedBuffer(name, options);
  }
}
