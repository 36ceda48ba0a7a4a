/** Liveness, markings and normalisation. */
import { liveness, LIVENESS_METHODS, type LivenessMethod } from "../../analysis/liveness/liveness.ts";
import { verifyLiveness } from "../../analysis/liveness/verify.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { presentLiveness } from "../../view/present/liveness.ts";
import { ExpansionMethods } from "../expansion/graph_methods.ts";
import { Liveness } from "./result.ts";

/** The options of `liveness()`. */
export interface LivenessOptions extends BudgetOptions {
  /** Default `"auto"`: the method with the least estimated work, and then execution wherever a sufficient test fails. */
  readonly method?: LivenessMethod;
}

/** The methods of a graph for liveness, markings and normalisation. */
export abstract class LivenessMethods extends ExpansionMethods {
  /**
   * Decides whether every actor can fire for ever in bounded memory, with capacities, thresholds and initial phases.
   * Execution times and concurrency limits make no difference.
   *
   * Execution fires one iteration of each strongly connected component: exact, and at worst linear in its firings. SC1
   * and SC2 (Benazouz et al. 2013; Lesparre 2017) take polynomial time, and prove liveness or nothing.
   *
   * @example
   * ```ts
   * import { graph } from "../../../mod.ts";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3, capacity: 3 });
   * const { live, remedy } = g.liveness();
   * console.assert(live === false && remedy?.capacities["a->b"] === 4);
   * ```
   */
  liveness(options?: LivenessOptions): Liveness {
    const { method, ...limits } = check.options(options, "liveness()", {
      method: check.oneOf(LIVENESS_METHODS),
      ...budgetChecks,
    });
    const { model } = this;
    const data = withBudget(`Liveness of ${model.name}`, limits, (budget) => liveness(model, budget, method));
    return new Liveness({
      data,
      present: () => presentLiveness(model, data),
      verify: () => verifyLiveness(model, data),
    });
  }
}
