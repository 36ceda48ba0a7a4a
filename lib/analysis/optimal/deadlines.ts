/** By when each firing must start if a schedule is to beat a target. */
import type { Rational } from "../../math/rational.ts";
import type { Task } from "./task.ts";
import { tighten } from "./tighten.ts";

/** Deadlines for lap 0, in steps. Those of each later lap are `period` later. */
export interface Deadlines {
  /** The target period in steps; absent if there is one lap only. */
  readonly period?: Rational;
  /** The firings of each actor that count as done at time 0. */
  readonly done: readonly number[];
  readonly startBy: Float64Array;
  readonly endBy: Float64Array;
}

/** How many node visits the choice of an anchor may cost. */
const ANCHOR_EFFORT = 100_000;

/** The firing that the least work can run beside. The less slack there is round it, the sooner deadlines bite. */
export function narrowestNode({ firings, least }: Task): number {
  const stride = Math.ceil(firings.nodes * (firings.nodes + firings.edges.length) / ANCHOR_EFFORT);
  let [best, bestSlack] = [0, Infinity];
  for (let node = 0; node < firings.nodes; node += stride) {
    const [after, before] = (["from", "to"] as const)
      .map((way) => firings.distances(new Map([[node, 0]]), way, ({ laps }) => laps));
    const slack = least.reduce((total, time, v) => total + time * (after[v] + before[v]), 0);
    if (slack < bestSlack) [best, bestSlack] = [node, slack];
  }
  return best;
}

function latestEnds({ firings }: Task, startBy: Float64Array, period: number, limit: number): Float64Array {
  const endBy = new Float64Array(firings.nodes).fill(limit);
  for (const { from, to, laps, afterEnd } of firings.edges) {
    if (afterEnd) endBy[from] = Math.min(endBy[from], startBy[to] + laps * period);
  }
  return endBy;
}

/**
 * Deadlines that some schedule keeps if any has a period below `period`. The firings are strongly connected.
 *
 * By the cycle lemma, such a schedule starts `anchor` at some moment from which its j-th next start is always less than
 * j periods away. Nothing is lost by assuming that all work that does not wait for that firing is done by then.
 * `loose` deadlines go by the precedences alone.
 */
export function cyclicDeadlines(task: Task, anchor: number, period: Rational, loose = false): Deadlines {
  const { firings, least } = task;
  const done = firings.counts.map(() => 0);
  const firstLap = firings.distances(new Map([[anchor, 0]]), "from", ({ laps }) => laps);
  firstLap.forEach((laps, node) => done[firings.actor[node]] += laps);
  const [length, strictly] = [Number(period), -1 / Number(period.den)];
  const startBy = firings.distances(
    new Map([[anchor, strictly]]),
    "to",
    ({ from, laps, afterEnd }) => laps * length - (afterEnd ? least[from] : 0),
  );
  const deadlines = { period, done, startBy, endBy: latestEnds(task, startBy, length, Infinity) };
  if (loose) return deadlines;
  const first = (node: number) => startBy[node] + firstLap[node] * length;
  const latestFirst = [...startBy.keys()].sort((u, v) => first(v) - first(u) || v - u);
  tighten(task, latestFirst.concat(latestFirst), deadlines, length, anchor);
  return deadlines;
}

/** The deadlines for ending all firings of one lap by `makespan`. `order` is topological. */
export function finiteDeadlines(task: Task, order: Int32Array, makespan: number): Deadlines {
  const { firings, least } = task;
  const startBy = least.map((time) => makespan - time);
  for (const node of order.toReversed()) {
    for (const { from, afterEnd } of firings.before(node)) {
      startBy[from] = Math.min(startBy[from], startBy[node] - (afterEnd ? least[from] : 0));
    }
  }
  const deadlines = { done: firings.counts.map(() => 0), startBy, endBy: latestEnds(task, startBy, 0, makespan) };
  tighten(task, order.toReversed(), deadlines, 0);
  return deadlines;
}
