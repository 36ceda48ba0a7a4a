/** Expansion into one actor per firing. */
import { type ExpansionOptions, homogeneous, precedenceDag, singleRate } from "../../analysis/expansion/single_rate.ts";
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
   * import { graph } from "@sluice/sluice";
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
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3 });
   * console.assert(g.toHSDF().kind === "hsdf" && g.toHSDF().actors.length === 5);
   * ```
   */
  toHSDF(options?: ExpansionOptions): this {
    return this.derive(homogeneous(this.model, check.options(options, "toHSDF()", expansionChecks)).model);
  }

  /**
   * The precedences within one iteration (Deroui 2019). It is {@link toSingleRate} without the channels that hold
   * initial tokens; where only some of a firing's tokens are initial, the channel of the others stays.
   *
   * @throws {ModelError} if the graph deadlocks, so that a cycle would remain.
   * @throws {LimitError} if it would have over `maxActors` actors.
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("ring").actor("a").actor("b").channel("a", "b", { produce: 2 })
   *   .channel("b", "a", { consume: 2, tokens: 2 });
   * console.assert(g.toSingleRate().channels.length === 4 && g.toDAG().channels.length === 2);
   * ```
   */
  toDAG(options?: ExpansionOptions): this {
    return this.derive(precedenceDag(this.model, check.options(options, "toDAG()", expansionChecks)));
  }
}
