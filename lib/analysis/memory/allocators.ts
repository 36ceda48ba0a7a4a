/** The allocators of Desnos (2014, section 4.4.3), and the search for the optimum. Each returns an address per block. */
import type { Budget } from "../../math/budget.ts";
import { sum } from "../../math/integer.ts";
import { Random } from "../../math/random.ts";
import { Arena, footprint, type Packing, roundUp } from "./arena.ts";
import { extended, peel } from "./clique.ts";
import { Exclusions } from "./exclusion.ts";

/** By falling size; equal ones stay in their order. */
export function largestFirst({ blocks }: Packing, among: Iterable<number> = blocks.keys()): number[] {
  return [...among].sort((a, b) => blocks[b].size - blocks[a].size || a - b);
}

/** The exclusions between whole blocks, partial ones included. */
function blockExclusions({ blocks, exclusions }: Packing): Exclusions {
  const graph = new Exclusions(blocks.length);
  blocks.forEach(({ members }, a) => {
    for (let b = 0; b < a; b++) {
      graph.set(a, b, members.some((p) => blocks[b].members.some((q) => exclusions.has(p.object, q.object))));
    }
  });
  return graph;
}

/** Heavy sets of blocks that may all share, one after another, each by falling size. O(n³) at worst. */
export function stableSets(packing: Packing, budget: Budget): number[] {
  const [sharing, sizes] = [blockExclusions(packing).invert(), packing.blocks.map(({ size }) => size)];
  const [left, order] = [new Set(sizes.keys()), [] as number[]];
  while (left.size > 0) {
    const stable = budget.spent() ? left : extended(sharing, sizes, peel(sharing, sizes, left).members, left).members;
    for (const block of largestFirst(packing, stable)) order.push(block), left.delete(block);
  }
  return order;
}

/** Places the blocks in turn: each in the first gap that fits, or with `tightest` in the one that fits best. O(n²). */
export function fit(packing: Packing, order: readonly number[], tightest: boolean): Float64Array {
  const arena = new Arena(packing);
  for (const block of order) arena.place(block, arena.find(block, 0, tightest));
  return arena.addresses;
}

/**
 * The placement allocator of De Greef et al. (1997). All blocks start at address 0; the lowest is placed if it fits
 * there, and otherwise raised to where it does. Ties go to the larger block.
 */
export function placement(packing: Packing): Float64Array {
  const [{ blocks, exclusions, alignment }, arena, open] = [packing, new Arena(packing), largestFirst(packing)];
  const wanted = new Float64Array(blocks.length);
  const lone = Int32Array.from(blocks, ({ members }) => members.length === 1 ? members[0].object : -1);
  const sizes = Float64Array.from(blocks, ({ size }) => size);
  while (open.length > 0) {
    let lowest = 0;
    for (let i = 1; i < open.length; i++) if (wanted[open[i]] < wanted[open[lowest]]) lowest = i;
    const block = open[lowest], address = arena.find(block, wanted[block]);
    if (address > wanted[block]) {
      wanted[block] = address;
      continue;
    }
    arena.place(block, address);
    open.splice(lowest, 1);
    // Raising its neighbours at once saves each of them a turn, which keeps the whole quadratic.
    for (const { object, offset, size } of blocks[block].members) {
      const [row, low, high] = [exclusions.row(object), address + offset, roundUp(address + offset + size, alignment)];
      for (let i = 0; i < open.length && size > 0; i++) {
        const other = open[i], o = lone[other];
        if (o >= 0 && row[o >>> 5] >>> o & 1 && wanted[other] < high && low < wanted[other] + sizes[other]) {
          wanted[other] = high;
        }
      }
    }
  }
  return arena.addresses;
}

/**
 * First-fit again and again, each time with the blocks that ended above `goal` moved forward in the order. Returns the
 * best of `turns` such runs, which start from the blocks by rising `addresses`.
 */
export function refit(
  packing: Packing,
  addresses: Float64Array,
  goal: number,
  turns: number,
  budget: Budget,
): Float64Array {
  const [{ blocks }, random] = [packing, new Random(1)];
  let order = largestFirst(packing).sort((a, b) => addresses[a] - addresses[b]);
  let best = addresses;
  for (let turn = 0; turn < turns && footprint(packing, best) > goal && !budget.spent(); turn++) {
    const found = fit(packing, order, false), top = footprint(packing, found);
    if (top < footprint(packing, best)) best = found;
    const limit = goal + (top - goal) * random.next(), key = new Float64Array(order.length);
    order.forEach((block, i) => key[block] = found[block] + blocks[block].size > limit ? i * random.next() - 0.5 : i);
    order = order.toSorted((a, b) => key[a] - key[b]);
  }
  return best;
}

/** Per block that is one object, a heavy clique of such blocks around it. */
function loneCliques(packing: Packing): (readonly number[])[] {
  const [graph, sizes] = [blockExclusions(packing), packing.blocks.map(({ size }) => size)];
  const lone = [...sizes.keys()].filter((block) => packing.blocks[block].members.length === 1 && sizes[block] > 0);
  const cliques = lone.map((block) => extended(graph, sizes, [block], lone).members.toSorted((a, b) => a - b));
  return [...new Map(cliques.map((clique) => [clique.join(), clique])).values()];
}

/**
 * The smallest interval colouring, by branch and bound from `incumbent` down to `lower`. Some optimum has every block
 * as low as those below it allow, so it suffices to try all orders of rising address. That holds for blocks of one
 * object; merged ones can interlock in other ways. `finished` is false if `stop` ended the search.
 */
export function optimum(
  packing: Packing,
  incumbent: Float64Array,
  lower: number,
  stop: (work: number) => boolean,
): { addresses: Float64Array; finished: boolean } {
  const [{ blocks }, arena, order, cliques] = [
    packing,
    new Arena(packing),
    largestFirst(packing),
    loneCliques(packing),
  ];
  const rank = new Int32Array(order.length);
  order.forEach((block, position) => rank[block] = position);
  let [addresses, best, finished] = [incumbent, footprint(packing, incumbent), true];
  const search = (open: readonly number[], floor: number, last: number, top: number): void => {
    if (open.length === 0) return void ([addresses, best] = [arena.addresses.slice(), top]);
    if (stop(open.length * order.length)) return void (finished = false);
    const at = new Map(open.map((block) => [block, arena.find(block, floor)]));
    let bound = open.reduce((most, block) => Math.max(most, at.get(block)! + blocks[block].size), Math.max(top, lower));
    for (const clique of cliques) {
      const rest = clique.filter((block) => at.has(block));
      if (rest.length === 0) continue;
      bound = Math.max(bound, Math.min(...rest.map((b) => at.get(b)!)) + sum(rest.map((b) => blocks[b].size)));
    }
    for (const block of open.toSorted((a, b) => at.get(a)! - at.get(b)!)) {
      const address = at.get(block)!;
      if (bound >= best || !finished) return;
      if ((address === floor && rank[block] < last) || arena.find(block) < address) continue;
      arena.place(block, address);
      search(
        open.filter((other) => other !== block),
        address,
        rank[block],
        Math.max(top, address + blocks[block].size),
      );
      arena.remove(block);
    }
  };
  if (best > lower) search(order, 0, -1, 0);
  return { addresses, finished };
}
