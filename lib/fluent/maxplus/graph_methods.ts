/** The max-plus matrices of a graph. */
import * as check from "../../base/check.ts";
import { maxplusEngine as engine } from "../engines.ts";
import { SourceMethods } from "../source/graph_methods.ts";
import { MaxPlusMatrix } from "./matrix.ts";

/** The options of `matrix()`. */
export interface MatrixOptions {
  /** Gives a row per firing of this actor, in place of one per token. */
  readonly output?: string;
}

/** The methods of a graph for max-plus matrices. */
export abstract class MaxPlusMethods extends SourceMethods {
  /**
   * The max-plus matrix of one iteration, by symbolic execution (Geilen 2010). Entry (i, j) is the delay from token j
   * before the iteration to token i after it, so the eigenvalue is the period. Tokens are named after their channels,
   * and capacities and concurrency limits count as tokens too. The graph must be consistent and live, and SDF or CSDF.
   * Exact; O(tokens × firings).
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("ring").actor("a", { time: 2 }).actor("b", { time: 3 })
   *   .channel("a", "b").channel("b", "a", { tokens: 2 });
   * console.assert(String(g.matrix().eigenvalue()) === "5/2");
   * ```
   */
  matrix(options?: MatrixOptions): MaxPlusMatrix {
    const { output } = check.options(options, "matrix()", { output: check.name });
    const iteration = engine.settle({ name: this.model.name, graph: this.model, output }, "matrix()");
    return new MaxPlusMatrix(engine.scenarioMatrix(iteration, "matrix()", iteration.output));
  }
}
