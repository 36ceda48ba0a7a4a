/** From a partition of the items to a packing that uses the platform's clusters. */
import { sum } from "../../math/integer.ts";
import type { Problem } from "./problem.ts";

/** Items in bins. Bin b is the cluster `slots[b]` if b is below `placed`; the others found no cluster. */
export interface Solution {
  readonly binOf: Int32Array;
  /** Bytes per bin. */
  readonly loads: readonly number[];
  readonly placed: number;
}

/** The bytes in each bin of a partition. */
export function loadsOf({ alone, start, neighbour, saving }: Problem, binOf: Int32Array): number[] {
  const loads = new Array<number>(binOf.reduce((most, bin) => Math.max(most, bin + 1), 0)).fill(0);
  binOf.forEach((bin, item) => {
    loads[bin] += alone[item];
    for (let k = start[item]; k < start[item + 1]; k++) {
      if (neighbour[k] < item && binOf[neighbour[k]] === bin) loads[bin] -= saving[k];
    }
  });
  return loads;
}

/** Gives the fullest bins the largest clusters, and equal clusters to the bins in the order of their first items. */
export function settle(problem: Problem, binOf: Int32Array): Solution {
  const { pinned, slots } = problem;
  const loads = loadsOf(problem, binOf);
  const bins = [...new Set(binOf)];
  const memoryOf = new Map<number, number>();
  for (const bin of bins.slice(pinned).sort((a, b) => loads[b] - loads[a])) {
    const slot = slots[pinned + memoryOf.size];
    if (slot && loads[bin] <= slot.memory) memoryOf.set(bin, slot.memory);
  }
  const free = bins.slice(pinned).sort((a, b) => (memoryOf.get(b) ?? -1) - (memoryOf.get(a) ?? -1));
  const order = [...bins.slice(0, pinned), ...free];
  const position = new Int32Array(loads.length);
  order.forEach((bin, i) => position[bin] = i);
  return {
    binOf: binOf.map((bin) => position[bin]),
    loads: order.map((bin) => loads[bin]),
    placed: pinned + memoryOf.size,
  };
}

/** Whether every bin has a cluster. */
export function isPlaced({ loads, placed }: Solution): boolean {
  return placed === loads.length;
}

/** Whether `a` beats `b`: by being placed, then by fewer clusters, then by less memory. */
export function isBetter(a: Solution, b: Solution): boolean {
  const total = ({ loads }: Solution): number => sum(loads);
  return (Number(isPlaced(b)) - Number(isPlaced(a)) || a.loads.length - b.loads.length || total(a) - total(b)) < 0;
}
