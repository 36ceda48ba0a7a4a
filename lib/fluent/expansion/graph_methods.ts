/** Expansion into one actor per firing. */
import { type ExpansionOptions, homogeneous, singleRate } from "../../analysis/expansion/single_rate.ts";
import * as check from "../../base/check.ts";
import { FileMethods } from "../files/graph_methods.ts";

const expansionChecks = { maxActors: check.positive };

/** The methods of a graph for expansion into one actor per firing. */
export abstract class ExpansionMethods extends FileMethods {
  /**
   * The graph with an actor `a_0`, `a_1`, ... for each firing of `a` in one iteration, and a channel for each run of
   * tokens that passes from one firing to one other, with that many as its rate at both ends. Capacities and concurrency
   * limits become channels too. Every firing starts when it would in this graph. For SDF and CSDF; linear in its size.
   *
   * @throws {LimitError} if it would have over `maxActors` actors.
   * @example
   * ```ts
   * import { graph } from "../../../mod.ts";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3 });
   * console.assert(g.toSingleRate().channels.length === 4);
   * ```
   */
  toSingleRate(options?: ExpansionOptions): this {
    return this.derive(singleRate(this.model, check.options(options, "toSingleRate()", expansionChecks)).model);
  }

  /**
   * The homogeneous graph with the same timing (Lee 1986; Bilsen et al. 1996). It is {@link toSingleRate} with every
   * rate 1: the tokens that pass between two firings become one, whose `tokenSize` is their total.
   *
   * @throws {LimitError} if it would have over `maxActors` actors.
   * @example
   * ```ts
   * import { graph } from "../../../mod.ts";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3 });
   * console.assert(g.toHSDF().kind === "hsdf" && g.toHSDF().actors.length === 5);
   * ```
   */
  toHSDF(options?: ExpansionOptions): this {
    return this.derive(homogeneous(this.model, check.options(options, "toHSDF()", expansionChecks)).model);
  }
}
