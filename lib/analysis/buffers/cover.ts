/**
 * The cheapest levels that satisfy all cuts.
 *
 * Buffers are solved in groups, each under the cuts that lie within it. Groups join only when their answers together
 * fail a cut that spans them. So branches of a graph that rarely limit each other cost the sum of their searches, and
 * not the product, without any assumption about the graph's shape.
 */
import type { Budget } from "../../math/budget.ts";
import { Box } from "./box.ts";
import { type Cut, type Goal, LIVE } from "./cut.ts";
import type { Levels } from "./problem.ts";
import { Tree } from "./tree.ts";

/** Beyond this many, the tree that has been idle longest is dropped. */
const MOST_TREES = 2000;

/** See the top of this file. */
export class Cover {
  /** No levels that meet the goal cost less. */
  bound = 0;
  readonly #cuts: Cut[] = [];
  /** All levels that are left once single cuts have had their say. */
  readonly #root: Box;
  readonly #trees = new Map<string, Tree>();
  #goal = LIVE;

  /** `costs` gives the positive size of one step per buffer, and `top` its highest level. */
  constructor(costs: Float64Array, top: Levels) {
    this.#root = new Box(costs, new Float64Array(costs.length), top.slice(), []);
  }

  /** Adds cuts, which hold for any goal. */
  add(cuts: Iterable<Cut>): void {
    for (const cut of cuts) {
      cut.aim(this.#goal);
      this.#cuts.push(cut);
      this.#root.failing.push(cut);
    }
  }

  /** Sets a goal that is at least as hard as the last. */
  aim(goal: Goal): void {
    this.#goal = goal;
    for (const cut of this.#cuts) cut.aim(goal);
    this.#root.failing = [...this.#cuts];
  }

  /** The cheapest levels at which all cuts hold; `null` if none cost `most` or less; `undefined` if the budget ends. */
  cheapest(budget: Budget, most = Infinity): Levels | null | undefined {
    const root = this.#root;
    if (this.bound <= most && !root.narrow()) this.bound = Infinity;
    if (this.bound > most || this.bound === Infinity) return null;
    const cuts = root.failing.sort((a, b) => a.buffers.length - b.buffers.length);
    const startingAt = Map.groupBy(cuts, ({ buffers }) => buffers[0]);
    const box = new Box(root.costs, root.low.slice(), root.high.slice(), []);
    const groupOf = new Map<number, Tree>();
    let cost = box.cost();
    this.bound = Math.max(this.bound, cost);
    for (let settled = false; !settled && cost <= most;) {
      settled = true;
      for (const cut of cuts) {
        if (cut.holds(box.low)) continue;
        const tree = this.#join(cut, groupOf);
        const others = cost - box.cost(tree.members);
        const inside = tree.members.flatMap((b) => startingAt.get(b) ?? [])
          .filter(({ buffers }) => buffers.every((b) => groupOf.get(b) === tree));
        const outcome = tree.search(root, inside, box, most - others, budget);
        cost = others + tree.bound;
        this.bound = Math.max(this.bound, cost);
        if (outcome !== "found") return outcome === "none" ? null : undefined;
        settled = false;
      }
    }
    return cost <= most ? box.low : null;
  }

  /** Joins the groups of a cut's buffers. */
  #join({ buffers }: Cut, groupOf: Map<number, Tree>): Tree {
    const parts = new Set(buffers.map((b) => groupOf.get(b)?.members ?? [b]));
    const members = [...parts].flat().sort((a, b) => a - b);
    const key = members.join();
    const tree = this.#trees.get(key) ?? new Tree(members);
    this.#trees.delete(key);
    this.#trees.set(key, tree);
    if (this.#trees.size > MOST_TREES) this.#trees.delete(this.#trees.keys().next().value!);
    for (const b of members) groupOf.set(b, tree);
    return tree;
  }
}
