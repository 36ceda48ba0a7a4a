/**
 * The optimisation levels (Hahn and Chou 2007, figure 8). The paper does not say which blocks to flip, turn or copy;
 * here each such change is tried in turn, and kept if the layout gets lower.
 */
import type { Budget } from "../../../math/budget.ts";
import { sum } from "../../../math/integer.ts";
import { searchOrders } from "./block_orders.ts";
import type { Block, Shaper } from "./blocks.ts";
import { type Layout, Packing } from "./placement.ts";

/** The options of {@link optimise}. */
export interface LevelSettings {
  /**
   * 0 places the earliest block first. 1 also tries the largest first, and 2 the orders of BOA. 3 then adjusts with
   * P-FLIP and COPY, 4 first mutates with FLIP, and 5, the default, repeats that up to four times, while it helps.
   */
  readonly level?: number;
  /** Whether levels 3 to 5 may add copy steps. Default true. */
  readonly copies?: boolean;
}

/** The work per phase, and per trial of a change. It is counted, not timed, so results repeat. */
const [PHASE_EFFORT, TRIAL_EFFORT] = [3_000_000, 3000];

const MOST_ROUNDS = 4;

/** What takes the place of some blocks. */
export type Change = ReadonlyMap<Block, readonly Block[]>;

/** The changed blocks, placed in the order that the layout had. */
export function changed(layout: Layout, change: Change): { packing: Packing; layout: Layout } {
  const blocks = layout.order.flatMap((b) => change.get(layout.blocks[b]) ?? layout.blocks[b]);
  const packing = new Packing(layout.blocks.flatMap((block) => change.get(block) ?? block));
  const position = new Map(packing.blocks.map((block, b) => [block, b]));
  return { packing, layout: packing.place(blocks.map((block) => position.get(block)!)) };
}

/** The first of the lowest layouts. */
export function lowest<T extends { readonly depth: number }>(layouts: readonly T[]): T {
  return layouts.reduce((best, layout) => layout.depth < best.depth ? layout : best);
}

class Optimiser {
  readonly #shaper: Shaper;
  readonly #budget: Budget;
  readonly #floor: number;
  readonly #phaseEffort: number;

  constructor(shaper: Shaper, budget: Budget, share: number) {
    this.#phaseEffort = share * PHASE_EFFORT;
    this.#shaper = shaper;
    this.#budget = budget;
    this.#floor = shaper.chart.peak.during;
  }

  /** The best of `start`, the two simple orders and BOA's. */
  ordered(start: Layout, packing = new Packing(start.blocks), effort = this.#phaseEffort): Layout {
    const best = lowest([start, packing.place(packing.earliestFirst), packing.place(packing.largestFirst)]);
    const limit = packing.work + effort;
    return searchOrders(packing, best, this.#floor, () => packing.work > limit || this.#budget.tick(10));
  }

  /** Mutation. */
  mutated(layout: Layout): Layout {
    return this.#improved(layout, (block) => block.height > 1 ? [[this.#shaper.flip(block)]] : []);
  }

  /** Adjustment: P-FLIP, and only then COPY, which costs a step. With `flips`, each result is tried both ways up. */
  adjusted(start: Layout, { flips, copies }: { flips: boolean; copies: boolean }): Layout {
    if (this.#isOver(start)) return start;
    const shaper = this.#shaper;
    const bothWays = (blocks?: Block[]): Block[][] =>
      !blocks ? [] : flips ? [blocks, blocks.with(-1, shaper.flip(blocks[blocks.length - 1]))] : [blocks];
    const folds = new Map(start.blocks.map((block) => [block, [shaper.folded(block) ?? block]]));
    const folded = lowest([start, this.ordered(changed(start, folds).layout)]);
    const turned = this.#improved(folded, function* (block) {
      for (const pivot of shaper.turningPoints(block)) {
        const reshaped = shaper.turn(block, pivot);
        yield* bothWays(reshaped && [reshaped]);
      }
    });
    if (!copies) return turned;
    const copied = this.#improved(turned, function* (block, { blocks }) {
      const busy = new Set(blocks.map(({ copiedIn }) => copiedIn));
      // A copy is cheapest where the block holds the fewest tokens, which is just after a read.
      const gaps = block.slabs.filter(({ from }) => from % 2 === 1 && !busy.has(from))
        .sort((a, b) => (a.high - a.low) - (b.high - b.low));
      for (const { from } of gaps) yield* bothWays(shaper.cut(block, (from - 1) / 2));
    });
    return lowest([turned, copied]);
  }

  #isOver({ depth }: Layout): boolean {
    return depth <= this.#floor || this.#budget.spent();
  }

  /** Lowering one of several high blocks leaves the depth as it is, but lessens this. */
  #excess({ blocks, bases }: Layout): number {
    return sum(blocks.map(({ height }, b) => Math.max(0, bases[b] + height - this.#floor) ** 2));
  }

  /** Takes the blocks from the top down, and keeps for each the first of its `variants` that helps. */
  #improved(start: Layout, variants: (block: Block, layout: Layout) => Iterable<readonly Block[]>): Layout {
    let [best, work] = [start, 0];
    const top = (b: number) => start.bases[b] + start.blocks[b].height;
    const waiting = [...start.blocks.keys()].sort((a, b) => top(b) - top(a)).map((b) => start.blocks[b]);
    for (const block of waiting) {
      if (work > this.#phaseEffort || this.#isOver(best)) break;
      for (const blocks of variants(block, best)) {
        const { packing, layout } = changed(best, new Map([[block, blocks]]));
        const trial = this.ordered(layout, packing, TRIAL_EFFORT);
        work += packing.work + 4 * block.offsets.length + 20 * packing.blocks.length;
        if ((trial.depth - best.depth || this.#excess(trial) - this.#excess(best)) < 0) {
          best = trial;
          waiting.push(...blocks);
          break;
        }
        if (work > this.#phaseEffort || this.#budget.spent()) break;
      }
    }
    return best === start ? start : this.ordered(best);
  }
}

/** A low layout of the chart's blocks. No level is deeper than the one below it. `share` scales the effort. */
export function optimise(
  shaper: Shaper,
  { level = 5, copies = true }: LevelSettings,
  budget: Budget,
  share: number,
): Layout {
  const [packing, optimiser] = [new Packing(shaper.initial()), new Optimiser(shaper, budget, share)];
  const plain = packing.place(packing.earliestFirst);
  if (level < 2) return level === 0 ? plain : lowest([plain, packing.place(packing.largestFirst)]);
  const placed = optimiser.ordered(plain, packing);
  if (level === 2) return placed;
  const adjusted = optimiser.adjusted(placed, { flips: false, copies });
  if (level === 3) return adjusted;
  const round = (layout: Layout) => optimiser.adjusted(optimiser.mutated(layout), { flips: true, copies });
  const mutated = round(placed);
  let best = lowest(copiesIn(mutated) < copiesIn(adjusted) ? [mutated, adjusted] : [adjusted, mutated]);
  if (level === 4) return best;
  for (let rounds = 0; rounds < MOST_ROUNDS; rounds++) {
    const next = round(best);
    if (next.depth >= best.depth) break;
    best = next;
  }
  return best;
}

/** How many steps the layout adds by COPY. */
export function copiesIn({ blocks }: Layout): number {
  return blocks.filter(({ copiedIn }) => copiedIn !== undefined).length;
}
