/** The five operators as users apply them (Hahn and Chou 2007, section 4.2). Tokens count from 1 here. */
import { ModelError, UsageError } from "../../../base/errors.ts";
import { listOf } from "../../../base/text.ts";
import type { Shaper } from "./blocks.ts";
import { changed } from "./optimise.ts";
import { type Layout, Packing } from "./placement.ts";

/** SHIFT: one block moved by `by` cells, with all others left where they are. */
export function shift(layout: Layout, b: number, by: number): Layout {
  const [packing, base] = [new Packing(layout.blocks), layout.bases[b] + by];
  const obstacle = packing.obstacle(layout.bases, b, base);
  if (base < 0 || obstacle !== undefined) {
    const problem = base < 0 ? "start below address 0" : `run into block ${obstacle}`;
    throw new ModelError(`shift(): block ${b} would ${problem}. Shift it by another amount, or use swap().`);
  }
  return packing.layout(layout.order, layout.bases.with(b, base));
}

/** The blocks placed anew, in an order that names each once. */
export function reorder({ blocks }: Layout, order: readonly number[]): Layout {
  if (order.length === blocks.length && new Set(order).size === blocks.length) return new Packing(blocks).place(order);
  throw new UsageError(`place(): the order must name each of the ${blocks.length} blocks once, as blockOrders() does.`);
}

/** SWAP: two blocks change places in the order. */
export function swap(layout: Layout, a: number, b: number): Layout {
  return reorder(layout, layout.order.map((block) => block === a ? b : block === b ? a : block));
}

/** FLIP: one block upside down. */
export function flip(shaper: Shaper, layout: Layout, b: number): Layout {
  return changed(layout, new Map([[layout.blocks[b], [shaper.flip(layout.blocks[b])]]])).layout;
}

/** P-FLIP: the tokens after `token` run the other way. */
export function partialFlip(shaper: Shaper, layout: Layout, b: number, token: number): Layout {
  const block = layout.blocks[b];
  const points = shaper.turningPoints(block).map((k) => k + 1);
  if (!points.includes(token)) {
    throw new ModelError(
      `partialFlip(): block ${b} cannot turn at token ${token}, as only a token that is alone in it for a time will ` +
        `do. ${
          points.length > 0 ? `Use token ${listOf(points.map(String), 8, "or")}.` : "It has none, so use copy()."
        }`,
    );
  }
  const turned = shaper.turn(block, token - 1);
  if (turned) return changed(layout, new Map([[block, [turned]]])).layout;
  throw new ModelError(
    `partialFlip(): the tokens that block ${b} leaves for the next iteration would overwrite each other on their way ` +
      "home. Turn it at another token, or use copy().",
  );
}

/** COPY: a step after firing `after` moves the block's tokens, and the rest of it becomes a block of its own. */
export function copy(shaper: Shaper, layout: Layout, b: number, after: number): Layout {
  if (layout.blocks.some(({ copiedIn }) => copiedIn === 2 * after + 1)) {
    throw new ModelError(`copy(): a copy follows firing ${after} already. Choose another firing.`);
  }
  const parts = shaper.cut(layout.blocks[b], after);
  if (parts) return changed(layout, new Map([[layout.blocks[b], parts]])).layout;
  throw new ModelError(
    `copy(): block ${b} holds no token between firing ${after} and a next one. Choose a firing within its lifetime.`,
  );
}
