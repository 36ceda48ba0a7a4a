/** Static orders from the list scheduler, for the processors and links that have none. */
import { buckets, topologicalOrder } from "../../math/digraph.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { StaticOrder } from "../../model/mapping.ts";
import { foldNames, innermostLoop } from "../../model/order.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { Sequence } from "../../transform/orders.ts";
import type { Design, Resource } from "./design.ts";
import { commonSpan, withSequences } from "./encode.ts";
import { type FiringDag, firingDag, nodeTime, prologue } from "./firing_dag.ts";
import { listSchedule, upwardRanks } from "./list_scheduler.ts";

/** The rules by which the list scheduler picks among ready firings. */
export const PRIORITIES = ["critical-path", "forward", "reverse", "heft"] as const;

/**
 * Which ready firing goes first. `"critical-path"`: the one with the longest chain of work behind it. `"forward"`: the
 * actor nearest the inputs. `"reverse"`: the actor nearest the outputs. `"heft"`: as the first, but firings are placed
 * strictly by that rank, each in the first gap that fits.
 */
export type Priority = typeof PRIORITIES[number];

/** For each node, how many other actors lie on the longest way to the first firing of its actor. */
function actorDepths(dag: FiringDag): Float64Array {
  const { start, items } = buckets(dag.nodes, dag.to);
  const depth = new Float64Array(dag.nodes);
  for (const node of topologicalOrder(dag) ?? []) {
    const first = dag.firstNode[dag.actor[node]];
    if (node > first) depth[node] = depth[first];
    else {for (let k = start[node]; k < start[node + 1]; k++) {
        depth[node] = Math.max(depth[node], depth[dag.from[items[k]]] + 1);
      }}
  }
  return depth;
}

/** The priority of each node under a rule. */
export function prioritiesOf(dag: FiringDag, rule: Priority, time: (node: number) => number): Float64Array {
  if (rule === "forward") return actorDepths(dag).map((depth) => -depth);
  return rule === "reverse" ? actorDepths(dag) : upwardRanks(dag, time);
}

/** The names that each resource of the design runs, in order; `undefined` on deadlock. */
function listed(design: Design, model: GraphModel, dag: FiringDag, rule: Priority): string[][] | undefined {
  const position = new Map(design.resources.map(({ name }, r) => [name, r]));
  const holds = design.holds.map((turns) => turns.map((held) => held.map((name) => position.get(name)!)));
  const [none, time] = [[] as number[], (node: number) => nodeTime(model, dag, node)];
  const schedule = listSchedule({
    dag,
    processors: position.size,
    time,
    priority: prioritiesOf(dag, rule, time),
    fixed: (node) => {
      const turns = holds[dag.actor[node]];
      return turns ? turns[turns.length === 1 ? 0 : dag.phase[node]] : none;
    },
    placement: rule === "heft" ? "insert" : "dispatch",
  });
  return schedule?.sequences.map((nodes, r) => {
    const labels = new Map([...design.resources[r].parties].map(([label, { actor }]) => [actor, label]));
    return nodes.map((node) => labels.get(dag.actor[node])!);
  });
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
  const skipped = prologue(model, firings);
  if (!skipped) return orders;
  const prefixes = listed(design, model, firingDag(model, skipped, design.where), rule);
  const loops = prefixes && listed(design, model, firingDag(model, firings, design.where, skipped), rule);
  if (!loops) return orders;
  const wanted = new Set(open);
  design.resources.forEach((resource, r) => {
    if (!wanted.has(resource) || orders.has(resource.name)) return;
    const loop = foldNames(loops[r]);
    // On a link, a plain list of channels would mean something else.
    orders.set(resource.name, {
      prefix: foldNames(prefixes[r]),
      loop: resource.isProcessor ? innermostLoop(loop) : loop,
    });
  });
  return orders;
}
