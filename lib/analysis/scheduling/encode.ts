/** A design with its orders as one graph, and how the iterations of that graph relate to the application's. */
import { weakComponents } from "../../math/digraph.ts";
import { bigLcm } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { isSwitchedOff, topology } from "../../model/graph_queries.ts";
import { Extension } from "../../transform/extension.ts";
import { addOrders, type Sequence } from "../../transform/orders.ts";
import { requireIteration } from "../consistency/balance.ts";
import type { Design } from "./design.ts";

/** The design's graph under some of its orders. */
export function withSequences(design: Design, sequences: readonly Sequence[], compact = true): Extension {
  const extension = new Extension(design.graph);
  addOrders(extension, sequences, compact);
  return extension;
}

/** One iteration of an extended graph. */
export interface Span {
  /** How many iterations of the application it holds. */
  readonly iterations: bigint;
  /** Its firings per actor. */
  readonly firings: readonly bigint[];
}

/**
 * The iteration of an extended graph. Unconnected parts may span different numbers of the application's iterations;
 * then a timeless sink is added, which waits for all and delays none, so that one period speaks for the whole graph.
 */
export function commonSpan(design: Pick<Design, "firings" | "where">, extension: Extension): Span {
  const { graph } = extension;
  const { firings } = requireIteration(graph, design.where);
  if (design.firings.every((own, a) => own === firings[a])) return { iterations: 1n, firings };
  const spans = design.firings.map((own, a) => Rational.of(firings[a], own));
  const iterations = spans.reduce((multiple, span) => bigLcm(multiple, span.num), 1n);
  if (spans.every((span) => span.eq(iterations))) return { iterations, firings };
  const { component } = weakComponents(
    topology({ ...graph, channels: graph.channels.filter((c) => !isSwitchedOff(c)) }),
  );
  const sink = { actor: extension.addActor({ name: "iteration", time: [0], role: "order" }) };
  const tied = new Set<number>();
  design.firings.forEach((own, actor) => {
    if (tied.has(component[actor])) return;
    tied.add(component[actor]);
    const cause = { role: "order", resource: "" };
    extension.connect(extension.end({ actor }, 1), extension.end(sink, Number(own * iterations)), 0, cause);
  });
  return { iterations, firings: requireIteration(extension.graph, design.where).firings };
}
