/** Static orders from the list scheduler, for the processors and links that have none. */
import { LimitError } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { buckets, topologicalOrder } from "../../math/digraph.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { StaticOrder } from "../../model/mapping.ts";
import { foldNames, innermostLoop } from "../../model/order.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { Sequence } from "../../transform/orders.ts";
import { liveness } from "../liveness/liveness.ts";
import type { Priority } from "./choices.ts";
import type { Design, Resource } from "./design.ts";
import { commonSpan, withSequences } from "./encode.ts";
import { type FiringDag, firingDag, nodeTime, prologue } from "./firing_dag.ts";
import { listSchedule, upwardRanks } from "./list_scheduler.ts";
import { type Pass, pipelinedPass, type Placer } from "./pipeline.ts";

/** For each node, how many other actors lie on the longest way to the first firing of its actor. */
function actorDepths(dag: FiringDag): Float64Array {
  const { start, items } = buckets(dag.nodes, dag.to);
  const depth = new Float64Array(dag.nodes);
  for (const node of topologicalOrder(dag) ?? []) {
    const first = dag.firstNode[dag.actor[node]];
    if (node > first) depth[node] = depth[first];
    for (let k = start[node]; node === first && k < start[node + 1]; k++) {
      depth[node] = Math.max(depth[node], depth[dag.from[items[k]]] + 1);
    }
  }
  return depth;
}

/** The priority of each node under a rule. */
export function prioritiesOf(dag: FiringDag, rule: Priority, time: (node: number) => number): Float64Array {
  if (rule === "forward") return actorDepths(dag).map((depth) => -depth);
  return rule === "reverse" ? actorDepths(dag) : upwardRanks(dag, time);
}

/** The list scheduler on the resources of a design. */
function placerOf(design: Design, model: GraphModel): Placer {
  const position = indexByName(design.resources);
  const holds = design.holds.map((turns) => turns.map((held) => held.map((name) => position.get(name)!)));
  const none: number[] = [];
  return (dag, priority, placement) =>
    listSchedule({
      dag,
      processors: position.size,
      time: (node) => nodeTime(model, dag, node),
      priority,
      fixed: (node) => {
        const turns = holds[dag.actor[node]];
        return turns ? turns[turns.length === 1 ? 0 : dag.phase[node]] : none;
      },
      placement,
    });
}

/** The prefix and the loop of all resources under a rule; `undefined` on deadlock. */
function passes(design: Design, model: GraphModel, firings: readonly bigint[], rule: Priority) {
  const [place, { where }] = [placerOf(design, model), design];
  const listed = (counts: readonly bigint[], skipped: readonly bigint[], by: Priority): Pass | undefined => {
    const dag = firingDag(model, counts, where, skipped);
    const priority = prioritiesOf(dag, by, (node) => nodeTime(model, dag, node));
    const schedule = place(dag, priority, by === "heft" ? "insert" : "dispatch");
    return schedule && { skipped, dag, schedule };
  };
  const skipped = prologue(model, firings);
  if (!skipped && liveness(model, Budget.unlimited()).live) {
    throw new LimitError(
      `${where}: the start-up of ${show(model.name)} is too long to be ordered. Give the orders with order().`,
    );
  }
  if (!skipped) return undefined;
  const overlapped = rule === "pipelined" ? pipelinedPass(model, firings, skipped, place, where) : undefined;
  const loop = overlapped ?? listed(firings, skipped, rule);
  const prefix = loop && listed(loop.skipped, firings.map(() => 0n), overlapped ? "forward" : rule);
  return prefix && { prefix, loop };
}

/** The same endless order, whose loop begins as early as it can. */
function withShortestPrefix(prefix: string[], loop: string[]): [string[], string[]] {
  let same = 0;
  while (same < prefix.length && prefix.at(-1 - same) === loop.at(-1 - same % loop.length)) same++;
  const cut = loop.length - same % loop.length;
  return [prefix.slice(0, prefix.length - same), loop.slice(cut).concat(loop.slice(0, cut))];
}

/**
 * An order for each of `open` that fits the `given` ones. The loops span the fewest iterations that all given loops
 * fill. If the graph deadlocks whatever they are, only the resources with a single user get one.
 */
export function listOrders(
  design: Design,
  given: readonly Sequence[],
  open: readonly Resource[],
  rule: Priority,
): Map<string, StaticOrder> {
  const orders = new Map<string, StaticOrder>();
  for (const { name, parties } of open) {
    if (parties.size === 1) orders.set(name, { prefix: [], loop: foldNames(parties.keys()) });
  }
  if (orders.size === open.length) return orders;
  const extension = withSequences(design, given);
  const { firings } = commonSpan(design, extension);
  const { model } = makeExplicit(extension.graph);
  const found = passes(design, model, firings, rule);
  if (!found) return orders;
  const wanted = new Set(open);
  design.resources.forEach((resource, r) => {
    if (!wanted.has(resource) || orders.has(resource.name)) return;
    const labels = new Map([...resource.parties].map(([label, { actor }]) => [actor, label]));
    const names = ({ dag, schedule }: Pass) => schedule.sequences[r].map((node) => labels.get(dag.actor[node])!);
    const [prefix, loop] = withShortestPrefix(names(found.prefix), names(found.loop)).map(foldNames);
    // On a link, a plain list of channels would mean something else.
    orders.set(resource.name, { prefix, loop: resource.isProcessor ? innermostLoop(loop) : loop });
  });
  return orders;
}
