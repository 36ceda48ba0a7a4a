/** Buffer sizing. */
import { bufferFront, minimalBuffers } from "../../analysis/buffers/front.ts";
import { verifyFront, verifyMinimalBuffers } from "../../analysis/buffers/verify.ts";
import { labelled } from "../../analysis/semantics/questions.ts";
import * as check from "../../base/check.ts";
import { withBudget } from "../../math/budget.ts";
import { explainFront, explainMinimalBuffers } from "../../view/explain/buffers.ts";
import { presentBufferFront, presentMinimalBuffers } from "../../view/present/buffers.ts";
import { type BufferSemanticsOptions, semanticsChecks, translationOf } from "../semantics/options.ts";
import { ThroughputMethods } from "../throughput/graph_methods.ts";
import {
  type BufferFrontOptions,
  frontChecks,
  type MinimalBuffersOptions,
  minimalChecks,
  sizingAliases,
} from "./options.ts";
import { BufferFront, MinimalBuffers } from "./result.ts";

/** The methods of a graph for buffer sizing. */
export abstract class BufferMethods extends ThroughputMethods {
  /**
   * Finds every Pareto point of buffer size against period, from the smallest buffers that do not deadlock to the
   * smallest that reach the best period. The size is the sum of the capacities of all channels but self-loops. A producer
   * claims space when it starts, and a consumer frees it when it ends, unless `buffers` says otherwise.
   *
   * Exact, by the storage dependencies of Stuijk, Geilen and Basten (2006 and 2008). The problem is NP-hard: if the
   * budget ends first, the result has the best capacities found, bounds on what is still possible, and `complete: false`.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * const [small, fast] = g.bufferFront().points;
   * console.assert(small.size === 1 && small.period.eq(5) && fast.size === 2 && fast.period.eq(3));
   * ```
   */
  bufferFront(options?: BufferFrontOptions & BufferSemanticsOptions): BufferFront {
    const checked = check.options(options, "bufferFront()", { ...frontChecks, ...semanticsChecks }, sizingAliases);
    const translation = translationOf(this.model, checked, "bufferFront()");
    const model = translation?.inner.model ?? this.model;
    const found = withBudget(`Buffer front of ${model.name}`, checked, (budget) => bufferFront(model, checked, budget));
    const data = translation ? labelled(translation, found) : found;
    return new BufferFront({
      data,
      present: () => presentBufferFront(model, data),
      verify: () => verifyFront(model, checked, data),
      explain: () => explainFront(model, data),
    });
  }

  /**
   * Finds the smallest buffers whose period is at most `period`, and among those the fastest. That is one point of
   * {@link BufferMethods.bufferFront}, found without the points before it, and with the same guarantee. A period that
   * no buffers reach is a finding: `feasible` is false, and `bestPeriod` tells what can be reached.
   *
   * @example
   * ```ts
   * import { graph } from "@sluice/sluice";
   * const g = graph("pair", { concurrency: 1 }).actor("a", { time: 2 }).actor("b", { time: 3 }).channel("a", "b");
   * console.assert(g.minimalBuffers({ period: 4 }).size === 2 && !g.minimalBuffers({ period: 2 }).feasible);
   * ```
   */
  minimalBuffers(options?: MinimalBuffersOptions & BufferSemanticsOptions): MinimalBuffers {
    const checked = check.options(options, "minimalBuffers()", { ...minimalChecks, ...semanticsChecks }, {
      ...sizingAliases,
      throughput: "period",
    });
    const translation = translationOf(this.model, checked, "minimalBuffers()");
    const model = translation?.inner.model ?? this.model;
    const found = withBudget(
      `Minimal buffers of ${model.name}`,
      checked,
      (budget) => minimalBuffers(model, checked, budget),
    );
    const data = translation ? labelled(translation, found) : found;
    return new MinimalBuffers({
      data,
      present: () => presentMinimalBuffers(model, data),
      verify: () => verifyMinimalBuffers(model, checked, data),
      explain: () => explainMinimalBuffers(model, data),
    });
  }
}
