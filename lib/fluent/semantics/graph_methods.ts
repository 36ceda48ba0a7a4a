/** The transformations behind the buffer semantics, and the comparison of those. */
import { BASELINES, bufferSavings, verifySavings } from "../../analysis/semantics/savings.ts";
import * as check from "../../base/check.ts";
import { budgetChecks, withBudget } from "../../math/budget.ts";
import { implement } from "../../transform/implementation.ts";
import { toPackets } from "../../transform/packets.ts";
import { presentSavings } from "../../view/present/semantics.ts";
import { ParallelismMethods } from "../search/graph_methods.ts";
import { blockingOf, type BufferSemanticsOptions, semanticsChecks } from "./options.ts";
import { BufferSavings, type BufferSavingsOptions } from "./savings.ts";

/** The methods of a graph for buffer semantics. */
export abstract class SemanticsMethods extends ParallelismMethods {
  /**
   * The graph that behaves under the default semantics as this one does under `buffers`, here by default
   * `"token-by-token"` (Mirzazad et al.). Each channel gets a writer and a reader, and sync actors order them by port.
   * The graph's own actors and channels keep their names; all that is added has a `role`. Linear in the graph's size.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 2, consume: 3, capacity: 1 });
   * console.assert(!g.liveness().live && g.implementationGraph().liveness().live === true);
   * ```
   */
  implementationGraph(options?: BufferSemanticsOptions): this {
    const where = "implementationGraph()";
    const blocking = blockingOf(
      { buffers: "token-by-token", ...check.options(options, where, semanticsChecks) },
      where,
    );
    return blocking ? this.derive(implement(this.model, blocking, where, true).model) : this;
  }

  /**
   * The graph whose tokens are packets of `size` bytes. A token becomes ceil(`tokenSize` / `size`) of them, so rates,
   * initial tokens, capacities and all buffer sizes then count packets. Under `"token-by-token"`, a FIFO can then be
   * smaller than one of the original tokens.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { tokenSize: 100 });
   * console.assert(g.toPackets(32).minimalBuffers({ buffers: "stall-at-finish" }).size === 4);
   * ```
   */
  toPackets(size: number): this {
    return this.derive(toPackets(this.model, check.positive(size, "toPackets(): the packet size in bytes")));
  }

  /**
   * Finds the buffer fronts of an SDF or CSDF graph under all three semantics, with one core per actor, and the factor
   * that token-by-token access saves at four levels of throughput (Mirzazad et al.). Local arrays are shown apart.
   *
   * Guarantee and cost are those of three calls of `bufferFront()`, which share the time limit.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair").actor("a").actor("b").channel("a", "b", { produce: 8, consume: 8 });
   * console.assert(String(g.bufferSavings().levels[0].factor) === "8");
   * ```
   */
  bufferSavings(options?: BufferSavingsOptions): BufferSavings {
    const checks = { baseline: check.oneOf(BASELINES), unit: check.oneOf(["tokens", "bytes"]), ...budgetChecks };
    const given = check.options(options, "bufferSavings()", checks, { buffers: "baseline" });
    const { model } = this;
    const data = withBudget(`Buffer savings of ${model.name}`, given, (budget) => bufferSavings(model, given, budget));
    return new BufferSavings({
      data,
      present: () => presentSavings(model, data),
      verify: () => verifySavings(model, data),
    });
  }
}
