/** The cheapest levels of some buffers that satisfy a growing set of cuts, by best-first branch and bound. */
import TinyQueue from "npm:tinyqueue@3.0.0";
import type { Budget } from "../../math/budget.ts";
import type { Box } from "./box.ts";
import type { Cut } from "./cut.ts";

/** A box of the tree, as the one limit that it adds to its parent's. */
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
export class Tree {
  readonly #open = new TinyQueue<Branch>([], (a, b) => a.bound - b.bound || b.stamp - a.stamp);
  #stamps = 0;

  /** Costs count the buffers of `members` only. */
  constructor(readonly members: readonly number[]) {
    this.#open.push({ parent: null, buffer: -1, level: 0, above: false, bound: 0, stamp: 0 });
  }

  /** No levels that meet the goal cost less. */
  get bound(): number {
    return this.#open.peek()?.bound ?? Infinity;
  }

  /**
   * Searches `root` under `cuts`, which involve members only. If it finds levels that cost `most` or less, they are the
   * lowest corner of `box`, whose other buffers it leaves alone.
   */
  search(root: Box, cuts: Cut[], box: Box, most: number, budget: Budget): "found" | "none" | "unfinished" {
    const open = this.#open;
    while (open.length > 0 && this.bound <= most) {
      if (budget.tick(20 + cuts.length + this.members.length)) return "unfinished";
      const branch = open.pop()!;
      box.failing = cuts;
      if (!this.#enter(branch, root, box) || !box.narrow()) continue;
      branch.bound = Math.max(branch.bound, box.cost(this.members) + box.extraCost());
      branch.stamp = ++this.#stamps;
      if (branch.bound > Math.min(this.bound, most)) open.push(branch);
      else if (box.failing.length === 0) {
        open.push(branch);
        return "found";
      } else {
        const { buffer, level } = box.split();
        for (const above of [false, true]) {
          open.push({ parent: branch, buffer, level, above, bound: branch.bound, stamp: ++this.#stamps });
        }
      }
    }
    return "none";
  }

  /** Gives `box` the limits of a branch. False if they leave nothing. */
  #enter(branch: Branch, root: Box, { low, high }: Box): boolean {
    for (const b of this.members) {
      low[b] = root.low[b];
      high[b] = root.high[b];
    }
    for (let at = branch; at.parent; at = at.parent) {
      const { buffer, level } = at;
      if (at.above) low[buffer] = Math.max(low[buffer], level + 1);
      else high[buffer] = Math.min(high[buffer], level);
      if (low[buffer] > high[buffer]) return false;
    }
    return true;
  }
}
