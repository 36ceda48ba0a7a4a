/** The virtual DAG of a hierarchy. */
import { virtualDagEngine as engine } from "../engines.ts";
import { Graph } from "../graph/graph.ts";
import { TimingMethods } from "../preesm/hierarchy_methods.ts";
import { VirtualDag, type VirtualDagOptions } from "./virtual_dag.ts";

/** The methods of a hierarchy about single firings. */
export abstract class VirtualDagMethods extends TimingMethods {
  /**
   * The single-rate DAG of one iteration in numerical form (Arrestier et al. 2019): it stores nothing per firing, and
   * computes dependencies from the rates when they are asked for. Exact; linear in the distinct graphs.
   *
   * A reader of an input interface waits for all that the interface receives. Under relaxed execution, a reader of a
   * subgraph's output waits only for the firings inside that write its tokens.
   *
   * @throws {ModelError} if a level is inconsistent.
   *
   * @example
   * ```ts
   * import { hierarchy } from "@sluice/sluice";
   * const body = hierarchy("body").output("out", { rate: 3 }).actor("E").channel("E", "out");
   * const top = hierarchy("top").subgraph("H", body).actor("A").channel("H", "A", { consume: 2 });
   * console.assert(String(top.virtualDag().predecessors("A[1]")) === "H[0]/E[2],H[1]/E[0]");
   * ```
   */
  virtualDag(options?: VirtualDagOptions): VirtualDag {
    return new VirtualDag(engine.requireConsistent(this.model, "virtualDag()"), options, (model) => new Graph(model));
  }
}
