/** Liveness, markings and normalisation. */
import { liveness, LIVENESS_METHODS, type LivenessMethod } from "../../analysis/liveness/liveness.ts";
import { applyRemedy, verifyLiveness } from "../../analysis/liveness/verify.ts";
import {
  CAPACITY_METHODS,
  liveCapacities,
  liveMarking,
  MARKING_METHODS,
  type TokenData,
} from "../../analysis/marking/marking.ts";
import { verifyTokens } from "../../analysis/marking/verify.ts";
import { blockingLiveness } from "../../analysis/semantics/questions.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, type BudgetOptions, withBudget } from "../../math/budget.ts";
import { type Numeric, positiveRational } from "../../math/rational.ts";
import { explainLiveness } from "../../view/explain/liveness.ts";
import { presentLiveness } from "../../view/present/liveness.ts";
import { presentTokens } from "../../view/present/marking.ts";
import { presentBlockingLiveness } from "../../view/present/semantics.ts";
import { type BufferSemanticsOptions, semanticsChecks, translationOf } from "../semantics/options.ts";
import { NormalisationMethods } from "./normalisation_methods.ts";
import { LiveCapacities, LiveMarking, type TokenParts } from "./tokens.ts";
import { Liveness } from "./result.ts";

/** The options of `liveness()`. */
export interface LivenessOptions extends BudgetOptions {
  /** Default `"auto"`: the method with the least estimated work, and then execution wherever a sufficient test fails. */
  readonly method?: LivenessMethod;
}

/** The options of `liveCapacities()`. */
export interface LiveCapacitiesOptions extends BudgetOptions {
  /**
   * `"lp"` rounds the linear program of the sufficient condition, `"milp"` solves it in whole numbers, and `"potentials"`
   * meets it without a solver. `"greedy"` executes the graph and adds what it lacks. Default `"auto"`: the best of those
   * that are quick for the graph's size.
   */
  readonly method?: typeof CAPACITY_METHODS[number];
  /** Also requires a one-periodic schedule with this period. */
  readonly period?: Numeric;
  /** The channels to choose for. The others stay as they are, and do not count. Default: all but self-loops. */
  readonly channels?: readonly string[];
  /** `"tokens"` (default) adds the values up; `"bytes"` weights each by its channel's `tokenSize`. */
  readonly unit?: "tokens" | "bytes";
}

/** The options of `liveMarking()`. */
export interface LiveMarkingOptions extends Omit<LiveCapacitiesOptions, "method"> {
  /** As for `liveCapacities()`, or `"feedback-arcs"`: an iteration of tokens on channels that cut all cycles. */
  readonly method?: typeof MARKING_METHODS[number];
}

const tokenChecks = {
  period: positiveRational,
  channels: check.list(check.name),
  unit: check.oneOf(["tokens", "bytes"]),
  ...budgetChecks,
};
const tokenAliases = { throughput: "period", weighted: "unit", buffers: "channels" } as const;

/** The methods of a graph for liveness, and for markings and capacities that keep it. */
export abstract class LivenessMethods extends NormalisationMethods {
  /**
   * Decides whether every actor can fire for ever in bounded memory, with capacities, thresholds and initial phases.
   * Execution times and concurrency limits make no difference; `buffers` does, and with it the order of ports.
   *
   * Execution fires one iteration of each strongly connected component: exact, and at worst linear in its firings. SC1
   * and SC2 (Benazouz et al. 2013; Lesparre 2017) take polynomial time, and prove liveness or nothing.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3, capacity: 3 });
   * const { live, remedy } = g.liveness();
   * console.assert(live === false && remedy?.capacities["a->b"] === 4);
   * ```
   */
  liveness(options?: LivenessOptions & Pick<BufferSemanticsOptions, "buffers">): Liveness {
    const { method, buffers, ...limits } = check.options(options, "liveness()", {
      method: check.oneOf(LIVENESS_METHODS),
      buffers: semanticsChecks.buffers,
      ...budgetChecks,
    });
    const { model } = this;
    const translation = translationOf(model, { buffers }, "liveness()");
    if (translation) {
      const found = withBudget(
        `Liveness of ${model.name}`,
        limits,
        (budget) => blockingLiveness(translation, method, budget),
      );
      return new Liveness({
        ...found,
        present: () => presentBlockingLiveness(model, found.data, translation.buffers),
        explain: () => explainLiveness(model, found.data, false),
      });
    }
    const data = withBudget(`Liveness of ${model.name}`, limits, (budget) => liveness(model, budget, method));
    return new Liveness({
      data,
      present: () => presentLiveness(model, data),
      verify: () => verifyLiveness(model, data),
      explain: () => explainLiveness(model, data),
    });
  }

  /**
   * Finds small capacities with which the graph is live, and with `period` also has a one-periodic schedule that fast
   * (Benazouz et al. 2013; Lesparre 2017). Initial tokens stay. The result is always live, and an upper bound on the
   * least size. All methods but `"milp"` and `"greedy"` take polynomial time; `minimalBuffers()` is the exact search.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: [2, 3, 1], consume: [2, 5] });
   * console.assert(g.liveCapacities().size === 7);
   * ```
   */
  liveCapacities(options?: LiveCapacitiesOptions): LiveCapacities<this> {
    const checks = { method: check.oneOf(CAPACITY_METHODS), ...tokenChecks };
    const request = check.options(options, "liveCapacities()", checks, tokenAliases);
    const data = withBudget(
      `Live capacities of ${this.name}`,
      request,
      (budget) => liveCapacities(this.model, request, budget),
    );
    return new LiveCapacities(this.#tokenParts(data, "capacities"));
  }

  /**
   * Finds few initial tokens with which the graph is live, and with `period` also has a one-periodic schedule that fast
   * (Lesparre 2017). They replace the graph's own, which changes what an application computes. Self-loops change only if
   * they block, and capacities only if they are too small. Guarantee and complexity are those of `liveCapacities()`.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("ring").actor("a").actor("b").channel("a", "b").channel("b", "a");
   * console.assert(g.liveMarking().size === 1 && g.liveMarking({ period: 1 }).size === 2);
   * ```
   */
  liveMarking(options?: LiveMarkingOptions): LiveMarking<this> {
    const checks = { method: check.oneOf(MARKING_METHODS), ...tokenChecks };
    const request = check.options(options, "liveMarking()", checks, tokenAliases);
    const data = withBudget(
      `Live marking of ${this.name}`,
      request,
      (budget) => liveMarking(this.model, request, budget),
    );
    return new LiveMarking(this.#tokenParts(data, "tokens"));
  }

  #tokenParts(data: TokenData, field: "tokens" | "capacities"): TokenParts<this> {
    const { model } = this;
    const changed = () => applyRemedy(model, { tokens: data.tokens ?? {}, capacities: data.capacities ?? {} });
    return {
      data,
      present: () => presentTokens(model, changed, data, field),
      verify: () => verifyTokens(model, data, field),
      graph: () => this.derive(changed()),
    };
  }
}
