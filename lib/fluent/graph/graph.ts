/** The graph as users meet it. */
import * as check from "../../base/check.ts";
import { show } from "../../base/text.ts";
import { GraphDraft } from "../../model/graph_draft.ts";
import { concurrencyLimit, type GraphOptions } from "../../model/graph_options.ts";
import { wayToGraph } from "../display/referral.ts";
import { TeachingMethods } from "../teaching/graph_methods.ts";

/**
 * An immutable dataflow graph: HSDF, SDF, CSDF or a phased computation graph.
 *
 * Its methods are declared by topic, in the `graph_methods.ts` files that it inherits from.
 */
export class Graph extends TeachingMethods {}

/**
 * Starts an empty graph.
 *
 * @example
 * ```ts
 * import { graph } from "@sluice/sluice";
 * const g = graph("mixer", { concurrency: 1 })
 *   .actor("a", { time: 100 })
 *   .actor("b", { time: 300 })
 *   .channel("a", "b", { produce: 20, consume: 50 });
 * console.assert(g.consistency().consistent);
 * ```
 */
export function graph(name = "graph", options?: GraphOptions): Graph {
  const where = `graph(${show(check.name(name, "graph(): the name"))})`;
  const { concurrency } = check.options(options, where, { concurrency: concurrencyLimit });
  return new Graph(new GraphDraft(name, concurrency).freeze());
}

/** Accepts a graph. */
export const aGraph: check.Check<Graph> = (value, where) =>
  value instanceof Graph
    ? value
    : check.reject(value, where, "a graph", wayToGraph(value) ?? "Make one with graph() or load().");
