/** A range of levels per buffer, with the cuts that its lowest corner still fails. */
import { type Cut, levelThatMends } from "./cut.ts";
import type { Levels } from "./problem.ts";

/** Where to divide a box: levels of `buffer` up to `level` go to one part, and higher ones to the other. */
export interface Split {
  readonly buffer: number;
  readonly level: number;
}

/** See the top of this file. `costs` gives the size of one step per buffer, and all of them are positive. */
export class Box {
  /** Room for the step costs that are left while cuts are priced. */
  #left: Float64Array | undefined;

  constructor(readonly costs: Float64Array, readonly low: Levels, readonly high: Levels, public failing: Cut[]) {}

  /** Raises the lowest corner as far as single cuts force it. False if no levels in the box satisfy them all. */
  narrow(): boolean {
    const fails = (cut: Cut): boolean => !cut.holds(this.low);
    this.failing = this.failing.filter(fails);
    let raised = false;
    // What is forced depends on the highest corner alone, so one round finds it all.
    for (const cut of this.failing) {
      const outcome = this.#force(cut);
      if (outcome === "empty") return false;
      raised ||= outcome === "raised";
    }
    if (raised) this.failing = this.failing.filter(fails);
    return true;
  }

  #force(cut: Cut): "empty" | "raised" | "same" {
    const { low, high } = this;
    let unbounded = -1;
    for (const b of cut.buffers) {
      if (high[b] !== Infinity) continue;
      if (unbounded >= 0) return "same";
      unbounded = b;
    }
    if (unbounded < 0 && !cut.holds(high)) return "empty";
    let raised = false;
    for (const b of unbounded < 0 ? cut.buffers : [unbounded]) {
      const most = high[b];
      if (low[b] === most) continue;
      high[b] = low[b];
      if (!cut.holds(high)) [low[b], raised] = [levelThatMends(cut, high, b, most), true];
      high[b] = most;
    }
    return raised ? "raised" : "same";
  }

  /** The cost of the lowest corner, in all buffers or in some. */
  cost(buffers: Iterable<number> = this.low.keys()): number {
    let cost = 0;
    for (const b of buffers) cost += this.costs[b] * this.low[b];
    return cost;
  }

  /**
   * A lower bound on what satisfying the failing cuts adds to the cost. It also sorts them, the dearest first.
   *
   * Each cut in turn gets a price per unit of its shortfall, as high as the step costs that are left allow. That is a
   * feasible solution of the dual of the linear relaxation.
   */
  extraCost(): number {
    const priced = this.failing.map((cut) => {
      const shortfall = cut.shortfall(this.low, this.high);
      return { cut, shortfall, alone: this.#price(cut, shortfall, this.costs, false) };
    }).sort((a, b) => b.alone - a.alone);
    const left = this.#left ??= new Float64Array(this.costs.length);
    for (const { buffers } of this.failing) for (const b of buffers) left[b] = this.costs[b];
    let total = 0;
    priced.forEach(({ cut, shortfall }, i) => {
      this.failing[i] = cut;
      total += this.#price(cut, shortfall, left, true);
    });
    return Math.ceil(total * (1 - 1e-10));
  }

  /** The least that mending `cut` costs at the step costs `left`, which `pay` then lowers by their shares of it. */
  #price({ buffers, slopes }: Cut, shortfall: number, left: Float64Array, pay: boolean): number {
    const { low, high } = this;
    let price = Infinity;
    for (let i = 0; i < buffers.length; i++) {
      const b = buffers[i];
      if (low[b] < high[b]) price = Math.min(price, shortfall > slopes[i] ? left[b] * shortfall / slopes[i] : left[b]);
    }
    if (!pay || price === 0) return price;
    for (let i = 0; i < buffers.length; i++) {
      const b = buffers[i];
      left[b] = Math.max(0, left[b] - (shortfall > slopes[i] ? price * slopes[i] / shortfall : price));
    }
    return price;
  }

  /** Divides on the first failing cut: on its buffer that mends it in the fewest steps, and halfway there. */
  split(): Split {
    const { low, high, costs, failing: [cut] } = this;
    let [buffer, steps] = [-1, Infinity];
    for (const b of cut.buffers) {
      if (low[b] === high[b]) continue;
      const needed = Math.min(levelThatMends(cut, low, b, high[b]), high[b] + 1) - low[b];
      if (buffer < 0 || needed < steps || (needed === steps && costs[b] < costs[buffer])) [buffer, steps] = [b, needed];
    }
    return { buffer, level: low[buffer] + Math.floor((steps - 1) / 2) };
  }
}
