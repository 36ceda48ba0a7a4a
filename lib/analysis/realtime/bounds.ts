/**
 * Safe bounds on period and latency that need no search. They are our own: the thesis bounds only single accesses.
 *
 * Lanes block on reads and writes, so the steps that a completion needs do not depend on timing. Unless the design
 * deadlocks, one of those steps is always free to go, and is done within its closed-form response time. So the sum over
 * the steps that can still be missing bounds the wait for the completion.
 */
import { weakComponents } from "../../math/digraph.ts";
import { bigLcm, sum } from "../../math/integer.ts";
import { Responses } from "./responses.ts";
import { accessesOf, type System, type Task } from "./system.ts";

/** Bounds in ticks, which are `Infinity` where there is none. */
export interface SafeBounds {
  readonly period: number;
  readonly latency: number;
}

/** Steps of the untimed run, after which it gives up. */
const MOST_STEPS = 5_000_000;

/** For each lane, a number that it shares with the lanes that channels tie it to. */
export function coupledLanes({ lanes, tasks }: System): ArrayLike<number> {
  const from = tasks.flatMap((task) => accessesOf(task).map(() => task.lane));
  const to = tasks.flatMap((task) => accessesOf(task).map(({ peer }) => peer));
  return weakComponents({ nodes: lanes.length, from, to }).component;
}

/** The iterations after which all lanes are at the start of their orders. */
function commonSpan(lanes: System["lanes"]): number {
  return Number(lanes.reduce((multiple, { span }) => bigLcm(multiple, span.num), 1n));
}

/** Whether the lanes can return to the initial state, which they then always do. False also if that is too long to try. */
function isFreeOfDeadlock({ lanes, tasks, fifos }: System): boolean {
  const [tokens, iterations] = [fifos.map((fifo) => fifo.tokens), commonSpan(lanes)];
  if (iterations * sum(tasks.map(({ firings, steps }) => firings * steps.length)) > MOST_STEPS) return false;
  const runners = lanes.map(function* ({ runs, span }) {
    for (let pass = 0; span.mul(pass).lt(iterations); pass++) {
      for (const { task, count } of runs) {
        const accesses = accessesOf(tasks[task]);
        for (let firing = 0; firing < count; firing++) {
          for (const { channel, writes, tokens: rate, peer } of accesses) {
            while (writes ? tokens[channel] + rate > fifos[channel].capacity : tokens[channel] < rate) yield;
            tokens[channel] += writes ? rate : -rate;
            awake.add(peer);
          }
        }
      }
    }
  });
  const [awake, done] = [new Set(lanes.keys()), new Set<number>()];
  for (const lane of awake) {
    awake.delete(lane);
    if (runners[lane].next().done) done.add(lane);
  }
  return done.size === lanes.length;
}

/** The most that one iteration of a task can cost if each of its steps has just failed when it becomes possible. */
function iterationCost(responses: Responses, task: Task): number {
  const { schedule, poll, roundRobin } = responses.system.tiles[responses.tileOf(task)];
  const round = responses.round(task.lane);
  const retry = (poll?.hi ?? 0) + (roundRobin ? round + schedule.hi : 0);
  const retries = task.steps.length > 1 ? (task.steps.length - 1) * retry : 0;
  return task.firings * (round + responses.firing(task) + retries) + (responses.triggerOf(task)?.hi ?? 0);
}

/** By how many iterations `lane` can lead each lane; or with `trailing`, each lane can lead it. */
function leads(system: System, lane: number, trailing: boolean): number[] {
  const { lanes, tasks, fifos } = system;
  const edges = tasks.flatMap((task) =>
    accessesOf(task).filter(({ peer }) => peer !== task.lane).map(({ channel, writes, tokens, peer }) => {
      const slack = writes ? fifos[channel].capacity - fifos[channel].tokens : fifos[channel].tokens;
      const lead = Math.ceil(slack / (tokens * task.firings)) +
        Number(lanes[task.lane].span.ceil() + lanes[peer].span.ceil());
      return trailing ? { from: peer, to: task.lane, lead } : { from: task.lane, to: peer, lead };
    })
  );
  const most = lanes.map((_, other) => other === lane ? 0 : Infinity);
  for (let changed = true; changed;) {
    changed = false;
    for (const { from, to, lead } of edges) {
      if (most[from] + lead < most[to]) [most[to], changed] = [most[from] + lead, true];
    }
  }
  return most;
}

/** The bounds of every application. */
export function safeBounds(system: System): SafeBounds[] {
  const { applications, lanes, tasks } = system;
  if (!isFreeOfDeadlock(system)) return applications.map(() => ({ period: Infinity, latency: Infinity }));
  const [responses, group, costs] = [new Responses(system), coupledLanes(system), lanes.map(() => 0)];
  for (const task of tasks) costs[task.lane] += iterationCost(responses, task);
  const span = (lane: number) => Number(lanes[lane].span.ceil());
  const safe = (ticks: number) => ticks < 2 ** 52 ? ticks : Infinity;
  const members = Map.groupBy(lanes.keys(), (lane) => group[lane]);
  return applications.map(({ source, sink, trigger }) => {
    const [first, last] = [tasks[source].lane, tasks[sink].lane];
    const tied = members.get(group[first])!;
    const [behind, needed] = [leads(system, first, false), leads(system, last, true)];
    // A release can come while the source has yet to finish the iteration before.
    const open = (lane: number) =>
      (trigger ? 2 : 1) + span(first) + behind[lane] + needed[lane] + span(last) + 2 * span(lane);
    return {
      period: safe(commonSpan(tied.map((lane) => lanes[lane])) * sum(tied.map((lane) => costs[lane]))),
      latency: safe(sum(tied.map((lane) => open(lane) * costs[lane]))),
    };
  });
}
