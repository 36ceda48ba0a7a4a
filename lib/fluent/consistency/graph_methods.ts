/** The consistency question. */
import { consistency } from "../../analysis/consistency/consistency.ts";
import { verifyConsistency } from "../../analysis/consistency/verify.ts";
import * as check from "../../base/check.ts";
import { explainConsistency } from "../../view/explain/consistency.ts";
import { presentConsistency } from "../../view/present/consistency.ts";
import { GraphBuilder } from "../graph/builder.ts";
import { Consistency } from "./result.ts";

/** The methods of a graph that solve its balance equations. */
export abstract class ConsistencyMethods extends GraphBuilder {
  /**
   * Finds the least positive number of firings per actor that restores every channel (Lee and Messerschmitt 1987), or
   * the cycle whose rates rule it out. Parts that no channel joins are solved each on its own. Exact; linear time.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3 });
   * console.assert(g.consistency().repetitions?.a === 3);
   * ```
   */
  consistency(options?: Record<string, never>): Consistency {
    check.options(options, "consistency()", {});
    const { model } = this;
    const data = consistency(model);
    return new Consistency({
      data,
      present: () => presentConsistency(model, data),
      verify: () => verifyConsistency(model, data),
      explain: () => explainConsistency(model, data),
    });
  }
}
