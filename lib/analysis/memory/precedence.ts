/** Which tasks are known to end before which others start. */
import { buckets, type Digraph, topologicalOrder } from "../../math/digraph.ts";
import type { Stage } from "./choices.ts";
import type { BufferDag, TaskSchedule } from "./objects.ts";

/** A digraph that can take more edges. Its first nodes are the tasks. */
export interface Precedences extends Digraph {
  readonly from: number[];
  readonly to: number[];
}

/** The precedences of the graph itself, with those of the processors' `orders`. */
export function taskGraph(
  { tasks, objects, waits }: Pick<BufferDag, "tasks" | "objects" | "waits">,
  orders: TaskSchedule["orders"] = [],
): Precedences {
  const [from, to]: number[][] = [[], []];
  const link = (a: number, b: number) => (from.push(a), to.push(b));
  for (const { kind, producer, consumer } of objects) if (kind === "buffer") link(producer, consumer);
  for (const [a, b] of waits) link(a, b);
  for (const order of orders) for (let i = 1; i < order.length; i++) link(order[i - 1], order[i]);
  return { nodes: tasks.length, from, to };
}

/**
 * The precedences known at a stage. Times add a chain of two nodes per instant, with the tasks that take no time
 * between the two, so that the graph stays linear in size and simultaneous instant tasks stay unordered.
 */
export function precedencesAt(dag: BufferDag, stage: Stage, schedule: TaskSchedule): Precedences {
  const { nodes, from, to } = taskGraph(dag, stage === "pre-scheduling" ? [] : schedule.orders);
  if (stage !== "post-timing") return { nodes, from, to };
  const { start, end } = schedule;
  const instants = [...new Set([...start, ...end])].sort((a, b) => a - b);
  const node = new Map(instants.map((time, i) => [time, nodes + 2 * i]));
  for (let i = 1; i < 2 * instants.length; i++) from.push(nodes + i - 1), to.push(nodes + i);
  for (let task = 0; task < nodes; task++) {
    const lasts = Number(end[task] > start[task]);
    from.push(node.get(start[task])! + lasts, task);
    to.push(task, node.get(end[task])! + 1 - lasts);
  }
  return { nodes: nodes + 2 * instants.length, from, to };
}

/** For each pair, whether a path leads from its first node to its second. The graph has no cycle. */
export function pathsExist(graph: Digraph, pairs: readonly (readonly [number, number])[]): boolean[] {
  const order = topologicalOrder(graph)!;
  const [rank, reached] = [new Int32Array(graph.nodes), new Int32Array(graph.nodes)];
  order.forEach((node, position) => rank[node] = position);
  const { start, items } = buckets(graph.nodes, graph.from);
  const open = [...pairs.keys()].filter((i) => rank[pairs[i][0]] < rank[pairs[i][1]])
    .sort((i, j) => rank[pairs[i][0]] - rank[pairs[j][0]]);
  const found = pairs.map(() => false);
  // One sweep answers 32 questions, a bit each.
  for (let next = 0; next < open.length; next += 32) {
    const batch = open.slice(next, next + 32);
    const [low, high] = [rank[pairs[batch[0]][0]], Math.max(...batch.map((i) => rank[pairs[i][1]]))];
    reached.fill(0, low, high + 1);
    batch.forEach((i, bit) => reached[rank[pairs[i][0]]] |= 1 << bit);
    for (let position = low; position < high; position++) {
      if (reached[position] === 0) continue;
      const node = order[position];
      for (let k = start[node]; k < start[node + 1]; k++) reached[rank[graph.to[items[k]]]] |= reached[position];
    }
    batch.forEach((i, bit) => found[i] = (reached[rank[pairs[i][1]]] >>> bit & 1) === 1);
  }
  return found;
}
