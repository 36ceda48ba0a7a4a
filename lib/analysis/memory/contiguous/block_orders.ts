/**
 * The block-ordering algorithm, BOA (Hahn and Chou 2007, section 5.4). Only the order of blocks that coexist matters,
 * so each block, as its life starts, takes one of the slots between those that are alive.
 */
import type { Layout, Packing } from "./placement.ts";

/** The search recurses once per block. */
const MOST_ORDERED_BLOCKS = 500;

/** How many orders differ: the product of each block's number of slots. */
export function orderCount({ neighbours }: Packing): bigint {
  return neighbours.reduce((count, near, b) => count * BigInt(1 + near.filter(({ block }) => block < b).length), 1n);
}

/** The order of the first blocks, with the next one in each of its slots. */
function extensions({ neighbours }: Packing, order: readonly number[]): number[][] {
  const next = order.length;
  const alive = new Set(neighbours[next].map(({ block }) => block));
  return [0, ...order.flatMap((block, i) => alive.has(block) ? [i + 1] : [])].map((at) => order.toSpliced(at, 0, next));
}

/** Every order that differs from the others. */
export function blockOrders(packing: Packing): number[][] {
  return packing.blocks.reduce<number[][]>((orders) => orders.flatMap((order) => extensions(packing, order)), [[]]);
}

/**
 * The best layout among BOA's orders, or `best` if none is lower. Low partial orders go first, and those that cannot
 * win are dropped. The search ends at the depth `floor`, or when `stop` says so.
 */
export function searchOrders(packing: Packing, best: Layout, floor: number, stop: () => boolean): Layout {
  const visit = (order: readonly number[]): void => {
    if (order.length === packing.blocks.length) return void (best = packing.place(order));
    const choices = extensions(packing, order).map((longer) => ({ longer, depth: packing.pile(longer) }));
    for (const { longer, depth } of choices.sort((a, b) => a.depth - b.depth)) {
      if (depth >= best.depth || best.depth <= floor || stop()) return;
      visit(longer);
    }
  };
  if (best.depth > floor && packing.blocks.length <= MOST_ORDERED_BLOCKS) visit([]);
  return best;
}
