/**
 * The greedy scheduler of Arrestier et al. (2019, section 4.4): it places the first actor whose next firing is ready.
 *
 * It keeps a counter per actor and never asks for successors, so unlike the list scheduler it needs no stored graph.
 */
import TinyQueue from "npm:tinyqueue@3.0.0";
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import type { Budget } from "../../math/budget.ts";
import { Rational } from "../../math/rational.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { tickScale, toTicks } from "../../model/time.ts";
import { levelsBelow } from "../hierarchy/resolve.ts";
import type { Readiness } from "./readiness.ts";
import type { FiringScheduleData, PlacedFiring } from "./schedule.ts";
import { type Firing, inside, nameOf, numberOf, type Plan, type Scope, sizeOf } from "./virtual_dag.ts";

/** One use of an actor, and its counter: the next firing. */
interface Counter {
  readonly path: string;
  next: Firing | undefined;
}

function firstFirings(scope: Scope, path: string): Counter[] {
  const { level: { graph, nodes }, children } = scope.plan;
  return nodes.flatMap(({ type }, actor) => {
    const [own, next] = [pathTo(path, graph.actors[actor].name), { scope, actor, index: 0 }];
    return type !== "actor" ? [] : children.has(actor) ? firstFirings(inside(next), own) : [{ path: own, next }];
  });
}

/** The same actor's next firing, which may be in the next firing of a subgraph above it. */
function after({ scope, actor, index }: Firing): Firing | undefined {
  if (index + 1 < scope.plan.level.firings[actor]) return { scope, actor, index: index + 1 };
  const owner = scope.owner && after(scope.owner);
  return owner && { scope: inside(owner), actor, index: 0 };
}

/** Equal processors, taken in use one by one. */
class Pool {
  readonly free: number[] = [];
  readonly #soonest = new TinyQueue<number>([], (a, b) => this.free[a] - this.free[b] || a - b);

  constructor(readonly most: number) {}

  /** Takes the processor that is free first, or a new one if that would have to wait. */
  occupy(ready: number, duration: number): { processor: number; start: number } {
    const soonest = this.#soonest.peek();
    const opens = soonest === undefined || (this.free[soonest] > ready && this.free.length < this.most);
    const processor = opens ? this.free.push(0) - 1 : this.#soonest.pop()!;
    const start = Math.max(ready, this.free[processor]);
    this.free[processor] = start + duration;
    this.#soonest.push(processor);
    return { processor, start };
  }
}

type Record = (path: string, firing: Firing, processor: number | undefined, start: number, end: number) => void;

/** Places firings until none is ready or the budget is spent, and returns the last end. */
function run(top: Scope, readiness: Readiness, pool: Pool, scale: bigint, budget: Budget, record?: Record): number {
  const counters = firstFirings(top, "");
  const awake = new TinyQueue<number>([...counters.keys()], (a, b) => a - b);
  const asleep = new Map<number, number[]>();
  const wake = (key: number): void => {
    for (const position of asleep.get(key) ?? []) awake.push(position);
    asleep.delete(key);
  };
  let latest = 0;
  for (let position = awake.pop(); position !== undefined && !budget.tick(); position = awake.pop()) {
    const counter = counters[position];
    const firing = counter.next!;
    const answer = readiness.probe(firing);
    if ("blocked" in answer) {
      (asleep.get(answer.blocked) ?? asleep.set(answer.blocked, []).get(answer.blocked)!).push(position);
      continue;
    }
    const { time } = firing.scope.plan.level.graph.actors[firing.actor];
    const duration = Number(toTicks(time[firing.index % time.length], scale));
    const slot = duration > 0 ? pool.occupy(answer.time, duration) : undefined;
    const start = slot?.start ?? answer.time;
    latest = Math.max(latest, start + duration);
    if (latest > Number.MAX_SAFE_INTEGER) {
      throw new LimitError(`schedule(): the times add up to over 2^53 ticks at ${show(counter.path)}. Round them.`);
    }
    record?.(counter.path, firing, slot?.processor, start, start + duration);
    readiness.finish(numberOf(firing), start + duration, wake);
    if ((counter.next = after(firing))) awake.push(position);
  }
  return latest;
}

/** The ticks per time unit that make all times below `plan` whole. */
export function scaleOf({ level }: Plan): bigint {
  return tickScale(levelsBelow(level).flatMap(({ graph }) => graph.actors.flatMap(({ time }) => time)));
}

/** The names of `count` processors. */
export function processorNames(count: number): string[] {
  return Array.from({ length: count }, (_, p) => `p${p}`);
}

/**
 * Schedules one iteration of a live hierarchy on equal processors. `readiness` makes a fresh view of its DAG; a second
 * one, on unlimited processors, gives the longest path.
 */
export function greedySchedule(
  top: Scope,
  readiness: () => Readiness,
  processors: number,
  budget: Budget,
): Omit<FiringScheduleData, "semantics"> {
  const [scale, pool] = [scaleOf(top.plan), new Pool(processors)];
  const firings: PlacedFiring[] = [];
  let work = 0n;
  budget.status = () => `${firings.length} of ${sizeOf(top.plan)} firings`;
  const latest = run(top, readiness(), pool, scale, budget, (actor, firing, p, start, end) => {
    const times = { start: Rational.of(start, scale), end: Rational.of(end, scale) };
    firings.push({ firing: nameOf(firing), actor, processor: p === undefined ? null : `p${p}`, ...times });
    work += BigInt(end - start);
  });
  const placed = firings.length === sizeOf(top.plan);
  const unhindered = pool.free.length < processors;
  const longest = unhindered ? latest : run(top, readiness(), new Pool(Infinity), scale, budget);
  const count = BigInt(processors < Infinity ? processors : Math.max(1, pool.free.length));
  const lowerBound = Rational.max(Rational.of(longest, scale), Rational.of((work + count - 1n) / count, scale));
  const makespan = placed ? Rational.of(latest, scale) : null;
  return {
    guarantee: !makespan ? "bound" : makespan.eq(lowerBound) ? "exact" : "heuristic",
    complete: placed && !budget.reason,
    deadlock: false,
    makespan,
    lowerBound,
    processors: processorNames(Number(count)),
    firings,
  };
}
