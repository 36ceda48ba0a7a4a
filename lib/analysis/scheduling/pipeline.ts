/**
 * Loops that overlap iterations. Each strongly connected part is shortened by rotation scheduling, and then runs as
 * many passes ahead of the parts behind it as keeps those from waiting.
 */
import { buckets, strongComponents } from "../../math/digraph.ts";
import { bigSum, largest } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { topology } from "../../model/graph_queries.ts";
import { TokenLine } from "../expansion/token_line.ts";
import { type FiringDag, firingDag, nodeTime } from "./firing_dag.ts";
import { type ListSchedule, upwardRanks } from "./list_scheduler.ts";

/** One pass of a loop: the next `firings` of each actor after the `skipped` ones, and their schedule. */
export interface Pass {
  readonly skipped: readonly bigint[];
  readonly dag: FiringDag;
  readonly schedule: ListSchedule;
}

/** Schedules a DAG on the resources that its firings hold; `undefined` if it has a cycle. */
export type Placer = (
  dag: FiringDag,
  priority: Float64Array,
  placement: "dispatch" | "insert",
) => ListSchedule | undefined;

/** The most rotations, and the most firings that they schedule together. */
const [MOST_ROTATIONS, MOST_WORK] = [24, 100_000];

/** The most firings in a prefix and a loop, times the actors, since the graph gets a rate for each such pair. */
const MOST_RATES = 5_000_000n;

/** Multiples of this spread evenly over the unit interval, so no rotation undoes an earlier one. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function busiest({ sequences, start, end }: ListSchedule): number {
  return largest(sequences.map((nodes) => nodes.reduce((load, node) => load + end[node] - start[node], 0)), 0);
}

/** The firings that are skipped once those that start before `time` have moved from this pass to the one before. */
function rotated({ skipped, dag, schedule }: Pass, time: number, firings: readonly bigint[], part: Int32Array) {
  const moved = skipped.map(() => 0n);
  schedule.start.forEach((start, node) => moved[dag.actor[node]] += BigInt(start < time));
  // A part that moved as a whole has the same pass as before, and only a longer prefix.
  const split = new Set(part.filter((_, a) => moved[a] < firings[a]));
  return skipped.map((count, a) => split.has(part[a]) ? count + moved[a] : count);
}

/** By how many passes each part runs ahead, so that no firing of `pass` waits for another part. */
function leads(model: GraphModel, firings: readonly bigint[], part: Int32Array, { skipped, dag, schedule }: Pass) {
  const lead = new Array<bigint>(largest(part, -1) + 1).fill(0n);
  const between = model.channels.filter(({ from, to }) => part[from] !== part[to]);
  for (const channel of between.sort((x, y) => part[y.from] - part[x.from])) {
    const [{ from, to }, line] = [channel, new TokenLine(channel)];
    const first = skipped[to] + lead[part[to]] * firings[to];
    for (let n = 0; n < firings[to]; n++) {
      const awaited = line.awaitedBy(first + BigInt(n)) - 1n - skipped[from];
      if (awaited < 0n) continue;
      const [source, start] = [
        dag.firstNode[from] + Number(awaited % firings[from]),
        schedule.start[dag.firstNode[to] + n],
      ];
      // A timeless firing at the same instant may come later in its order.
      const inTime = schedule.end[source] <= start && schedule.start[source] < start;
      const needed = awaited / firings[from] + (inTime ? 0n : 1n);
      if (needed > lead[part[from]]) lead[part[from]] = needed;
    }
  }
  return lead;
}

/**
 * The shortest pass found, with the prefix that it needs. `model` is explicit, and `skipped` is its prologue. Where
 * every strongly connected part is one actor that holds one resource, the pass takes as long as the busiest resource.
 * `undefined` on deadlock, or if the prefix would be too long.
 */
export function pipelinedPass(
  model: GraphModel,
  firings: readonly bigint[],
  skipped: readonly bigint[],
  place: Placer,
  where: string,
): Pass | undefined {
  const { count, component: part } = strongComponents(topology(model));
  const { start: first } = buckets(count, part);
  const apart = { ...model, channels: model.channels.filter(({ from, to }) => part[from] === part[to]) };
  const rotations = Math.min(MOST_ROTATIONS, MOST_WORK / Number(bigSum(firings)));
  let best: Pass | undefined;
  for (let turn = 0; turn <= rotations; turn++) {
    const dag = firingDag(apart, firings, where, skipped);
    // An actor on no cycle can run at any time, so it comes last, with its firings in one run.
    const priority = upwardRanks(dag, (node) => nodeTime(model, dag, node)).map((rank, node) => {
      const own = part[dag.actor[node]];
      return first[own + 1] - first[own] > 1 ? rank : -1 - own;
    });
    const schedule = place(dag, priority, turn % 2 === 0 ? "dispatch" : "insert");
    if (!schedule) return undefined;
    const pass = { skipped, dag, schedule };
    if (!best || schedule.makespan < best.schedule.makespan) best = pass;
    const load = busiest(schedule);
    if (schedule.makespan <= load * (1 + 1e-12)) break;
    skipped = rotated(pass, Math.min(load, schedule.makespan * ((turn + 1) * GOLDEN % 1)), firings, part);
  }
  const lead = leads(model, firings, part, best!);
  const ahead = best!.skipped.map((count, a) => count + lead[part[a]] * firings[a]);
  const rates = (bigSum(ahead) + bigSum(firings)) * BigInt(firings.length);
  return rates <= MOST_RATES ? { ...best!, skipped: ahead } : undefined;
}
