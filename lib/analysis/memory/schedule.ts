/** One iteration on processors: from the list scheduler, from given orders of firings, or from a mapping. */
import { ModelError } from "../../base/errors.ts";
import { indexByName, lookUp } from "../../base/names.ts";
import { listOf, show } from "../../base/text.ts";
import { buckets, topologicalOrder } from "../../math/digraph.ts";
import { timeOn } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { tickScale, type Time, toTicks } from "../../model/time.ts";
import { processorTurns } from "../../transform/bind.ts";
import { type CheckedSequence, designOf } from "../scheduling/design.ts";
import { listSchedule, upwardRanks } from "../scheduling/list_scheduler.ts";
import { orderDesign } from "../scheduling/scheduled.ts";
import { type BufferDag, NONE, type TaskSchedule } from "./objects.ts";
import { taskGraph } from "./precedence.ts";

/** Makes the schedule of a DAG; `undefined` if its orders deadlock. */
export type Scheduler = (dag: BufferDag) => TaskSchedule | undefined;

function defaultTimes({ model, tasks }: BufferDag): Time[] {
  return tasks.map(({ actor, firing }) => {
    const time = model.actors[actor]?.time ?? [0];
    return time[firing % time.length];
  });
}

/** Whole ticks keep simultaneous events simultaneous, which sums of decimal doubles would not. */
function inTicks(times: readonly Time[]): { ticks: number[]; scale: number } {
  const scale = tickScale(times);
  return { ticks: times.map((time) => Number(toTicks(time, scale))), scale: Number(scale) };
}

/**
 * The schedule in which each processor runs its `firings` in order, each as early as it can. An inserted join runs just
 * before its firing, and a fork just after. `undefined` if the orders deadlock.
 */
export function scheduleOf(
  dag: BufferDag,
  firings: readonly (readonly number[])[],
  processors: readonly string[] = firings.map((_, processor) => `p${processor}`),
  times: readonly Time[] = defaultTimes(dag),
): TaskSchedule | undefined {
  const { tasks } = dag;
  const around = tasks.map((_, task) => [task]);
  tasks.forEach(({ actor, firing, kind }, task) => {
    if (actor === NONE) around[firing][kind === "fork" ? "push" : "unshift"](task);
  });
  const orders = firings.map((order) => order.flatMap((task) => around[task]));
  const graph = taskGraph(dag, orders);
  const sorted = topologicalOrder(graph);
  if (!sorted) return undefined;
  const [{ ticks, scale }, { start: first, items }] = [inTicks(times), buckets(graph.nodes, graph.to)];
  const [start, end] = [tasks.map(() => 0), tasks.map(() => 0)];
  for (const task of sorted) {
    for (let k = first[task]; k < first[task + 1]; k++) start[task] = Math.max(start[task], end[graph.from[items[k]]]);
    end[task] = start[task] + ticks[task];
  }
  return { processors, orders, start: start.map((tick) => tick / scale), end: end.map((tick) => tick / scale) };
}

/** Critical-path list scheduling on identical processors. The firings of an actor may take different ones. */
export function onProcessors(processors: number): Scheduler {
  return (dag) => {
    const [{ from, to }, { tasks }, nodes] = [taskGraph(dag), dag, dag.firstTask.at(-1)!];
    const owner = (task: number) => tasks[task].actor === NONE ? tasks[task].firing : task;
    const edges = [...from.keys()].filter((e) => owner(from[e]) !== owner(to[e]));
    const graph = { nodes, from: edges.map((e) => owner(from[e])), to: edges.map((e) => owner(to[e])) };
    const { ticks } = inTicks(defaultTimes(dag));
    const [time, used] = [(node: number) => ticks[node], Math.max(1, Math.min(processors, nodes))];
    const listed = listSchedule({ dag: graph, processors: used, time, priority: upwardRanks(graph, time) });
    return listed && scheduleOf(dag, listed.sequences);
  };
}

/** The given firings on each processor, by names such as `"a_0"`. An actor's name stands for its next firing. */
export function inOrders(orders: readonly (readonly string[])[], where: string): Scheduler {
  return (dag) => {
    const { model, tasks, firstTask } = dag;
    const [firings, actors] = [indexByName(tasks.slice(0, firstTask.at(-1))), indexByName(model.actors)];
    const [next, seen] = [firstTask.slice(), new Set<number>()];
    const resolve = (name: string) => {
      const actor = actors.get(name);
      while (actor !== undefined && next[actor] < firstTask[actor + 1] - 1 && seen.has(next[actor])) next[actor]++;
      const task = actor === undefined ? lookUp(firings, name, "firing", `${where}: schedule`) : next[actor];
      if (seen.has(task)) {
        throw new ModelError(`${where}: the schedule runs ${show(tasks[task].name)} twice. List one iteration.`);
      }
      seen.add(task);
      return task;
    };
    const resolved = orders.map((order) => order.map(resolve));
    for (const [name, task] of firings) {
      if (!seen.has(task)) {
        throw new ModelError(`${where}: the schedule leaves out ${show(name)}. Add it to a processor.`);
      }
    }
    return scheduleOf(dag, resolved);
  };
}

/** Empties `waiting`, the tasks of each actor from last to first, in the order of an endless sequence. */
function firstIteration({ prefix, loop }: CheckedSequence, waiting: ReadonlyMap<number, number[]>): number[] {
  const pass = (steps: CheckedSequence["loop"]) =>
    steps.flatMap(({ party, count }) => waiting.get(party.actor)?.splice(-count).reverse() ?? []);
  const passes = [pass(prefix)];
  do passes.push(pass(loop)); while (passes.at(-1)!.length > 0);
  return passes.flat();
}

/** The processors and orders of a mapping. The list scheduler chooses the orders that it leaves open. */
export function ofMapping(mapping: MappingModel, where: string): Scheduler {
  return (dag) => {
    const { model, tasks, firstTask } = dag;
    const [{ design, sequences }, turns] = [orderDesign(designOf(mapping, where)), processorTurns(mapping, where)];
    const processors = design.resources.filter(({ isProcessor }) => isProcessor).map(({ name }) => name);
    const times = defaultTimes(dag);
    const waiting = new Map(processors.map((name) => [name, new Map<number, number[]>()]));
    for (let task = firstTask.at(-1)! - 1; task >= 0; task--) {
      const { actor, firing } = tasks[task];
      const { name, type } = turns[actor][firing % turns[actor].length];
      const [time, own] = [timeOn(model.actors[actor], type)!, waiting.get(name)!];
      times[task] = time[firing % time.length];
      (own.get(actor) ?? own.set(actor, []).get(actor)!).push(task);
    }
    const [orders, overlapping]: [number[][], string[]] = [[], []];
    for (const name of processors) {
      const sequence = sequences.find(({ resource }) => resource === name);
      if (!sequence) return undefined;
      const { prefix, loop, span } = sequence;
      const uneven = loop.some(({ party: { actor } }) =>
        (firstTask[actor + 1] - firstTask[actor]) % turns[actor].length
      );
      if (prefix.length > 0 || span.num !== 1n || uneven) overlapping.push(show(name));
      orders.push(firstIteration(sequence, waiting.get(name)!));
    }
    const schedule = scheduleOf(dag, orders, processors, times);
    const warning =
      `The orders overlap iterations or vary between them, on ${listOf(overlapping)}. The result holds only ` +
      "if every iteration runs on its own, in the orders of the first.";
    return schedule && overlapping.length > 0 ? { ...schedule, warning } : schedule;
  };
}
