/** The cheapest levels that satisfy a growing set of cuts, by best-first branch and bound. */
import TinyQueue from "npm:tinyqueue@3.0.0";
import type { Budget } from "../../math/budget.ts";
import { Box } from "./box.ts";
import { type Cut, type Goal, LIVE } from "./cut.ts";
import type { Levels } from "./problem.ts";

/** A box of the search tree, as the one limit that it adds to its parent's. */
interface Branch {
  readonly parent: Branch | null;
  readonly buffer: number;
  readonly level: number;
  /** Whether the buffer is above `level`, or else at most that. */
  readonly above: boolean;
  /** No answer in the box costs less. */
  bound: number;
  /** Among equal bounds, the branch that was touched last goes first. */
  stamp: number;
}

/** Goals only tighten and cuts only come, so bounds stay true, and one tree serves every point of a front. */
export class Cover {
  readonly #cuts: Cut[] = [];
  readonly #open = new TinyQueue<Branch>([], (a, b) => a.bound - b.bound || b.stamp - a.stamp);
  readonly #root: Box;
  #goal = LIVE;
  #stamps = 0;

  /** `costs` gives the positive size of one step per buffer, and `top` its highest level. */
  constructor(costs: Float64Array, top: Levels) {
    this.#root = new Box(costs, new Float64Array(costs.length), top.slice(), []);
    this.#open.push({ parent: null, buffer: -1, level: 0, above: false, bound: 0, stamp: 0 });
  }

  /** No levels that meet the goal cost less. */
  get bound(): number {
    return this.#open.peek()?.bound ?? Infinity;
  }

  /** All cuts so far. */
  get cuts(): readonly Cut[] {
    return this.#cuts;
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
    const open = this.#open;
    if (!this.#root.narrow()) { while (open.length > 0) open.pop(); }
    while (open.length > 0 && this.bound <= most) {
      if (budget.tick(20 + this.#root.failing.length + this.#root.low.length)) return undefined;
      const branch = open.pop()!;
      const box = this.#boxOf(branch);
      if (!box?.narrow()) continue;
      branch.bound = Math.max(branch.bound, box.cost() + box.extraCost());
      branch.stamp = ++this.#stamps;
      if (branch.bound > Math.min(this.bound, most)) open.push(branch);
      else if (box.failing.length === 0) {
        open.push(branch);
        return box.low;
      } else {
        const { buffer, level } = box.split();
        for (const above of [false, true]) {
          open.push({ parent: branch, buffer, level, above, bound: branch.bound, stamp: ++this.#stamps });
        }
      }
    }
    return null;
  }

  #boxOf(branch: Branch): Box | null {
    const root = this.#root;
    const [low, high] = [root.low.slice(), root.high.slice()];
    for (let at = branch; at.parent; at = at.parent) {
      const { buffer, level } = at;
      if (at.above) low[buffer] = Math.max(low[buffer], level + 1);
      else high[buffer] = Math.min(high[buffer], level);
      if (low[buffer] > high[buffer]) return null;
    }
    return new Box(root.costs, low, high, root.failing);
  }
}
