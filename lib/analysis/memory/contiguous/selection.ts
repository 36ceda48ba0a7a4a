/** Choosing sequential schedules that hold few tokens (Hahn and Chou 2007, section 5.2). */
import type { Budget } from "../../../math/budget.ts";
import { largest, sum } from "../../../math/integer.ts";
import type { GraphModel } from "../../../model/graph.ts";
import { drainingOrder } from "../../scheduling/sequential.ts";
import type { SelectionRule } from "./choices.ts";
import { chartOf } from "./lifetimes.ts";
import { type State, stateSpace } from "./state_space.ts";

/** The schedules that were kept. */
export interface Selection {
  /** By rising length of their longest run. After a deadlock, the firings that lead to it. */
  readonly orders: readonly (readonly number[])[];
  readonly live: boolean;
  /** The most tokens between two firings, which is the same for all. */
  readonly peak: number;
  /** How many schedules the rule allows; `null` if not all states were visited. */
  readonly count: bigint | null;
}

/** The options of {@link selectSchedules}. */
export interface SelectionSettings {
  /** `"source-last"`, the default, fires a source only when nothing else can fire. `"any"` tries every order. */
  readonly rule?: SelectionRule;
  /** How many schedules to keep at most. Default 8. */
  readonly maxSchedules?: number;
}

/** Consecutive firings of one actor, and the state that they reach. */
interface Run {
  readonly actor: number;
  readonly length: number;
  readonly to: State;
}

/** The paths through the states that stay within a peak, by the length of their longest run. */
class Paths {
  /** Per state and first actor: the least longest run of a path from there to the end. */
  readonly #least = new Map<State, Map<number, number>>();

  constructor(levels: readonly (readonly State[])[], peak: number, budget: Budget) {
    for (const state of levels.toReversed().flat()) {
      if (state.tokens > peak || budget.tick()) continue;
      const least = new Map<number, number>(state === levels.at(-1)![0] ? [[-1, 0]] : []);
      for (const actor of state.next.keys()) {
        if (!this.#least.has(state.next.get(actor)!)) continue;
        // No run of an actor starts in a state that only this actor leads to.
        least.set(actor, state.enteredBy === actor ? Infinity : this.#bestRun(state, actor, budget));
      }
      if (least.size > 0) this.#least.set(state, least);
    }
  }

  /** The least longest run from `state` on, if the first actor is not `last`. */
  after(state: State, last?: number): number {
    let best = Infinity;
    for (const [actor, length] of this.#least.get(state) ?? []) if (actor !== last) best = Math.min(best, length);
    return best;
  }

  /** Every path from `start` whose runs are at most `limit` long. It meets no dead end. */
  *within(start: State, limit: number): Generator<readonly Run[]> {
    const [path, choices] = [[] as Run[], [this.#runsFrom(start, undefined, limit)]];
    while (choices.length > 0) {
      const { done, value: run } = choices[choices.length - 1].next();
      path.length = choices.length - 1;
      if (done) choices.pop();
      else if (path.push(run) && run.to.next.size === 0) yield path;
      else choices.push(this.#runsFrom(run.to, run.actor, limit));
    }
  }

  *#runs(from: State, actor: number): Generator<Run> {
    for (let length = 1, to = from.next.get(actor); to && this.#least.has(to); length++, to = to.next.get(actor)) {
      yield { actor, length, to };
    }
  }

  #bestRun(state: State, actor: number, budget: Budget): number {
    let best = Infinity;
    for (const { length, to } of this.#runs(state, actor)) {
      if (length >= best || budget.tick()) break;
      best = Math.min(best, Math.max(length, this.after(to, actor)));
    }
    return best;
  }

  *#runsFrom(state: State, last: number | undefined, limit: number): Generator<Run> {
    for (const actor of state.next.keys()) {
      if (actor === last) continue;
      for (const run of this.#runs(state, actor)) {
        if (run.length > limit) break;
        if (this.after(run.to, actor) <= limit) yield run;
      }
    }
  }
}

/** Up to `most` of the paths with the least peak, those with the shortest runs first. */
function shortestRunsFirst(levels: readonly (readonly State[])[], most: number, longest: number, budget: Budget) {
  const [[start], [end]] = [levels[0], levels[levels.length - 1]];
  const paths = new Paths(levels, end.peak, budget);
  const orders: number[][] = [];
  const wanted = end.ways < most ? Number(end.ways) : most;
  for (let limit = paths.after(start); limit <= longest && orders.length < wanted; limit++) {
    for (const path of paths.within(start, limit)) {
      if (budget.tick(levels.length)) return orders;
      if (!path.some(({ length }) => length === limit)) continue;
      if (orders.push(path.flatMap(({ actor, length }) => new Array<number>(length).fill(actor))) === wanted) break;
    }
  }
  return orders;
}

/** The one-iteration schedules with the least peak under the rule. A large graph gets the best that a beam finds. */
export function selectSchedules(
  model: GraphModel,
  firings: readonly number[],
  { rule = "source-last", maxSchedules = 8 }: SelectionSettings,
  budget: Budget,
): Selection {
  const order = drainingOrder(model, firings);
  const greedy = { orders: [order], live: order.length === sum(firings), peak: chartOf(model, order).peak.between };
  if (!greedy.live || order.length === 0) return { ...greedy, count: greedy.live ? 1n : 0n };
  const space = stateSpace(model, firings, rule, budget);
  const end = space?.levels[order.length][0];
  if (!space || !end || end.peak > greedy.peak) return { ...greedy, count: null };
  const orders = shortestRunsFirst(space.levels, maxSchedules, largest(firings), budget);
  if (orders.length === 0) return { ...greedy, count: null };
  return { orders, live: true, peak: end.peak, count: space.whole ? end.ways : null };
}
