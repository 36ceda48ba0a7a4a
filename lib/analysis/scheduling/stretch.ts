/** Whole passes of all orders of a design, as a DAG of firings. */
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { topologicalOrder } from "../../math/digraph.ts";
import { requireClass } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { Party } from "../../transform/extension.ts";
import type { Sequence } from "../../transform/orders.ts";
import type { Design } from "./design.ts";
import { commonSpan, withSequences } from "./encode.ts";
import { type FiringDag, firingDag, nodeTime } from "./firing_dag.ts";
import { listSchedule } from "./list_scheduler.ts";

/** Throws unless the design repeats from its very first firing, as `what` assumes. */
export function requireNoStartUp(design: Design, sequences: readonly Sequence[], what: string, remedy: string): void {
  requireClass(design.mapping.graph, "csdf", `${design.where}: ${what}`, remedy);
  const started = sequences.find(({ prefix }) => prefix.length > 0);
  if (!started) return;
  throw new ModelError(
    `${design.where}: ${what} needs plain loops, but the order of ${show(started.resource)} has a prefix. ` +
      `${remedy} If findMapping() chose that order, pass it a priority such as "critical-path".`,
  );
}

/** The fewest iterations that hold whole passes of all loops. */
export function spanOf(design: Design, sequences: readonly Sequence[]): bigint {
  return commonSpan(design, withSequences(design, sequences)).iterations;
}

/** The nodes that a sequence runs, in order. */
export function nodesOf(
  { firstNode, phase }: Pick<FiringDag, "firstNode" | "phase">,
  { parties, loop }: Sequence,
): { node: number; party: Party }[] {
  const next = new Map(parties.map((party) => [party, firstNode[party.actor]]));
  const nodes: { node: number; party: Party }[] = [];
  for (;;) {
    for (const { party, count } of loop) {
      let node = next.get(party)!;
      for (let left = count; left > 0; node++) {
        if (node === firstNode[party.actor + 1]) return nodes;
        if (party.mask?.[phase[node]] === 0) continue;
        nodes.push({ node, party });
        left--;
      }
      next.set(party, node);
    }
  }
}

/** The DAG with an edge between neighbours in each of `sequences`. */
export function withOrderEdges(dag: FiringDag, sequences: readonly Sequence[]): FiringDag {
  const [from, to, channel] = [Array.from(dag.from), Array.from(dag.to), [...dag.channel]];
  for (const sequence of sequences) {
    nodesOf(dag, sequence).forEach(({ node }, i, nodes) => {
      if (i === 0 || nodes[i - 1].node === node - 1 && dag.actor[node - 1] === dag.actor[node]) return;
      from.push(nodes[i - 1].node);
      to.push(node);
      channel.push(-1);
    });
  }
  return { ...dag, from, to, channel };
}

/** An execution in which no actor overlaps itself. */
export interface Reference {
  readonly dag: FiringDag;
  /** The nodes in an order that every edge follows. */
  readonly sorted: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
}

/** Runs whole `iterations` of a design under its orders, each firing as early as it can. `undefined` on deadlock. */
export function referenceRun(
  design: Design,
  sequences: readonly Sequence[],
  iterations: bigint,
): Reference | undefined {
  const { model } = makeExplicit(design.graph);
  const dag = withOrderEdges(
    firingDag(model, design.firings.map((count) => count * iterations), design.where),
    sequences,
  );
  const [sorted, none] = [topologicalOrder(dag), [] as number[]];
  if (!sorted) return undefined;
  const time = (node: number) => nodeTime(model, dag, node);
  const { start, end } = listSchedule({
    dag,
    processors: 0,
    time,
    priority: sorted,
    fixed: () => none,
    placement: "append",
  })!;
  return { dag, sorted, start, end };
}
