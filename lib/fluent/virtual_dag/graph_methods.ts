/** The virtual DAG of a graph. */
import * as check from "../../base/check.ts";
import { virtualDagEngine as engine } from "../engines.ts";
import type { Graph } from "../graph/graph.ts";
import { MaxPlusMethods } from "../maxplus/graph_methods.ts";
import { VirtualDag } from "./virtual_dag.ts";

/** The methods of a graph about single firings. */
export abstract class GraphDagMethods extends MaxPlusMethods {
  /**
   * The single-rate DAG of one iteration of an SDF or CSDF graph in numerical form (Arrestier et al. 2019): it stores
   * nothing per firing, and computes dependencies from the rates when they are asked for. Exact; linear in the graph.
   *
   * @throws {ModelError} if the graph is inconsistent, or has thresholds or initial phases.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("B").actor("D").channel("B", "D", { produce: 4, consume: 3 });
   * console.assert(g.virtualDag().firings === 7);
   * ```
   */
  virtualDag(this: Graph, options?: Record<string, never>): VirtualDag {
    check.options(options, "virtualDag()", {});
    return new VirtualDag(engine.asOneLevel(this.model, "virtualDag()"), undefined, (model) => this.derive(model));
  }
}
